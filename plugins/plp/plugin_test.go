package plp

import (
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// The process of the paper's simulations, and the Burr density that fits the
// running MLEs of Crow's data.
const paperBeta, paperTheta = 0.7054, 1.7441

var (
	crowBurr = sdk.Options{"prior": "burr", "burr_alpha": "4.258", "burr_kappa": "1.0075", "burr_gamma": "0.427", "burr_delta": "0.1177"}
	tsokos   = sdk.Options{"loss": "higgins-tsokos", "f1": "10", "f2": "1"}
	known    = sdk.Options{"theta": "1.7441"}
	priors   = []string{"jeffreys", "burr", "inverse-gamma", "kernel"}

	mle, bayes = Plugin().Models[0], Plugin().Models[1]
)

func merge(sets ...sdk.Options) sdk.Options {
	merged := sdk.Options{}
	for _, set := range sets {
		maps.Copy(merged, set)
	}
	return merged
}

// fitter skips the checks of sdktest.Fit, which would dominate a simulation.
func fitter(t testing.TB, m sdk.Model, given sdk.Options) func(sdk.History) *sdk.Fit {
	options := sdk.Options{}
	for _, o := range m.Options {
		if o.Default != "" {
			options[o.Name] = o.Default
		}
	}
	maps.Copy(options, given)
	return func(h sdk.History) *sdk.Fit {
		fit, err := m.Fit(t.Context(), sdk.Request{History: h, Options: options})
		if err != nil {
			t.Fatalf("%s %v: %v", m.Name, given, err)
		}
		return fit
	}
}

// draw returns n failures or, if end is positive, those up to end; and the next.
func draw(rng *rand.Rand, beta float64, n int, end float64) (h sdk.History, next float64) {
	process, _ := newProcess(map[string]float64{"beta": beta, "theta": paperTheta}, nil)
	h = sdk.History{Kind: sdk.Times, End: end}
	for {
		next = process.Next(rng, len(h.Times), next)
		if end > 0 && next > end || end == 0 && len(h.Times) == n {
			return h, next
		}
		h.Times, h.End = append(h.Times, next), max(h.End, next)
	}
}

func binned(h sdk.History, intervals int) sdk.History {
	counts := sdk.History{Kind: sdk.Counts, End: h.End, Counts: make([]int, intervals)}
	for i := range intervals {
		counts.Times = append(counts.Times, h.End*(float64(i+1)/float64(intervals)))
	}
	for _, t := range h.Times {
		counts.Counts[min(intervals-1, int(t/h.End*float64(intervals)))]++
	}
	return counts
}

func TestConformance(t *testing.T) {
	plugintest.Conforms(t, Plugin(), nil)
}

func TestConformanceOfFittedPriors(t *testing.T) {
	for _, name := range priors[1:] {
		plugintest.Conforms(t, Plugin(), sdk.Options{"prior": name})
	}
}

func TestUnitOfTime(t *testing.T) {
	crow := plugintest.Example(t, "crow")
	check := func(m sdk.Model, o sdk.Options, h sdk.History) {
		fit := fitter(t, m, o)
		want, horizon := fit(h), h.End/5
		for _, factor := range []float64{1e-6, 1e9} {
			got := fit(plugintest.Rescale(h, factor))
			plugintest.Near(t, "expected", got.Expected(horizon*factor), want.Expected(horizon), 1e-6)
			plugintest.Near(t, "upper bound", got.ExpectedBounds(horizon*factor, 0.9).Upper, want.ExpectedBounds(horizon, 0.9).Upper, 1e-6)
		}
	}
	check(mle, nil, crow)
	check(mle, nil, plugintest.Example(t, "shuttle"))
	for _, name := range priors {
		check(bayes, sdk.Options{"prior": name}, crow)
	}
}

func TestAMillionFailures(t *testing.T) {
	const n = 1_000_000
	h, _ := draw(rand.New(rand.NewPCG(1, 1)), paperBeta, n, 0)
	standardError := paperBeta / math.Sqrt(n)
	check := func(name string, fit *sdk.Fit) {
		plugintest.Near(t, name+" beta", fit.Params[0].Value, paperBeta, 4*standardError/paperBeta)
		b := fit.ParamBounds(0.9)["beta"]
		plugintest.Near(t, name+" width", b.Upper-b.Lower, 2*1.6449*standardError, 0.01)
		if median, _ := fit.CountDistribution(h.End/5, int(fit.Expected(h.End/5))); math.Abs(median-0.5) > 0.05 {
			t.Errorf("%s: P(N ≤ expected) = %g", name, median)
		}
	}
	check("mle", fitter(t, mle, nil)(h))
	check("counts", fitter(t, mle, nil)(binned(h, 100_000)))
	for _, name := range priors {
		check(name, fitter(t, bayes, merge(tsokos, sdk.Options{"prior": name}))(h))
	}
}

func TestFailuresAtZeroAreLeftOut(t *testing.T) {
	h := plugintest.Example(t, "crow")
	h.Times = append([]float64{0}, h.Times...)
	fit := fitter(t, mle, nil)(h)
	plugintest.Near(t, "beta", fit.Params[0].Value, 0.4897527, 1e-6)
	if len(fit.Notes) != 1 || fit.Likelihood.Comparable {
		t.Errorf("notes %q, comparable %t", fit.Notes, fit.Likelihood.Comparable)
	}
}

func TestUnsuited(t *testing.T) {
	crow := plugintest.Example(t, "crow")
	times := func(ts ...float64) sdk.History { return sdk.History{Kind: sdk.Times, Times: ts, End: ts[len(ts)-1]} }
	counts := plugintest.FromCounts
	for _, c := range []struct {
		model   sdk.Model
		history sdk.History
		options sdk.Options
		reason  string
	}{
		{mle, times(0, 1, 2), nil, "at least 3"},
		{mle, times(999, 999.5, 1000), nil, "very end"},
		{mle, counts(5, 0, 0), nil, "first interval"},
		{mle, counts(0, 0, 5), nil, "very end"},
		{bayes, crow, sdk.Options{"prior": "burr", "burr_alpha": "2"}, "give all of"},
		{bayes, crow, sdk.Options{"theta": "4000"}, "before the end"},
		{bayes, times(1, 2, 4, 8, 9), sdk.Options{"prior": "kernel"}, "at least 10"},
	} {
		plugintest.Declines(t, c.model, c.history, c.options, c.reason)
	}
}

func TestIdleOptionsAreNoted(t *testing.T) {
	for _, o := range []sdk.Options{{"burr_alpha": "2"}, {"ig_shape": "2"}, {"kernel": "cosine"}, {"f1": "10"}} {
		if notes := fitter(t, bayes, o)(plugintest.Example(t, "crow")).Notes; len(notes) != 1 || !strings.Contains(notes[0], "no effect") {
			t.Errorf("%v: notes %q", o, notes)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	small, _ := draw(rng, paperBeta, 40, 0)
	large, _ := draw(rng, paperBeta, 1_000_000, 0)
	run := func(name string, m sdk.Model, o sdk.Options, h sdk.History, level float64) {
		b.Run(name, func(b *testing.B) {
			fitTo := fitter(b, m, o)
			for b.Loop() {
				fit := fitTo(h)
				fit.NextGap(level)
				if level > 0 {
					fit.ParamBounds(level)
					fit.ExpectedBounds(h.End/5, level)
				}
			}
		})
	}
	run("40/mle", mle, nil, small, 0)
	run("40/burr", bayes, crowBurr, small, 0)
	run("40/burr-known-tsokos", bayes, merge(crowBurr, known, tsokos), small, 0)
	run("40/mle-bounds", mle, nil, small, 0.9)
	run("40/burr-bounds", bayes, crowBurr, small, 0.9)
	for _, name := range priors {
		run("40/"+name+"-default", bayes, sdk.Options{"prior": name}, small, 0)
		run("1000000/"+name+"-default", bayes, sdk.Options{"prior": name}, large, 0.9)
	}
}
