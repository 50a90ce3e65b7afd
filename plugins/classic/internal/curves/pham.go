package curves

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/poisson"
)

// PhamNordmannZhang solves m′ = b(t)(a(t) − m) for a(t) = a(1 + αt) and
// b(t) = b/(1 + βe^(−bt)). The coordinates measure b, α and β; the last two run
// from 0 at 0 to infinity at 1.
//
// As b and β grow, m can jump at the first failure, and the likelihood of times
// has no bound. So b stops at 100 over the mean failure time, which stands for ∞.
func PhamNordmannZhang() poisson.Family {
	steepest := numeric.Log1p(100)
	closed := axis{High: 1, LowClosed: true, HighClosed: true}
	param := func(name string, sign poisson.Sign, value func(pham, poisson.Estimate) float64) poisson.Param {
		return poisson.Param{Name: name, Sign: sign, Value: func(e poisson.Estimate) float64 { return value(e.Curve.(pham), e) }}
	}
	return poisson.Family{
		Clock:   poisson.Steep,
		Axes:    []axis{{High: steepest, LowClosed: true, HighClosed: true}, closed, closed},
		Starts:  likelihood.Grid([]float64{0.4, 0.9, 1.5, 2.2, 3, 3.8}, []float64{0.2, 0.6, 0.85, 0.97}, []float64{0.003, 0.03, 0.12, 0.3, 0.55, 0.85}),
		Climbs:  5,
		Curve:   func(theta point, f *poisson.Frame) poisson.Curve { return newPham(theta, f) },
		OfTimes: times(poisson.Steep, phamLog),
		Direct:  phamDirect,
		Pieces:  2,
		Params: []poisson.Param{
			param("a", poisson.Positive, func(c pham, e poisson.Estimate) float64 {
				return numeric.Exp(e.LogHeight) * c.old / (c.rate * c.learnt)
			}),
			param("b", poisson.Positive, func(c pham, e poisson.Estimate) float64 {
				if e.Theta[0] == steepest {
					return math.Inf(1)
				}
				return c.rate / e.End
			}),
			param("alpha", poisson.NonNegative, func(c pham, e poisson.Estimate) float64 { return c.added / c.old / e.End }),
			param("beta", poisson.NonNegative, func(c pham, _ poisson.Estimate) float64 {
				if c.rate == 0 {
					return math.NaN() // it has no effect
				}
				return numeric.Exp(c.logBeta)
			}),
		},
		Limit: func(e poisson.Estimate) string {
			if e.Theta[0] == steepest {
				return "b is unbounded, so the best fit is a curve with one sudden burst of failures"
			}
			return e.Curve.(pham).limit()
		},
	}
}

// pham is m = (old·E(u) + added·(u − E(u))/rate) / (learnt + e^(logLag − rate·u)),
// where E(u) = (1 − e^(−rate·u))/rate.
type pham struct {
	rate, old, added float64
	logBeta          float64
	learnt, logLag   float64 // 1 and ln β, or 0 and 0 if β is infinite
	lag              float64 // e^logLag
}

func newPham(theta point, f *poisson.Frame) pham {
	c := pham{rate: numeric.Expm1(theta[0]) / f.MeanTime, learnt: 1}
	c.old, c.added = phamSources(theta[1], f)
	c.logBeta = -logOdds(1-theta[2], c.rate*f.Last)
	if c.logLag = c.logBeta; theta[2] == 1 {
		c.learnt, c.logLag = 0, 0
	}
	c.lag = numeric.Exp(c.logLag)
	return c
}

// phamSources returns the weights of the faults present at the start and of the new
// ones. A trickle of new faults can matter, so their axis is stretched near 0.
func phamSources(theta float64, f *poisson.Frame) (old, added float64) {
	const stretch, stretched = 5, math.E*math.E*math.E*math.E*math.E - 1
	return (1 - theta) * f.Last, numeric.Expm1(stretch*theta) / stretched
}

func (c pham) limit() string {
	switch {
	case c.rate == 0 && c.added == 0:
		return constantRate
	case c.rate == 0:
		return "the total of faults is unbounded, so the best fit is a failure rate that rises in a straight line"
	case c.learnt == 0 && c.added == 0:
		return risingRate
	case c.learnt == 0:
		return "beta is unbounded, so the best fit is a failure rate that rises exponentially"
	case c.added == 0 && math.IsInf(c.logBeta, -1):
		return fallingRate
	case c.added == 0:
		return "alpha is 0, so the best fit is the curve of inflection-s, with no new faults"
	case c.old == 0:
		return "a is 0, so the best fit is the curve on which all faults arrive during testing, at a steady rate"
	case math.IsInf(c.logBeta, -1):
		return "beta is 0, so the best fit is the curve with new faults and a constant rate of detection"
	}
	return ""
}

// decay is what the curve at u takes from the rate alone: left is e^(−rate·u), found
// is E(u), and lagging is (u − E(u))/rate.
type decay struct{ left, found, lagging float64 }

// decayAt takes a series where the closed forms would cancel.
func decayAt(rate, u float64) decay {
	z := rate * u
	if z < 0.05 {
		lagging := u * u * (1.0/2 - z*(1.0/6-z*(1.0/24-z*(1.0/120-z*(1.0/720-z*(1.0/5040-z*(1.0/40320)))))))
		found := u - rate*lagging
		return decay{1 - rate*found, found, lagging}
	}
	left, mean := numeric.Exp(-z), 1/rate
	found := (1 - left) * mean
	return decay{left, found, (u - found) * mean}
}

func (c *pham) numerator(d decay) float64 { return c.old*d.found + c.added*d.lagging }

// tame reports whether the denominator at u can be had without logarithms.
func (c *pham) tame(u float64) bool { return c.logLag < 600 && c.rate*u < 600 }

// denominator returns the logarithm of the denominator of m at u, and the share of
// it that is still to decay.
func (c *pham) denominator(u float64) (log, share float64) {
	z := c.logLag - c.rate*u
	if c.learnt == 0 || z > 36 {
		return z, 1
	}
	lag := numeric.Exp(z)
	return numeric.Log(1 + lag), lag / (1 + lag)
}

// rise returns the intensity times the denominator.
func (c *pham) rise(d decay, share float64) float64 {
	return c.old*d.left + c.added*d.found + c.rate*share*c.numerator(d)
}

func (c pham) LogRate(u float64) float64 {
	log, share := c.denominator(u)
	return numeric.Log(c.rise(decayAt(c.rate, u), share)) - log
}

// LogMass adds the gain of the numerator to that from the fall of the
// denominator. Both are positive, so nothing cancels.
func (c pham) LogMass(from, to float64) float64 {
	if math.IsInf(to, 1) && (c.added > 0 || c.rate == 0 || c.learnt == 0) {
		return to
	}
	start, step := decayAt(c.rate, from), decayAt(c.rate, to-from)
	gain := func(share float64) float64 {
		sum := (c.old*start.left + c.rate*share*c.numerator(start)) * step.found
		if c.added > 0 {
			sum += c.added * (step.lagging + start.found*step.found)
		}
		return sum
	}
	if lag := c.lag * start.left; c.tame(to) {
		return numeric.Log(gain(lag/(c.learnt+lag)) / (c.learnt + lag*step.left))
	}
	_, share := c.denominator(from)
	log, _ := c.denominator(to)
	return numeric.Log(gain(share)) - log
}
