package curves

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

var families = map[string]poisson.Family{
	"log-linear": LogLinear(), "gamma": Gamma(), "pareto": Pareto(), "pham": PhamNordmannZhang(),
	"normal": TruncatedNormal(), "logistic": InflectionS(), "gumbel-min": TruncatedGumbelMin(), "gumbel-max": TruncatedGumbelMax(),
	"log-normal": LogNormal(), "log-logistic": LogLogistic(), "weibull": Weibull(), "frechet": Frechet(),
}

// Coordinates are drawn on the faces, very near them and well inside.
func TestMassIsTheIntegralOfRate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, family := range families {
		frame := &poisson.Frame{First: 0.02, Last: 0.9, Centre: 0.4, Spread: 0.3, MeanTime: 0.4, End: 1}
		if family.Clock == poisson.Logarithmic {
			frame.First, frame.Last, frame.Centre, frame.Spread = -4, -0.1, -1.3, 1
		}
		for range 300 {
			var theta point
			for i, a := range family.Axes {
				sizes := []float64{0, 1e-9, 1e-4, 0.1, 1, 2}
				theta[i] = min(max(sizes[rng.IntN(len(sizes))]*(1.3*rng.Float64()-0.3), a.Low), a.High)
			}
			curve := family.Curve(theta, frame)
			from := frame.First + (frame.Last-frame.First)*rng.Float64()
			to := from + math.Exp(-7*rng.Float64())
			got := curve.LogMass(from, to)
			if got < -200 {
				continue // too steep for the quadrature
			}
			share := quad.Fixed(func(x float64) float64 { return math.Exp(curve.LogRate(x) - got) }, from, to, 100, nil, 0)
			if !(math.Abs(share-1) < 1e-7) {
				t.Errorf("%s at %v from %g to %g: the rate adds up to %.10g of the mass", name, theta[:len(family.Axes)], from, to, share)
			}
		}
	}
}

func TestOfTimesEqualsTheSumOverTheCurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	all := maps.Clone(families)
	all["goel-okumoto"], all["duane"], all["delayed-s"], all["musa-okumoto"] = GoelOkumoto(), Duane(), DelayedS(), MusaOkumoto()
	for name, family := range all {
		// A fit reveals the points and the frame.
		var p poisson.Points
		var frame *poisson.Frame
		watched := family
		watched.OfTimes = func(points poisson.Points, f *poisson.Frame) func(point) float64 {
			p, frame = points, f
			return family.OfTimes(points, f)
		}
		if _, err := watched.Fit(t.Context(), sdk.Request{History: plugintest.FromGaps(1, 2, 0, 5, 3, 9, 0, 0, 14, 8, 40)}); err != nil {
			t.Fatal(err)
		}
		start, end, quick := 0.0, 1.0, family.OfTimes(p, frame)
		if family.Clock == poisson.Logarithmic {
			start, end = math.Inf(-1), 0
		}
		var theta point
		for range 500 {
			i := rng.IntN(len(family.Axes))
			size := []float64{0, 1e-9, 1e-4, 0.1, 1, 2, 6}[rng.IntN(7)]
			theta[i] = min(max(size*(1.3*rng.Float64()-0.3), family.Axes[i].Low), family.Axes[i].High)
			curve := family.Curve(theta, frame)
			if want := p.Sum(curve.LogRate) - p.Total*curve.LogMass(start, end); want > -1e4 {
				plugintest.Near(t, name, quick(theta)-100, want-100, 1e-9)
			}
		}
	}
}

func TestOfCountsEqualsTheSumOverTheCurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	history := sdk.History{Kind: sdk.Counts, Times: []float64{1, 2, 4, 5, 6, 9, 10}, Counts: []int{3, 1, 9, 0, 4, 1, 2}, End: 10}
	for name, family := range families {
		if family.OfCounts == nil {
			continue
		}
		// A fit reveals the counts and the frame.
		var seen tally
		watched := family
		watched.OfCounts = func(c poisson.Counts, f *poisson.Frame) func(point) float64 {
			seen.Counts, seen.Frame = c, f
			return family.OfCounts(c, f)
		}
		if _, err := watched.Fit(t.Context(), sdk.Request{History: history}); err != nil {
			t.Fatal(err)
		}
		seen.start, seen.end = span(family.Clock)
		quick := family.OfCounts(seen.Counts, seen.Frame)
		var theta point
		for range 2000 {
			i := rng.IntN(len(family.Axes))
			size := []float64{0, 1e-9, 1e-4, 0.1, 1, 2, 6}[rng.IntN(7)]
			theta[i] = min(max(size*(1.3*rng.Float64()-0.3), family.Axes[i].Low), family.Axes[i].High)
			want := seen.log(family.Curve(theta, seen.Frame))
			if want > -1e4 {
				plugintest.Near(t, name, quick(theta)-100, want-100, 1e-9)
			}
		}
	}
}
