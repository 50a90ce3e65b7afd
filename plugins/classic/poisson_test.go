package classic

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

// The reported parameters, put into the textbook m(t), must give the reported
// curve and likelihood.
func TestParametersFitTheFormulas(t *testing.T) {
	checked := map[string]bool{}
	for seed := range 30 {
		h := varied(seed)
		for _, p := range processes() {
			fit := plugintest.Fit(t, model(t, p.Name), h.History, nil)
			if fit.Limit != "" {
				continue
			}
			var params []float64
			for _, q := range fit.Params {
				params = append(params, q.Value)
			}
			if len(params) < len(p.Params) || params[0] > 1e9 {
				continue // the formula would overflow
			}
			checked[p.Name] = true
			mean := func(t float64) float64 { return p.Mean(t, params) }
			what := p.Name + " on " + h.name
			plugintest.Near(t, what+": m(2T)", fit.Mean(2*h.End), mean(2*h.End), 1e-7)
			if log := logLikelihood(mean, h.History); !math.IsInf(log, 0) {
				plugintest.Near(t, what+": log-likelihood", fit.Likelihood.Log, log, 1e-4)
			}
		}
	}
	if len(checked) != len(processes()) {
		t.Errorf("only these models had a proper optimum: %v", checked)
	}
}

func logLikelihood(mean func(float64) float64, h sdk.History) float64 {
	sum, from := -mean(h.End), 0.0
	for i, t := range h.Times {
		if h.Kind == sdk.Times {
			sum += math.Log((mean(t*1.0001) - mean(t*0.9999)) / (0.0002 * t))
		} else if k := float64(h.Counts[i]); k > 0 {
			sum += k*math.Log(mean(t)-mean(from)) - numeric.LogGamma(k+1)
		}
		from = t
	}
	return sum
}

// Package nhpp knows only m(t), and searches other coordinates by other means.
func TestAgreesWithPlainNHPP(t *testing.T) {
	histories := []sdk.History{plugintest.Example(t, "crow"), plugintest.Example(t, "shuttle")}
	for seed := range *sweep {
		histories = append(histories, varied(seed).History)
	}
	compared := 0
	for i, h := range histories {
		for _, p := range processes() {
			if p.Name == "pham-nordmann-zhang" {
				continue // its likelihood has no bound unless b has one
			}
			plain, err := nhpp.New(p.Model).Fit(t.Context(), sdk.Request{History: h})
			if err != nil {
				t.Logf("%s on history %d: %v", p.Name, i, err)
				continue
			}
			ours := plugintest.Fit(t, model(t, p.Name), h, nil)
			compared++
			excess := ours.Likelihood.Log - plain.Likelihood.Log
			// Only in the limit can a formula run out of floating-point range.
			if excess < -0.002 || excess > 0.002 && ours.Limit == "" {
				t.Errorf("%s on history %d: log-likelihood %.4f (%s), but from m(t) alone %.4f (%s)", p.Name, i, ours.Likelihood.Log, ours.Limit, plain.Likelihood.Log, plain.Limit)
			}
		}
	}
	if compared < 14*len(histories) {
		t.Errorf("only %d fits could be compared", compared)
	}
}

func TestLimitsFollowTheNamedCurve(t *testing.T) {
	seen := map[string]int{}
	for seed := range 40 {
		h := varied(seed)
		for _, p := range processes() {
			fit := plugintest.Fit(t, model(t, p.Name), h.History, nil)
			names := []string{"duane", "goel-okumoto", "musa-okumoto", "log-linear", "inflection-s", "constant failure rate"}
			i := slices.IndexFunc(names, func(name string) bool { return strings.Contains(fit.Limit, name) })
			if i < 0 {
				continue
			}
			seen[names[i]]++
			what := p.Name + " as " + names[i] + " on " + h.name
			want, finite := float64(h.Failures()), false
			if i < len(names)-1 {
				named := plugintest.Fit(t, model(t, names[i]), h.History, nil)
				want, finite = named.Expected(h.End), named.Remaining != nil
			}
			plugintest.Near(t, what, 1+fit.Expected(h.End), 1+want, 1e-3)
			if _, hasTotal := values(fit.Params)["a"]; hasTotal != finite || (fit.Remaining != nil) != finite {
				t.Errorf("%s: has a: %v, has faults remaining: %v, want %v", what, hasTotal, fit.Remaining != nil, finite)
			}
		}
	}
	if len(seen) != 6 {
		t.Errorf("some limits did not occur: %v", seen)
	}
}

// For the power law, the profile likelihood of b is n(ln r − r + 1), r = b/b̂.
func TestDuaneInClosedForm(t *testing.T) {
	h := plugintest.Example(t, "crow")
	n, sum := float64(len(h.Times)), 0.0
	for _, x := range h.Times {
		sum += math.Log(h.End / x)
	}
	fit := plugintest.Fit(t, model(t, "duane"), h, nil)
	b := n / sum
	plugintest.Near(t, "b", values(fit.Params)["b"], b, 1e-8)
	bounds := fit.ParamBounds(0.9)["b"]
	for _, r := range []float64{bounds.Lower / b, bounds.Upper / b} {
		plugintest.Near(t, "deviance at a bound", 2*n*(r-1-math.Log(r)), 2.705543, 1e-3)
	}
	gap, _ := fit.NextGap(0.9)
	wait := func(p float64) float64 { return h.End * (math.Pow(1-math.Log(1-p)/n, 1/b) - 1) }
	plugintest.Near(t, "median gap", gap.Value, wait(0.5), 1e-7)
	plugintest.Near(t, "shortest gap", gap.Bounds.Lower, wait(0.05), 1e-7)
	plugintest.Near(t, "longest gap", gap.Bounds.Upper, wait(0.95), 1e-7)
}

// With a parameter held at either end of its interval, the best likelihood that
// package nhpp finds for the others must lie χ²₁/2 below the maximum.
func TestParameterBoundsAreProfiles(t *testing.T) {
	for seed := range *sweep + 2 {
		h := varied(seed)
		for _, p := range processes() {
			fit := plugintest.Fit(t, model(t, p.Name), h.History, nil)
			if fit.Limit != "" || len(p.Params) > 3 {
				continue
			}
			bounds := fit.ParamBounds(0.9)
			for i, param := range p.Params {
				checkProfile(t, p.Model, h, i, bounds[param.Name].Lower, fit.Likelihood.Log)
				checkProfile(t, p.Model, h, i, bounds[param.Name].Upper, fit.Likelihood.Log)
			}
		}
	}
}

func checkProfile(t *testing.T, m nhpp.Model, h namedHistory, param int, bound, top float64) {
	if size := math.Abs(bound); size < 1e-4 || size > 1e4 {
		return // too near a limit for the plain formula
	}
	held := m
	held.Params = slices.Delete(slices.Clone(m.Params), param, param+1)
	held.Mean = func(t float64, rest []float64) float64 {
		return m.Mean(t, slices.Insert(slices.Clone(rest), param, bound))
	}
	profile := plugintest.Fit(t, nhpp.New(held), h.History, nil)
	if fall := top - profile.Likelihood.Log; fall < 1.3528-0.03 || fall > 1.3528+0.03 && profile.Limit == "" {
		t.Errorf("%s on %s: at %s = %g the profile has fallen by %.4f", m.Name, h.name, m.Params[param].Name, bound, fall)
	}
}

func TestFailuresAtTimeZero(t *testing.T) {
	with, without := plugintest.FromGaps(0, 3, 5, 7, 15, 14, 26, 25), plugintest.FromGaps(3, 5, 7, 15, 14, 26, 25)
	for _, name := range []string{"duane", "weibull", "delayed-s", "littlewood-verrall"} {
		fit := plugintest.Fit(t, model(t, name), with, nil)
		plugintest.Near(t, name, fit.Expected(20), plugintest.Fit(t, model(t, name), without, nil).Expected(20), 1e-9)
		if fit.Likelihood.Comparable || len(fit.Notes) != 1 {
			t.Errorf("%s must say that it left a failure out", name)
		}
	}
	if fit := plugintest.Fit(t, model(t, "goel-okumoto"), with, nil); !fit.Likelihood.Comparable || math.Abs(fit.Mean(with.End)-8) > 1e-9 {
		t.Error("goel-okumoto must use every failure")
	}
}
