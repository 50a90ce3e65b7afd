package curves

import (
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
)

// law is a location-scale distribution. On a linear clock it gives a truncated
// model, and on a logarithmic one a model such as the log-normal. Its tails are
// exponentials, which are the limiting curves of both.
type law struct {
	axes   []axis
	starts []point
	// curve takes the clock's reading at time 0.
	curve func(theta point, f *poisson.Frame, start float64) poisson.Curve
	// log is the likelihood of the failures' places, and direct the family's Direct.
	log    func(h *history) func(theta point) float64
	direct int
	// ofCounts, if set, is the same likelihood for counts.
	ofCounts func(t tally) func(theta point) float64
	// place returns the location and scale on the clock.
	place func(theta point, f *poisson.Frame) (location, scale float64)
}

func (l law) family(clock poisson.Clock, params ...poisson.Param) poisson.Family {
	start, end := span(clock)
	family := poisson.Family{
		Clock: clock, Axes: l.axes, Starts: l.starts,
		Curve:   func(theta point, f *poisson.Frame) poisson.Curve { return l.curve(theta, f, start) },
		OfTimes: times(clock, l.log), Direct: l.direct,
		Params: append([]poisson.Param{total}, params...),
		Limit:  exponentialLimit,
	}
	if l.ofCounts != nil {
		family.OfCounts = func(c poisson.Counts, f *poisson.Frame) func(point) float64 {
			return l.ofCounts(tally{c, f, start, end})
		}
	}
	return family
}

// param returns a parameter that depends on location, scale and the unit of time.
func (l law) param(name string, sign poisson.Sign, value func(location, scale, end float64) float64) poisson.Param {
	return poisson.Param{Name: name, Sign: sign, Value: func(e poisson.Estimate) float64 {
		location, scale := l.place(e.Theta, e.Frame)
		return value(location, scale, e.End)
	}}
}

func (l law) truncated() poisson.Family {
	return l.family(poisson.Linear,
		l.param("location", poisson.Signed, func(location, _, end float64) float64 { return location * end }),
		l.param("scale", poisson.Positive, func(_, scale, end float64) float64 { return scale * end }))
}

func (l law) logarithmic() poisson.Family {
	return l.family(poisson.Logarithmic,
		l.param("shape", poisson.Positive, func(_, scale, _ float64) float64 { return 1 / scale }),
		l.param("scale", poisson.Positive, func(location, _, end float64) float64 { return numeric.Exp(location) * end }))
}

// TruncatedNormal is a·F(t) for a normal distribution truncated to t > 0.
func TruncatedNormal() poisson.Family { return normalLaw().truncated() }

// TruncatedGumbelMax is a·F(t) for the Gumbel distribution of maxima, truncated to t > 0.
func TruncatedGumbelMax() poisson.Family { return gumbelMaxLaw().truncated() }

// TruncatedGumbelMin is a·F(t) for the Gumbel distribution of minima, truncated to t > 0.
func TruncatedGumbelMin() poisson.Family { return gumbelMinLaw().truncated() }

// InflectionS is m = a(1 − e^(−bt))/(1 + βe^(−bt)), a truncated logistic distribution.
func InflectionS() poisson.Family {
	l := logisticLaw()
	return l.family(poisson.Linear,
		l.param("b", poisson.Positive, func(_, scale, end float64) float64 { return 1 / (scale * end) }),
		l.param("beta", poisson.Positive, func(location, scale, _ float64) float64 { return numeric.Exp(location / scale) }))
}

// LogNormal is m = a·Φ((ln t − μ)/σ).
func LogNormal() poisson.Family {
	l := normalLaw()
	return l.family(poisson.Logarithmic,
		l.param("mu", poisson.Signed, func(location, _, end float64) float64 { return location + numeric.Log(end) }),
		l.param("sigma", poisson.Positive, func(_, scale, _ float64) float64 { return scale }))
}

// LogLogistic is m = a/(1 + (t/scale)^−shape).
func LogLogistic() poisson.Family { return logisticLaw().logarithmic() }

// Weibull is m = a(1 − exp(−(t/scale)^shape)).
func Weibull() poisson.Family { return gumbelMinLaw().logarithmic() }

// Frechet is m = a·exp(−(t/scale)^−shape).
func Frechet() poisson.Family { return gumbelMaxLaw().logarithmic() }
