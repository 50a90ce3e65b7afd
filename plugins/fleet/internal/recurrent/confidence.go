package recurrent

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Confidence turns the standard errors of one fleet into two-sided bounds.
type Confidence struct {
	// Level is 0 if no bounds are wanted.
	Level float64

	normal float64
	// lasting is φ as the bounds must take it: large enough to turn their normal
	// quantile into Student's, and never below the 0 of systems that are alike.
	lasting float64
}

// Confidence takes a level in [0, 1).
func (s Scatter) Confidence(level float64) Confidence {
	if level == 0 {
		return Confidence{}
	}
	normal := distuv.UnitNormal.Quantile((1 + level) / 2)
	student := distuv.StudentsT{Sigma: 1, Nu: s.Degrees}.Quantile((1 + level) / 2)
	ratio := student / normal
	return Confidence{Level: level, normal: normal, lasting: max(0, ratio*ratio*s.Total-s.Noise)}
}

// Margin returns half the width of an interval: the wider of two.
//
// The first adds lasting differences between the systems to the model's error,
// and holds for few systems. The second uses the robust error, which also sees
// bursts. That is a variance about a fitted mean, and so gets Bessel's correction
// and Student's t. With few systems it does not: the first margin has paid for
// their being few, and paying twice would make the bounds far too wide.
func (c Confidence) Margin(e StandardError) float64 {
	modelled := c.normal * math.Sqrt(e.Model*e.Model+c.lasting*e.sensitivity)
	if e.systems < ManySystems {
		return max(modelled, c.normal*e.Robust)
	}
	degrees := e.systems - 1
	return max(modelled, c.student(degrees)*e.Robust*math.Sqrt(e.systems/degrees))
}

// student returns Student's quantile by its Cornish-Fisher series, for 9 degrees
// or more. Each age of a curve needs one, and the exact search is slow.
func (c Confidence) student(degrees float64) float64 {
	x := c.normal * c.normal
	g1 := (x + 1) / 4
	g2 := ((5*x+16)*x + 3) / 96
	g3 := (((3*x+19)*x+17)*x - 15) / 384
	g4 := ((((79*x+776)*x+1482)*x-1920)*x - 945) / 92160
	return c.normal * (1 + (g1+(g2+(g3+g4/degrees)/degrees)/degrees)/degrees)
}
