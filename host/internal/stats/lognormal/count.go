package lognormal

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
)

// Counts under few are summed on a grid of the log mean. From there on the
// Poisson noise is taken as normal on the log scale.
const (
	few             = 30
	lowest, highest = -8.0, 4.5
	step            = 0.125
)

// Count is a Poisson count whose mean is drawn from a mixture.
type Count struct {
	mean Mixture
	// atMost holds P(N ≤ k) for the small k.
	atMost [few]float64
}

// Poisson returns the count that has the quantity as its mean.
func (m Mixture) Poisson() *Count {
	// The blur keeps a narrow part from falling on a single point of the grid.
	const blur = step * step / 4
	c, below := &Count{mean: m}, 0.0
	for x := lowest; x < highest; x += step {
		next := m.cdf(x+step/2, blur)
		mass := next - below
		below = next
		if mass < 1e-9 {
			continue
		}
		mean := math.Exp(x)
		probability := mass * math.Exp(-mean)
		for k := range c.atMost {
			c.atMost[k] += probability
			probability *= mean / float64(k+1)
		}
	}
	for k := 1; k < few; k++ {
		c.atMost[k] += c.atMost[k-1]
	}
	return c
}

// AtMost returns P(N ≤ k). That is the chance that the mean falls short of the
// wait for failure k + 1 at a rate of 1, which is gamma distributed.
func (c *Count) AtMost(k int) float64 {
	switch {
	case k < 0:
		return 0
	case k < few:
		return min(c.atMost[k], 1)
	}
	return min(max(c.mean.cdf(mathext.Digamma(float64(k+1)), 1/(float64(k)+0.5)), c.atMost[few-1]), 1)
}

// Quantile returns the least k with P(N ≤ k) ≥ p.
func (c *Count) Quantile(p float64) float64 {
	if k := numeric.CountQuantile(c.AtMost, p); k < 1e12 {
		return k
	}
	return math.Round(min(c.mean.Quantile(p), 1e300)) // Poisson noise no longer counts
}

// Median spreads each count over the half unit on either side of it, so that it
// moves smoothly with the mean.
func (c *Count) Median() float64 {
	k := c.Quantile(0.5)
	if k > 1e6 {
		return k
	}
	before, through := c.AtMost(int(k)-1), c.AtMost(int(k))
	if k == 0 { // the half unit below 0 is not there
		return 2 * (1 - through) * (1 - through)
	}
	return k - 0.5 + (0.5-before)/(through-before)
}

// Size returns that of the negative binomial with the same spread. A gamma factor
// of shape k has a log variance of about 1/k + 1/(2k²).
func (c *Count) Size() float64 {
	variance := max(math.Pow(c.mean.Deviation(), 2), 1e-12)
	return (1 + math.Sqrt(1+2*variance)) / (2 * variance)
}
