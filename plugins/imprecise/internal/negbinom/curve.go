package negbinom

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// Curve is a family of growth curves τ. Time u is a share of the history, so a
// rate c stands for b·End and nothing depends on the unit of time.
type Curve int

// The curves. The two that are powers of time have no scale of their own; they
// are scaled so that τ(1) is the number of failures.
const (
	GoelOkumoto Curve = iota // 1 − exp(−cu)
	MusaOkumoto              // ln(1 + cu)
	Duane                    // u to the power c
	Constant                 // u
)

// Scaled reports whether the curve's parameter is a rate, b·End.
func (c Curve) Scaled() bool { return c == GoelOkumoto || c == MusaOkumoto }

// logGain returns ln(τ(from + length) − τ(from)).
func (c Curve) logGain(rate, from, length float64) float64 {
	switch c {
	case GoelOkumoto:
		return -rate*from + numeric.Log(-numeric.Expm1(-rate*length))
	case MusaOkumoto:
		return numeric.Log(numeric.Log1p(rate * length / (1 + rate*from)))
	case Duane:
		return rate*numeric.Log(from+length) + numeric.Log(-numeric.Expm1(-rate*numeric.Log1p(length/from)))
	default:
		return numeric.Log(length)
	}
}

// slope returns τ′(u).
func (c Curve) slope(rate, u float64) float64 {
	switch c {
	case GoelOkumoto:
		return rate * math.Exp(-rate*u)
	case MusaOkumoto:
		return rate / (1 + rate*u)
	case Duane:
		return rate * math.Pow(u, rate-1)
	default:
		return 1
	}
}

// leastRate is the least c searched. A scaled curve is all but straight there.
const leastRate = 1e-3

// mostRate returns the greatest c searched, given the end of the first interval.
// A scaled curve has then done nearly all of its bending within that interval.
func (c Curve) mostRate(first float64) float64 {
	switch c {
	case GoelOkumoto:
		return 30 / first
	case MusaOkumoto:
		return 1e6 / first
	default:
		return 100
	}
}
