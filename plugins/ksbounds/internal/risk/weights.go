package risk

import "math"

// Mass says how a risk spreads its n(1 − 2ν) points' worth of weight.
type Mass struct {
	// Whole points have weight 1, Partial points weight Fraction, the rest none.
	Whole, Partial int
	Fraction       float64
	// largest gives the weight to the largest residuals instead of the smallest.
	largest bool
}

// Points returns how many points have any weight.
func (m Mass) Points() int { return m.Whole + m.Partial }

// UpperMass returns the weights of section 5.1: whole points from the largest
// absolute residual down, then one fraction.
func UpperMass(n int, nu float64) Mass {
	dropped, fraction := split(2 * float64(n) * nu)
	if dropped >= n { // ν is within rounding of 0.5
		dropped, fraction = n-1, float64(n)*(1-2*nu)
	}
	if fraction == 1 {
		return Mass{Whole: n - dropped, largest: true}
	}
	return Mass{Whole: n - dropped - 1, Partial: 1, Fraction: fraction, largest: true}
}

// LowerMass returns the weights of section 5.2: with k = ⌊nν⌋ + 1, the n − 2k
// smallest absolute residuals whole, then two of weight k − nν. It has no
// meaning unless Points is at least 2.
func LowerMass(n int, nu float64) Mass {
	dropped, fraction := split(float64(n) * nu)
	if fraction == 1 {
		return Mass{Whole: n - 2*dropped}
	}
	return Mass{Whole: n - 2*dropped - 2, Partial: 2, Fraction: fraction}
}

// split returns how many points a removal of mass takes whole, and what it
// leaves of the next. Rounding in nν must not leave a point a weight of 1e-16.
func split(removed float64) (dropped int, left float64) {
	if nearest := math.Round(removed); math.Abs(removed-nearest) < 1e-9 {
		return int(nearest), 1
	}
	return int(removed), math.Ceil(removed) - removed
}

// weighting is a rule that gives points their weights from their residuals.
type weighting func(n int, nu float64) Mass

// fixed is the weighting that leaves the weights as they stand.
var fixed weighting
