// Package likelihood forms and maximises Utkin's likelihood for a set of
// distributions, in which observation k has the factor F̄(k) − F̲(k − 1).
package likelihood

import (
	"context"
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// Dependence says what is assumed about how the observations hang together.
type Dependence int

const (
	// Independent observations give the product of the factors.
	Independent Dependence = iota
	// Unknown dependence gives the smallest factor.
	Unknown
)

// Join adds the logarithm of a factor to a log-likelihood, which starts at 0.
func (d Dependence) Join(total, logFactor float64) float64 {
	if d == Unknown {
		return min(total, logFactor)
	}
	return total + logFactor
}

// Place says where in its range a maximum lies.
type Place int

// The places of a maximum.
const (
	Inside Place = iota
	LowEdge
	HighEdge
)

// Peak is the maximum of a log-likelihood.
type Peak struct {
	X, Log float64
	Place  Place
}

// Maximise searches [low, high], which is the logarithm of a parameter's range.
// These likelihoods often have a plateau at one edge and a peak elsewhere, so it
// climbs every peak of a grid, not only the highest. An edge wins a tie.
func Maximise(ctx context.Context, logLikelihood func(float64) float64, low, high float64) (Peak, error) {
	const spacing, tolerance = 0.6, 1e-7
	cost := func(x float64) float64 {
		if ctx.Err() != nil {
			return math.Inf(1)
		}
		return -logLikelihood(x)
	}
	steps := int(math.Ceil((high - low) / spacing))
	at := func(i int) float64 { return low + (high-low)*float64(min(max(i, 0), steps))/float64(steps) }
	logs := make([]float64, steps+1)
	for i := range logs {
		logs[i] = -cost(at(i))
	}
	best := Peak{low, logs[0], LowEdge}
	if beats(logs[steps], best.Log) {
		best = Peak{high, logs[steps], HighEdge}
	}
	for i, log := range logs {
		left, right := logs[max(i-1, 0)], logs[min(i+1, steps)]
		if log < max(left, right) || !beats(log, min(left, right)) {
			continue
		}
		// A likelihood that falls from the very edge has nothing to climb.
		if inward := (at(i-1)+at(i+1))/2 - at(i); (i == 0 || i == steps) && -cost(at(i)+inward/100) < log {
			continue
		}
		if x, value := numeric.Scan(cost, at(i-1), at(i+1), 2, tolerance); beats(-value, best.Log) {
			best = Peak{x, -value, Inside}
		}
	}
	return best, ctx.Err()
}

// beats reports whether a is above b by more than rounding.
func beats(a, b float64) bool { return a-b > 1e-11*(1+math.Abs(a)) }
