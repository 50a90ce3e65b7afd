package powerlaw

import "math"

// CrowIntensityBounds returns Crow's bounds on the intensity ρ at the end of a
// sample that stopped at a fixed time, each wrong with probability at most tail.
//
// Given S, the number of failures N has P(N = j) ∝ xʲ/(j!(j − 1)!) for j ≥ 1,
// where x = ρ·End·S. The bounds invert its two tails at the observed count.
func (s Sample) CrowIntensityBounds(tail float64) (lower, upper float64) {
	n := len(s.Times)
	bound := func(k int, p float64) float64 {
		excess := func(logX float64) float64 { return p - besselCDF(math.Exp(logX), k) }
		return math.Exp(solve(excess, 2*math.Log(float64(n)), 1/math.Sqrt(float64(n)))) / (s.End * s.LogSum)
	}
	return bound(n-1, 1-tail), bound(n, tail)
}

// besselCDF returns that P(N ≤ k). Summing outwards from the largest term
// avoids both overflow and the Bessel function that normalises the series.
func besselCDF(x float64, k int) float64 {
	const negligible = 1e-18
	var below, total float64
	add := func(j int, term float64) {
		total += term
		if j <= k {
			below += term
		}
	}
	mode := int(math.Sqrt(x)) + 1
	for j, term := mode, 1.0; term > negligible; j++ {
		add(j, term)
		term *= x / (float64(j) * float64(j+1))
	}
	for j, term := mode-1, 1.0; j >= 1 && term > negligible; j-- {
		term *= float64(j) * float64(j+1) / x
		add(j, term)
	}
	return below / total
}
