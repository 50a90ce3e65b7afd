package likelihood

import (
	"math"
	"slices"

	"github.com/srgm/srgm/internal/numeric"
)

// Region is a surface with its peaks, the highest first. The profile-likelihood
// interval of a quantity is its range over the points that lie less than χ²₁/2
// below the top.
type Region struct {
	Surface
	Peaks []Peak
	// Outposts are other known points. They may lie in a lobe that no peak leads to.
	Outposts []Peak

	centres []centre // the distinct peaks, once needed
}

// centre is a peak from which to search for the ends of intervals.
type centre struct {
	Peak
	local *quadratic // its expansion, once needed
}

// WithMultiplier restores a multiplier of the failure rate that was profiled out
// of a likelihood of n failures. It becomes a last axis: the logarithm y of its
// ratio to its best value, which costs n(eʸ − 1 − y) whatever the other axes hold.
func (r Region) WithMultiplier(n float64) Region {
	last := len(r.Axes)
	profiled := Remember(r.Log, last)
	r.Log = func(x Point) float64 { return profiled(x) - n*(numeric.Expm1(x[last])-x[last]) }
	r.Axes = append(slices.Clip(r.Axes), Axis{Low: -50, High: 50})
	return r
}

// Remember wraps a function of the first few axes so that it is not computed
// again while only later axes change.
func Remember[T any](f func(Point) T, axes int) func(Point) T {
	var value T
	known := Point{math.NaN()}
	return func(x Point) T {
		clear(x[axes:])
		if x != known {
			known, value = x, f(x)
		}
		return value
	}
}

// Extreme is one end of an interval, and the point that attains it.
type Extreme struct {
	At    Point
	Value float64
}

// Interval returns the profile-likelihood interval of a quantity, which may be
// infinite on a face.
func (r *Region) Interval(quantity func(Point) float64, level float64) (low, high Extreme) {
	root := math.Erfinv(level) // χ²₁/2 is its square
	c := contour{Surface: r.Surface, summit: r.Peaks[0].Log, depth: root * root}
	c.outposts, c.quantity = r.Outposts, quantity
	footholds := make([]foothold, 0, 4)
	for _, from := range r.within(c.summit - c.depth) {
		footholds = append(footholds, c.foothold(from.Peak, from.local))
	}
	high = c.highest(footholds)

	c.quantity = func(x Point) float64 { return -quantity(x) }
	for i, from := range footholds {
		footholds[i] = from.negated()
	}
	low = c.highest(footholds)
	low.Value = -low.Value
	return low, high
}

// within returns the distinct peaks above a floor. The part of the surface above
// it may bend, or fall in pieces, so that no one peak leads to all of it.
func (r *Region) within(floor float64) []centre {
	if r.centres == nil {
		for _, p := range distinct(r.Peaks) {
			r.centres = append(r.centres, centre{Peak: p})
		}
	}
	for i := range r.centres {
		c := &r.centres[i]
		if i > 0 && c.Log <= floor {
			return r.centres[:i]
		}
		if c.local == nil {
			if c.local = new(quadratic); !r.expand(c.local, r.Log, c.At, c.Log) {
				*c.local = quadratic{}
			}
		}
	}
	return r.centres
}
