package likelihood

import (
	"math"
	"slices"
)

// Region is a surface with its peaks, the highest first. The profile-likelihood
// interval of a quantity is its range over the points that lie less than χ²₁/2
// below the top.
type Region struct {
	Surface
	Peaks []Peak

	top *quadratic // the expansion at Peaks[0], once needed
}

// WithMultiplier restores a multiplier of the failure rate that was profiled out
// of a likelihood of n failures. It becomes a last axis: the logarithm y of its
// ratio to its best value, which costs n(eʸ − 1 − y) whatever the other axes hold.
func (r Region) WithMultiplier(n float64) Region {
	last := len(r.Axes)
	profiled := Remember(r.Log, last)
	r.Log = func(x Point) float64 { return profiled(x) - n*(math.Expm1(x[last])-x[last]) }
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
	if r.top == nil {
		r.top = new(quadratic)
		if !r.expand(r.top, r.Log, r.Peaks[0].At) {
			*r.top = quadratic{}
		}
	}
	root := math.Erfinv(level) // χ²₁/2 is its square
	c := contour{Surface: r.Surface, summit: r.Peaks[0].Log, depth: root * root}
	c.quantity = func(x Point) float64 { return -quantity(x) }
	low = r.highest(c)
	low.Value = -low.Value
	c.quantity = quantity
	return low, r.highest(c)
}

// highest maximises the quantity from the top, and again from any other peak
// within the contour that is beyond the reach of that search.
func (r *Region) highest(c contour) Extreme {
	var others []Extreme
	for _, p := range r.Peaks[1:] {
		if c.summit-p.Log < c.depth && extent(difference(p.At, r.Peaks[0].At)) > 1e-3 {
			other := Extreme{p.At, c.quantity(p.At)}
			if math.IsInf(other.Value, 1) {
				return other
			}
			others = append(others, other)
		}
	}
	best := c.maximise(r.Peaks[0], r.top)
	for _, other := range others {
		if other.Value > best.Value {
			var local quadratic
			if best = other; r.expand(&local, r.Log, other.At) {
				best = c.maximise(r.at(other.At), &local)
			}
		}
	}
	return best
}
