package plp

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/srgm/srgm/plugins/plp/internal/powerlaw"
	"github.com/srgm/srgm/sdk"
)

var samples = flag.Int("samples", 3000, "histories for each case of TestCoverage")

// coverageCase is a way to stop, to record and to estimate about 40 failures.
type coverageCase struct {
	name      string
	model     sdk.Model
	options   sdk.Options
	end       float64 // 0 to stop at the 40th failure
	intervals int     // 0 for exact times
	fromPrior bool
}

func TestCoverage(t *testing.T) {
	end := paperTheta * math.Pow(40, 1/paperBeta)
	for _, c := range []coverageCase{
		{name: "mle to a failure", model: mle},
		{name: "mle to a time", model: mle, end: end},
		{name: "mle on counts", model: mle, end: end, intervals: 12},
		{name: "Jeffreys", model: bayes},
		{name: "Jeffreys with theta known", model: bayes, options: known},
		{name: "Burr", model: bayes, options: crowBurr, fromPrior: true},
		{name: "Burr with theta known", model: bayes, options: merge(crowBurr, known), fromPrior: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			for name, share := range c.coverage(t) {
				t.Logf("%s: %.1f%%", name, 100*share)
				most := 0.92
				if name == "mtbf" && c.end > 0 && c.intervals == 0 {
					most = 0.93 // Crow's bounds rest on a count, so they err on the safe side
				}
				if share < 0.88 || share > most {
					t.Errorf("90%% intervals for %s cover %.1f%%", name, 100*share)
				}
			}
		})
	}
}

func (c coverageCase) coverage(t *testing.T) map[string]float64 {
	const level = 0.9
	rng := rand.New(rand.NewPCG(3, 3))
	fitTo, shares := fitter(t, c.model, c.options), map[string]float64{}
	count := func(name string, b sdk.Bounds, truth float64) {
		hit := 0.0
		if b.Lower <= truth && truth <= b.Upper {
			hit = 1
		}
		shares[name] += hit / float64(*samples)
	}
	for range *samples {
		beta := paperBeta
		if c.fromPrior {
			beta = 0.427 + 0.1177*math.Pow(math.Expm1(rng.ExpFloat64()/1.0075), 1/4.258)
		}
		h, next := draw(rng, beta, 40, c.end)
		if c.intervals > 0 {
			h = binned(h, c.intervals)
		}
		fit, truth := fitTo(h), map[string]float64{"beta": beta, "theta": paperTheta}
		for name, bounds := range fit.ParamBounds(level) {
			count(name, bounds, truth[name])
		}
		mean := math.Pow(h.End/paperTheta, beta)
		count("expected", fit.ExpectedBounds(h.End/2, level), mean*(math.Pow(1.5, beta)-1))
		gap, _ := fit.NextGap(level)
		count("next gap", gap.Bounds, next-h.End)
		count("mtbf", c.mtbf(t, h, fit, level), h.End/(beta*mean))
	}
	return shares
}

// mtbf goes round Details where that would also simulate a p-value.
func (c coverageCase) mtbf(t *testing.T, h sdk.History, fit *sdk.Fit, level float64) sdk.Bounds {
	if h.Kind == sdk.Counts {
		return fit.Details(level).Stats[0].Bounds
	}
	s := powerlaw.NewSample(h.Times, h.End)
	if c.model.Name == mle.Name {
		return crowBounds(s, confidence(s.Curve(s.MLE()), s.Marginal()), level)
	}
	options := merge(sdk.Options{"prior": "jeffreys"}, c.options)
	chosen, err := choosePrior(options, s)
	if err != nil {
		t.Fatal(err)
	}
	return newEstimate(s.Curve(s.MLE()), sdk.Credible, func() (powerlaw.Uncertainty, bool) { return credible(s, chosen, options) }).mtbfBounds(level)
}
