package likelihood

import "math"

// contour is the problem of maximising a quantity over the points whose
// log-likelihood is at most depth below the summit. It takes Newton steps on the
// Lagrangian along the contour and returns to the contour after each, so every
// value that it reports is attained.
type contour struct {
	Surface
	quantity      func(Point) float64
	summit, depth float64
	outposts      []Peak
}

// foothold is a point from which to search, with the expansion of the likelihood
// there, and the quantity's value and slope.
type foothold struct {
	Peak
	local *quadratic
	value float64
	slope Point
	// sloped says that the quantity is finite around the point, so that it has a slope.
	sloped bool
}

func (c contour) foothold(at Peak, local *quadratic) foothold {
	f := foothold{Peak: at, local: local, value: c.quantity(at.At)}
	var q quadratic
	f.sloped = !math.IsNaN(f.value) && c.expand(&q, c.quantity, at.At, f.value)
	f.slope = q.slope
	return f
}

// negated returns the foothold for the negative of the quantity.
func (f foothold) negated() foothold {
	f.value = -f.value
	f.slope = difference(Point{}, f.slope)
	return f
}

// highest returns the best result of searching from each foothold.
func (c contour) highest(footholds []foothold) Extreme {
	for _, from := range footholds {
		if math.IsInf(from.value, 1) {
			return Extreme{from.At, from.value}
		}
	}
	best := c.maximise(footholds[0])
	for _, from := range footholds[1:] {
		if other := c.maximise(from); other.Value > best.Value {
			best = other
		}
	}
	if from, ok := c.bestOutpost(); ok {
		var local quadratic
		if !c.expand(&local, c.Log, from.At, from.Log) {
			local = quadratic{}
		}
		if other := c.maximise(c.foothold(from, &local)); other.Value > best.Value {
			best = other
		}
	}
	return best
}

// bestOutpost returns the one within the contour at which the quantity is highest.
func (c contour) bestOutpost() (best Peak, ok bool) {
	highest := math.Inf(-1)
	for _, p := range c.outposts {
		if p.Log <= c.summit-c.depth {
			continue
		}
		if value := c.quantity(p.At); value > highest {
			best, highest, ok = p, value, true
		}
	}
	return best, ok
}

// maximise searches outwards from a foothold.
func (c contour) maximise(from foothold) Extreme {
	centre, base := from.Peak, from.value
	best := Extreme{centre.At, base}
	if !from.sloped {
		return best
	}
	var step quadratic
	x, binding := c.cross(centre, c.firstStep(centre.At, from.local, from.slope))
	if value := c.quantity(x); value > best.Value {
		best = Extreme{x, value}
	} else {
		binding = false
	}
	if !finite(base) {
		base = best.Value - 1
	}
	reach := 2.0
	for range 60 {
		if !finite(best.Value) || !c.lagrangian(&step, best, centre.At, binding) {
			break
		}
		enough := 2e-4 * (best.Value - base)
		for {
			move := c.ascend(&step, best.At, reach)
			promise := dot(&step.slope, &move)
			if !(math.Abs(promise) > enough) || reach < 1e-6 {
				return best
			}
			x, binds := c.cross(centre, difference(c.along(best.At, move, 1), centre.At))
			if value := c.quantity(x); value > best.Value {
				// A short step that gains what a parabola promises has reached the top.
				if gain := value - best.Value; gain < 50*enough && math.Abs(gain-promise/2) < 0.1*gain {
					return Extreme{x, value}
				}
				best, binding, reach = Extreme{x, value}, binds, min(2*reach, 2)
				break
			}
			reach = min(reach, extent(move)) / 3
		}
	}
	return best
}

// firstStep returns the step to the end of the Wald interval, bent by the faces.
func (c contour) firstStep(from Point, local *quadratic, gradient Point) Point {
	tilted := quadratic{slope: gradient, bend: local.bend}
	wald := tilted.newton(len(c.Axes), new([MaxAxes]bool), Point{})
	variance := dot(&gradient, &wald)
	if !(variance > 0) {
		return Point{}
	}
	tilt := math.Sqrt(2 * c.depth / variance)
	// On a face the likelihood has a slope of its own, which the tilt must overcome.
	for range 12 {
		for i := range c.Axes {
			tilted.slope[i] = local.slope[i] + tilt*gradient[i]
		}
		step := c.ascend(&tilted, from, 2)
		if tilt*dot(&gradient, &step) > c.depth/2 {
			return step
		}
		tilt *= 3
	}
	return c.ascend(&tilted, from, 2)
}

// lagrangian sets q to the model of the quantity near a point. If the contour binds
// there, the model holds along it and a steep penalty keeps steps tangent to it.
func (c contour) lagrangian(q *quadratic, at Extreme, centre Point, binding bool) bool {
	var l quadratic
	x := at.At
	if binding && !c.expand(&l, c.Log, x, c.Log(x)) || !c.expand(q, c.quantity, x, at.Value) {
		return false
	}
	radius := difference(x, centre)
	multiplier := math.Abs(dot(&q.slope, &radius) / dot(&l.slope, &radius))
	if !binding || !finite(multiplier) {
		return true
	}
	penalty := 1e3 * multiplier / c.depth
	for i := range c.Axes {
		q.slope[i] += multiplier * l.slope[i]
		for j := range c.Axes {
			q.bend[i][j] += multiplier*l.bend[i][j] + penalty*l.slope[i]*l.slope[j]
		}
	}
	return true
}

// cross returns where the ray from the centre meets the contour, or else its
// last point in the box and false. The square root of the fall in likelihood is
// nearly linear along a ray, so secants converge in two or three steps.
func (c contour) cross(centre Peak, direction Point) (Point, bool) {
	miss := func(log float64) float64 { return math.Sqrt(max(c.summit-log, 0)/c.depth) - 1 }
	inside, outside, within := 0.0, math.Inf(1), centre.At
	before, missBefore, length := 0.0, miss(centre.Log), 1.0
	for range 50 {
		x := c.along(centre.At, direction, length)
		if x == within {
			break
		}
		m := miss(c.at(x).Log)
		switch {
		case math.Abs(m) < 5e-5:
			return x, true
		case m < 0:
			inside, within = length, x
		default:
			outside = length
		}
		next := length - m*(length-before)/(m-missBefore)
		if !(next > inside && next < outside) {
			next = (inside + outside) / 2
		}
		before, missBefore, length = length, m, min(next, 4*length)
	}
	return within, finite(outside)
}
