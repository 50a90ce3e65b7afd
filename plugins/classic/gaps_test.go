package classic

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// gapLaws give the log density and log survival of the gap after i failures, as
// the textbooks write them.
var gapLaws = map[string]func(p map[string]float64, i, x float64) (density, survival float64){
	"jelinski-moranda": func(p map[string]float64, i, x float64) (float64, float64) {
		rate := p["phi"] * (p["N"] - i)
		return math.Log(rate) - rate*x, -rate * x
	},
	"schick-wolverton": func(p map[string]float64, i, x float64) (float64, float64) {
		rate := p["phi"] * (p["N"] - i)
		return math.Log(rate*x) - rate*x*x/2, -rate * x * x / 2
	},
	"geometric": func(p map[string]float64, i, x float64) (float64, float64) {
		rate := p["rate"] * math.Pow(p["ratio"], i)
		return math.Log(rate) - rate*x, -rate * x
	},
	"littlewood-verrall": func(p map[string]float64, i, x float64) (float64, float64) {
		psi := p["beta0"] + p["beta1"]*(i+1)
		survival := p["alpha"] * math.Log(psi/(psi+x))
		return math.Log(p["alpha"]/(psi+x)) + survival, survival
	},
}

func gapLikelihood(name string, params map[string]float64, h sdk.History) float64 {
	n := len(h.Times)
	_, sum := gapLaws[name](params, float64(n), h.End-h.Times[n-1])
	for i, x := range h.Gaps() {
		density, _ := gapLaws[name](params, float64(i), x)
		sum += density
	}
	return sum
}

func TestGapModelsFitTheFormulas(t *testing.T) {
	for _, truth := range truths {
		law, ok := gapLaws[truth.model]
		if !ok {
			continue
		}
		m, rng := model(t, truth.model), rand.New(rand.NewPCG(2, 2))
		h := draw(t, rng, m, truth.params)
		fit := plugintest.Fit(t, m, h, nil)
		params, n, age := values(fit.Params), float64(len(h.Times)), h.End-h.Times[len(h.Times)-1]
		plugintest.Near(t, m.Name+" likelihood", fit.Likelihood.Log, gapLikelihood(m.Name, params, h), 1e-10)

		gap, _ := fit.NextGap(0)
		_, survived := law(params, n, age)
		density, survival := law(params, n, age+gap.Value)
		cdf, logDensity := fit.GapDistribution(gap.Value)
		plugintest.Near(t, m.Name+" survival at the median", math.Exp(survival-survived), 0.5, 1e-10)
		plugintest.Near(t, m.Name+" CDF", cdf, 0.5, 1e-10)
		plugintest.Near(t, m.Name+" density", logDensity, density-survived, 1e-10)

		checkBoundsByWalking(t, m.Name, fit, h, rng)
	}
}

// checkBoundsByWalking wanders among the parameters that the 90% level allows. It
// must find nothing above the maximum, and must fill each interval but not leave it.
func checkBoundsByWalking(t *testing.T, name string, fit *sdk.Fit, h sdk.History, rng *rand.Rand) {
	bounds := fit.ParamBounds(0.9)
	for _, estimate := range fit.Params {
		param := estimate.Name
		for side, end := range []float64{bounds[param].Lower, bounds[param].Upper} {
			sign := float64(2*side - 1)
			if math.IsInf(end, 0) {
				continue
			}
			at := values(fit.Params)
			start := at[param]
			for range 6000 {
				trial, size := map[string]float64{}, math.Exp(-6*rng.Float64())
				for _, q := range fit.Params {
					trial[q.Name] = at[q.Name] + q.Value*size*rng.NormFloat64()
				}
				log := gapLikelihood(name, trial, h)
				if log > fit.Likelihood.Log+1e-9 {
					t.Fatalf("%s: %v beats the maximum", name, trial)
				}
				if log > fit.Likelihood.Log-2.705543/2 && sign*trial[param] > sign*at[param] {
					at = trial
				}
			}
			if share := (at[param] - start) / (end - start); share > 1.002 || share < 0.9 {
				t.Errorf("%s: %s reaches %g, but its bound is %g", name, param, at[param], end)
			}
		}
	}
}

// The forecasts of three of the models are approximations to the mean.
func TestGapForecastsMatchSimulation(t *testing.T) {
	const horizon, paths = 40, 2000
	for _, truth := range truths {
		if gapLaws[truth.model] == nil {
			continue
		}
		m, rng := model(t, truth.model), rand.New(rand.NewPCG(2, 2))
		h := draw(t, rng, m, truth.params)
		h.End = h.Times[len(h.Times)-1]
		fit := plugintest.Fit(t, m, h, nil)
		process, err := m.Simulation.New(values(fit.Params), defaults(m))
		if err != nil {
			t.Fatal(err)
		}
		total := 0.0
		for range paths {
			for n, last := len(h.Times), h.End; ; n++ {
				if last = process.Next(rng, n, last); last > h.End+horizon {
					break
				}
				total++
			}
		}
		if got, want := fit.Expected(horizon), total/paths; math.Abs(got-want) > 0.7 {
			t.Errorf("%s expects %.2f failures, but its simulation gives %.2f", m.Name, got, want)
		}
	}
}

func TestGapModelsWithoutGrowth(t *testing.T) {
	h := plugintest.FromGaps(9, 8, 7, 6, 5, 4, 3, 2)
	for _, name := range []string{"jelinski-moranda", "geometric", "littlewood-verrall"} {
		fit := plugintest.Fit(t, model(t, name), h, nil)
		if !strings.Contains(fit.Limit, "constant failure rate") || fit.Remaining != nil {
			t.Errorf("%s: limit %q", name, fit.Limit)
		}
		plugintest.Near(t, name, fit.Expected(h.End), 8, 1e-9)
		plugintest.Near(t, name, fit.Likelihood.Log, 8*math.Log(8/h.End)-8, 1e-9)
	}
}

// The gaps are the quantiles of a Pareto law, shuffled, so alpha is known.
func TestGapsWithNoMeanAreNotRanked(t *testing.T) {
	for alpha, ranked := range map[float64]bool{0.6: false, 2: true} {
		var gaps []float64
		for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(400) {
			gaps = append(gaps, math.Pow((float64(i)+0.5)/400, -1/alpha)-1)
		}
		fit := plugintest.Fit(t, model(t, "littlewood-verrall"), plugintest.FromGaps(gaps...), nil)
		plugintest.Near(t, "alpha", values(fit.Params)["alpha"], alpha, 0.1)
		if fit.Likelihood.Comparable != ranked || (len(fit.Notes) == 0) != ranked {
			t.Errorf("alpha %g: comparable is %t, with notes %q", alpha, fit.Likelihood.Comparable, fit.Notes)
		}
	}
}

func TestSchickWolvertonWithTies(t *testing.T) {
	m := model(t, "schick-wolverton")
	tied, near := plugintest.Fit(t, m, plugintest.FromGaps(3, 4, 0, 5, 4, 6, 5, 7), nil), plugintest.Fit(t, m, plugintest.FromGaps(3, 4, 1e-9, 5, 4, 6, 5, 7), nil)
	plugintest.Near(t, "forecast", tied.Expected(10), near.Expected(10), 1e-6)
	if tied.Likelihood != nil || len(tied.Notes) != 1 || near.Likelihood == nil {
		t.Errorf("only a tie should remove the likelihood: %v", tied.Notes)
	}
}
