package formula

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

var curve = Plugin().Models[0]

// The first 26 failures of the Naval Tactical Data System (Jelinski and Moranda 1972). Goel
// and Okumoto's estimates are a = 33.99 and b = 0.00579.
var ntds = plugintest.FromGaps(9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3, 3, 6, 1, 11, 33, 7, 91, 2, 1)

func TestConformance(t *testing.T) {
	plugintest.Conforms(t, Plugin(), nil)
	plugintest.Conforms(t, Plugin(), sdk.Options{"mean": "a*(1-exp(-b*t^c))"})
	plugintest.Conforms(t, Plugin(), sdk.Options{"method": "least-squares"})
}

func TestGoelOkumotoInBothForms(t *testing.T) {
	for _, options := range []sdk.Options{{"mean": exampleMean}, {"content": "a", "detection": "b"}} {
		f := plugintest.Fit(t, curve, ntds, options)
		plugintest.Near(t, "a", f.Params[0].Value, 33.99, 2e-4)
		plugintest.Near(t, "b", f.Params[1].Value, 0.00579, 2e-4)
		if f.ParamBounds(0.9)["b"].Kind != sdk.Confidence || f.Remaining == nil || !f.Likelihood.Comparable {
			t.Errorf("%v lacks a capability: %+v", options, f)
		}
	}
}

// Pham, Nordmann and Zhang solve their equation in closed form.
func TestEquationAgreesWithItsSolution(t *testing.T) {
	h := plugintest.Rescale(plugintest.FromCounts(3, 8, 17, 26, 24, 17, 11, 8, 6, 6, 5, 6), 604800)
	got := plugintest.Fit(t, curve, h, sdk.Options{"content": "a*(1+alpha*t)", "detection": "b/(1+beta*exp(-b*t))"})
	want := plugintest.Fit(t, curve, h, sdk.Options{"mean": "a*((1-exp(-b*t))*(1-alpha/b)+alpha*t)/(1+beta*exp(-b*t))"})
	plugintest.Near(t, "log-likelihood", got.Likelihood.Log, want.Likelihood.Log, 1e-5)
	plugintest.Near(t, "forecast", got.Expected(h.End), want.Expected(h.End), 1e-3)
}

func TestRanges(t *testing.T) {
	for ranges, want := range map[string]float64{
		"b>=0.01": 0.01, "0.01<=b": 0.01, "0 < b < 2e-3": 0.002, "0.02 ≥ b ≥ 0.01": 0.01, "a>0; b<0.001, b>0": 0.001,
	} {
		f := plugintest.Fit(t, curve, ntds, sdk.Options{"mean": exampleMean, "ranges": ranges})
		plugintest.Near(t, ranges, f.Params[1].Value, want, 1e-6)
		plugintest.Near(t, ranges, f.Params[0].Value, 26/(1-math.Exp(-250*want)), 1e-6)
		if !strings.Contains(f.Limit, "b reaches the end of its range") {
			t.Errorf("%s: limit %q", ranges, f.Limit)
		}
	}
}

// On these data the best Gompertz curve is Goel and Okumoto's, which it nears as k tends to 1.
func TestACurveThatVanishesAtItsLimit(t *testing.T) {
	for _, options := range []sdk.Options{{"mean": "a*k^(b^t)", "ranges": "k<1, b<1"}, {"mean": "a*k^(b^t)"}} {
		if f := plugintest.Fit(t, curve, plugintest.Example(t, "crow"), options); f.Limit == "" {
			t.Errorf("%v gives %v as estimates", options, f.Params)
		}
	}
}

func TestSigns(t *testing.T) {
	const logLinear = "c*(exp(b*t)-1)/b"
	for _, hint := range [][2]string{{"signed", "b"}, {"ranges", "b<0"}, {"ranges", "-1<b<1"}} {
		f := plugintest.Fit(t, curve, ntds, sdk.Options{"mean": logLinear, hint[0]: hint[1]})
		plugintest.Near(t, hint[1], f.Params[1].Value, -0.00579, 1e-3)
	}
	if f := plugintest.Fit(t, curve, ntds, sdk.Options{"mean": logLinear}); !strings.Contains(f.Limit, "b tends to 0") {
		t.Errorf("a positive b gives %v (%s)", f.Params, f.Limit)
	}
	// In thousands of days the median is below 1, so its logarithm is negative unless a range forbids that.
	small, logNormal := plugintest.Rescale(ntds, 1e-3), "a*pnorm(log(t),mu,s)"
	if f := plugintest.Fit(t, curve, small, sdk.Options{"mean": logNormal}); !(f.Params[1].Value < 0) {
		t.Errorf("got %v", f.Params)
	}
	if f := plugintest.Fit(t, curve, small, sdk.Options{"mean": logNormal, "ranges": "mu>0"}); f.Limit == "" {
		t.Errorf("a positive mu gives %v", f.Params)
	}
}

func TestStartFindsANarrowWindow(t *testing.T) {
	options := sdk.Options{"mean": "a*(1-exp(-0.006*(c/1e9)^5*t))+0*sqrt(0.01-(c/1e9-1)^2)"}
	plugintest.Declines(t, curve, ntds, options, "no parameters were found")
	options["starts"] = "c=1.05e9"
	plugintest.Near(t, "a", plugintest.Fit(t, curve, ntds, options).Params[0].Value, 33.99, 1e-3)
}

func TestRefusals(t *testing.T) {
	mean := func(text string) sdk.Options { return sdk.Options{"mean": text} }
	hinted := func(option, text string) sdk.Options { return sdk.Options{"mean": exampleMean, option: text} }
	for _, c := range []struct {
		options sdk.Options
		want    string
	}{
		{nil, "there is no formula"},
		{sdk.Options{"content": "a"}, "give both"},
		{hinted("detection", "b"), "but not both"},
		{sdk.Options{"content": "a", "detection": "b*"}, "option detection: at position 3"},
		{mean("a*b"), "has no t"},
		{mean("a*(1-exp(-b*T))"), "if T is the time"},
		{mean("a*(1-exp(-bt))"), "write b*t"},
		{mean("a*(1-(1+b*t)*exp(-bt))"), "position 19"},
		{mean("3*t"), "no parameter"},
		{mean("(a+b+c+d+e+f+g+h+i)*t"), "9 parameters"},
		{mean(strings.Repeat("t+", 500) + "a"), "shorten it"},
		{mean("a*t\x1b[31m"), "unprintable character U+001B at position 4"},
		{mean("a*exp(-b*t)"), "must never fall"},
		{mean("a*t*exp(-t/400)"), "falls between t = 407"},
		{mean("a*(t+30*sin(t/10))"), "must never fall"},
		{sdk.Options{"mean": "a*exp(-b*t)", "method": "least-squares"}, "must never fall"},
		{sdk.Options{"content": "a*exp(-t/900)", "detection": "b"}, "must never fall"},
		{hinted("ranges", "bb>0"), `did you mean "b"?`},
		{hinted("ranges", "b=1"), "write a range as in"},
		{hinted("ranges", "0<b<0,5"), "no values"},
		{hinted("ranges", "0<b>1"), "two bounds"},
		{hinted("ranges", "a<b"), `"b" is not a finite number`},
		{hinted("signed", "t"), "has no parameter"},
		{hinted("starts", "b"), "write a start as in"},
		{hinted("starts", "b=0"), "cannot be 0"},
		{hinted("starts", "b=-1"), "not a value that it can take"},
	} {
		plugintest.Declines(t, curve, ntds, c.options, c.want)
	}
}

// This curve is sound, although its denominator overflows just before its numerator.
func TestOverflowIsNoFall(t *testing.T) {
	f := plugintest.Fit(t, curve, ntds, sdk.Options{"mean": "a*(exp(b*t)-1)/(1e30*exp(b*t)+1e30*c)"})
	plugintest.Near(t, "failures to come", f.Expected(1000*ntds.End), f.Remaining(0).Value, 1e-6)
}

// The failures by any time are Poisson with the mean m(t).
func TestSimulation(t *testing.T) {
	const runs, end = 300, 30.0
	truth := map[string]float64{"a": 40, "b1": 0.01, "b2": 0.1, "tau": 20}
	process, err := simulate(truth, sdk.Options{"mean": changePoint})
	if err != nil {
		t.Fatal(err)
	}
	rng, failures := rand.New(rand.NewPCG(1, 1)), 0.0
	for range runs {
		for last := process.Next(rng, 0, 0); last < end; last = process.Next(rng, 0, last) {
			failures++
		}
	}
	want := runs * 40 * (1 - math.Exp(-0.2-1))
	plugintest.Near(t, "failures", failures, want, 4/math.Sqrt(want))
	plugintest.Near(t, "intensity", process.Intensity(end), 4*math.Exp(-1.2), 1e-5)
}

func TestSimulationChecksItsParameters(t *testing.T) {
	for want, params := range map[string]map[string]float64{
		`did you mean "b"?`:  {"a": 1, "bb": 1},
		"b needs a value":    {"a": 1},
		"b must be positive": {"a": 1, "b": 0},
		"must never fall":    {"a": 100, "b": 0.1},
	} {
		_, err := simulate(params, sdk.Options{"mean": "a*t*exp(-b*t)"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", params, err, want)
		}
	}
	allowsZero := sdk.Options{"mean": "a*t+b*t^2", "ranges": "b>=0"}
	if _, err := simulate(map[string]float64{"a": 1, "b": 0}, allowsZero); err != nil {
		t.Error(err)
	}
}

// BenchmarkFit times a fit with its intervals, as a formula and as the same curve in Go with its units.
func BenchmarkFit(b *testing.B) {
	faults, rate := nhpp.Param{Name: "a", Unit: nhpp.Faults}, nhpp.Param{Name: "b", Unit: nhpp.Rate}
	moment := nhpp.Param{Name: "tau", Unit: nhpp.Duration}
	for _, c := range []struct {
		name, text string
		params     []nhpp.Param
		mean       nhpp.Func
	}{
		{"exponential", exampleMean, []nhpp.Param{faults, rate},
			func(t float64, p []float64) float64 { return p[0] * (1 - math.Exp(-p[1]*t)) }},
		{"weibull", "a*(1-exp(-(t/tau)^c))", []nhpp.Param{faults, moment, {Name: "c"}},
			func(t float64, p []float64) float64 { return p[0] * (1 - math.Exp(-math.Pow(t/p[1], p[2]))) }},
		{"change-point", changePoint, []nhpp.Param{faults, rate, moment, {Name: "b2", Unit: nhpp.Rate}},
			func(t float64, p []float64) float64 {
				return p[0] * (1 - math.Exp(-p[1]*min(t, p[2])-p[3]*max(t-p[2], 0)))
			}},
	} {
		run := func(m sdk.Model, options sdk.Options) func(*testing.B) {
			return func(b *testing.B) {
				h := plugintest.Growing(100, 8)
				for b.Loop() {
					f := plugintest.Fit(b, m, h, options)
					f.ExpectedBounds(h.End/5, 0.9)
					f.ParamBounds(0.9)
				}
			}
		}
		inGo := nhpp.New(nhpp.Model{Name: c.name, Summary: c.text, Params: c.params, Mean: c.mean})
		b.Run(c.name+"/go", run(inGo, nil))
		b.Run(c.name+"/formula", run(curve, sdk.Options{"mean": c.text}))
	}
}
