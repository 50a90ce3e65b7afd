package curves

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/poisson"
)

// The Gumbel distribution of minima has an exponentially growing hazard. The
// coordinates measure that growth, and the hazard at the last failure. Without
// growth the intensity falls exponentially; without hazard it rises so.
func gumbelMinLaw() law {
	return law{
		axes:   []axis{fromZero(6), fromZero(100)},
		starts: likelihood.Grid([]float64{0.3, 0.8}, []float64{0.3, 1, 2}),
		curve: func(theta point, f *poisson.Frame, start float64) poisson.Curve {
			c := newGumbel(theta, f.Spread, f.Last)
			if c.growth == 0 || c.hazard == 0 {
				return exponential{c.growth - c.hazard}
			}
			c.origin = start
			return c
		},
		place: func(theta point, f *poisson.Frame) (location, scale float64) {
			return newGumbel(theta, f.Spread, f.Last).place()
		},
	}
}

// The Gumbel distribution of maxima is that of minima with time reversed.
func gumbelMaxLaw() law {
	l := gumbelMinLaw()
	l.curve = func(theta point, f *poisson.Frame, _ float64) poisson.Curve {
		c := newGumbel(theta, f.Spread, -f.First)
		if c.growth == 0 || c.hazard == 0 {
			return exponential{c.hazard - c.growth}
		}
		c.origin = -f.Last
		return reversed{c}
	}
	l.place = func(theta point, f *poisson.Frame) (location, scale float64) {
		location, scale = newGumbel(theta, f.Spread, -f.First).place()
		return -location, scale
	}
	return l
}

// gumbel is the density with the hazard h(x) = hazard·e^(growth·(x − anchor)),
// divided by hazard and by the chance of surviving to origin.
type gumbel struct{ growth, hazard, anchor, origin float64 }

func newGumbel(theta point, spread, anchor float64) gumbel {
	return gumbel{growth: math.Expm1(theta[0]) / spread, hazard: math.Expm1(theta[1]) / spread, anchor: anchor}
}

func (c gumbel) place() (location, scale float64) {
	return c.anchor + math.Log(c.growth/c.hazard)/c.growth, 1 / c.growth
}

// cumulative returns the integral of the hazard.
func (c gumbel) cumulative(from, to float64) float64 {
	switch {
	case from == to:
		return 0
	case from > to:
		return -c.cumulative(to, from)
	}
	return c.hazard * math.Exp(c.growth*(to-c.anchor)) * decayed(c.growth, to-from)
}

func (c gumbel) LogRate(x float64) float64 {
	return c.growth*(x-c.anchor) - c.cumulative(c.origin, x)
}

func (c gumbel) LogMass(from, to float64) float64 {
	return math.Log(decayed(c.hazard, c.cumulative(from, to)/c.hazard)) - c.cumulative(c.origin, from)
}

type reversed struct{ gumbel gumbel }

func (c reversed) LogRate(x float64) float64        { return c.gumbel.LogRate(-x) }
func (c reversed) LogMass(from, to float64) float64 { return c.gumbel.LogMass(-to, -from) }
