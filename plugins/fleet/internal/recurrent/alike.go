package recurrent

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// ShapeTest is Crow's test that systems share a β, each keeping its own scale.
type ShapeTest struct {
	// Systems is the number K that have a say.
	Systems int
	// LR over Bartlett's Factor is χ² with K − 1 degrees of freedom.
	LR, Factor, P float64
}

// CommonShape tests the systems that start at age 0. It reports false if fewer
// than two of them failed before their end.
func (f Fleet) CommonShape() (ShapeTest, bool) {
	var test ShapeTest
	var free, logSum, separate, reciprocals float64
	for _, system := range f {
		m, s := float64(len(system.freeTimes())), 0.0
		for _, t := range system.Times {
			s += math.Log(system.End / t)
		}
		if system.Start > 0 || s == 0 {
			continue
		}
		test.Systems++
		free += m
		logSum += s
		separate += m * math.Log(m/s)
		reciprocals += 1 / m
	}
	if test.Systems < 2 {
		return ShapeTest{}, false
	}
	degrees := float64(test.Systems - 1)
	test.LR = max(0, 2*(separate-free*math.Log(free/logSum)))
	test.Factor = 1 + (reciprocals-1/free)/(6*degrees)
	test.P = distuv.ChiSquared{K: degrees}.Survival(test.LR / test.Factor)
	return test, true
}

// RateTest asks whether some systems fail more often than others of their age,
// which a common shape leaves open.
type RateTest struct {
	// Variance is φ, that of a system's rate over the fleet's, by moments.
	Variance float64
	P        float64
}

// CommonRate compares Q = Σ(nₖ − Npₖ)² with its distribution when N failures fall
// on the systems with their fitted shares pₖ. Pearson's statistic would not do,
// as most systems may expect far less than one failure. It reports false if one
// system has all the exposure.
func (p PowerLaw) CommonRate() (RateTest, bool) {
	var q, s2, s3, s4 float64 // sⱼ = Σ pₖʲ
	n := p.failures
	for _, m := range p.members {
		share := m.expected / n
		q += (m.failures - m.expected) * (m.failures - m.expected)
		s2 += share * share
		s3 += share * share * share
		s4 += share * share * share * share
	}
	// The traces of the square and the cube of diag(p) − ppᵀ.
	square, cube := s2-2*s3+s2*s2, s3-3*s4+3*s2*s3-s2*s2*s2
	if square < 1e-9*s2 || n < 2 {
		return RateTest{}, false
	}
	excess, pairs := q-n*(1-s2), n*(n-1)
	variance := 2*pairs*square + 4*n*(s3-s2*s2)
	// A χ² is matched to the leading terms of Q's third cumulant.
	third := 8*pairs*(n-2)*cube + 4*pairs*square
	degrees := 8 * variance * variance * variance / (third * third)
	return RateTest{
		Variance: max(0, excess/(pairs*square)),
		P:        distuv.ChiSquared{K: degrees}.Survival(max(0, degrees+excess*math.Sqrt(2*degrees/variance))),
	}, true
}
