package curves

import (
	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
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
		direct:   fewTimes,
		log:      func(h *history) func(point) float64 { return gumbelLog(h, h.Last, h.start) },
		ofCounts: func(t tally) func(point) float64 { return gumbelCounts(t, t.Last, t.start) },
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
	l.log = func(h *history) func(point) float64 { return gumbelLog(h.reversed(), -h.First, -h.Last) }
	l.ofCounts = func(t tally) func(point) float64 { return gumbelCounts(t.reversed(), -t.First, -t.Last) }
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
	return gumbel{growth: numeric.Expm1(theta[0]) / spread, hazard: numeric.Expm1(theta[1]) / spread, anchor: anchor}
}

func (c gumbel) place() (location, scale float64) {
	return c.anchor + numeric.Log(c.growth/c.hazard)/c.growth, 1 / c.growth
}

// cumulative returns the integral of the hazard.
func (c gumbel) cumulative(from, to float64) float64 {
	switch {
	case from == to:
		return 0
	case from > to:
		return -c.cumulative(to, from)
	}
	return c.hazard * numeric.Exp(c.growth*(to-c.anchor)) * decayed(c.growth, to-from)
}

func (c gumbel) LogRate(x float64) float64 {
	return c.growth*(x-c.anchor) - c.cumulative(c.origin, x)
}

func (c gumbel) LogMass(from, to float64) float64 {
	return numeric.Log(decayed(c.hazard, c.cumulative(from, to)/c.hazard)) - c.cumulative(c.origin, from)
}

// gumbelLog returns the likelihood of the failures' places. Only the sum of their
// cumulative hazards takes any work, and that is proportional to the hazard.
func gumbelLog(h *history, anchor, origin float64) func(point) float64 {
	exposure := likelihood.Remember(func(theta point) float64 {
		unit := gumbel{growth: numeric.Expm1(theta[0]) / h.Spread, hazard: 1, anchor: anchor}
		lead := unit.growth * (anchor - origin)
		if lead > 600 { // the hazard at the origin is as good as 0
			return h.Sum(func(x float64) float64 { return numeric.Exp(unit.growth * (x - anchor)) }) / unit.growth
		}
		return h.Sum(func(x float64) float64 { return numeric.Expm1(unit.growth * (x - origin)) }) * numeric.Exp(-lead) / unit.growth
	}, 1)
	return func(theta point) float64 {
		c := newGumbel(theta, h.Spread, anchor)
		if c.growth == 0 || c.hazard == 0 {
			return exponential{c.growth - c.hazard}.log(h)
		}
		c.origin = origin
		return h.Total*(c.growth*(h.Centre-anchor)-c.LogMass(h.start, h.end)) - c.hazard*exposure(theta)
	}
}

type reversed struct{ gumbel gumbel }

func (c reversed) LogRate(x float64) float64        { return c.gumbel.LogRate(-x) }
func (c reversed) LogMass(from, to float64) float64 { return c.gumbel.LogMass(-to, -from) }
