package drift

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/history/historytest"
)

func TestTheRateIsTracked(t *testing.T) {
	for name, rate := range map[string]func(float64) float64{
		"steady":   func(float64) float64 { return 5 },
		"decaying": func(t float64) float64 { return 10 * math.Exp(-t/500) },
		"a surge":  func(t float64) float64 { return 1 + 9/(1+math.Exp((900-t)/10)) },
	} {
		p := Fit(historytest.Draw(1, 1000, 10, rate))
		for _, at := range []float64{450, 1000} {
			historytest.Near(t, name, p.Rate(at).Quantile(0.5), rate(at), 0.25)
		}
	}
}

func TestCovariancesEqualTheirIntegrals(t *testing.T) {
	a, b, point := newBin(0.1, 0.3), newBin(0.35, 0.4), newBin(0.22, 0.22)
	for _, pair := range [][2]bin{{a, a}, {a, b}, {point, a}, {point, b}} {
		const n = 400
		want := 0.0
		for i := range n * n {
			s, u := pair[0].from+pair[0].width*(float64(i/n)+0.5)/n, pair[1].from+pair[1].width*(float64(i%n)+0.5)/n
			for k, share := range shares {
				want += share * math.Exp(-math.Abs(s-u)/scales[k]) / n / n
			}
		}
		historytest.Near(t, "covariance", wander(pair[:1], pair[1:])[0], want, 1e-5)
	}
}

// The evidence is an integral over the log rates, which few bins let us sample.
func TestTheEvidenceEqualsSampling(t *testing.T) {
	bins := []bin{newBin(0, 0.5), newBin(0.5, 1)}
	bins[0].failures, bins[1].failures = 30, 18
	s, p := newSolver(bins), priors(48)[7]
	m := s.solve(p)
	var factor mat.Cholesky
	var lower mat.TriDense
	factor.Factorize(mat.NewSymDense(2, []float64{s.covariance[0], s.covariance[2], s.covariance[2], s.covariance[3]}))
	factor.LTo(&lower)
	const samples = 1_000_000
	rng, ratio := rand.New(rand.NewPCG(1, 1)), 0.0
	for range samples {
		x, y := rng.NormFloat64(), rng.NormFloat64()
		f, g := p.mean(&bins[0])+lower.At(0, 0)*x, p.mean(&bins[1])+lower.At(1, 0)*x+lower.At(1, 1)*y
		ratio += p.weight * math.Exp(30*f+18*g-(math.Exp(f)+math.Exp(g))/2-m.weight) / samples
	}
	historytest.Near(t, "the sampled evidence, to Laplace's", ratio, 1, 0.04)
}

func TestTheCalendarKnowsWeekendsAndHolidays(t *testing.T) {
	monday := time.Date(2024, time.June, 3, 0, 0, 0, 0, time.UTC)
	h := historytest.Draw(1, 26*7+5, 10, func(t float64) float64 { return 10 * float64(1-int(t)%7/5) }) // to a Friday night
	h.Clock = calendar.Clock{Unit: "days", Origin: monday}
	p := Fit(h)
	mean := func(from, to float64) float64 {
		return p.over(p.scaled(h.End+from), p.scaled(h.End+to), false).Quantile(0.5)
	}
	if day := p.Typical(h.End, 1).Quantile(0.5); math.Abs(day-50.0/7) > 1.5 {
		t.Errorf("a typical day from a Friday night has %g failures, and a week has 50", day)
	}
	if weekend := mean(0, 2); weekend > 1.5 {
		t.Errorf("%g failures are expected at the weekend", weekend)
	}
	historytest.Near(t, "a week", mean(0, 7), 50, 0.12)
	historytest.Near(t, "the week from 23 December", mean(16, 23), 25, 0.15)
	historytest.Near(t, "the rate over a week", p.Rate(h.End).Quantile(0.5), 50.0/7, 0.12)
	for _, at := range []float64{0.3, 40.5, 100} {
		historytest.Near(t, "there and back", p.clock.real(p.clock.working(at)), at, 1e-12)
	}
}

func TestBinsHoldEveryFailureOnce(t *testing.T) {
	for _, h := range []history.History{historytest.Crow(t), historytest.Counts(4), historytest.Counts(3, 0, 9), {Kind: history.Times, Times: []float64{0, 0, 5}, End: 5}} {
		failures, edge := 0.0, 0.0
		for _, b := range Fit(h).bins {
			if b.from != edge || b.width <= 0 {
				t.Errorf("%+v follows %g", b, edge)
			}
			failures, edge = failures+b.failures, b.to
		}
		if failures != float64(h.Failures()) || edge != 1 {
			t.Errorf("%g of %d failures, up to %g", failures, h.Failures(), edge)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	h := historytest.Crow(b)
	for b.Loop() {
		Fit(h).Count(h.End / 5).Poisson().Median()
	}
}
