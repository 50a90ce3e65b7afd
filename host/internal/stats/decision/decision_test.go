package decision

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// judge holds the criteria of a config against two open bugs, and a forecast that may be nil.
func judge(t *testing.T, c config.Config, forecast *result.Estimate) (verdicts []result.Verdict) {
	t.Helper()
	figures := criterion.Figures{
		History:  history.History{End: 100},
		Backlog:  &history.Backlog{Bugs: []history.Bug{{Closed: math.Inf(1)}, {Closed: 3}, {Closed: math.Inf(1)}}},
		Forecast: forecast,
	}
	for _, each := range criterion.Of(&c, "") {
		scaled, err := each.ScaledTo(figures.History, 20)
		if err != nil {
			t.Fatal(err)
		}
		verdicts = append(verdicts, Judge(scaled, figures))
	}
	return verdicts
}

func gate(limits config.Limits) config.Config {
	return config.Config{Gate: config.Gate{Limits: limits}, Release: config.Release{Mission: "2"}}
}

// The rate is 0.25, and may be 0.5. So the MTBF may be 2, and the chance of a mission of 2 may be 1/e.
func TestLimitsAreJudgedOnTheCautiousEnd(t *testing.T) {
	rate := &result.Estimate{Value: 0.25, Interval: result.Interval{Upper: new(0.5)}}
	for name, c := range map[string]struct {
		config config.Config
		want   result.Outcome
	}{
		"a rate at its limit":     {gate(config.Limits{MaxIntensity: new(0.5)}), result.Ready},
		"a rate that may be over": {gate(config.Limits{MaxIntensity: new(0.49)}), result.NotReady},
		"an MTBF at its limit":    {gate(config.Limits{MinMTBF: "2"}), result.Ready},
		"an MTBF that may be low": {gate(config.Limits{MinMTBF: "2.1"}), result.NotReady},
		"a safe mission":          {gate(config.Limits{MinReliability: new(0.367)}), result.Ready},
		"an unsafe mission":       {gate(config.Limits{MinReliability: new(0.368)}), result.NotReady},
		"a likely target":         {config.Config{Release: config.Release{TargetMTBF: "3"}}, result.NotSure},
		"an unlikely target":      {config.Config{Release: config.Release{TargetMTBF: "5"}}, result.NotReady},
		"nothing":                 {config.Config{}, result.NotAsked},
	} {
		if d := Decide(judge(t, c.config, rate), result.Data{}); d.Outcome != c.want || d.Ready != (c.want == result.Ready) {
			t.Errorf("%s: got %q, want %q", name, d.Outcome, c.want)
		}
	}
	unbounded := judge(t, gate(config.Limits{MinMTBF: "2"}), &result.Estimate{Value: 0.001})
	if Decide(unbounded, result.Data{}).Ready {
		t.Error("a rate with no upper bound passes")
	}
}

func TestACountNeedsNoForecast(t *testing.T) {
	for _, c := range []struct {
		limits config.Limits
		want   result.Outcome
	}{
		{config.Limits{MaxOpen: new(2)}, result.Ready},
		{config.Limits{MaxOpen: new(1)}, result.NotReady},
		{config.Limits{MaxOpen: new(2), MinMTBF: "1"}, result.Undecided},
		{config.Limits{MaxOpen: new(1), MinMTBF: "1"}, result.NotReady},
	} {
		if got := Decide(judge(t, gate(c.limits), nil), result.Data{}).Outcome; got != c.want {
			t.Errorf("%v: got %q, want %q", c.limits.Given(), got, c.want)
		}
	}
}

func TestFaultyDataBearNoYesButLeaveANo(t *testing.T) {
	for _, data := range []result.Data{{Incomplete: []string{"a page is missing"}}, {EndInDoubt: "a stray row"}} {
		for most, want := range map[int]result.Outcome{2: result.Undecided, 1: result.NotReady} {
			if got := Decide(judge(t, gate(config.Limits{MaxOpen: &most}), nil), data).Outcome; got != want {
				t.Errorf("%+v and at most %d open: got %q", data, most, got)
			}
		}
	}
}

func TestAFurtherVerdictIsNeverGoodNews(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	outcomes := []result.Outcome{result.Ready, result.Ready, result.NotSure, result.NotReady, result.Undecided}
	for range 200 {
		var verdicts []result.Verdict
		risk := 0
		for i := range 5 {
			v := result.Verdict{Name: strconv.Itoa(i), Outcome: outcomes[rng.IntN(len(outcomes))]}
			verdicts = slices.Insert(verdicts, rng.IntN(i+1), v)
			d := Decide(verdicts, result.Data{})
			if d.Outcome.Risk() < risk || slices.Contains(d.HeldBy, v.Name) == (v.Outcome == result.Ready) {
				t.Fatalf("%+v give %+v", verdicts, d)
			}
			risk = d.Outcome.Risk()
		}
	}
}
