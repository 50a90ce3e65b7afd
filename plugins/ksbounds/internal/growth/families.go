package growth

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// MaxPower is the largest exponent of a Duane curve. The limit of that family,
// a jump at the last point, gives no forecast, so the search stops short of it.
const MaxPower = 50

// Line has the intercept as its scale and the slope as its shape.
var Line = &Family{
	Basis: func(_ float64, _, g []float64) {
		for i := range g {
			g[i] = 1
		}
	},
	derivative: func(_, _ float64) float64 { return 0 },
	Tilt:       1,
	MaxShape:   func(gap, failures float64) float64 { return 2 * failures / gap },
	Stride:     2, // a convex risk has one valley, which no stride can miss
}

// GoelOkumoto has g = (1 − exp(−bu))/b with shape b.
var GoelOkumoto = &Family{
	Basis: func(b float64, u, g []float64) {
		if b == 0 {
			copy(g, u)
			return
		}
		numeric.Saturate(g, u, b, 1/b)
	},
	byShape: func(b float64, u, g, slopes []float64) {
		mean := 1 / b
		for i, x := range u {
			if z := b * x; z < 1e-4 { // the closed form cancels
				slopes[i] = x * x * (z*(1.0/3-z/8) - 0.5)
			} else {
				slopes[i] = (x-g[i])*mean - x*g[i]
			}
		}
	},
	derivative: func(b, u float64) float64 { return numeric.Exp(-b * u) },
	MaxShape:   saturated,
	Stride:     0.4,
}

// DelayedS has g = (1 − (1 + bu) exp(−bu))/b² with shape b.
var DelayedS = &Family{
	Basis: func(b float64, u, g []float64) {
		for i, t := range u {
			if x := b * t; x < 0.01 { // the closed form cancels
				g[i] = t * t * (1.0/2 - x*(1.0/3-x*(1.0/8-x*(1.0/30-x*(1.0/144-x/840)))))
			} else {
				g[i] = (-numeric.Expm1(-x) - x*numeric.Exp(-x)) / (b * b)
			}
		}
	},
	derivative: func(b, u float64) float64 { return u * numeric.Exp(-b*u) },
	MaxShape:   saturated,
	Stride:     0.25,
}

// saturated returns the rate at which exp(−bu) has vanished by the first point.
func saturated(gap, _ float64) float64 { return 45 / gap }

// MusaOkumoto has g = ln(1 + bu)/ln(1 + b) with shape ln(1 + b): the curve
// flattens so slowly that b itself would overflow long before the limit.
var MusaOkumoto = &Family{
	Basis: func(shape float64, u, g []float64) {
		b := numeric.Expm1(shape)
		for i, x := range u {
			switch {
			case shape == 0 || x == 0:
				g[i] = x
			case shape > 300:
				g[i] = 1 + numeric.Log(x)/shape
			default:
				g[i] = numeric.Log1p(b*x) / shape
			}
		}
	},
	derivative: func(shape, u float64) float64 {
		if shape == 0 {
			return 1
		}
		return 1 / (shape * (u + 1/numeric.Expm1(shape)))
	},
	MaxShape: func(_, _ float64) float64 { return 1e16 },
	Stride:   0.4,
}

// Duane has g = uᵇ with shape b.
var Duane = &Family{
	Basis: func(b float64, u, g []float64) {
		for i, x := range u {
			g[i] = 0
			if x > 0 {
				g[i] = numeric.Exp(b * numeric.Log(x))
			}
		}
	},
	derivative: func(b, u float64) float64 { return b * math.Pow(u, b-1) },
	MaxShape:   func(_, _ float64) float64 { return MaxPower },
	Stride:     0.1,
}
