package powerlaw

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/plp/internal/density"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
)

// Uncertainty is the joint distribution of β and Λ from which intervals come.
//
// If θ is unknown, Λ has the gamma distribution with shape n, independent of β.
// With Jeffreys' prior and a record that ends at a failure, these are the
// sampling distributions of the pivots βS and Λ, so credible intervals are
// confidence intervals too. If θ is known, Λ is a function of β.
type Uncertainty struct {
	Beta Posterior

	end, failures float64
	logCount      *density.Table // of ln Λ; nil if θ is known
	logSpan       float64        // ln(End/θ), if θ is known
}

// cells grows with n because ln θ is ln n times as sensitive to β as to Λ.
func cells(failures float64) int { return max(128, int(32*math.Log(failures))) }

// UnknownScale takes a likelihood from which the scale has been integrated out.
func UnknownScale(l Likelihood, p prior.Prior, end float64) (Uncertainty, bool) {
	n := l.Failures
	posterior, ok := NewPosterior(l, p, cells(n))
	logCount, found := density.Tabulate(
		func(x float64) float64 { return n*x - numeric.Exp(x) },
		density.Search{Centre: numeric.Log(n), Reach: 10 / math.Sqrt(n), Cells: cells(n)})
	return Uncertainty{Beta: posterior, end: end, failures: n, logCount: logCount}, ok && found
}

// KnownScale takes a θ below the end of the sample.
func KnownScale(s Sample, p prior.Prior, theta float64) (Uncertainty, bool) {
	n, logSpan := float64(len(s.Times)), math.Log(s.End/theta)
	posterior, ok := NewPosterior(s.GivenScale(logSpan), p, cells(n))
	return Uncertainty{Beta: posterior, end: s.End, failures: n, logSpan: logSpan}, ok
}

// KnowsScale reports whether θ was given.
func (u Uncertainty) KnowsScale() bool { return u.logCount == nil }

// ThetaQuantile returns a quantile of a θ that is not known.
func (u Uncertainty) ThetaQuantile(p float64) float64 {
	// θ lies below End·exp(−span) when ln Λ exceeds β·span.
	mean := u.Beta.Mean()
	span := solve(func(span float64) float64 {
		return u.Beta.expect(func(beta float64) float64 { return u.logCount.CDF(beta * span) }) - (1 - p)
	}, math.Log(u.failures)/mean, math.Log(u.failures)/mean*u.spread())
	return u.end * math.Exp(-span)
}

// IntensityQuantile returns the quantile function of the intensity Λβ/End.
func (u Uncertainty) IntensityQuantile() func(p float64) float64 {
	return u.scaledQuantile(func(beta float64) float64 { return math.Log(beta / u.end) })
}

// ExpectedQuantile returns the quantile function of the mean count in a horizon.
func (u Uncertainty) ExpectedQuantile(horizon float64) func(p float64) float64 {
	if horizon == 0 {
		return func(float64) float64 { return 0 }
	}
	stretch := math.Log1p(horizon / u.end)
	return u.scaledQuantile(func(beta float64) float64 { return beta*stretch + math.Log(-math.Expm1(-beta*stretch)) })
}

// scaledQuantile returns the quantile function of Λ·g(β), given a rising ln g.
func (u Uncertainty) scaledQuantile(logFactor func(beta float64) float64) func(p float64) float64 {
	if u.KnowsScale() {
		return func(p float64) float64 {
			beta := u.Beta.Quantile(p)
			return math.Exp(beta*u.logSpan + logFactor(beta))
		}
	}
	shifts := make([]float64, len(u.Beta.betas))
	for i, beta := range u.Beta.betas {
		shifts[i] = logFactor(beta)
	}
	return func(p float64) float64 {
		return math.Exp(solve(func(x float64) float64 {
			sum := 0.0
			for i, weight := range u.Beta.table.Weights {
				sum += weight * u.logCount.CDF(x-shifts[i])
			}
			return sum - p
		}, math.Log(u.failures)+logFactor(u.Beta.Quantile(p)), u.spread()))
	}
}

// Count returns the predictive P(N ≤ k) and ln P(N = k) in a horizon.
func (u Uncertainty) Count(horizon float64, k int) (cdf, logProb float64) {
	stretch := numeric.Log1p(horizon / u.end)
	if !u.KnowsScale() && stretch > 0 && k >= 0 && k <= mostSummed {
		count := newSmallCount(u.failures, k)
		return u.mix(func(beta float64) (float64, float64) { return count.given(beta * stretch) })
	}
	return u.mix(func(beta float64) (float64, float64) {
		growth := numeric.Expm1(beta * stretch)
		if u.KnowsScale() {
			return numeric.Poisson(numeric.Exp(beta*u.logSpan)*growth, k)
		}
		return numeric.NegativeBinomial(u.failures*growth, u.failures, k)
	})
}

// Gap returns the predictive P(X ≤ x) and log density of the next gap.
func (u Uncertainty) Gap(x float64) (cdf, logDensity float64) {
	stretch := numeric.Log1p(x / u.end)
	return u.mix(func(beta float64) (float64, float64) {
		logRate := numeric.Log(u.failures)
		if u.KnowsScale() {
			logRate = beta * (u.logSpan + stretch)
		}
		hazard := u.hazard(beta, stretch)
		return -numeric.Expm1(-hazard), logRate + numeric.Log(beta/(u.end+x)) - hazard
	})
}

// GapQuantile returns a quantile of the predictive distribution of the next gap.
func (u Uncertainty) GapQuantile(p float64) float64 {
	// The logarithm of the cumulative hazard is nearly linear in ln stretch.
	target := math.Log(-math.Log1p(-p))
	logStretch := solve(func(x float64) float64 {
		stretch := math.Exp(x)
		cdf := u.Beta.expect(func(beta float64) float64 { return -math.Expm1(-u.hazard(beta, stretch)) })
		return math.Log(-math.Log1p(-min(cdf, 1))) - target
	}, target-math.Log(u.failures*u.Beta.Mean()), u.spread())
	return u.end * math.Expm1(math.Exp(logStretch))
}

// hazard returns −ln P(no failure before End·exp(stretch) | β).
func (u Uncertainty) hazard(beta, stretch float64) float64 {
	if u.KnowsScale() {
		return math.Exp(beta*u.logSpan) * math.Expm1(beta*stretch)
	}
	return u.failures * beta * stretch
}

// mix averages a CDF and a log density over β.
func (u Uncertainty) mix(given func(beta float64) (cdf, log float64)) (cdf, log float64) {
	top, sum := math.Inf(-1), 0.0
	for i, weight := range u.Beta.table.Weights {
		if weight == 0 {
			continue
		}
		c, l := given(u.Beta.betas[i])
		cdf += weight * c
		if l > top {
			top, sum = l, sum*numeric.Exp(top-l)+weight
		} else if l > math.Inf(-1) {
			sum += weight * numeric.Exp(l-top)
		}
	}
	return min(cdf, 1), top + numeric.Log(sum)
}

// spread is about the relative standard error of β and of Λ.
func (u Uncertainty) spread() float64 { return 1 / math.Sqrt(u.failures) }

// solve returns the zero of a rising function, searching outwards from a guess.
// It returns an infinity if there is none on that side.
func solve(f func(float64) float64, guess, step float64) float64 {
	tolerance := 1e-8 * step
	above := f(guess) > 0
	if above {
		step = -step
	}
	for range 64 {
		next := guess + step
		if f(next) > 0 != above {
			root, _ := numeric.Root(f, guess, next, tolerance) // the signs differ
			return root
		}
		guess, step = next, 2*step
	}
	return math.Copysign(math.Inf(1), step)
}
