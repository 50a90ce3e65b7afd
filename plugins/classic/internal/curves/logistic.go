package curves

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
)

// logisticLaw has a coordinate for the steepness, and one for the mean of F from
// the first failure to the last: 0 and 1 put them all in one tail.
func logisticLaw() law {
	shape := func(theta point, f *poisson.Frame) logistic {
		rate := numeric.Expm1(theta[0]) / f.Spread
		return logistic{rate: rate, first: f.First, offset: logOdds(theta[1], rate*(f.Last-f.First))}
	}
	return law{
		axes:   []axis{fromZero(6), {High: 1, LowClosed: true, HighClosed: true}},
		starts: likelihood.Grid([]float64{0.6, 1}, []float64{0.2, 0.5, 0.8}),
		curve: func(theta point, f *poisson.Frame, _ float64) poisson.Curve {
			c := shape(theta, f)
			if tail, ok := c.tail(); ok {
				return tail
			}
			return c
		},
		direct: fewTimes,
		log: func(h *history) func(point) float64 {
			return func(theta point) float64 { return shape(theta, h.Frame).log(h) }
		},
		ofCounts: func(t tally) func(point) float64 { return logisticCounts(t, shape) },
		place: func(theta point, f *poisson.Frame) (location, scale float64) {
			c := shape(theta, f)
			return c.first - c.offset/c.rate, 1 / c.rate
		},
	}
}

// logOdds returns the z from which the logistic function has the given mean over
// (z, z + width).
func logOdds(mean, width float64) float64 {
	return numeric.Log(decayed(width, mean)/decayed(width, 1-mean)) - width*(1-mean)
}

// logistic is the intensity F(z)·(1 − F(z)), z = offset + rate·(x − first).
type logistic struct{ rate, first, offset float64 }

// tail returns the exponential that the curve has become, if it has.
func (c logistic) tail() (exponential, bool) {
	return exponential{math.Copysign(c.rate, -c.offset)}, c.rate == 0 || math.IsInf(c.offset, 0)
}

// log is the likelihood of the failures' places.
func (c logistic) log(h *history) float64 {
	if tail, ok := c.tail(); ok {
		return tail.log(h)
	}
	sum := 0.0
	for i, x := range h.X {
		z := math.Abs(c.offset + c.rate*(x-c.first))
		sum += h.Weights[i] * z
		h.terms[i] = 1 + numeric.Exp(-z)
	}
	return -sum - 2*numeric.SumLogs(h.Weights, h.terms) - h.Total*c.LogMass(h.start, h.end)
}

func (c logistic) LogRate(x float64) float64 {
	z := math.Abs(c.offset + c.rate*(x-c.first))
	return -z - 2*numeric.Log(1+numeric.Exp(-z))
}

// LogMass uses F(b) − F(a) = F(b)·(1 − F(a))·(1 − e^(a−b)), which cancels nothing.
func (c logistic) LogMass(from, to float64) float64 {
	a, b := c.offset+c.rate*(from-c.first), c.offset+c.rate*(to-c.first)
	tails := (1 + numeric.Exp(-math.Abs(a))) * (1 + numeric.Exp(-math.Abs(b)))
	return min(b, 0) - max(a, 0) + numeric.Log(decayed(c.rate, to-from)/tails)
}
