// Package powerlaw estimates the power law process, whose intensity is
// (β/θ)(t/θ)^(β−1). Equation numbers are those of Alenezi and Tsokos (2019).
//
// The scale is carried as Λ = (T/θ)^β, the mean count by the end T of
// observation. Unlike θ it does not depend on the unit of time or underflow.
package powerlaw

import "math"

// Curve is the process with shape Beta that expects Count failures by End.
type Curve struct {
	Beta, Count, End float64
}

// Theta returns the scale: equation (10), or the adjusted estimate if Beta is a
// Bayes estimate.
func (c Curve) Theta() float64 { return c.End * math.Pow(c.Count, -1/c.Beta) }

// Mean returns the failures expected by time t.
func (c Curve) Mean(t float64) float64 { return c.Count * math.Pow(t/c.End, c.Beta) }

// Intensity is equation (2).
func (c Curve) Intensity(t float64) float64 {
	return c.Count * c.Beta / c.End * math.Pow(t/c.End, c.Beta-1)
}

// Expected returns the failures expected in (End, End+horizon].
func (c Curve) Expected(horizon float64) float64 {
	return c.Count * math.Expm1(c.Beta*math.Log1p(horizon/c.End))
}

// MedianGap returns the median wait from End to the next failure.
func (c Curve) MedianGap() float64 { return c.End * math.Expm1(math.Log1p(math.Ln2/c.Count)/c.Beta) }

// Reliability is equation (21): the chance of no failure between two times.
func (c Curve) Reliability(from, to float64) float64 { return math.Exp(c.Mean(from) - c.Mean(to)) }
