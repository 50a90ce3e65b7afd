package curves

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/srgm/srgm/internal/poisson"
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
