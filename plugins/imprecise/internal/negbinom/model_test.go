package negbinom

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
)

// The likelihood as the slides write it, with incomplete beta functions.
func TestLikelihoodMatchesTheSlides(t *testing.T) {
	h := plugintest.Example(t, "shuttle")
	h.Counts[6] = 0
	const rate, failures = 0.8, 39
	for curve, tau := range map[Curve]func(u float64) float64{
		GoelOkumoto: func(u float64) float64 { return 1 - math.Exp(-rate*u) },
		MusaOkumoto: func(u float64) float64 { return math.Log(1 + rate*u) },
		Duane:       func(u float64) float64 { return failures * math.Pow(u, rate) },
		Constant:    func(u float64) float64 { return failures * u },
	} {
		m := Model{Curve: curve, Failures: failures, End: h.End, S1: 2, S2: 0.5}
		product, least, from := 1.0, 1.0, 0.0
		for i, to := range h.Times {
			k, gain := float64(h.Counts[i]), tau(to/h.End)-tau(from/h.End)
			factor := 1 - mathext.RegIncBeta(k+1, failures, gain/(m.S2+tau(1)+gain))
			if k > 0 {
				factor -= 1 - mathext.RegIncBeta(k, m.S1+failures, gain/(tau(1)+gain))
			}
			product, least, from = product*factor, min(least, factor), to
		}
		for dependence, want := range map[likelihood.Dependence]float64{likelihood.Independent: product, likelihood.Unknown: least} {
			plugintest.Near(t, fmt.Sprint(curve, dependence), Record{h.Times, h.Counts, dependence}.LogLikelihood(m)(rate), math.Log(want), 1e-10)
		}
	}
}

// Without caution a factor is one probability, however far out in a tail.
func TestFactorInFarTails(t *testing.T) {
	const size, odds = 1e5, 0.02
	for _, k := range []float64{1, 500, 2000, 20_000} {
		c := newCount(size, k, logWays(size, k), odds, math.Log(odds))
		want := -mathext.Lbeta(size, k) - math.Log(k) + size*math.Log(1-c.q) + k*math.Log(c.q)
		plugintest.Near(t, fmt.Sprint("k = ", k), logFactor(c, c), want, 1e-9)
	}
}

func TestCautionNestsTheCDFs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		m := Model{Curve: Curve(rng.IntN(4)), Rate: 0.1 + 3*rng.Float64(), Failures: float64(1 + rng.IntN(50)), End: 1}
		horizon, k := rng.Float64(), rng.IntN(20)
		lower, upper := m.CDF(horizon, k)
		plugintest.Near(t, "the CDFs without caution", lower, upper, 1e-12)
		for _, s := range []float64{0.01, 0.5, 1, 10} {
			m.S1, m.S2 = s, s
			l, u := m.CDF(horizon, k)
			if l > lower+1e-14 || u < upper-1e-14 {
				t.Fatalf("%+v: [%g, %g] does not hold [%g, %g]", m, l, u, lower, upper)
			}
			lower, upper = l, u
		}
	}
}
