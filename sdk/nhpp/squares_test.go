package nhpp_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

var leastSquares = sdk.Options{"method": "least-squares"}

// Least squares through the origin has the slope Σty/Σt². The quiet end is one more point.
func TestLeastSquaresOfASteadyRate(t *testing.T) {
	for _, size := range []int{5, 700, 50_000} {
		h := plugintest.Growing(size, 4)
		h.End *= 1.5
		products, squares := h.End*float64(size), h.End*h.End
		for i, x := range h.Times {
			products += x * float64(i+1)
			squares += x * x
		}
		for _, m := range []nhpp.Model{steady, within(steady, 0, sdk.Between(0, 100))} {
			f := plugintest.Fit(t, nhpp.New(m), h, leastSquares)
			plugintest.Near(t, "rate", f.Params[0].Value, products/squares, 1e-5)
		}
	}
}

// Intervals that end where a curve has gained ten more failures leave no residual.
func TestLeastSquaresRecoversAnExactCurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		truth := []float64{130 + 200*rng.Float64(), math.Exp(8 * rng.NormFloat64()), 0.6 + 2*rng.Float64()}
		h := sdk.History{Kind: sdk.Counts}
		for total := 10.0; total <= 120; total += 10 {
			h.End = truth[1] * math.Pow(-math.Log1p(-total/truth[0]), 1/truth[2])
			h.Times, h.Counts = append(h.Times, h.End), append(h.Counts, 10)
		}
		f := plugintest.Fit(t, nhpp.New(withoutUnits(weibull)), h, leastSquares)
		for i, want := range truth {
			plugintest.Near(t, "parameter", f.Params[i].Value, want, 1e-3)
		}
		plugintest.Near(t, "faults remaining", f.Remaining(0.9).Value, truth[0]-120, 0.01)
	}
}

func TestLeastSquaresClaimsNothingOfTheLikelihood(t *testing.T) {
	f := plugintest.Fit(t, nhpp.New(exponential), ntds, leastSquares)
	if f.Likelihood != nil || f.ParamBounds != nil || f.ExpectedBounds != nil || f.Remaining(0.9).Bounds.Kind != "" {
		t.Errorf("got %+v", f)
	}
	worsening := plugintest.Fit(t, nhpp.New(exponential), plugintest.FromCounts(1, 2, 4, 7, 9), leastSquares)
	if !strings.Contains(worsening.Limit, "a grows without bound") || worsening.Remaining != nil {
		t.Errorf("a rising rate gives the limit %q", worsening.Limit)
	}
	plugintest.Conforms(t, sdk.Plugin{Name: "test", Version: "1.0.0", Models: []sdk.Model{
		nhpp.New(exponential), nhpp.New(weibull), nhpp.New(noMultiplier), nhpp.New(imperfect),
	}}, leastSquares)
}

func TestAModelKeepsItsOwnOptionNamedMethod(t *testing.T) {
	m := steady
	m.Options = []sdk.Option{{Name: "method", Summary: "a test", Type: sdk.Choice, Choices: []string{"least-squares"}}}
	plugintest.Near(t, "rate", plugintest.Fit(t, nhpp.New(m), ntds, leastSquares).Params[0].Value, 26.0/250, 1e-12)
}
