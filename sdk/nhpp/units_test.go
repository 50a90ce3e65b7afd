package nhpp_test

import (
	"math"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

func withoutUnits(m nhpp.Model) nhpp.Model {
	m.Params = slices.Clone(m.Params)
	for i := range m.Params {
		if m.Params[i].Unit != nhpp.Fraction {
			m.Params[i].Unit = nhpp.Number
		}
	}
	return m
}

func numbers(names ...string) []nhpp.Param {
	params := make([]nhpp.Param, len(names))
	for i, name := range names {
		params[i].Name = name
	}
	return params
}

// sameFit checks that a model with no units fits, in any unit of time, as well as one with them.
func sameFit(t *testing.T, bare, declared nhpp.Model, h sdk.History) {
	t.Helper()
	want := fit(t, declared, h)
	for _, factor := range []float64{1e-7, 1, 1e8} {
		got := fit(t, bare, plugintest.Rescale(h, factor))
		log := got.Likelihood.Log
		if h.Kind == sdk.Times {
			log += float64(h.Failures()) * math.Log(factor)
		}
		// Parameters that the data cannot tell apart may run off together.
		wrongStatus := len(bare.Params) == len(declared.Params) && (got.Limit == "") != (want.Limit == "")
		if math.Abs(log-want.Likelihood.Log) > 0.005 || wrongStatus {
			t.Errorf("%s × %g: log-likelihood %.4f (%s), want %.4f (%s)",
				bare.Name, factor, log, got.Limit, want.Likelihood.Log, want.Limit)
		}
		plugintest.Near(t, bare.Name+" forecast", got.Expected(factor*h.End), want.Expected(h.End), 0.02)
	}
}

func TestUnitsMayBeLeftOut(t *testing.T) {
	for _, h := range []sdk.History{ntds, plugintest.Example(t, "shuttle")} {
		for _, m := range append(slices.Clip(formulas), imperfect) {
			sameFit(t, withoutUnits(m), m, h)
		}
	}
	sameFit(t, withoutUnits(changePoint), changePoint, plugintest.FromCounts(9, 8, 9, 7, 8, 30, 19, 12, 8, 5, 3, 2))
}

// Each pair is one family of curves. The first form has no unit that could be declared.
func TestUnitsThatAreNoPlainPower(t *testing.T) {
	form := func(name string, mean nhpp.Func, names ...string) nhpp.Model {
		return define(name, mean, numbers(names...)...)
	}
	free := func(m nhpp.Model, i int) nhpp.Model { return with(m, i, func(p *nhpp.Param) { p.Signed = true }) }
	byExponent := form("by-exponent", func(t float64, p []float64) float64 {
		return p[0] * (1 - math.Exp(-p[1]*math.Pow(t, p[2])))
	}, "a", "b", "c")
	shifted := free(form("shifted", func(t float64, p []float64) float64 {
		return p[0] * (1 - math.Exp(-math.Exp(p[2]*math.Log(t)-p[1])))
	}, "a", "mu", "c"), 1)
	redundant := form("redundant", func(t float64, p []float64) float64 {
		return p[0] * (1 - math.Exp(-p[1]*p[2]*t))
	}, "a", "b", "c")
	noRule := form("no-rule", func(t float64, p []float64) float64 {
		return -p[0] * math.Expm1(-t*math.Log1p(p[1])-t*p[1])
	}, "a", "b")
	ranged := within(byExponent, 1, sdk.Inside(0, 1e30))
	for _, pair := range [][2]nhpp.Model{
		{byExponent, weibull}, {shifted, weibull}, {ranged, weibull}, {redundant, exponential}, {noRule, exponential},
	} {
		sameFit(t, pair[0], pair[1], ntds)
	}
}

// In b^t it is ln b that is a rate. In a unit much longer than a day, b would underflow.
func TestBaseOfAPowerOfTime(t *testing.T) {
	m := define("base", func(t float64, p []float64) float64 {
		return p[0] * (1 - math.Pow(p[1], t))
	}, numbers("a", "b")...)
	for _, factor := range []float64{1e-3, 1, 86400} {
		for _, m := range []nhpp.Model{m, within(m, 1, sdk.Inside(0, 1))} {
			f := fit(t, m, plugintest.Rescale(ntds, factor))
			plugintest.Near(t, "rate", -factor*math.Log(f.Params[1].Value), 0.00579016, 1e-3)
		}
	}
}

// Neither height multiplies the whole curve, and both are far from 1. The counts are the
// curve's own gains, so its parameters are the estimates.
func TestUnitOfFailuresIsWorkedOut(t *testing.T) {
	m := define("two-kinds", func(t float64, p []float64) float64 {
		return -p[0]*math.Expm1(-p[1]*t) + p[2]*t
	}, numbers("a", "b", "c")...)
	truth, counts := []float64{5e8, 0.4, 2e6}, make([]int, 20)
	for i := range counts {
		counts[i] = int(math.Round(m.Mean(float64(i+1), truth) - m.Mean(float64(i), truth)))
	}
	f := fit(t, m, plugintest.FromCounts(counts...))
	if len(f.Params) != len(truth) {
		t.Fatalf("got %v (%s)", f.Params, f.Limit)
	}
	for i, want := range truth {
		plugintest.Near(t, f.Params[i].Name, f.Params[i].Value, want, 1e-4)
	}
}
