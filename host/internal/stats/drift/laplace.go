package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// mode is the Gaussian that approximates the posterior under one prior.
type mode struct {
	prior
	// weight is the prior's times the evidence; it is a log until Fit has them all.
	weight  float64
	logRate []float64
	// With K the prior covariance and W the bins' means, factor is the Cholesky
	// factor of K + 1/W, and pull is K⁻¹(logRate − prior mean).
	factor cholesky
	pull   []float64
}

// explained returns how much the data lower the variance of a quantity that has
// these covariances with the bins. It overwrites them.
func (m *mode) explained(covariances []float64) float64 {
	m.factor.forward(covariances)
	return floats.Dot(covariances, covariances)
}

// solver finds modes, each search starting where the last one ended.
type solver struct {
	bins                                      []bin
	wander, covariance, logRate, means, noise []float64
	last                                      prior
}

func newSolver(bins []bin) *solver {
	n := len(bins)
	s := &solver{bins: bins, wander: make([]float64, n*n), covariance: make([]float64, n*n), means: make([]float64, n), noise: make([]float64, n)}
	for i, b := range bins {
		copy(s.wander[i*n:], wander(bins[i:i+1], bins[:i+1])) // only the lower triangle is read
		s.logRate = append(s.logRate, math.Log((b.failures+0.5)/b.width))
	}
	return s
}

// adopt sets the means and covariances of the bins under a prior. Priors that differ
// only in their bursts differ only on the diagonal.
func (s *solver) adopt(p prior) {
	n := len(s.bins)
	onlyBurstsDiffer := p.power == s.last.power && p.slope == s.last.slope && p.wander == s.last.wander
	for i := range s.bins {
		first := 0
		if onlyBurstsDiffer {
			first = i
		}
		for j := first; j <= i; j++ {
			s.covariance[i*n+j] = p.covariance(&s.bins[i], &s.bins[j], s.wander[i*n+j])
		}
		s.covariance[i*n+i] += p.burstVariance(&s.bins[i])
		s.means[i] = p.mean(&s.bins[i])
	}
	s.last = p
}

// solve is Newton's method. Each step treats the counts as noisy readings of the
// log rate, and takes the Gaussian process's posterior mean given those.
func (s *solver) solve(p prior) mode {
	const mostSteps, mostRise, tolerance = 100, 2, 0.01
	n := len(s.bins)
	s.adopt(p)
	m := mode{prior: p, factor: make(cholesky, n*n), pull: make([]float64, n)}
	for step, change := 0, math.Inf(1); step < mostSteps && change > tolerance; step++ {
		for i := range s.bins {
			s.noise[i] = 1 / max(s.bins[i].width*numeric.Exp(s.logRate[i]), 1e-12)
			m.pull[i] = s.logRate[i] + s.bins[i].failures*s.noise[i] - 1 - s.means[i]
		}
		m.factor.decompose(s.covariance, s.noise)
		m.factor.forward(m.pull)
		m.factor.backward(m.pull)
		change = 0
		for i := range s.bins {
			move := (s.bins[i].failures-m.pull[i])*s.noise[i] - 1
			s.logRate[i], change = s.logRate[i]+min(move, mostRise), max(change, math.Abs(move))
		}
	}
	m.logRate, m.weight = slices.Clone(s.logRate), math.Log(p.weight)
	determinant := 1.0 // of I + WK
	for i, f := range m.logRate {
		m.weight += s.bins[i].failures*f - s.bins[i].width*numeric.Exp(f) - m.pull[i]*(f-s.means[i])/2
		determinant /= m.factor[i*n+i] * m.factor[i*n+i] * s.noise[i]
	}
	m.weight -= math.Log(determinant) / 2
	return m
}

// cholesky is a square lower triangular factor, row by row. At this size gonum's
// spends longer on its checks than on the arithmetic. The diagonal holds its reciprocals,
// which spares a division in every step.
type cholesky []float64

// decompose factors the lower triangle of a matrix, with a diagonal added. It goes column
// by column and takes two rows at a time, so that no sum waits for the one before.
func (l cholesky) decompose(matrix, diagonal []float64) {
	n := len(diagonal)
	for j := range n {
		pivot := l[j*n:][:j]
		rest := matrix[j*n+j] + diagonal[j]
		for _, entry := range pivot {
			rest -= entry * entry
		}
		reciprocal := 1 / math.Sqrt(rest)
		l[j*n+j] = reciprocal
		for upper := j + 1; upper < n; upper += 2 {
			lower := min(upper+1, n-1)
			a, b := matrix[upper*n+j], matrix[lower*n+j]
			rowA, rowB := l[upper*n:][:j], l[lower*n:][:j]
			for k, entry := range pivot {
				a -= rowA[k] * entry
				b -= rowB[k] * entry
			}
			l[upper*n+j], l[lower*n+j] = a*reciprocal, b*reciprocal
		}
	}
}

// forward overwrites x with L⁻¹x.
func (l cholesky) forward(x []float64) {
	for i := range x {
		row, sum := l[i*len(x):][:i+1], x[i]
		for j, earlier := range x[:i] {
			sum -= row[j] * earlier
		}
		x[i] = sum * row[i]
	}
}

// backward overwrites x with L⁻ᵀx.
func (l cholesky) backward(x []float64) {
	n := len(x)
	for i := n - 1; i >= 0; i-- {
		x[i] *= l[i*n+i]
		for j, entry := range l[i*n:][:i] {
			x[j] -= entry * x[i]
		}
	}
}
