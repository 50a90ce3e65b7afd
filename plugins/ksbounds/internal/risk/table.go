package risk

import (
	"math"
	"sort"

	"github.com/srgm/srgm/internal/numeric"
)

// table holds a sample's basis at evenly spaced positions. The curves through all its
// pairs of points can then be found with little further use of the basis.
type table struct {
	*sample
	pair    *subset
	spacing float64
	shapes  []float64
	bases   [][]float64
}

func (s *sample) tabulate() table {
	n := len(s.U)
	steps := max(int(math.Ceil(4*s.maxPosition/s.Family.Stride)), 3)
	t := table{sample: s, pair: s.emptySubset(), spacing: s.maxPosition / float64(steps)}
	t.shapes, t.bases = make([]float64, steps+1), make([][]float64, steps+1)
	room := make([]float64, (steps+1)*n)
	for k := range t.bases {
		t.shapes[k] = s.shapeAt(float64(k) * t.spacing)
		t.bases[k] = room[k*n : (k+1)*n]
		s.Family.Basis(t.shapes[k], s.U, t.bases[k])
	}
	return t
}

// mismatch is 0 at the position whose curve can pass through both points.
func (t *table) mismatch(k, i, j int) float64 {
	g, tilt := t.bases[k], t.Family.Tilt*t.shapes[k]
	return ((t.Y[i]-tilt*t.U[i])*g[j] - (t.Y[j]-tilt*t.U[j])*g[i]) / (g[i] + g[j])
}

// interpolate returns the curve through two points or, if there is none, the nearer
// limiting curve.
func (t *table) interpolate(i, j int) trial {
	t.pair.truncate(0)
	t.pair.add(i, 1)
	t.pair.add(j, 1)
	last := len(t.shapes) - 1
	atZero := t.mismatch(0, i, j)
	if !(atZero*t.mismatch(last, i, j) < 0) {
		return t.pair.interpolate()
	}
	after := sort.Search(last, func(k int) bool { return t.mismatch(k, i, j)*atZero <= 0 })
	first := min(max(after-2, 0), last-3)
	var nearby [4]float64
	for k := range nearby {
		nearby[k] = t.mismatch(first+k, i, j)
	}
	root := float64(first) + inverseCubic(nearby)
	if !(root >= float64(after-1) && root <= float64(after)) {
		return t.pair.interpolate()
	}
	return t.pair.profile(numeric.Expm1(root*t.spacing), fixed)
}

// inverseCubic returns where a function is 0, given its values at 0, 1, 2 and 3, by
// Lagrange's interpolation of its inverse.
func inverseCubic(f [4]float64) float64 {
	a, b, c, d := f[0], f[1], f[2], f[3]
	return a * (c*d/((a-b)*(c-b)*(d-b)) + 2*b*d/((a-c)*(b-c)*(d-c)) + 3*b*c/((a-d)*(b-d)*(c-d)))
}
