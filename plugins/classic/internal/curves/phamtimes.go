package curves

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// phamDirect is the family's Direct.
const phamDirect = 64

// phamTimes is the likelihood of the failures' places. A search mostly moves one
// coordinate at a time, so it keeps what follows from the others.
type phamTimes struct {
	*history
	// curve is the one at theta. Its logarithms are not kept up to date.
	curve pham
	theta point
	// decays holds those at the failures, and atEnd that at the end.
	decays []decay
	atEnd  decay
	// plain says that the failures are few, and that each has a weight of 1.
	plain bool
}

func phamLog(h *history) func(point) float64 {
	p := &phamTimes{history: h, decays: make([]decay, len(h.X)), plain: len(h.X) <= phamDirect}
	p.theta = point{math.NaN(), math.NaN(), math.NaN()}
	for _, weight := range h.Weights {
		p.plain = p.plain && weight == 1
	}
	return p.log
}

func (p *phamTimes) log(theta point) float64 {
	p.moveTo(&theta)
	c := &p.curve
	tame := c.rate < 600 && c.lag < 1e260
	if !tame {
		steep := newPham(theta, p.Frame)
		return p.Sum(steep.LogRate) - p.Total*steep.LogMass(0, 1)
	}
	perMass := (c.learnt + c.lag*p.atEnd.left) / c.numerator(p.atEnd)
	product, terms := 1.0, p.terms[:len(p.decays)]
	for i, d := range p.decays {
		lag := c.lag * d.left
		inverse := 1 / (c.learnt + lag)
		term := c.rise(d, lag*inverse) * (inverse * perMass)
		terms[i] = term
		product *= term
	}
	// So few densities cannot have come back to this range from an underflow.
	if p.plain && product > 1e-100 && product < 1e100 {
		return numeric.Log(product)
	}
	return numeric.SumLogs(p.Weights, terms)
}

func (p *phamTimes) moveTo(theta *point) {
	c := &p.curve
	newRate := theta[0] != p.theta[0]
	if newRate {
		c.rate = numeric.Expm1(theta[0]) / p.MeanTime
		for i, u := range p.X {
			p.decays[i] = decayAt(c.rate, u)
		}
		p.atEnd = decayAt(c.rate, 1)
	}
	if theta[1] != p.theta[1] {
		c.old, c.added = phamSources(theta[1], p.Frame)
	}
	if newRate || theta[2] != p.theta[2] {
		c.learnt, c.lag = phamLag(theta[2], c.rate*p.Last)
	}
	p.theta = *theta
}

// phamLag returns the learnt and the lag of newPham, without going through logarithms.
func phamLag(theta, width float64) (learnt, lag float64) {
	switch {
	case theta == 1:
		return 0, 1
	case width == 0:
		return 1, theta / (1 - theta)
	}
	return 1, numeric.Expm1(width*theta) / -numeric.Expm1(-width*(1-theta))
}
