package risk

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// starts returns the fit to all the points, and the curves through every pair
// of some evenly spread ones.
func (s *sample) starts() []trial {
	anchors := s.thinned(max(8, int(math.Sqrt(2*screeningWork/float64(len(s.U))))))
	trials := make([]trial, 1, 1+len(anchors.U)*(len(anchors.U)-1)/2)
	trials[0] = s.minimize(fixed)
	table := anchors.tabulate()
	for j := range anchors.U {
		for i := range j {
			trials = append(trials, table.interpolate(i, j))
		}
	}
	return trials
}

// neighbours returns curves that pass a little above or below a trial at the
// first and last points it keeps, by up to the largest residual among those.
func (s *sample) neighbours(t trial) []trial {
	s.trimmed(t.scale, t.shape)
	first, last, edge := len(s.U), 0, 0.0
	for i, w := range s.weights {
		if w > 0 && s.U[i] > 0 {
			first, last, edge = min(first, i), i, max(edge, math.Abs(s.residuals[i]))
		}
	}
	if first >= last {
		return nil
	}
	// Many curves are pinned at time 0, so the early point is taken further in.
	first += (last - first) / 4
	early, late := s.Y[first]-s.residuals[first], s.Y[last]-s.residuals[last]
	var trials []trial
	for _, radius := range []float64{edge / 16, edge / 4, edge} {
		for direction := range 8 {
			sin, cos := math.Sincos(float64(direction) * math.Pi / 4)
			pair := s.on([]float64{s.U[first], s.U[last]}, []float64{max(0, early+radius*sin), max(0, late+radius*cos)})
			trials = append(trials, pair.interpolate())
		}
	}
	return trials
}

// interpolate returns the curve through a sample of two points or, if there is
// none, the nearer limiting curve.
func (s *sample) interpolate() trial {
	if position, ok := numeric.Root(s.mismatchOfPair, 0, s.maxPosition, 1e-6); ok {
		return s.profile(s.shapeAt(position), fixed)
	}
	return s.preferBoundary(s.profile(s.maxShape, fixed), fixed)
}

// mismatchOfPair is the mismatch of a sample of two points, at a position.
func (s *sample) mismatchOfPair(position float64) float64 {
	s.setShape(s.shapeAt(position))
	return mismatch(s.target[0], s.target[1], s.basis[0], s.basis[1])
}

// mismatch is 0 if one scale takes the basis g of two points to their targets y.
func mismatch(y0, y1, g0, g1 float64) float64 { return (y0*g1 - y1*g0) / (g0 + g1) }
