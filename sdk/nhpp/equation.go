package nhpp

import (
	"math"
	"sort"
)

// equation solves m′ = b(u)·(a(u) − m), m(0) = 0, on a grid that it extends as
// needed. The grid is fixed, so the solution is smooth in the parameters.
type equation struct {
	content, detection func(u float64) float64
	times, means       []float64
}

func newEquation(content, detection func(float64) float64) *equation {
	const usual = 100 // grid points up to u = 1
	return &equation{content, detection, make([]float64, 1, usual), make([]float64, 1, usual)}
}

func (e *equation) mean(u float64) float64 {
	for last := len(e.times) - 1; e.times[last] < u; last++ {
		from := e.times[last]
		to := following(from)
		e.times, e.means = append(e.times, to), append(e.means, e.step(from, to, e.means[last]))
	}
	i := sort.SearchFloat64s(e.times, u)
	if e.times[i] == u {
		return e.means[i]
	}
	return e.step(e.times[i-1], u, e.means[i-1])
}

func (e *equation) intensity(u float64) float64 {
	return max(e.detection(u)*(e.content(u)-e.mean(u)), 0)
}

// following returns the next grid point. Steps grow with time, and fastest
// outside the range in which failures and forecasts lie.
func following(u float64) float64 {
	switch {
	case u == 0:
		return 1e-10
	case u < 1e-3:
		return u * 2
	case u > 1e4:
		return u * 4
	}
	return u * 1.125
}

// The three-stage Radau IIA method has order 5, is stable however large b is,
// and never evaluates b(0), which may be infinite.
const root6 = 2.449489742783178

var (
	radauNodes   = [3]float64{(4 - root6) / 10, (4 + root6) / 10, 1}
	radauWeights = [3][3]float64{
		{(88 - 7*root6) / 360, (296 - 169*root6) / 1800, (-2 + 3*root6) / 225},
		{(296 + 169*root6) / 1800, (88 + 7*root6) / 360, (-2 - 3*root6) / 225},
		{(16 - root6) / 36, (16 + root6) / 36, 1.0 / 9},
	}
)

// step advances m. The equation is linear, so the gains at the three stages solve
// a linear system, and Cramer's rule gives the last.
func (e *equation) step(from, to, m float64) float64 {
	var system [3][3]float64
	var right [3]float64
	for j, node := range radauNodes {
		u := from + node*(to-from)
		exposure, left := math.Min((to-from)*e.detection(u), 1e30), e.content(u)-m
		for i := range system {
			system[i][j] = radauWeights[i][j] * exposure
			right[i] += system[i][j] * left
		}
		system[j][j]++
	}
	numerator, determinant := 0.0, 0.0
	for i := range system {
		p, q := system[(i+1)%3], system[(i+2)%3]
		cofactor := p[0]*q[1] - p[1]*q[0]
		numerator += cofactor * right[i]
		determinant += cofactor * system[i][2]
	}
	return m + numerator/determinant
}
