package risk

import "math"

// support is the loss as a function of the scale, with the weights and the
// signs of the residuals frozen as they are at one scale: a parabola for
// squared loss, a line for absolute. Under fixed or worst-case weights the true
// loss is the largest of all such functions, so each bounds it from below.
type support struct{ scale, value, slope, curvature float64 }

func (q support) at(scale float64) float64 {
	d := scale - q.scale
	return q.value + d*(q.slope+d*q.curvature)
}

// vertex is infinite for a line, in the direction in which it falls.
func (q support) vertex() float64 { return q.scale - q.slope/(2*q.curvature) }

// supportAt weighs the points at a scale, for the current shape.
func (s *sample) supportAt(scale float64, rule weighting) support {
	n := len(s.basis)
	basis, target, residuals, weights := s.basis, s.target[:n], s.residuals[:n], s.weights[:n]
	for i, g := range basis {
		residuals[i] = target[i] - scale*g
	}
	if rule != nil {
		s.weigh(rule(n, s.Nu))
	}
	var value, pull, curvature float64
	if s.Loss == Absolute {
		for i, w := range weights {
			value += w * math.Abs(residuals[i])
			pull += math.Copysign(w*basis[i], residuals[i])
		}
		return support{scale, value, -pull, 0}
	}
	for i, w := range weights {
		r, g := residuals[i], basis[i]
		value += w * r * r
		pull += w * g * r
		curvature += w * g * g
	}
	return support{scale, value, -2 * pull, curvature}
}

// leastSquaresScale returns the best scale for squared loss, the current shape
// and the current weights.
func (s *sample) leastSquaresScale() float64 {
	var gy, gg float64
	basis, target := s.basis[:len(s.weights)], s.target[:len(s.weights)]
	for i, w := range s.weights {
		gy += w * basis[i] * target[i]
		gg += w * basis[i] * basis[i]
	}
	if gg < 1e-250 { // the curve is as good as zero wherever there is weight
		return 0
	}
	return gy / gg
}

// profile returns the best curve of a shape, under fixed or worst-case weights.
// Both make the loss convex in the scale, so cutting planes find its minimum,
// kink or not, and prove it by the gap to their lower bound.
func (s *sample) profile(shape float64, rule weighting) trial {
	if s.ctx.Err() != nil {
		return noTrial
	}
	s.setShape(shape)
	q := s.supportAt(s.leastSquaresScale(), rule)
	if rule == nil && s.Loss == Squared {
		return trial{scale: q.scale, shape: shape, loss: q.value}
	}
	best, left, right := q, support{scale: math.Inf(-1)}, support{scale: math.Inf(1)}
	for i := 0; i < 200 && q.slope != 0; i++ {
		if q.slope < 0 {
			left = q
		} else {
			right = q
		}
		next, bound := lowest(left, right)
		if best.value-bound <= 1e-13*best.value || !(left.scale < next && next < right.scale) {
			break
		}
		if q = s.supportAt(next, rule); q.value < best.value {
			best = q
		}
	}
	return trial{scale: best.scale, shape: shape, loss: best.value}
}

// lowest minimises the larger of a falling and a rising support, one of which
// may be missing: its scale is then infinite.
func lowest(left, right support) (scale, bound float64) {
	if math.IsInf(left.scale, 0) {
		return bottom(right)
	}
	if math.IsInf(right.scale, 0) {
		return bottom(left)
	}
	scale = crossing(left, right)
	if v := left.vertex(); v < scale {
		scale = v
	} else if v := right.vertex(); v > scale {
		scale = v
	}
	return scale, max(left.at(scale), right.at(scale))
}

// bottom minimises one support, given that no loss is negative.
func bottom(q support) (scale, bound float64) {
	if q.curvature == 0 {
		return q.scale - q.value/q.slope, 0
	}
	return q.vertex(), q.at(q.vertex())
}

// crossing returns the scale between two supports at which right overtakes left.
func crossing(left, right support) float64 {
	width := right.scale - left.scale
	a := left.curvature - right.curvature
	b := left.slope - (right.slope - 2*right.curvature*width)
	c := max(0, left.value-right.at(left.scale))
	root := math.Sqrt(b*b - 4*a*c)
	step := 2 * c / (root - b)
	if b > 0 {
		step = -(root + b) / (2 * a)
	}
	if !(step >= 0 && step <= width) { // the two are one parabola, to within rounding
		step = width / 2
	}
	return left.scale + step
}
