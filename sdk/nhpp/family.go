package nhpp

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

// chart maps the coordinates of the search to a model's parameters. Measuring
// each against the history makes the search the same in every unit of time.
type chart struct {
	Model
	end, failures float64
	settings      []float64
	// multiplier is the parameter to which m(t) is proportional, or -1. It has no
	// coordinate and stays at 1.
	multiplier int
	// cancels says that m(t) loses its precision where it is small, as 1 − e^(−bt) does.
	cancels bool
	// levels says that m(t) has a finite limit.
	levels bool
	// all holds every parameter, free those but the multiplier, and axes their coordinates.
	all, free []param
	axes      []likelihood.Axis
	// typical holds unremarkable parameters, at which the curve is examined.
	typical [][]float64
}

// newChart returns a chart with an axis for every parameter.
func newChart(m Model, dimensions []dimension, end, failures float64, settings []float64) chart {
	c := chart{Model: m, end: end, failures: failures, settings: settings, multiplier: -1}
	nominal := make([]float64, len(m.Params))
	for i, p := range m.Params {
		nominal[i] = cmp.Or(p.Start, 1)
	}
	for i, p := range m.Params {
		c.all = append(c.all, c.measured(param{Param: p, dimension: dimensions[i], index: i}, nominal))
	}
	return c.withAxes()
}

// withAxes returns the chart with an axis for each parameter but the multiplier.
func (c chart) withAxes() chart {
	c.free, c.axes = nil, nil
	for i, p := range c.all {
		if i != c.multiplier {
			c.free, c.axes = append(c.free, p), append(c.axes, c.axis(p))
		}
	}
	return c
}

func (c chart) curve(p []float64) *curve {
	curve := c.Model.curve(p, c.end)
	curve.cancels = c.cancels
	return curve
}

func (m Model) family(h sdk.History, settings []float64) poisson.Family {
	c := newChart(m, m.dimensions(settings), h.End, float64(max(h.Failures(), 1)), settings)
	c.typical = c.probes()
	c.multiplier = c.findMultiplier()
	c.cancels, c.levels = c.examine()
	c = c.withAxes()
	family := poisson.Family{
		Clock:    poisson.Steep,
		Axes:     c.axes,
		Starts:   c.scatter(1),
		Guesses:  c.guesses(),
		Climbs:   min(2*len(c.axes)+1, 8),
		Absolute: c.multiplier < 0,
		Singular: c.singular(),
		Curve: func(theta likelihood.Point, f *poisson.Frame) poisson.Curve {
			if curve := c.curve(c.params(theta)); curve.smooth(f.MeanTime) && curve.precise() {
				return curve
			}
			return impossible{}
		},
	}
	for i, p := range c.all {
		param := poisson.Param{Name: p.Name, Value: func(e poisson.Estimate) float64 { return c.params(e.Theta)[i] }}
		if i == c.multiplier {
			param.Value = func(e poisson.Estimate) float64 { return math.Exp(e.LogHeight) }
		} else {
			k := len(family.Stations)
			a := c.axes[k]
			family.Stations = append(family.Stations, c.stations(p, a, h))
			param.Stopped = func(e poisson.Estimate) bool { return atClosedEnd(a, e.Theta[k]) }
			if p.Signed {
				param.Sign = poisson.Signed
			}
		}
		family.Params = append(family.Params, param)
	}
	return family
}

// atClosedEnd allows for a curve that vanishes at an end, where rounding stops the search just short.
func atClosedEnd(a likelihood.Axis, x float64) bool {
	margin := 1e-4 * min(a.High-a.Low, 1)
	return a.LowClosed && x < a.Low+margin || a.HighClosed && x > a.High-margin
}

// axis returns a parameter's span, with the ends that its Range and Start call for.
func (c chart) axis(p param) likelihood.Axis {
	// The room that is left beyond a value given, on a side that has no bound.
	const room = 6
	a := c.span(p)
	if p.Start != 0 {
		start := p.coordinate(p.Start)
		a.Low, a.High = min(a.Low, start-room), max(a.High, start+room)
	}
	a.LowClosed, a.HighClosed = p.bounded()
	if a.LowClosed {
		a.Low = p.coordinate(p.Range.Min)
		a.High = max(a.High, a.Low+room)
	}
	if a.HighClosed {
		a.High = p.coordinate(p.Range.Max)
		if !a.LowClosed {
			a.Low = min(a.Low, a.High-room)
		}
	}
	// An end that is excluded is stood in for by a value just inside it.
	inset := 1e-9 * min(a.High-a.Low, 1)
	if a.LowClosed && p.Range.MinExcluded {
		a.Low += inset
	}
	if a.HighClosed && p.Range.MaxExcluded {
		a.High -= inset
	}
	return a
}

// span covers the values that a history can tell apart. A process far slower than
// the history is near its limit, and only a precise formula is followed further.
func (c chart) span(p param) likelihood.Axis {
	slow, fast := 11.0, 20.0
	if c.multiplier < 0 {
		slow += math.Log(c.failures) // a pure number may be a change per failure
	}
	if p.unknown {
		const highestPower = 3
		reach := slow + highestPower*math.Abs(math.Log(c.end))
		return likelihood.Axis{Low: -reach, High: reach}
	}
	if p.Signed || p.time.zero() && p.faults != 1 {
		return likelihood.Axis{Low: -slow, High: slow}
	}
	if c.levels && !c.cancels {
		slow = 200
	}
	if isDuration := p.time.constant+floats.Sum(p.time.slopes) > 0; isDuration {
		return likelihood.Axis{Low: -fast, High: slow}
	}
	return likelihood.Axis{Low: -slow, High: fast}
}

// params returns the parameters at a point, followed by the settings.
func (c *chart) params(theta likelihood.Point) []float64 {
	values := make([]float64, len(c.Params)+len(c.settings))
	copy(values[len(c.Params):], c.settings)
	if c.multiplier >= 0 {
		values[c.multiplier] = 1
	}
	for axis := range c.free {
		p := &c.free[axis]
		values[p.index] = p.value(theta[axis])
	}
	// Some are measured in a unit that those just found decide.
	for axis := range c.free {
		if c.free[axis].varies() {
			p := c.measured(c.free[axis], values)
			values[p.index] = p.value(theta[axis])
		}
	}
	return values
}
