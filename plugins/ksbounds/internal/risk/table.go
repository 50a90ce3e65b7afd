package risk

import (
	"math"
	"sort"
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

// mismatchAt is the mismatch of points i and j at position k of the table.
func (t *table) mismatchAt(k, i, j int) float64 {
	tilt := t.Family.Tilt * t.shapes[k]
	return mismatch(t.Y[i]-tilt*t.U[i], t.Y[j]-tilt*t.U[j], t.bases[k][i], t.bases[k][j])
}

// interpolate returns the curve through two points or, if there is none, the nearer
// limiting curve.
func (t *table) interpolate(i, j int) trial {
	t.pair.truncate(0)
	t.pair.add(i, 1)
	t.pair.add(j, 1)
	position, ok := t.crossing(i, j)
	if !ok {
		return t.pair.interpolate()
	}
	return t.pair.profile(t.shapeAt(position), fixed)
}

// crossing returns the position at which the pair's mismatch is 0. It reports false if
// the table shows none, or cannot place it closely.
func (t *table) crossing(i, j int) (position float64, ok bool) {
	last := len(t.shapes) - 1
	atZero := t.mismatchAt(0, i, j)
	if !(atZero*t.mismatchAt(last, i, j) < 0) {
		return 0, false
	}
	after := sort.Search(last, func(k int) bool { return t.mismatchAt(k, i, j)*atZero <= 0 })
	first := min(max(after-2, 0), last-3)
	var nearby [4]float64
	for k := range nearby {
		nearby[k] = t.mismatchAt(first+k, i, j)
	}
	guess := (float64(first) + inverseCubic(nearby)) * t.spacing
	if !(guess > 0 && guess < t.maxPosition) {
		return 0, false
	}
	// One Newton step on the true mismatch both checks the guess and improves it.
	slope := (nearby[after-first] - nearby[after-first-1]) / t.spacing
	correction := -t.pair.mismatchOfPair(guess) / slope
	return guess + correction, math.Abs(correction) < 1e-3*t.spacing
}

// inverseCubic returns where a function is 0, given its values at 0, 1, 2 and 3, by
// Lagrange's interpolation of its inverse.
func inverseCubic(f [4]float64) float64 {
	a, b, c, d := f[0], f[1], f[2], f[3]
	return a * (c*d/((a-b)*(c-b)*(d-b)) + 2*b*d/((a-c)*(b-c)*(d-c)) + 3*b*c/((a-d)*(b-d)*(c-d)))
}
