package main

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

func TestTheCriteriaOfTheReference(t *testing.T) {
	t.Parallel()
	reference := must(os.ReadFile(plugintest.External(t, "reference/fit-criteria.csv")))(t)
	rows := must(csv.NewReader(bytes.NewReader(reference)).ReadAll())(t)
	for _, row := range rows[1:] {
		args := []string{"fit", plugintest.External(t, "data/musa/"+row[0]+".csv"), "--model", row[1], "--set", "method=" + row[2]}
		if row[10] != "" {
			args = append(args, "--holdout=20%")
		}
		c := results(t, args...)[0].Fits[0].Criteria
		for i, got := range []*float64{c.MSE, c.R2, c.PRR, c.PP, c.Theil, c.HoldoutMSE} {
			want, err := strconv.ParseFloat(row[5+i], 64)
			if (err != nil) != (got == nil) || got != nil && math.Abs(*got/want-1) > 1e-3 {
				t.Errorf("%v: %s is %+v", row, rows[0][5+i], c)
			}
		}
	}
}

func TestAHoldOutEqualsAFitUntilThen(t *testing.T) {
	t.Parallel()
	fit := []string{"fit", example("no-growth.csv"), "--model=plp/mle"}
	held := results(t, append(fit, "--holdout=25%", "--fitted")...)[0]
	cut := results(t, append(fit, "--until", strconv.FormatFloat(held.Holdout.Until, 'g', -1, 64))...)[0]
	if got, want := *held.Fits[0].Criteria.MSE, *cut.Fits[0].Criteria.MSE; math.Abs(got-want) > 1e-9 {
		t.Errorf("the MSE is %v, and %v with --until", got, want)
	}
	params := held.Fits[0].Params
	for i, time := range held.Observed.X {
		want := math.Pow(time / *params.Get("theta"), *params.Get("beta"))
		if got := held.Fits[0].Fitted[i]; math.Abs(got-want) > 1e-6 {
			t.Errorf("at %v the power law is %v, not %v", time, want, got)
		}
	}
}

func TestALabelStaysTextInAPaper(t *testing.T) {
	t.Parallel()
	const label = `[50%] <b> & \input{x}_`
	config := writeFile(t, "srgm.yaml", "models: [{name: plp/mle, label: '"+label+"'}]")
	for ending, start := range map[string]string{".svg": "<?xml", ".pdf": "%PDF", ".png": "\x89PNG"} {
		plot := filepath.Join(t.TempDir(), "fit"+ending)
		table := output(t, command(t, "fit", example("crow.csv"), "--config", config, "--holdout=20%", "--format=latex", "--plot", plot))
		if want := `{[}50\%{]} \textless{}b\textgreater{} \& \textbackslash{}input\{x\}\_ & ok`; !strings.Contains(string(table), want) {
			t.Errorf("got %s", table)
		}
		drawn := must(os.ReadFile(plot))(t)
		if !bytes.HasPrefix(drawn, []byte(start)) {
			t.Errorf("the %s begins %.10q", ending, drawn)
		}
		var svg struct {
			Texts []string `xml:"g>text"`
		}
		if ending == ".svg" && (xml.Unmarshal(drawn, &svg) != nil || !strings.Contains(strings.Join(svg.Texts, "\n"), label)) {
			t.Errorf("the figure's texts are %q", svg.Texts)
		}
	}
}

func TestAHoldOutForecastsAsARunUntilItsStart(t *testing.T) {
	t.Parallel()
	fit := func(cut ...string) *result.Result {
		return results(t, append([]string{"fit", example("jira.csv"), "--model=plp/mle", "--horizon=2026-06-30"}, cut...)...)[0]
	}
	held := fit("--holdout=2w")
	until := fit(fmt.Sprint("--until=", held.Holdout.Until))
	plugintest.Near(t, "expected", held.Fits[0].Expected.Value, until.Fits[0].Expected.Value, 1e-6)
}
