package nhpp

import (
	"math"
	"slices"
)

// dimension says how a parameter changes with the units of time and of failures.
// Where every time is k times as large and every count n times, the same curve has
// the parameter p·k^time·n^faults + shift·ln k.
type dimension struct {
	// In b·t^c the time of b is −c. In Φ((ln t − μ)/σ) the shift of μ is 1.
	time, shift linear
	faults      float64
	// logTime is the power of k that multiplies ln p instead. In b^t it is −1.
	logTime linear
	// unknown says that no such rule was found, so the parameter may be of any size.
	unknown bool
}

// linear is a constant plus a multiple of each parameter. The slopes are nil if all are 0.
type linear struct {
	constant float64
	slopes   []float64
}

func (l linear) at(p []float64) float64 {
	sum := l.constant
	for i, slope := range l.slopes {
		sum += slope * p[i]
	}
	return sum
}

func (l linear) zero() bool { return l.constant == 0 && l.slopes == nil }

// dimension returns the dimension that a unit declares.
func (u Unit) dimension() dimension {
	switch u {
	case Faults:
		return dimension{faults: 1}
	case Rate:
		return dimension{time: linear{constant: -1}}
	case Duration:
		return dimension{time: linear{constant: 1}}
	}
	return dimension{}
}

// timeless reports whether the unit of time has no effect on the parameter.
func (d *dimension) timeless() bool { return !d.unknown && len(d.rules()) == 0 }

// rules returns the ways in which the parameter does change with the unit of time.
func (d *dimension) rules() []linear {
	return slices.DeleteFunc([]linear{d.time, d.shift, d.logTime}, linear.zero)
}

// varies reports whether the dimension depends on the values of other parameters.
func (d *dimension) varies() bool {
	return d.time.slopes != nil || d.shift.slopes != nil || d.logTime.slopes != nil
}

// mayBeMoment reports whether the parameter could be a time within the history.
func (d *dimension) mayBeMoment() bool {
	return d.unknown || d.time.constant == 1 && d.faults == 0 && !d.varies()
}

// dimensions returns the declared dimension of each parameter that has one, and
// works out the others.
func (m Model) dimensions(settings []float64) []dimension {
	dimensions := make([]dimension, len(m.Params))
	for i, p := range m.Params {
		dimensions[i] = p.Unit.dimension()
	}
	if !slices.ContainsFunc(m.Params, func(p Param) bool { return p.Unit == Number }) {
		return dimensions
	}
	found := m.sensitivities(newChart(m, dimensions, 1, 1, settings)).dimensions(m.Params)
	for i, p := range m.Params {
		if p.Unit != Number {
			continue
		}
		dimensions[i] = found[i]
		if !found[i].keepsRange(p) {
			dimensions[i] = dimension{unknown: true}
		}
	}
	return dimensions
}

// keepsRange reports whether the ends of a parameter's range have fixed coordinates,
// as the ends of an axis must. The logarithm of 1 is 0 in any unit.
func (d *dimension) keepsRange(p Param) bool {
	fixed := func(end float64) bool { return !d.varies() || !d.logTime.zero() && end == 1 }
	below, above := p.bounded()
	return (!below || fixed(p.Range.Min)) && (!above || fixed(p.Range.Max))
}

// param is a parameter that is measured against a history.
type param struct {
	Param
	dimension
	// index is its place in Model.Params.
	index int
	// unit and origin are the size and the place that the history suggests, if they
	// depend on no other parameter.
	unit, origin float64
}

// measured returns p with the unit and origin that go with the other parameters' values.
func (c chart) measured(p param, values []float64) param {
	p.unit = math.Pow(c.end, p.time.at(values)+p.logTime.at(values)) * math.Pow(c.failures, p.faults)
	p.origin = p.shift.at(values) * math.Log(c.end)
	if p.unknown && p.Signed {
		p.unit = min(c.end, 1/c.end) // the axis is coarse below its unit
	}
	return p
}

func (p *param) value(coordinate float64) float64 {
	var value float64
	switch {
	case p.Signed:
		value = p.origin + math.Sinh(coordinate)*p.unit
	case !p.logTime.zero():
		value = math.Exp(math.Sinh(coordinate) * p.unit)
	case p.Unit == Fraction:
		value = 1 / (1 + math.Exp(-coordinate))
	default:
		value = math.Exp(coordinate) * p.unit
	}
	if p.Range != nil { // rounding must not take it outside
		return min(max(value, p.Range.Min), p.Range.Max)
	}
	return value
}

// coordinate is the inverse of value.
func (p *param) coordinate(value float64) float64 {
	switch {
	case p.Signed:
		return math.Asinh((value - p.origin) / p.unit)
	case !p.logTime.zero():
		return math.Asinh(math.Log(value) / p.unit)
	case p.Unit == Fraction:
		return math.Log(value / (1 - value))
	}
	return math.Log(value / p.unit)
}

// guessed returns the coordinate of the value that would be at x, were a parameter
// of unknown dimension measured in the given unit.
func (p *param) guessed(x, unit float64) float64 {
	guess := param{Param: Param{Signed: p.Signed}, unit: unit}
	return p.coordinate(guess.value(x))
}

// guessedUnits are those of a pure number, a rate and a duration.
func (c chart) guessedUnits() [3]float64 { return [3]float64{1, 1 / c.end, c.end} }
