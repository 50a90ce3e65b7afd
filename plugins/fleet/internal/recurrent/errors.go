package recurrent

import "math"

// StandardError is that of one estimate, found in two ways.
type StandardError struct {
	// Model holds for Poisson systems that are alike.
	Model float64
	// Robust comes from the sum of squares of each system's influence.
	Robust float64

	// sensitivity is the variance that lasting factors add, for each unit of φ.
	sensitivity float64
	// systems is the number on which Robust rests.
	systems float64
}

// BetaError returns the standard error of β.
func (p PowerLaw) BetaError() StandardError { return p.standardError(0, 1) }

// LogThetaError returns the standard error of ln θ. Beta must be positive.
func (p PowerLaw) LogThetaError() StandardError {
	return p.standardError(-1/p.Beta, (p.centre+(1-math.Log(p.Beta/p.rate))/p.Beta)/p.Beta)
}

// standardError is the delta method for a quantity with the given derivatives
// by the logarithm of the expected total and by β.
func (p PowerLaw) standardError(byTotal, byBeta float64) StandardError {
	var squares, sensitivity float64
	for _, m := range p.members {
		influence := (byTotal*(m.failures-m.expected) + byBeta*m.shapeScore/p.spread) / p.failures
		squares += influence * influence
		weight := p.weight(m, byTotal, byBeta)
		sensitivity += weight * weight
	}
	return StandardError{
		Model:       math.Sqrt((byTotal*byTotal + byBeta*byBeta/p.spread) / p.failures),
		Robust:      math.Sqrt(squares),
		sensitivity: sensitivity,
		systems:     float64(len(p.members)),
	}
}

// weight returns the derivative of such a quantity by one system's lasting factor.
func (p PowerLaw) weight(m member, byTotal, byBeta float64) float64 {
	return m.expected / p.failures * (byTotal + byBeta*m.offset/p.spread)
}
