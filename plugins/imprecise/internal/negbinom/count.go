package negbinom

import "github.com/srgm/srgm/internal/numeric"

// count is a negative binomial distribution, seen from an observed value k. It
// works with log tails, because one burst of failures can lie so far out that
// the difference of two CDFs would round to 0.
type count struct {
	size, k float64
	q       float64 // the slides' q: P(N = j) ∝ qʲ
	logProb float64 // ln P(N = k)
}

// logWays returns the logarithm of the binomial coefficient in P(N = k).
func logWays(size, k float64) float64 {
	return numeric.LogGamma(size+k) - numeric.LogGamma(size) - numeric.LogGamma(k+1)
}

// newCount takes the odds q/(1 − q) with their logarithm, which outlives them.
func newCount(size, k, logWays, odds, logOdds float64) count {
	return count{size, k, odds / (1 + odds), logWays + k*logOdds - (size+k)*numeric.Log1p(odds)}
}

func (c count) mean() float64 { return c.size * c.q / (1 - c.q) }

const negligible = 1e-13

// above returns P(N > k)/P(N = k). It is quick for k at or above the mean.
func (c count) above() float64 {
	sum := 0.0
	for j, term := c.k, 1.0; term > negligible*(1+sum); j++ {
		term *= c.q * (c.size + j) / (j + 1)
		sum += term
	}
	return sum
}

// below returns P(N < k)/P(N = k). It is quick for k at or below the mean.
func (c count) below() float64 {
	sum := 0.0
	for j, term := c.k, 1.0; j > 0 && term > negligible*(1+sum); j-- {
		term *= j / (c.q * (c.size + j - 1))
		sum += term
	}
	return sum
}

// logFactor returns ln(F̄(k) − F̲(k − 1)), where few has the upper CDF F̄ and many
// has the lower CDF F̲.
func logFactor(few, many count) float64 {
	switch {
	case few.k == 0:
		return few.logProb
	case few.k >= many.mean():
		return many.logProb + numeric.Log(1+many.above()-numeric.Exp(few.logProb-many.logProb)*few.above())
	case few.k <= few.mean():
		return few.logProb + numeric.Log(1+few.below()-numeric.Exp(many.logProb-few.logProb)*many.below())
	}
	return numeric.Log1p(-numeric.Exp(few.logProb)*few.above() - numeric.Exp(many.logProb)*many.below())
}
