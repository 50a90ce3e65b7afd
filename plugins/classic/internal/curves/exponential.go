// Package curves holds the classic NHPP models in the form that is best for
// fitting: as logarithms of intensities and their integrals, with coordinates in
// which each limiting curve is a face of a box and is approached smoothly.
package curves

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
)

type (
	point = likelihood.Point
	axis  = likelihood.Axis
)

// exponential is the intensity e^(slope·x). On a logarithmic clock it is a power law.
type exponential struct{ slope float64 }

func (c exponential) LogRate(x float64) float64 { return c.slope * x }

func (c exponential) LogMass(from, to float64) float64 {
	switch {
	case c.slope > 0:
		return c.slope*to + numeric.Log(decayed(c.slope, to-from))
	case c.slope < 0:
		return c.slope*from + numeric.Log(decayed(-c.slope, to-from))
	}
	return numeric.Log(to - from)
}

// log is the likelihood of the failures' places, which depends only on their mean.
func (c exponential) log(h *history) float64 {
	return h.Total * (c.LogRate(h.Centre) - c.LogMass(h.start, h.end))
}

// exponentials completes a family whose every curve is an exponential.
func exponentials(family poisson.Family, slope func(theta float64, f *poisson.Frame) float64) poisson.Family {
	family.Curve = func(theta point, f *poisson.Frame) poisson.Curve { return exponential{slope(theta[0], f)} }
	family.Direct, family.OfTimes = sufficient, times(family.Clock, func(h *history) func(point) float64 {
		return func(theta point) float64 { return exponential{slope(theta[0], h.Frame)}.log(h) }
	})
	return family
}

// decayed returns the integral of e^(−rate·s) from 0 to length.
func decayed(rate, length float64) float64 {
	if rate == 0 {
		return length
	}
	if rate*length > 40 { // the exponential is lost beside 1
		return 1 / rate
	}
	return -numeric.Expm1(-rate*length) / rate
}

// The limiting curves that several models share.
const (
	constantRate = "no growth is seen, so the best fit is a constant failure rate"
	powerLaw     = "the total of faults is unbounded, so the best fit is the power law of duane"
	fallingRate  = "the best fit is the exponentially falling rate of goel-okumoto"
	risingRate   = "the total of faults is unbounded, so the best fit is the exponentially rising rate of log-linear"
)

// exponentialLimit names the curve if it has turned into an exponential.
func exponentialLimit(e poisson.Estimate) string {
	c, ok := e.Curve.(exponential)
	switch {
	case !ok:
		return ""
	case e.Clock == poisson.Logarithmic:
		return powerLaw
	case c.slope < -1e-7:
		return fallingRate
	case c.slope > 1e-7:
		return risingRate
	}
	return constantRate
}

func noLimit(poisson.Estimate) string { return "" }

// total is the parameter a of a model a·F(t).
var total = poisson.Param{Name: "a", Value: poisson.Estimate.Total}

// fromZero is the axis of ln(1 + v), for a v whose value 0 is a limiting curve.
func fromZero(high float64) axis { return axis{High: high, LowClosed: true} }

func slope(e poisson.Estimate) float64 { return e.Curve.(exponential).slope }

// GoelOkumoto is m = a(1 − e^(−bt)).
func GoelOkumoto() poisson.Family {
	return falling(func(e poisson.Estimate) float64 { return -slope(e) / e.End })
}

// YamadaOhbaOsaki is m = a(1 − (1 − b)^t).
func YamadaOhbaOsaki() poisson.Family {
	return falling(func(e poisson.Estimate) float64 { return -numeric.Expm1(slope(e) / e.End) })
}

func falling(b func(poisson.Estimate) float64) poisson.Family {
	return exponentials(poisson.Family{
		Axes:   []axis{fromZero(8)},
		Starts: []point{{0.5}},
		Params: []poisson.Param{total, {Name: "b", Value: b}},
		Limit:  atZero(constantRate),
	}, func(theta float64, f *poisson.Frame) float64 { return -numeric.Expm1(theta) / f.MeanTime })
}

// atZero is the Limit of a family whose one coordinate has a limiting curve at 0.
func atZero(reason string) func(poisson.Estimate) string {
	return func(e poisson.Estimate) string {
		if e.Theta[0] == 0 {
			return reason
		}
		return ""
	}
}

// LogLinear has the intensity e^(a + bt).
func LogLinear() poisson.Family {
	return exponentials(poisson.Family{
		Axes:   []axis{{Low: -8, High: 8}},
		Starts: []point{{0}},
		Params: []poisson.Param{
			{Name: "a", Sign: poisson.Signed, Value: func(e poisson.Estimate) float64 { return e.LogIntensity(0) }},
			{Name: "b", Sign: poisson.Signed, Value: func(e poisson.Estimate) float64 { return slope(e) / e.End }},
		},
		Limit: noLimit,
	}, func(theta float64, f *poisson.Frame) float64 { return math.Sinh(theta) / min(f.MeanTime, 1-f.MeanTime) })
}

// Duane is m = a·t^b. For times the start, b = n / Σ ln(T/tᵢ), is the estimate.
func Duane() poisson.Family {
	return exponentials(poisson.Family{
		Clock:  poisson.Logarithmic,
		Axes:   []axis{{Low: -12, High: 8}},
		Starts: []point{{0}},
		Params: []poisson.Param{
			{Name: "a", Value: func(e poisson.Estimate) float64 { return e.Failures(0, 1/e.End) }},
			{Name: "b", Value: slope},
		},
		Limit: noLimit,
	}, func(theta float64, f *poisson.Frame) float64 { return -numeric.Exp(theta) / f.Centre })
}
