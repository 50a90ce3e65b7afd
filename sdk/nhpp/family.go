package nhpp

import (
	"math"
	"math/rand/v2"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

// chart maps the coordinates of the search to a model's parameters. Measuring
// each against the history makes the search the same in every unit of time.
type chart struct {
	Model
	end, failures float64
	// multiplier is the parameter to which m(t) is proportional, or -1. It has no
	// coordinate and stays at 1.
	multiplier int
	// cancels says that m(t) loses its precision where it is small, as 1 − e^(−bt) does.
	cancels bool
	// levels says that m(t) has a finite limit.
	levels bool
}

func (c chart) curve(p []float64) *curve {
	curve := c.Model.curve(p, c.end)
	curve.cancels = c.cancels
	return curve
}

func (m Model) family(h sdk.History) poisson.Family {
	c := chart{Model: m, end: h.End, failures: float64(max(h.Failures(), 1)), multiplier: -1}
	c.multiplier = c.findMultiplier()
	c.cancels, c.levels = c.examine()
	family := poisson.Family{
		Clock:    poisson.Steep,
		Absolute: c.multiplier < 0,
		Singular: c.singular(),
		Curve: func(theta likelihood.Point, f *poisson.Frame) poisson.Curve {
			if curve := c.curve(c.params(theta)); curve.smooth(f.MeanTime) {
				return curve
			}
			return impossible{}
		},
	}
	for i, p := range m.Params {
		param := poisson.Param{Name: p.Name, Value: func(e poisson.Estimate) float64 { return c.params(e.Theta)[i] }}
		if i == c.multiplier {
			param.Value = func(e poisson.Estimate) float64 { return math.Exp(e.LogHeight) }
		} else {
			family.Axes = append(family.Axes, c.axis(p))
			if p.Signed {
				param.Sign = poisson.Signed
			}
		}
		family.Params = append(family.Params, param)
	}
	family.Starts, family.Climbs = starts(len(family.Axes)), min(2*len(family.Axes)+1, 8)
	return family
}

// axis spans the values that a history can tell apart. A process far slower than
// the history is near its limit, and only a precise formula is followed further.
func (c chart) axis(p Param) likelihood.Axis {
	slow, fast := 11.0, 20.0
	if c.multiplier < 0 {
		slow += math.Log(c.failures) // a pure number may be a change per failure
	}
	if p.Signed || p.Unit == Number || p.Unit == Fraction {
		return likelihood.Axis{Low: -slow, High: slow}
	}
	if c.levels && !c.cancels {
		slow = 200
	}
	if p.Unit == Duration {
		return likelihood.Axis{Low: -fast, High: slow}
	}
	return likelihood.Axis{Low: -slow, High: fast}
}

// starts scatters points around the origin, always in the same way.
func starts(axes int) []likelihood.Point {
	rng := rand.New(rand.NewPCG(1, 1))
	points := make([]likelihood.Point, 1+30*axes)
	for i := 1; i < len(points); i++ {
		for j := range axes {
			points[i][j] = rng.NormFloat64() * float64(1+i%3)
		}
	}
	return points
}

func (c chart) params(theta likelihood.Point) []float64 {
	values, axis := make([]float64, len(c.Params)), 0
	for i, p := range c.Params {
		if values[i] = 1; i != c.multiplier {
			values[i] = c.value(p, theta[axis])
			axis++
		}
	}
	return values
}

func (c chart) value(p Param, coordinate float64) float64 {
	size := math.Exp(coordinate)
	if p.Signed {
		size = math.Sinh(coordinate)
	}
	switch p.Unit {
	case Faults:
		return size * c.failures
	case Rate:
		return size / c.end
	case Duration:
		return size * c.end
	case Fraction:
		return size / (1 + size)
	}
	return size
}
