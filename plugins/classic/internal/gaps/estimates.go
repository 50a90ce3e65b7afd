package gaps

import (
	"math"
	"slices"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/sdk"
)

// estimate is the best process, and the others that the data allow.
type estimate[P process] struct {
	region *likelihood.Region
	member func(likelihood.Point) P
	best   P
}

// bounds returns the profile-likelihood interval of a quantity.
func (e estimate[P]) bounds(quantity func(P) float64, level float64) sdk.Bounds {
	// The search is better conditioned on a scale that tames large values.
	size := math.Abs(quantity(e.best))
	if size == 0 {
		size = 1
	}
	low, high := e.region.Interval(func(x likelihood.Point) float64 { return math.Asinh(quantity(e.member(x)) / size) }, level)
	if e.region.CutOff(high.At) && high.Value > 3 {
		high.Value = math.Inf(1)
	}
	return sdk.Bounds{Kind: sdk.Confidence, Lower: size * math.Sinh(low.Value), Upper: size * math.Sinh(high.Value)}
}

// addEstimates adds the quantities that have intervals.
func (p problem[P]) addEstimates(fit *sdk.Fit, e estimate[P], now state) {
	var present []param[P]
	for _, param := range p.params {
		if value := param.value(e.best); !math.IsNaN(value) && !math.IsInf(value, 0) && (value > 0 || !param.positive) {
			present = append(present, param)
			fit.Params = append(fit.Params, sdk.Quantity{Name: param.name, Value: value})
		}
	}
	fit.ParamBounds = func(level float64) map[string]sdk.Bounds {
		bounds := map[string]sdk.Bounds{}
		for _, param := range present {
			bounds[param.name] = e.bounds(param.value, level)
		}
		return bounds
	}
	fit.ExpectedBounds = func(horizon, level float64) sdk.Bounds {
		return e.bounds(func(member P) float64 {
			expected, _ := member.course(now)
			return expected(horizon)
		}, level)
	}
	if p.remaining != nil && !math.IsInf(p.remaining(e.best), 1) {
		fit.Remaining = func(level float64) sdk.Estimate {
			remaining := sdk.Estimate{Value: p.remaining(e.best)}
			if level > 0 {
				remaining.Bounds = e.bounds(p.remaining, level)
			}
			return remaining
		}
	}
}

// distance returns the Kolmogorov-Smirnov distance of the gaps, each put through
// its fitted distribution, from uniformity.
func (r record) distance(p process) float64 {
	uniform := make([]float64, len(r.gaps))
	for i, x := range r.gaps {
		uniform[i] = -math.Expm1(-p.exposure(state{failures: i}, x*r.unit))
	}
	slices.Sort(uniform)
	distance := 0.0
	for i, u := range uniform {
		distance = max(distance, u-float64(i)/r.n, float64(i+1)/r.n-u)
	}
	return distance
}

// logProduct sums logarithms at the cost of a multiplication each. It starts with
// a product of 1, and its factors lie between 1e-100 and 1e100.
type logProduct struct{ sum, product float64 }

func (l logProduct) times(factor float64) logProduct {
	if l.product *= factor; l.product > 1e200 || l.product < 1e-200 {
		return logProduct{l.log(), 1}
	}
	return l
}

func (l logProduct) log() float64 { return l.sum + math.Log(l.product) }
