package nhpp

import (
	"math"
	"math/rand/v2"
	"slices"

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
}

func (m Model) family(h sdk.History) poisson.Family {
	c := chart{Model: m, end: h.End, failures: float64(max(h.Failures(), 1)), multiplier: -1}
	c.multiplier = c.findMultiplier()
	family := poisson.Family{
		Clock:    poisson.Steep,
		Absolute: c.multiplier < 0,
		Singular: c.singular(),
		Curve:    func(theta likelihood.Point, _ *poisson.Frame) poisson.Curve { return c.curve(c.params(theta)) },
	}
	for i, p := range m.Params {
		param := poisson.Param{Name: p.Name, Value: func(e poisson.Estimate) float64 { return c.params(e.Theta)[i] }}
		if i == c.multiplier {
			param.Value = func(e poisson.Estimate) float64 { return math.Exp(e.LogHeight) }
		} else {
			family.Axes = append(family.Axes, p.axis())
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
// the history is at its limit, but one far faster is not.
func (p Param) axis() likelihood.Axis {
	const slow, fast = 11, 20
	switch {
	case p.Signed || p.Unit == Number || p.Unit == Fraction:
		return likelihood.Axis{Low: -slow, High: slow}
	case p.Unit == Duration:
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

// probes yields some unremarkable parameters at which m(t) is positive.
func (c chart) probes(yield func([]float64) bool) {
	found := 0
	for _, theta := range starts(len(c.Params))[1:] {
		for i := range theta {
			theta[i] /= 2
		}
		p := c.params(theta)
		if m := c.curve(p).mean(1); m > 0 && m < math.Inf(1) {
			if found++; found > 4 || !yield(p) {
				return
			}
		}
	}
}

func (c chart) findMultiplier() int {
	for i, param := range c.Params {
		proportional := false
		for p := range c.probes {
			scaled := slices.Clone(p)
			scaled[i] *= 4
			before, after := c.curve(p), c.curve(scaled)
			agrees := func(u float64) bool { return math.Abs(after.mean(u)-4*before.mean(u)) <= 1e-9*after.mean(u) }
			if proportional = agrees(0.3) && agrees(1); !proportional {
				break
			}
		}
		if proportional && param.Unit != Fraction {
			return i
		}
	}
	return -1
}

// singular reports whether m(t) leaves the origin other than in a straight line.
func (c chart) singular() bool {
	for p := range c.probes {
		curve := c.curve(p)
		if bend := curve.LogRate(1e-5) - curve.LogRate(0); !(math.Abs(bend) < 0.05) {
			return true
		}
	}
	return false
}
