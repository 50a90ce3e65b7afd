package numeric

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// LogGamma returns ln Γ(x) for x > 0.
func LogGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// Poisson returns P(N ≤ k) and ln P(N = k) for a mean that may be 0 or +Inf.
func Poisson(mean float64, k int) (cdf, logProb float64) {
	n := float64(k)
	switch {
	case k < 0 || math.IsInf(mean, 1):
		return 0, math.Inf(-1)
	case mean <= 0 && k == 0:
		return 1, 0
	case mean <= 0:
		return 1, math.Inf(-1)
	}
	return mathext.GammaIncRegComp(n+1, mean), n*math.Log(mean) - mean - LogGamma(n+1)
}

// NegativeBinomial returns P(N ≤ k) and ln P(N = k) for the Poisson count whose
// mean is gamma distributed with the given mean and shape (the size).
func NegativeBinomial(mean, size float64, k int) (cdf, logProb float64) {
	if k < 0 || mean <= 0 || math.IsInf(mean, 1) || size > 1e9*(1+mean) {
		return Poisson(mean, k)
	}
	n := float64(k)
	logProb = LogGamma(n+size) - LogGamma(size) - LogGamma(n+1) - size*math.Log1p(mean/size) - n*math.Log1p(size/mean)
	if mean < size { // size/(size+mean) would round away a small mean
		return 1 - mathext.RegIncBeta(n+1, size, mean/(size+mean)), logProb
	}
	return mathext.RegIncBeta(size, n+1, size/(size+mean)), logProb
}

// CountQuantile returns the least k with cdf(k) ≥ p, or +Inf past 2^52.
func CountQuantile(cdf func(k int) float64, p float64) float64 {
	low, high := -1, 0
	for cdf(high) < p {
		if low, high = high, 2*high+1; high > 1<<52 {
			return math.Inf(1)
		}
	}
	for high-low > 1 {
		if middle := low + (high-low)/2; cdf(middle) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return float64(high)
}
