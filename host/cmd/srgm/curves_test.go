//go:build linux

package main

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

// rewritten writes a starter with several texts replaced, and returns its directory.
func rewritten(t *testing.T, language, curve, replacement string, others ...string) string {
	t.Helper()
	dir, _ := edited(t, language, curve, replacement)
	source := strings.NewReplacer(others...).Replace(string(must(os.ReadFile(dir + "/srgm-plugin-mine"))(t)))
	check(t, os.WriteFile(dir+"/srgm-plugin-mine", []byte(source), 0o755))
	return dir
}

func TestStartersFindTheChangePointOfTohma(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	tohma := plugintest.External(t, "data/musa/tohma.csv")
	inR := rewritten(t, "r", curveInR, "a * (1 - exp(-b1 * pmin(t, tau) - b2 * pmax(t - tau, 0)))",
		"function(t, a, b)", "function(t, a, b1, b2, tau)", "b = 1 / end", "b1 = 1 / end, b2 = 1 / end, tau = end / 2")
	inPython := rewritten(t, "python", curveInPython, "a * (1 - math.exp(-b1 * min(t, tau) - b2 * max(t - tau, 0)))",
		"b: float", "b1: float, b2: float, tau: float", `"b": 1 / end`, `"b1": 1 / end, "b2": 1 / end, "tau": end / 2`)
	for _, dir := range []string{inR, inPython} {
		fit := results(t, "fit", tohma, "--plugin-dir", dir, "--model=mine")[0].Fits[0]
		if *fit.LogLik < -293.5 {
			t.Errorf("the log-likelihood is %g, and the best known -292.3", *fit.LogLik)
		}
	}
}

// Where the rate rises, the best that tanh can do is a constant rate: 2 a unit here.
func TestStartersSayLimitWhereAParameterRunsOff(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	worsening := writeFile(t, "worse.csv", "time,count\n1,1\n2,0\n3,2\n4,4\n5,3\n")
	for language, curve := range map[string]string{"r": curveInR, "python": curveInPython} {
		dir, _ := edited(t, language, curve, curve)
		fit := results(t, "fit", worsening, "--plugin-dir", dir, "--model=mine", "--horizon=1")[0].Fits[0]
		if !strings.Contains(fit.Reason, "a grows without bound and b tends to 0") || fit.Params.Get("a") != nil {
			t.Fatalf("%s: %s (%s) with %v", language, fit.Status, fit.Reason, fit.Params)
		}
		plugintest.Near(t, "expected", fit.Expected.Value, 2, 1e-3)
		plugintest.Near(t, "AIC", *fit.Stats.Get("aic"), 4-2*(10*math.Ln2-10-math.Log(2*6*24)), 1e-6)
	}
}

func TestFormulasSitSideBySide(t *testing.T) {
	t.Parallel()
	config := writeFile(t, "srgm.yaml", `models:
  - classic/goel-okumoto
  - classic/delayed-s
  - {name: formula, label: plain, options: {mean: "a*(1-exp(-b*t))"}}
  - {name: formula, label: learning, options: {content: a, detection: "b^2*t/(1+b*t)"}}
`)
	r := results(t, "analyze", example("crow.csv"), "--config", config)[0]
	for label, name := range map[string]string{"plain": "classic/goel-okumoto", "learning": "classic/delayed-s"} {
		got, want := fitOf(t, r, label), fitOf(t, r, name)
		plugintest.Near(t, label+" AIC", *got.Stats.Get("aic"), *want.Stats.Get("aic"), 1e-6)
		plugintest.Near(t, label+" expected", got.Expected.Value, want.Expected.Value, 1e-3)
	}
}
