// Package kolmogorov gives critical values of the two-sided Kolmogorov-Smirnov
// statistic D, the largest distance between a continuous distribution function
// and the empirical one of n draws from it.
package kolmogorov

import (
	"math"
	"sync"

	"github.com/srgm/srgm/internal/numeric"
)

// The series in 1/√n gives a critical value to within 1e-6 past seriesFrom
// draws, but only past seriesInTailsFrom if either tail is thinner than thinTail.
const (
	seriesFrom        = 200
	seriesInTailsFrom = 20000
	thinTail          = 0.005
)

type query struct {
	n          int
	confidence float64
}

// known maps a query to its critical value: a backtest asks for few, many times.
var known sync.Map

// Critical returns the d for which P(D ≤ d) is confidence: the half-width of the
// confidence band around the empirical distribution of n draws. It is 1/(2n) at
// confidence 0, 1 at confidence 1, and NaN outside that range or if n < 1. It is
// safe for concurrent use.
func Critical(n int, confidence float64) float64 {
	switch {
	case n < 1 || !(confidence >= 0 && confidence <= 1):
		return math.NaN()
	case confidence == 0:
		return 0.5 / float64(n)
	case confidence == 1:
		return 1
	}
	key := query{n, confidence}
	if d, ok := known.Load(key); ok {
		return d.(float64)
	}
	d := solve(n, confidence, excess(n, confidence))
	known.Store(key, d)
	return d
}

// excess returns P(D ≤ d) − confidence, by the cheapest method accurate near its root.
func excess(n int, confidence float64) func(d float64) float64 {
	upper := 1-confidence < thinTail
	switch {
	case n > seriesInTailsFrom || n > seriesFrom && !upper && confidence >= thinTail:
		return func(d float64) float64 { return series(n, d) - confidence }
	case upper:
		// The chance of leaving the band on both sides is under 2e-8 of the tail.
		return func(d float64) float64 { return 1 - confidence - 2*oneSidedTail(n, d) }
	default:
		return func(d float64) float64 { return exact(n, d) - confidence }
	}
}

// solve finds the root of excess between the least value D can take and the
// bound of Dvoretzky, Kiefer and Wolfowitz, P(D > d) ≤ 2 exp(−2nd²).
func solve(n int, confidence float64, excess func(float64) float64) float64 {
	size := float64(n)
	low := 0.5 / size
	high := min(1, 1.05*math.Sqrt(math.Log(2/(1-confidence))/(2*size)))
	d, ok := numeric.Root(excess, low, high, 1e-12*high)
	switch {
	case ok:
		return d
	case confidence < 0.5: // only within rounding of 0 or 1 is there no change of sign
		return low
	default:
		return high
	}
}
