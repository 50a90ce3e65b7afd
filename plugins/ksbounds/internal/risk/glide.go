package risk

import "math"

// glide is the short cut to the bottom of a smooth valley: Gauss-Newton steps from a
// position, with the points weighed anew at each. It reports false if the steps stray
// more than reach from the position, or do not settle, as happens at a kink.
//
// The worst-case loss is never below the loss under any one set of weights. So a curve
// that is best for its own weights is also best under the worst case.
func (s *sample) glide(position, reach float64, rule weighting) (trial, bool) {
	const mostSteps = 8
	if s.Loss != Squared || !s.Family.Smooth() {
		return noTrial, false
	}
	low, high := s.shapeAt(position-reach), s.shapeAt(position+reach)
	shape := s.shapeAt(position)
	var shapeBefore, pullBefore float64
	for step := 0; step < mostSteps && s.ctx.Err() == nil; step++ {
		s.setShape(shape)
		q := s.supportAt(s.leastSquaresScale(), rule)
		pull, stiffness := s.gaussNewton(shape)
		if stiffness == 0 {
			break
		}
		// The secant also knows the curvature that Gauss-Newton leaves out.
		secant := (pullBefore - pull) / (shape - shapeBefore)
		if step > 0 && secant > stiffness/2 && secant < 2*stiffness {
			stiffness = secant
		}
		move := pull / stiffness
		shapeSettled := math.Abs(move) <= s.tolerance()*(1+shape)
		scaleSettled := q.value-q.at(q.vertex()) <= 1e-14*q.value
		if shapeSettled && scaleSettled {
			span := probe * (1 + shape)
			risesPlainly := stiffness*span*span > 1e4*rounding*q.value
			return trial{scale: q.scale, shape: shape, loss: q.value, isolated: risesPlainly}, true
		}
		shapeBefore, pullBefore = shape, pull
		shape += move
		if !(shape > low && shape < high) {
			break
		}
	}
	return noTrial, false
}
