package curves

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
)

// A family's OfCounts gives the same likelihood as its Curve. It is quicker because it
// keeps what depends on the first coordinate alone while a search moves the second.

// tally is the span of observation on a clock, and the failures in its intervals.
type tally struct {
	poisson.Counts
	*poisson.Frame
	start, end float64
}

// reversed returns the tally on a clock that runs backwards. It keeps the frame.
func (t tally) reversed() tally {
	negated := func(x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), -1, x) }
	t.From, t.To = negated(t.To), negated(t.From)
	t.start, t.end = -t.end, -t.start
	return t
}

// log is the likelihood of the failures' places under any curve.
func (t tally) log(c poisson.Curve) float64 {
	sum := 0.0
	for i, weight := range t.Weights {
		sum += weight * c.LogMass(t.From[i], t.To[i])
	}
	return sum - t.Total*c.LogMass(t.start, t.end)
}

// gumbelCounts is gumbelLog for counts. The cumulative hazards, within each interval
// and before it, are proportional to the hazard.
func gumbelCounts(t tally, anchor, origin float64) func(point) float64 {
	within, masses := make([]float64, len(t.From)), make([]float64, len(t.From))
	before := likelihood.Remember(func(theta point) float64 {
		unit := gumbel{growth: numeric.Expm1(theta[0]) / t.Spread, hazard: 1, anchor: anchor}
		sum := 0.0
		for i, from := range t.From {
			within[i] = unit.cumulative(from, t.To[i])
			sum += t.Weights[i] * unit.cumulative(origin, from)
		}
		return sum
	}, 1)
	return func(theta point) float64 {
		c := newGumbel(theta, t.Spread, anchor)
		if c.growth == 0 || c.hazard == 0 {
			return t.log(exponential{c.growth - c.hazard})
		}
		c.origin = origin
		exposure := c.hazard * before(theta)
		numeric.Saturate(masses, within, c.hazard, 1/c.hazard)
		return numeric.SumLogs(t.Weights, masses) - exposure - t.Total*c.LogMass(t.start, t.end)
	}
}

// logisticCounts returns the likelihood of the failures' places for a family of
// logistic curves, by F(b) − F(a) = eᵇ(1 − eᵃ⁻ᵇ)/((1 + eᵃ)(1 + eᵇ)). The offset only
// multiplies eᵃ and eᵇ by a common factor.
func logisticCounts(t tally, shape func(point, *poisson.Frame) logistic) func(point) float64 {
	// Past this size of z the formula would cancel too much.
	const steep = 40
	n := len(t.From)
	atFrom, atTo, terms := make([]float64, n), make([]float64, n), make([]float64, n)
	numerators := likelihood.Remember(func(theta point) float64 {
		rate, sum := shape(theta, t.Frame).rate, 0.0
		for i, to := range t.To {
			z := rate * (to - t.First)
			atTo[i] = numeric.Exp(z)
			terms[i] = decayed(rate, to-t.From[i])
			atFrom[i] = numeric.Exp(rate * (t.From[i] - t.First))
			sum += t.Weights[i] * z
		}
		return sum + numeric.SumLogs(t.Weights, terms)
	}, 1)
	return func(theta point) float64 {
		c := shape(theta, t.Frame)
		if tail, ok := c.tail(); ok {
			return t.log(tail)
		}
		if math.Abs(c.offset) > steep || c.rate*(t.end-t.First) > steep {
			return t.log(c)
		}
		sum, factor := numerators(theta)+t.Total*c.offset, numeric.Exp(c.offset)
		for i := range terms {
			terms[i] = (1 + factor*atFrom[i]) * (1 + factor*atTo[i])
		}
		return sum - numeric.SumLogs(t.Weights, terms) - t.Total*c.LogMass(t.start, t.end)
	}
}
