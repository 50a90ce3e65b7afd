package classic

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

var runs = flag.Int("runs", 200, "how many histories to simulate from each model")

// Each model is fitted to its own histories, of 60 to 100 failures by time 100.
var truths = []struct {
	model  string
	params map[string]float64
}{
	{"goel-okumoto", map[string]float64{"a": 100, "b": 0.02}},
	{"musa-okumoto", map[string]float64{"a": 30, "b": 0.15}},
	{"duane", map[string]float64{"a": 5, "b": 0.6}},
	{"delayed-s", map[string]float64{"a": 100, "b": 0.035}},
	{"weibull", map[string]float64{"a": 100, "shape": 1.5, "scale": 60}},
	{"log-normal", map[string]float64{"a": 100, "mu": 3.5, "sigma": 1}},
	{"inflection-s", map[string]float64{"a": 100, "b": 0.05, "beta": 6}},
	{"jelinski-moranda", map[string]float64{"N": 100, "phi": 0.02}},
	{"schick-wolverton", map[string]float64{"N": 100, "phi": 0.02}},
	{"geometric", map[string]float64{"rate": 3, "ratio": 0.97}},
	{"littlewood-verrall", map[string]float64{"alpha": 4, "beta0": 1, "beta1": 0.07}},
	{"recent-rate", map[string]float64{"rate": 0.8}},
}

type tally struct{ hits, trials float64 }

func (c *tally) add(hit bool) {
	if c.trials++; hit {
		c.hits++
	}
}

// check allows the share of hits to be off by three standard errors and a margin.
func (c tally) check(t *testing.T, what string, want, margin float64) {
	t.Helper()
	if c.trials == 0 {
		return
	}
	share := c.hits / c.trials
	t.Logf("%s: %.1f%% of %g", what, 100*share, c.trials)
	if math.Abs(share-want) > margin+3*math.Sqrt(want*(1-want)/c.trials) {
		t.Errorf("%s: %.3f, want %.3f", what, share, want)
	}
}

func covers(b sdk.Bounds, x float64) bool { return b.Lower <= x && x <= b.Upper }

func TestCoverage(t *testing.T) {
	const level, end, horizon = 0.9, 100, 20
	for _, truth := range truths {
		m, rng := model(t, truth.model), rand.New(rand.NewPCG(8, 9))
		for _, kind := range m.Kinds {
			var expected, params, rejected tally
			for range *runs {
				h := draw(t, rng, m, truth.params)
				mean, known := trueMean(truth.model, truth.params, h, horizon)
				if kind == sdk.Counts {
					h = binned(h, intervals(rng, 25, 0.5, end)...)
				}
				fit := plugintest.Fit(t, m, h, nil)
				if known {
					expected.add(covers(fit.ExpectedBounds(horizon, level), mean))
				}
				for name, b := range fit.ParamBounds(level) {
					params.add(covers(b, truth.params[name]))
				}
				if fit.Details != nil {
					if p, ok := values(fit.Details(level).Stats)["chi_square_p"]; ok {
						rejected.add(p < 0.05)
					}
				}
			}
			what := truth.model + " on " + string(kind)
			expected.check(t, what+", expected failures covered", level, 0.03)
			params.check(t, what+", parameters covered", level, 0.04)
			rejected.check(t, what+", true model rejected", 0.05, 0.01)
		}
	}
}

// trueMean returns the failures to expect after a history, where a formula gives them.
func trueMean(name string, params map[string]float64, h sdk.History, horizon float64) (mean float64, known bool) {
	switch name {
	case "recent-rate":
		return params["rate"] * horizon, true
	case "jelinski-moranda":
		return (params["N"] - float64(h.Failures())) * (1 - math.Exp(-params["phi"]*horizon)), true
	}
	for _, p := range processes() {
		if p.Name == name {
			var ordered []float64
			for _, param := range p.Params {
				ordered = append(ordered, params[param.Name])
			}
			return p.Mean(h.End+horizon, ordered) - p.Mean(h.End, ordered), true
		}
	}
	return 0, false
}

func TestWrongModelIsRejected(t *testing.T) {
	h := draw(t, rand.New(rand.NewPCG(1, 1)), model(t, "weibull"), map[string]float64{"a": 200, "shape": 3, "scale": 50})
	stats := values(plugintest.Fit(t, model(t, "goel-okumoto"), h, nil).Details(0).Stats)
	if p, ok := stats["chi_square_p"]; !ok || p > 1e-6 || stats["ks"] < 0.15 {
		t.Errorf("an exponential fits a bell: %v", stats)
	}
}
