// Package fuzzy is Cai's possibilistic growth model. Gap i has the membership
// exp(−((x − aᵢ)/w)²) around the centre aᵢ = (A + Bi)^(−α) + C. The likelihood is
// the least membership, so the best centres minimise the largest miss.
package fuzzy

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// Curve is aᵢ = Floor + Height·(|Pole − i|/Distance)^(−Alpha). Gaps grow if the
// pole lies ahead of the record and shrink if it lies behind; Distance runs from
// the pole to the nearer end of the record.
type Curve struct {
	Floor, Height         float64
	Pole, Distance, Alpha float64
}

// Grows reports whether the gaps get longer.
func (c Curve) Grows() bool { return c.Pole > 1 }

func (c Curve) logShape(i float64) float64 {
	return -c.Alpha * numeric.Log(math.Abs(c.Pole-i)/c.Distance)
}

// Centre returns aᵢ, from i = 1. From the pole on no failure is left: it is +Inf.
func (c Curve) Centre(i int) float64 {
	switch {
	case c.Height == 0:
		return c.Floor
	case c.Grows() && float64(i) >= c.Pole:
		return math.Inf(1)
	}
	return c.Floor + c.Height*numeric.Exp(c.logShape(float64(i)))
}

// Coefficients returns Cai's A and B, which exist if Height is positive.
func (c Curve) Coefficients() (a, b float64) {
	b = math.Pow(c.Height, -1/c.Alpha) / c.Distance
	if c.Grows() {
		b = -b
	}
	return -b * c.Pole, b
}

// Reliability returns R(t), the possibility that a gap lasts at least t.
func Reliability(t, centre, width float64) float64 {
	excess := max(0, t-centre) / width
	return numeric.Exp(-excess * excess)
}
