package powerlaw

import "github.com/srgm/srgm/internal/numeric"

// mostSummed is the largest count whose distribution is summed term by term. That is
// quicker than an incomplete beta function, and the coefficients cannot overflow.
const mostSummed = 24

// smallCount is one value k of the negative binomial distributions of one size.
type smallCount struct {
	size float64
	// ways holds the binomial coefficient of P(N = j), for j up to k.
	ways    []float64
	logWays float64 // of the last
}

func newSmallCount(size float64, k int) smallCount {
	ways := make([]float64, k+1)
	ways[0] = 1
	for j := range k {
		ways[j+1] = ways[j] * (size + float64(j)) / float64(j+1)
	}
	return smallCount{size: size, ways: ways, logWays: numeric.Log(ways[k])}
}

// given returns P(N ≤ k) and ln P(N = k) for the mean size·(exp(logGrowth) − 1).
func (c smallCount) given(logGrowth float64) (cdf, logProb float64) {
	k := len(c.ways) - 1
	q := -numeric.Expm1(-logGrowth)
	sum := 0.0
	for j := k; j >= 0; j-- {
		sum = sum*q + c.ways[j]
	}
	logNone := -c.size * logGrowth
	logProb = c.logWays + logNone
	if k > 0 {
		logProb += float64(k) * numeric.Log(q)
	}
	return sum * numeric.Exp(logNone), logProb
}
