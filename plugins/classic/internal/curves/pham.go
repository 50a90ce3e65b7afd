package curves

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/poisson"
)

// PhamNordmannZhang solves m′ = b(t)(a(t) − m) for a(t) = a(1 + αt) and
// b(t) = b/(1 + βe^(−bt)). The coordinates measure b, α and β; the last two run
// from 0 at 0 to infinity at 1.
//
// As b and β grow, m can jump at the first failure, and the likelihood of times
// has no bound. So b stops at 100 over the mean failure time, which stands for ∞.
func PhamNordmannZhang() poisson.Family {
	steepest := math.Log1p(100)
	closed := axis{High: 1, LowClosed: true, HighClosed: true}
	param := func(name string, sign poisson.Sign, value func(pham, poisson.Estimate) float64) poisson.Param {
		return poisson.Param{Name: name, Sign: sign, Value: func(e poisson.Estimate) float64 { return value(e.Curve.(pham), e) }}
	}
	return poisson.Family{
		Clock:  poisson.Steep,
		Axes:   []axis{{High: steepest, LowClosed: true, HighClosed: true}, closed, closed},
		Starts: likelihood.Grid([]float64{0.4, 0.9, 1.5, 2.2, 3, 3.8}, []float64{0.2, 0.6, 0.85, 0.97}, []float64{0.003, 0.03, 0.12, 0.3, 0.55, 0.85}),
		Climbs: 5,
		Curve:  newPham,
		Params: []poisson.Param{
			param("a", poisson.Positive, func(c pham, e poisson.Estimate) float64 {
				return math.Exp(e.LogHeight) * c.old / (c.rate * c.learnt)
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
				return math.Exp(c.logBeta)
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
}

func newPham(theta point, f *poisson.Frame) poisson.Curve {
	// A trickle of new faults can matter, so their axis is stretched near 0.
	const stretch = 5
	c := pham{rate: math.Expm1(theta[0]) / f.MeanTime, learnt: 1}
	c.added, c.old = math.Expm1(stretch*theta[1])/math.Expm1(stretch), (1-theta[1])*f.Last
	c.logBeta = -logOdds(1-theta[2], c.rate*f.Last)
	if c.logLag = c.logBeta; theta[2] == 1 {
		c.learnt, c.logLag = 0, 0
	}
	return c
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

// numerator returns the numerator of m at u, and E(u).
func (c pham) numerator(u float64) (value, found float64) {
	found = decayed(c.rate, u)
	return c.old*found + c.added*c.lagging(u, found), found
}

// lagging returns (u − E(u))/rate, by its series where that would cancel.
func (c pham) lagging(u, found float64) float64 {
	if z := c.rate * u; z < 0.01 {
		return u * u / 2 * (1 - z/3*(1-z/4*(1-z/5*(1-z/6*(1-z/7)))))
	}
	return (u - found) / c.rate
}

// denominator returns the logarithm of the denominator of m at u, and the share of
// it that is still to decay.
func (c pham) denominator(u float64) (log, share float64) {
	z := c.logLag - c.rate*u
	if c.learnt == 0 || z > 36 {
		return z, 1
	}
	lag := math.Exp(z)
	return math.Log(1 + lag), lag / (1 + lag)
}

func (c pham) LogRate(u float64) float64 {
	value, found := c.numerator(u)
	log, share := c.denominator(u)
	return math.Log(c.old*math.Exp(-c.rate*u)+c.added*found+c.rate*share*value) - log
}

// LogMass adds the gain of the numerator to that from the fall of the
// denominator. Both are positive, so nothing cancels.
func (c pham) LogMass(from, to float64) float64 {
	if math.IsInf(to, 1) && (c.added > 0 || c.rate == 0 || c.learnt == 0) {
		return to
	}
	value, found := c.numerator(from)
	_, share := c.denominator(from)
	log, _ := c.denominator(to)
	step, left := decayed(c.rate, to-from), math.Exp(-c.rate*from)
	gain := (c.old*left + c.rate*share*value) * step
	if c.added > 0 {
		gain += c.added * (c.lagging(to-from, step) + found*step)
	}
	return math.Log(gain) - log
}
