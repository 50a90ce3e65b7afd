// Package prior holds the priors that Alenezi and Tsokos put on the shape β, and
// fits them to a sample of estimates. Equation numbers are the paper's.
package prior

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/srgm/srgm/internal/numeric"
)

// Prior is a density of β. It takes β as the excess over the lower end of its
// support, which keeps its precision where the mass piles up against that end.
type Prior interface {
	// Floor is the lower end of the support, at least 0.
	Floor() float64
	// LogDensity returns the log density at β = Floor + excess.
	LogDensity(excess float64) float64
	// Peaks returns excesses near which the density is concentrated.
	Peaks() []float64
}

// Jeffreys is the improper prior 1/β, equation (23).
type Jeffreys struct{}

// Floor implements Prior.
func (Jeffreys) Floor() float64 { return 0 }

// LogDensity implements Prior.
func (Jeffreys) LogDensity(beta float64) float64 { return -math.Log(beta) }

// Peaks implements Prior.
func (Jeffreys) Peaks() []float64 { return nil }

// InverseGamma is equation (24), with Shape v > 0 and Scale μ > 0.
type InverseGamma struct {
	Shape, Scale float64
	logConstant  float64
}

// NewInverseGamma returns the prior with the given shape and scale.
func NewInverseGamma(shape, scale float64) InverseGamma {
	return InverseGamma{shape, scale, -math.Log(scale) - numeric.LogGamma(shape)}
}

// FitInverseGamma returns the maximum likelihood fit to positive values. It
// reports false if they are all but equal.
func FitInverseGamma(values []float64) (InverseGamma, bool) {
	harmonic := stat.HarmonicMean(values, nil)
	spread := math.Log(stat.GeometricMean(values, nil) / harmonic)
	score := func(logShape float64) float64 { return logShape - mathext.Digamma(math.Exp(logShape)) - spread }
	logShape, ok := numeric.Root(score, -10, 20, 1e-10)
	shape := math.Exp(logShape)
	return NewInverseGamma(shape, shape*harmonic), ok
}

// Floor implements Prior.
func (InverseGamma) Floor() float64 { return 0 }

// LogDensity implements Prior.
func (g InverseGamma) LogDensity(beta float64) float64 {
	return g.logConstant + (g.Shape+1)*math.Log(g.Scale/beta) - g.Scale/beta
}

// Peaks implements Prior.
func (g InverseGamma) Peaks() []float64 { return []float64{g.Scale / g.Shape} }
