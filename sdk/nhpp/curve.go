package nhpp

import "math"

// halfStep is the relative reach of the difference that stands in for an
// intensity. It balances truncation against rounding in a naive formula.
const halfStep = 5e-4

// tiny is where underflow begins to eat a number's precision.
const tiny = 1e-300

// curve is a model with known parameters, in time scaled by some unit. It guards
// the search against what a formula does in floating point.
type curve struct {
	formula func(u float64) float64
	slope   func(u float64) float64 // nil if unknown
	origin  float64                 // m(0), which is taken off
	ceiling float64                 // m(∞); NaN until needed
	// cancels says that small values of the formula may be differences of large ones.
	cancels bool
	// last is the latest value of mean. An interval starts where the one before ended.
	last struct{ u, mean float64 }
}

func (m Model) curve(p []float64, unit float64) *curve {
	c := &curve{ceiling: math.NaN()}
	if m.Mean == nil {
		e := newEquation(
			func(u float64) float64 { return m.Content(u*unit, p) },
			func(u float64) float64 { return m.Detection(u*unit, p) * unit })
		c.formula, c.slope = e.mean, e.intensity
		return c
	}
	c.formula = func(u float64) float64 {
		value := m.Mean(u*unit, p)
		if value == 0 && u > 1 && m.Mean(unit, p) > 0 {
			return math.NaN() // a denominator has overflowed before its numerator
		}
		return value
	}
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
	if u == c.last.u {
		return c.last.mean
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
	c.last.u, c.last.mean = u, m-c.origin
	return c.last.mean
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

// smooth reports whether m rises at u with a slope that is not rounding noise, as
// it is where a formula underflows or cancels.
func (c *curve) smooth(u float64) bool {
	const step = 1e-6
	before, at, after := c.formula(u*(1-step)), c.formula(u), c.formula(u*(1+step))
	return math.Abs(after-2*at+before) < 0.01*(after-before)
}

// impossible stands in for a curve that cannot be computed.
type impossible struct{}

func (impossible) LogRate(float64) float64      { return math.NaN() }
func (impossible) LogMass(_, _ float64) float64 { return math.NaN() }

// rounding returns the most that rounding can have changed a value m of the curve.
func (c *curve) rounding(m float64) float64 {
	if c.cancels && c.total() < math.Inf(1) {
		m = c.total()
	}
	return 0x1p-51*m + tiny
}

// precise reports whether rounding is too small to bend the curve over the history.
func (c *curve) precise() bool {
	m := c.mean(1)
	return c.rounding(m) < 1e-5*m
}

// gain returns m(to) − m(from). Within the history it errs downwards by as much as
// rounding can have added, or a search would seek out lucky rounding errors.
func (c *curve) gain(from, to float64) float64 {
	if math.IsInf(to, 1) {
		return max(c.total()-c.mean(from), 0)
	}
	before, m := c.mean(from), c.mean(to)
	if whole := from == 0 && to >= 1; from < 1 && !whole {
		m -= c.rounding(m)
	}
	return max(m-before, 0)
}

func (c *curve) LogMass(from, to float64) float64 { return math.Log(c.gain(from, to)) }

func (c *curve) LogRate(u float64) float64 {
	var rate float64
	switch {
	case c.slope != nil:
		rate = c.slope(u)
	case u == 0:
		const first = 1e-8
		rate = c.gain(0, first) / first
	default:
		difference := func(half float64) float64 { return c.gain(u*(1-half), u*(1+half)) / (2 * half * u) }
		if rate = difference(halfStep); u < 1e-3 {
			// So early, noise can pass for a slope. It shows when the step is changed.
			wide := difference(2.7 * halfStep)
			rate = min(rate, wide) - 2*math.Abs(wide-rate)
		}
		if u <= 1 && u*(1+halfStep) > 1 {
			// The likelihood does not pay for a rise after the end, so none may count in its favour.
			rate = min(rate, c.slopeBefore(u))
		}
		if u < 1e-6 {
			// A global search can find where both steps are lucky. One this wide has little
			// noise, and falls short of no power law's slope by more than the margin.
			rate = min(rate, 1.0002*difference(100*halfStep))
		}
	}
	if !(rate > tiny) {
		return math.Inf(-1)
	}
	return math.Log(rate)
}

// slopeBefore is the backward difference of second order.
func (c *curve) slopeBefore(u float64) float64 {
	step := halfStep * u
	return (3*c.gain(u-step, u) - c.gain(u-2*step, u-step)) / (2 * step)
}
