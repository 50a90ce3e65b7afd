package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

func TestPowerLawOfValveSeats(t *testing.T) {
	fit := fitted(t, lawModel, external(t, "valve-seats"))
	expect(t, fit, 5e-7, map[string]float64{
		"beta": 1.399579, "theta": 553.6430, "loglik": -346.49030,
		"common_shape_k": 24, "common_shape_lr": 35.18037, "common_shape_factor": 1.109752,
	})
	expect(t, fit, 3e-6, map[string]float64{"beta_se": 0.200502, "beta_se_robust": 0.180362})
	expect(t, fit, 5e-5, map[string]float64{"common_shape_p": 0.10652})
	plugintest.Near(t, "a further 100 days", fit.Expected(100), 11.16364, 5e-7)
}

// Under a common shape, some power of each system's ages is uniform. Without
// Bartlett's factor the p-value would be 0.050.
func TestCommonShapeOfValveSeatsBySimulation(t *testing.T) {
	const draws = 10_000
	rng, f, asLarge := rand.New(rand.NewPCG(1, 1)), readSample(external(t, "valve-seats")).fleet, 0.0
	observed, _ := f.CommonShape()
	for range draws {
		for _, s := range f {
			for i := range s.Times {
				s.Times[i] = s.End * (1 - rng.Float64())
			}
			slices.Sort(s.Times)
		}
		drawn, _ := f.CommonShape()
		if drawn.LR >= observed.LR {
			asLarge++
		}
	}
	plugintest.Near(t, "simulated p", asLarge/draws, 0.101, 0.09) // three standard errors
}

func TestPowerLawOfFiveSystems(t *testing.T) {
	fit := fitted(t, lawModel, external(t, "five-systems"))
	expect(t, fit, 1.1e-6, map[string]float64{"beta": 1.860681, "theta": 13.29809, "loglik": -40.98410, "beta_se": 0.473829, "common_shape_lr": 1.082211})
	expect(t, fit, 6e-6, map[string]float64{"common_shape_p": 0.90855})
	expect(t, fitted(t, lawModel, startingLate(t)), 5e-7, map[string]float64{"beta": 1.348921, "theta": 9.079976, "loglik": -33.11753})
}

func TestOneSystemIsCrowAMSAA(t *testing.T) {
	crow := plugintest.Example(t, "crow")
	fit := fitted(t, lawModel, history(system(0, crow.End, crow.Times...)))
	const beta, n = 0.4897527, 40
	expect(t, fit, 3e-7, map[string]float64{"beta": beta, "theta": 1.744069, "beta_se": beta / math.Sqrt(n)})
	plugintest.Near(t, "forecast", fit.Expected(crow.End), n*(math.Pow(2, beta)-1), 1e-6)
	plugintest.Near(t, "mean", fit.Mean(crow.End/2), n*math.Pow(0.5, beta), 1e-6)
	plugintest.Near(t, "intensity", fit.Intensity(2*crow.End), n*beta/crow.End*math.Pow(2, beta-1), 1e-6)
}

// logLikelihood transcribes the likelihood of some systems, as a function of β and θ.
func logLikelihood(systems ...sdk.System) func([]float64) float64 {
	return func(x []float64) (sum float64) {
		beta, theta := x[0], x[1]
		for _, s := range systems {
			sum -= math.Pow(s.End/theta, beta) - math.Pow(s.Start/theta, beta)
			for _, t := range s.Times {
				sum += math.Log(beta / theta * math.Pow(t/theta, beta-1))
			}
		}
		return sum
	}
}

func TestPowerLawAgainstNumericalDerivatives(t *testing.T) {
	h := history(append(mixed(11, 1).Systems, system(99, 100, 99.5))...)
	fit := fitted(t, lawModel, h)
	x := []float64{fit.Params[0].Value, fit.Params[1].Value}
	central := &fd.Settings{Formula: fd.Central, Step: 1e-4}
	score := fd.Gradient(nil, logLikelihood(h.Systems...), x, central)
	if math.Hypot(score[0], score[1]) > 1e-4 {
		t.Errorf("the score is %g", score)
	}
	hessian, scatter := mat.NewSymDense(2, nil), mat.NewSymDense(2, nil)
	fd.Hessian(hessian, logLikelihood(h.Systems...), x, central)
	for _, s := range h.Systems {
		scatter.SymRankOne(scatter, 1, mat.NewVecDense(2, fd.Gradient(nil, logLikelihood(s), x, central)))
	}
	var inverse, robust mat.Dense
	err := inverse.Inverse(hessian)
	if err != nil {
		t.Fatal(err)
	}
	robust.Product(&inverse, scatter, &inverse)
	expect(t, fit, 1e-4, map[string]float64{
		"loglik":  logLikelihood(h.Systems...)(x),
		"beta_se": math.Sqrt(-inverse.At(0, 0)), "beta_se_robust": math.Sqrt(robust.At(0, 0)),
		"theta_se": math.Sqrt(-inverse.At(1, 1)), "theta_se_robust": math.Sqrt(robust.At(1, 1)),
	})
	const student = 2.200985 // 97.5% with 11 degrees of freedom
	margin := student * math.Sqrt(robust.At(0, 0)*12/11)
	root := 1 + margin/(2*x[0])
	plugintest.Near(t, "upper bound", fit.ParamBounds(0.95)["beta"].Upper, x[0]*root*root, 1e-4)
}

// For one system with N failures, 2N times β over its estimate is χ² with 2N degrees.
func TestBetaBoundsOfOneSystemAreNearlyExact(t *testing.T) {
	const low, high = 10.851, 31.410 // 5% and 95% with 20 degrees
	fit := fitted(t, lawModel, history(system(0, 100, 1, 3, 7, 12, 20, 31, 45, 60, 77, 95)))
	beta, bounds := fit.Params[0].Value, fit.ParamBounds(0.9)["beta"]
	plugintest.Near(t, "lower", bounds.Lower, beta*low/20, 0.02)
	plugintest.Near(t, "upper", bounds.Upper, beta*high/20, 0.02)
}

func TestCommonShapeByHand(t *testing.T) {
	e := math.E
	// m is 2 and 1, s is 3 and 4. The other systems have no say.
	h := history(system(0, 1, 1/(e*e), 1/e), system(0, 2, 2*math.Exp(-4), 2), system(0, 3), system(0, 4, 4), system(1, 5, 2, 3))
	lr, factor := 2*(2*math.Log(2.0/3)+math.Log(1.0/4)-3*math.Log(3.0/7)), 1+(1.5-1.0/3)/6
	fit := fitted(t, lawModel, h)
	expect(t, fit, 1e-9, map[string]float64{
		"common_shape_k": 2, "common_shape_lr": lr, "common_shape_factor": factor, "common_shape_p": math.Erfc(math.Sqrt(lr / factor / 2)),
	})
	mentions(t, fit.Notes, "not observed from age 0: unit 5")
}

func TestLimitOfLateStarts(t *testing.T) {
	early := system(10, 100, 11, 12, 13, 15)
	fit := fitted(t, lawModel, history(early))
	if fit.Limit == "" || fit.Mean != nil {
		t.Errorf("limit %q, and a mean that is infinite", fit.Limit)
	}
	rate := 4 / math.Log(10) // the intensity is rate/t
	plugintest.Near(t, "forecast", fit.Expected(100), rate*math.Ln2, 1e-12)
	expect(t, fit, 1e-12, map[string]float64{"beta": 0, "loglik": 4*math.Log(rate) - math.Log(11*12*13*15) - 4})
	plugintest.Declines(t, lawModel, history(early, system(0, 0)), nil, "age 0")
}

func TestRateSpread(t *testing.T) {
	h, _ := population{systems: 5000, beta: 0.7, theta: 6, spread: 0.6, late: true}.draw(rand.New(rand.NewPCG(1, 1)), 0)
	expect(t, fitted(t, lawModel, h), 0.06, map[string]float64{"rate_spread": 0.6})
}

// A system of age 0 has its own unknown rate, which the fleet's past cannot cancel.
func TestPredictionForNewSystems(t *testing.T) {
	const horizon, level = 200, 0.9
	rng, p, c := rand.New(rand.NewPCG(1, 4)), population{systems: 40, beta: 1, theta: 5, spread: 0.7}, tally{}
	for range *samples {
		h, _ := p.draw(rng, 0)
		h = history(append(h.Systems, system(0, 0), system(0, 0))...)
		fit, err := lawModel.Fit(t.Context(), sdk.Request{History: h, Options: sdk.Options{"retire_at": "30"}})
		if err != nil {
			t.Fatal(err)
		}
		// At a constant rate, any 30 units of age are alike.
		_, future := population{systems: 2, beta: 1, theta: p.theta, spread: p.spread}.draw(rng, 30)
		c.add("new", covers(fit.ExpectedBounds(horizon, level), future))
	}
	t.Log(c)
	c.require(t, "new", 86, 95)
}

func TestPredictionBoundsOfALargeFleet(t *testing.T) {
	fit := fitted(t, lawModel, mixed(10_000, 1))
	mean, b := fit.Expected(500), fit.ExpectedBounds(500, 0.9)
	plugintest.Near(t, "the upper margin", b.Upper-mean, mean-b.Lower, 0.02)
	cdf, _ := fit.CountDistribution(500, int(b.Upper))
	if b.Kind != sdk.Prediction || math.Abs(cdf-0.95) > 1e-3 {
		t.Errorf("%v holds %g", b, cdf)
	}
}

func TestFindings(t *testing.T) {
	regular := func(n int, beta float64) sdk.System {
		s := system(0, 100)
		for i := range n {
			s.Times = append(s.Times, 100*math.Pow((float64(i)+0.5)/float64(n), 1/beta))
		}
		return s
	}
	for want, systems := range map[string][]sdk.System{
		"20 failures by an age of 100, and fails less often": {regular(20, 0.5), regular(20, 0.5)},
		"and fails more often":                               {regular(20, 2), regular(20, 2)},
		"no clear sign":                                      {regular(20, 1)},
		"seem to behave alike":                               slices.Repeat([]sdk.System{regular(5, 1)}, 12),
		"some fail more often than others of the same age":   {regular(5, 1), regular(40, 1)},
		"their failure rates change differently":             {regular(20, 0.5), regular(20, 2)},
		"and they change differently":                        {regular(20, 0.5), regular(60, 2)},
		"cannot show":                                        {regular(3, 1), regular(0, 1)},
	} {
		mentions(t, fitted(t, lawModel, history(systems...)).Details(0).Findings, want)
	}
}
