package nhpp

import "math"

// curve is a model with known parameters, in time scaled by some unit. It guards
// the search against what a formula does in floating point.
type curve struct {
	formula func(u float64) float64
	slope   func(u float64) float64 // nil if unknown
	origin  float64                 // m(0), which is taken off
	ceiling float64                 // m(∞); NaN until needed
	// cancels says that small values of the formula may be differences of large ones.
	cancels bool
}

func (c chart) curve(p []float64) *curve { return c.Model.curve(p, c.end) }

func (m Model) curve(p []float64, unit float64) *curve {
	c := &curve{ceiling: math.NaN()}
	if m.Mean == nil {
		e := newEquation(
			func(u float64) float64 { return m.Content(u*unit, p) },
			func(u float64) float64 { return m.Detection(u*unit, p) * unit })
		c.formula, c.slope = e.mean, e.intensity
		return c
	}
	c.formula, c.cancels = func(u float64) float64 { return m.Mean(u*unit, p) }, true
	if m.Intensity != nil {
		c.slope = func(u float64) float64 { return m.Intensity(u*unit, p) * unit }
	}
	if origin := c.formula(0); !math.IsNaN(origin) {
		c.origin = origin
	}
	return c
}

// mean returns m(u). Where the formula breaks down after the history, as ∞/∞
// does, the curve stays at its last value.
func (c *curve) mean(u float64) float64 {
	if u == 0 {
		return 0
	}
	m := c.formula(u)
	if math.IsNaN(m) && u > 1 {
		for good, bad := 1.0, u; bad > good*(1+1e-9); {
			middle := math.Sqrt(good) * math.Sqrt(bad)
			if value := c.formula(middle); math.IsNaN(value) {
				bad = middle
			} else {
				good, m = middle, value
			}
		}
	}
	return m - c.origin
}

// total returns m(∞), or +Inf if the curve does not level off.
func (c *curve) total() float64 {
	if !math.IsNaN(c.ceiling) {
		return c.ceiling
	}
	before, last := 0.0, c.formula(1)
	for u := 4.0; u < 1e80 && last != before; u *= u {
		m := c.formula(u)
		if math.IsNaN(m) {
			before, last = c.formula(math.Sqrt(u)), c.mean(u)+c.origin
			break
		}
		before, last = last, m
	}
	if c.ceiling = last - c.origin; !(math.Abs(last-before) <= 1e-4*c.ceiling) {
		c.ceiling = math.Inf(1)
	}
	return c.ceiling
}

// gain returns m(to) − m(from), less the most that rounding can have added to
// it within the history. A search would otherwise seek out lucky rounding errors.
func (c *curve) gain(from, to float64) float64 {
	if math.IsInf(to, 1) {
		return max(c.total()-c.mean(from), 0)
	}
	gain := c.mean(to) - c.mean(from)
	if c.cancels && from < 1 && c.total() < math.Inf(1) {
		gain -= 0x1p-51 * c.total()
	}
	return max(gain, 0)
}

func (c *curve) LogMass(from, to float64) float64 {
	gain := c.gain(from, to)
	if from == 0 && to == 1 && gain > 0 && c.cancels && c.total() < math.Inf(1) {
		gain += 0x1p-50 * c.total() // this one divides the likelihood, so it errs upwards
	}
	return math.Log(gain)
}

func (c *curve) LogRate(u float64) float64 {
	rate := 0.0
	switch {
	case c.slope != nil:
		rate = c.slope(u)
	case u == 0:
		const first = 1e-8
		rate = c.gain(0, first) / first
	default:
		const half = 5e-4 // balances truncation against rounding in a naive formula
		rate = c.gain(u*(1-half), u*(1+half)) / (2 * half * u)
	}
	if !(rate > 0) {
		return math.Inf(-1)
	}
	return math.Log(rate)
}
