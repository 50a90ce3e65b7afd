package nhpp

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// process draws failures by inversion: m(t) gains a unit exponential variate
// from each failure to the next.
func (m Model) process(params map[string]float64, settings []float64) (sdk.Process, error) {
	p := append(make([]float64, len(m.Params)), settings...)
	for i, param := range m.Params {
		switch p[i] = params[param.Name]; {
		case !param.Signed && !(p[i] > 0):
			return sdk.Process{}, fmt.Errorf("%s must be positive", param.Name)
		case param.Unit == Fraction && p[i] >= 1:
			return sdk.Process{}, fmt.Errorf("%s must be less than 1", param.Name)
		case !param.allows(p[i]):
			return sdk.Process{}, fmt.Errorf("%s must be between %g and %g", param.Name, param.Range.Min, param.Range.Max)
		}
	}
	unit := m.timeScale(p)
	c := m.curve(p, unit)
	if !(c.mean(1) >= 0) {
		return sdk.Process{}, fmt.Errorf("the mean value function is not defined at %v", params)
	}
	if from, to, falls := fall(c.mean, 1); falls {
		from, to = from*unit, to*unit
		return sdk.Process{}, fmt.Errorf("the curve falls between t = %.4g and %.4g; %s", from, to, mustNotFall)
	}
	return sdk.Process{
		Next: func(rng *rand.Rand, _ int, last float64) float64 {
			return max(last, unit*c.reach(c.mean(last/unit)+rng.ExpFloat64(), last/unit))
		},
		Intensity: func(t float64) float64 { return math.Exp(c.LogRate(t/unit)) / unit },
	}, nil
}

// timeScale returns about the time by which one failure, or the detection of a
// given fault, is to be expected. A simulation has no history to take it from.
func (m Model) timeScale(p []float64) float64 {
	scale, most := 1.0, 0.0
	for t := 1e-30; t < 1e30 && most < 1; t *= 2 {
		var progress float64
		if m.Mean != nil {
			progress = m.Mean(t, p)
		} else {
			progress = t * m.Detection(t, p)
		}
		if progress > 1.01*most {
			scale, most = t, progress
		}
	}
	return scale
}

// reach returns when, after from, the curve reaches the target; +Inf if never.
func (c *curve) reach(target, from float64) float64 {
	if target >= c.total() {
		return math.Inf(1)
	}
	for width := max(from/16, 1e-3); from < 1e250; from, width = from+width, 4*width {
		if c.mean(from+width) >= target {
			if u, ok := numeric.Root(func(u float64) float64 { return c.mean(u) - target }, from, from+width, 0); ok {
				return u
			}
			return from
		}
	}
	return math.Inf(1)
}
