// Package lognormal is the form of every predictive distribution: a mixture of
// log-normal parts, and the Poisson count whose mean is drawn from one.
package lognormal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
)

// Part is a positive quantity whose log has the median Log, and is normal on each
// side of that with a deviation of its own.
type Part struct {
	Weight, Log  float64
	Below, Above float64
}

// WithDeviation returns the part with one deviation on both sides.
func (p Part) WithDeviation(deviation float64) Part {
	p.Below, p.Above = deviation, deviation
	return p
}

// Mixture has weights that add up to 1.
type Mixture []Part

// Times returns the distribution of the quantity times a factor.
func (m Mixture) Times(factor float64) Mixture { return m.shifted(math.Log(factor)) }

func (m Mixture) shifted(shift float64) Mixture {
	moved := slices.Clone(m)
	for i := range moved {
		moved[i].Log += shift
	}
	return moved
}

// AtMost returns the chance that the quantity is at most x.
func (m Mixture) AtMost(x float64) float64 { return min(m.cdf(math.Log(x), 0), 1) }

// cdf is that of the log, with independent normal noise of some variance added.
func (m Mixture) cdf(log, noise float64) (total float64) {
	for _, p := range m {
		deviation := p.Below
		if log > p.Log {
			deviation = p.Above
		}
		switch z := (log - p.Log) / math.Sqrt(2*(deviation*deviation+noise)); {
		case z > 4:
			total += p.Weight
		case z > -4:
			total += p.Weight * math.Erfc(-z) / 2
		}
	}
	return total
}

// Quantile returns the value that the quantity is at most with chance p.
func (m Mixture) Quantile(p float64) float64 { return math.Exp(m.LogQuantile(p)) }

// LogQuantile returns the log of Quantile, which cannot overflow.
func (m Mixture) LogQuantile(p float64) float64 {
	z, low, high := mathext.NormalQuantile(p), math.Inf(1), math.Inf(-1)
	for _, part := range m {
		own := part.Log + min(z, 0)*part.Below + max(z, 0)*part.Above
		low, high = min(low, own), max(high, own)
	}
	if root, ok := numeric.Root(func(x float64) float64 { return m.cdf(x, 0) - p }, low, high, 1e-9); ok {
		return root
	}
	return (low + high) / 2 // they are the same but for rounding
}

// Deviation returns that of the normal with the same spread of the log, between
// its 5% and 95% points.
func (m Mixture) Deviation() float64 {
	return (m.LogQuantile(0.95) - m.LogQuantile(0.05)) / (2 * mathext.NormalQuantile(0.95))
}

// AtLeast returns the distribution raised, if need be, until the quantile p has
// reached a value.
func (m Mixture) AtLeast(p, value float64) Mixture {
	if !(value > 0) || m.AtMost(value) <= p {
		return m
	}
	return m.shifted(math.Log(value) - m.LogQuantile(p))
}
