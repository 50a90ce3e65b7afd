//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/history/historytest"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/internal/plugintest"
)

func timesFile(t *testing.T, times []float64) string {
	t.Helper()
	return writeFile(t, "times.csv", "time\n"+strings.Join(strings.Fields(strings.Trim(fmt.Sprint(times), "[]")), "\n")+"\n")
}

func noFailedFit(t *testing.T, r *result.Result) {
	t.Helper()
	for _, f := range r.Fits {
		if f.Status == result.Failed || !f.Usable() && f.Reason == "" {
			t.Errorf("%s: %s is %s: %s", r.Data.Name(), f.Model, f.Status, f.Reason)
		}
		if notes := strings.Join(f.Notes, "; "); strings.Contains(notes, "it claims a log-likelihood") {
			t.Errorf("%s: the audit overrules %s: %s", r.Data.Name(), f.Model, notes)
		}
	}
}

func TestReleaseAnswersEqualClosedForms(t *testing.T) {
	t.Parallel()
	const end, target, mission, saving = 3256.3, 1.0 / 900, 70.0, (5000 - 200) / 8.0
	for model, closed := range map[string]func(a, b float64) (mean, intensity, inverse func(float64) float64){
		"classic/goel-okumoto": func(a, b float64) (mean, intensity, inverse func(float64) float64) {
			return func(t float64) float64 { return -a * math.Expm1(-b*t) }, func(t float64) float64 { return a * b * math.Exp(-b*t) },
				func(rate float64) float64 { return math.Log(a*b/rate) / b }
		},
		"classic/musa-okumoto": func(a, b float64) (mean, intensity, inverse func(float64) float64) {
			return func(t float64) float64 { return a * math.Log1p(b*t) }, func(t float64) float64 { return a * b / (1 + b*t) },
				func(rate float64) float64 { return a/rate - 1/b }
		},
	} {
		r := results(t, "analyze", example("crow.csv"), "--model", model, "--horizon=500", "--mission=70", "--target-mtbf=900",
			"--cost-testing=8", "--cost-fix-before=200", "--cost-fix-after=5000")[0]
		a := *r.Fits[0].Params.Get("a")
		mean, intensity, inverse := closed(a, *r.Fits[0].Params.Get("b"))
		plugintest.Near(t, "expected", r.Forecast.Expected, mean(end+500)-mean(end), 1e-9)
		plugintest.Near(t, "intensity", r.Release.Intensity.Value, intensity(end), 1e-9)
		plugintest.Near(t, "MTBF", r.Release.MTBF.Value, 1/intensity(end), 1e-9)
		plugintest.Near(t, "reliability", r.Release.Mission.Reliability.Value, math.Exp(mean(end)-mean(end+mission)), 1e-9)
		plugintest.Near(t, "testing to the target", r.Release.Target.Testing.Value, inverse(target)-end, 1e-4)
		plugintest.Near(t, "cheapest release", r.Release.Cost.Testing.Value, inverse(1/saving)-end, 1e-4)
		if bounded := model == "classic/goel-okumoto"; bounded != (r.Release.Remaining != nil) {
			t.Errorf("%s: the faults remaining are %+v", model, r.Release.Remaining)
		} else if bounded {
			plugintest.Near(t, "faults remaining", r.Release.Remaining.Value, a-mean(end), 1e-6)
		}
	}
}

func TestAWorseningHistoryIsToldNoReleaseDate(t *testing.T) {
	t.Parallel()
	for _, counts := range []string{"1 2 2 4 6 9 13 20", "90 50 20 8 2 3 10 20"} {
		file := writeFile(t, "worse.csv", "count\n"+strings.ReplaceAll(counts, " ", "\n"))
		for _, model := range []string{"default", "classic/goel-okumoto"} {
			r := results(t, "analyze", file, "--model", model, "--target-mtbf=2", "--cost-testing=1", "--cost-fix-after=5")[0].Release
			if r.Target.Status != result.NotOnTrend || r.Target.Testing != nil || r.Cost.Testing != nil || r.Remaining != nil {
				t.Errorf("%s with %s: got %+v and %+v", counts, model, r.Target, r.Cost)
			}
		}
	}
}

func TestALongerHorizonHasMoreFailures(t *testing.T) {
	t.Parallel()
	file := writeFile(t, "doubling.csv", "count\n1\n2\n4\n8\n16\n32\n")
	before := 0.0
	for _, horizon := range []string{"1", "14", "16", "40"} {
		expected := results(t, "analyze", file, "--horizon", horizon)[0].Forecast.Expected
		if expected <= before {
			t.Errorf("at %s: %g failures after %g", horizon, expected, before)
		}
		before = expected
	}
}

func TestWeightIsEarnedOnlyInTheBacktest(t *testing.T) {
	t.Parallel()
	dir := "--plugin-dir=" + pluginDir(t, "rogue", "gamer")
	swinging := historytest.Draw(1, 1000, 3.8, func(t float64) float64 { return 2 * (1 + 0.9*math.Sin(2*math.Pi*t/100)) })
	seasonal := []string{"analyze", timesFile(t, swinging.Times), "--end=1000", "--horizon=40", dir}
	if weight := *fitOf(t, results(t, append(seasonal, "--model=default,gamer/seasonal")...)[0], "gamer/seasonal").Weight; weight < 0.5 {
		t.Errorf("the true model has a weight of %g", weight)
	}
	for _, args := range [][]string{seasonal, {"analyze", example("crow.csv"), dir, "--report", t.TempDir() + "/r.html"}} {
		want := results(t, args...)[0].Forecast.Expected
		for _, model := range []string{"boasts", "baseline", "copy-*", "recalls"} {
			plugintest.Near(t, model, results(t, append(args, "--model=default,gamer/"+model)...)[0].Forecast.Expected, want, 0.1)
		}
	}
}

func TestLaterDataChangeNoEarlierPrediction(t *testing.T) {
	t.Parallel()
	h := plugintest.Example(t, "crow")
	changed := append([]float64(nil), h.Times[:30]...) // to 1419.7, after the cut-offs at 30% and 40%
	for time := 1500.0; time < h.End; time += 20 {
		changed = append(changed, time)
	}
	before, after := results(t, "analyze", example("crow.csv"))[0], results(t, "analyze", timesFile(t, append(changed, h.End)))[0]
	for fold, same := range []bool{true, true, false} {
		if equal := cmp.Equal(before.Backtest.Folds[fold].Forecast, after.Backtest.Folds[fold].Forecast); equal != same {
			t.Errorf("fold %d: the combined forecasts are equal: %t, want %t", fold, equal, same)
		}
	}
	for i, f := range before.Fits {
		if f.Backtest != nil && !cmp.Equal(f.Backtest.Predictions[:2], after.Fits[i].Backtest.Predictions[:2]) {
			t.Errorf("%s saw data after a cut-off", f.Model)
		}
	}
	// The strongest form: a fold is the forecast of a file that ends at its cut-off.
	fold := before.Backtest.Folds[1]
	alone := results(t, "fit", example("crow.csv"), "--until", fmt.Sprint(fold.Until), "--horizon", fmt.Sprint(fold.Horizon))[0]
	for i, f := range alone.Fits {
		if f.Usable() {
			plugintest.Near(t, f.Model, *before.Fits[i].Backtest.Predictions[1], f.Expected.Value, 1e-9)
		}
	}
}

func TestTheUnitOfTimeChangesNoForecast(t *testing.T) {
	t.Parallel()
	h := plugintest.Example(t, "crow")
	want := results(t, "analyze", example("crow.csv"), "--target-mtbf=250")[0]
	for _, factor := range []float64{1e-6, 1e9} {
		got := results(t, "analyze", timesFile(t, plugintest.Rescale(h, factor).Times), "--target-mtbf", fmt.Sprint(250*factor))[0]
		plugintest.Near(t, "expected", got.Forecast.Expected, want.Forecast.Expected, 1e-5)
		plugintest.Near(t, "upper", got.Forecast.Upper, want.Forecast.Upper, 0)
		plugintest.Near(t, "testing", got.Release.Target.Testing.Value/factor, want.Release.Target.Testing.Value, 1e-4)
		for i, f := range want.Fits {
			if got.Fits[i].Status != f.Status {
				t.Errorf("%s is %s, and %s after rescaling", f.Model, f.Status, got.Fits[i].Status)
			} else if f.Usable() {
				plugintest.Near(t, f.Model, got.Fits[i].Expected.Value, f.Expected.Value, 1e-4)
			}
		}
	}
}

func TestTheNumberOfCoresChangesNoResult(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{{"analyze", example("crow.csv")}, {"study", example("studies/known-theta.yaml"), "--samples=300"}} {
		one, three := command(t, append(args, "--format=json")...), command(t, append(args, "--format=json")...)
		one.Env, three.Env = append(one.Env, "GOMAXPROCS=1"), append(three.Env, "GOMAXPROCS=3")
		if !bytes.Equal(output(t, one), output(t, three)) {
			t.Errorf("%s differs between one core and three", args[0])
		}
	}
}

func TestAwkwardHistoriesGiveAResultInEveryForm(t *testing.T) {
	t.Parallel()
	var files []string
	for _, content := range []string{"gap\n-100", "time\n5", "gap\n5\n-95", "time\n5\n9", "time\n0\n0\n3\n3\n3\n8\n8", "time\n7\n7\n7\n7\n7\n7",
		"count\n0\n0\n0", "count\n4", "count\n0\n0\n0\n0\n0\n50", "count\n50\n0\n0\n0\n0\n0", "gap\n2\n2\n2\n2\n2\n2\n2\n2", "runs\n1\n1\n1\n4\n9\n30", "gap\n1\n1\n1\n1\n1\n-1e9"} {
		files = append(files, writeFile(t, "awkward.csv", content))
	}
	questions := []string{"--mission=1", "--target-mtbf=50", "--cost-testing=1", "--cost-fix-after=9"}
	for _, r := range results(t, append(append([]string{"analyze"}, questions...), files...)...) {
		noFailedFit(t, r)
		if f := r.Forecast; f == nil || f.Lower > f.Upper || f.Upper < f.Expected-1 {
			t.Errorf("%s: the forecast is %+v", r.Data.Source, f)
		}
	}
	for _, args := range [][]string{append(questions, "analyze", "--explain", "--report", t.TempDir()+"/r.html"), {"backtest"}, {"fit", "--explain", "--format=markdown"}} {
		if text := string(output(t, command(t, append(args, files...)...))); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Errorf("%v prints a number that is not finite:\n%s", args, text)
		}
	}
}

func TestStudyShowsThePapersFinding(t *testing.T) {
	t.Parallel()
	run := func(file, samples string) []result.Estimator {
		return decode[result.Study](t, output(t, command(t, "study", example("studies/"+file), "--format=json", "--samples", samples)))[0].Scenarios[0].Estimators
	}
	if e := run("known-theta.yaml", "2000"); *e[1].Params[0].MSE > *e[0].Params[0].MSE/10 {
		t.Errorf("the MSE of Bayes is %g, not far below the MLE's %g", *e[1].Params[0].MSE, *e[0].Params[0].MSE)
	}
	coverage := run("coverage.yaml", "4000")
	plugintest.Near(t, "the MLE's mean", *coverage[0].Params[0].Mean, 40*0.7054/38, 0.01)
	for _, e := range coverage {
		plugintest.Near(t, e.Name+" coverage", *e.Params[0].Coverage, 0.9, 0.02/0.9)
	}
}

func TestIntervalsCoverSimulatedHistories(t *testing.T) {
	t.Parallel()
	for model, params := range map[string]string{"classic/recent-rate": "rate=0.1", "classic/goel-okumoto": "a=300,b=0.003"} {
		file := writeFile(t, "samples.csv", string(output(t, command(t, "simulate", "--model", model, "--param", params, "--end=1000", "--samples=40"))))
		whole := results(t, "data", file, "--by=sample")
		var covered backtest.Mean
		for i, r := range results(t, "analyze", file, "--by=sample", "--until=800", "--horizon=200") {
			actual := float64(whole[i].Data.Failures - r.Data.Failures)
			covered.Count(r.Forecast.Lower <= actual && actual <= r.Forecast.Upper)
		}
		if covered.N != 40 || *covered.Value() < 0.88 {
			t.Errorf("%s: %.2f of %d are covered", model, *covered.Value(), covered.N)
		}
	}
}

func TestEveryModelRunsOnThePublicHistories(t *testing.T) {
	t.Parallel()
	// The phase-type models are slow, and have their own tests against a reference.
	args, byName := []string{"analyze", "--model=*", "--exclude=classic/cf1,classic/hyper-erlang"}, map[string]*result.Result{}
	names := plugintest.Musa(t)
	for _, name := range names {
		args = append(args, plugintest.External(t, "data/musa/"+name+".csv"))
	}
	for i, r := range results(t, args...) {
		noFailedFit(t, r)
		byName[names[i]] = r
	}
	for _, row := range plugintest.Rows(t, "reference/nhpp-loglik.csv")[1:] {
		if got, want := *fitOf(t, byName[row[0]], row[1]).LogLik, must(strconv.ParseFloat(row[2], 64))(t); math.Abs(got-want) > 0.01 {
			t.Errorf("%s on %s: log-likelihood %g, want %g", row[1], row[0], got, want)
		}
	}
}

func TestPublicTrackerExports(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, where string
		want        int
	}{{"jira-hadoop.csv", "Resolution!=Duplicate", 2352}, {"gh-vscode-mssql.json", "labels=Bug", 965}} {
		r := results(t, "analyze", plugintest.External(t, "data/trackers/"+c.file), "--where", c.where, "--horizon=30d")[0]
		if noFailedFit(t, r); r.Data.Failures != c.want || r.Forecast.Date <= r.Data.EndDate {
			t.Errorf("%s: %d failures to %s and a forecast to %s, want %d", c.file, r.Data.Failures, r.Data.EndDate, r.Forecast.Date, c.want)
		}
	}
}

func TestForecastsMeetTheirTargetsOnThePublicCases(t *testing.T) {
	t.Parallel()
	var errors, covered, score backtest.Mean
	for _, row := range plugintest.Rows(t, "reference/forecast-cases.csv")[1:] {
		f := results(t, "analyze", plugintest.External(t, "data/musa/"+row[0]+".csv"), "--until", row[1], "--horizon", row[2])[0].Forecast
		actual := must(strconv.Atoi(row[3]))(t)
		y, low, high := math.Log1p(float64(actual)), math.Log1p(f.Lower), math.Log1p(f.Upper)
		errors.Add(backtest.Error(f.Expected, actual))
		covered.Count(low <= y && y <= high)
		score.Add(high - low + 20*(max(0, low-y)+max(0, y-high)))
	}
	e, c, s := *errors.Value(), *covered.Value(), *score.Value()
	if t.Logf("error %.3f, coverage %.3f, interval score %.2f", e, c, s); e > 0.64 || c < 0.85 || c > 0.98 || s > 3.2 {
		t.Error("want at most 0.64, from 0.85 to 0.98, and at most 3.2")
	}
}

func TestALongHistoryGivesASmallReport(t *testing.T) {
	t.Parallel()
	file := writeFile(t, "long.csv", string(output(t, command(t, "simulate", "--model=plp/mle", "--param=beta=0.7,theta=2", "--failures=100000"))))
	report := t.TempDir() + "/report.html"
	noFailedFit(t, results(t, "analyze", file, "--report", report, "--timeout=5m")[0])
	if size := must(os.Stat(report))(t).Size(); size > 5e6 {
		t.Errorf("the report has %d bytes", size)
	}
}

func TestLaplaceMatchesThePublishedValue(t *testing.T) {
	r := results(t, "analyze", plugintest.External(t, "data/worked/ntds26.csv"), "--model=plp/mle")[0]
	plugintest.Near(t, "ntds26", *r.Trend.Laplace, -2.44704, 3e-6)
}

func TestAPlainAnalysisFitsOneScreenWithItsNotes(t *testing.T) {
	t.Parallel()
	// Dates with no time, late closings, no open bug, stories and a lone last row each add a line.
	awkward := "Issue Type,Created,Resolved\nStory,2024-01-01,2024-01-02\nBug,2025-12-01,2025-12-20\n"
	for day := 1; day <= 28; day++ {
		awkward += fmt.Sprintf("Bug,2024-01-%02d,2024-02-%02d\n", day, day)
	}
	files := must(filepath.Glob(example("*.csv")))(t)
	for _, file := range append(files, writeFile(t, "awkward.csv", awkward)) {
		printed := string(must(command(t, "analyze", file).CombinedOutput())(t))
		if lines := strings.Count(printed, "\n"); lines > 24 {
			t.Errorf("%s took %d lines:\n%s", file, lines, printed)
		}
	}
}
