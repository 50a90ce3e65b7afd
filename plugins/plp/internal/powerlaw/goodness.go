package powerlaw

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/internal/numeric"
)

// CramerVonMises returns Crow's goodness-of-fit statistic and its p-value.
//
// Under the power law the values ln(End/tᵢ) are an exponential sample, so the
// null distribution depends on their number alone and can be simulated. Past
// 100 values it has all but reached its limit.
func (s Sample) CramerVonMises(seed uint64) (statistic, p float64) {
	const draws, mostSimulated = 9999, 100
	logs := make([]float64, s.Free())
	for i := range logs {
		logs[i] = math.Log(s.End / s.Times[i])
	}
	statistic = cramerVonMises(logs)

	rng := rand.New(rand.NewPCG(seed, seed))
	logs = logs[:min(len(logs), mostSimulated)]
	asLarge := 1 // the sample itself
	for range draws {
		// Rényi's representation gives the order statistics without sorting.
		value := 0.0
		for i := len(logs) - 1; i >= 0; i-- {
			value += rng.ExpFloat64() / float64(i+1)
			logs[i] = value
		}
		if cramerVonMises(logs) >= statistic {
			asLarge++
		}
	}
	return statistic, float64(asLarge) / (draws + 1)
}

// cramerVonMises takes ln(End/tᵢ) in falling order, and uses the unbiased β.
func cramerVonMises(logs []float64) float64 {
	m, total := float64(len(logs)), 0.0
	for _, log := range logs {
		total += log
	}
	beta, statistic := (m-1)/total, 1/(12*m)
	for i, log := range logs {
		miss := numeric.Exp(-beta*log) - (float64(i)+0.5)/m
		statistic += miss * miss
	}
	return statistic
}

// ChiSquare returns Pearson's statistic for the fitted curve and its p-value.
// Neighbouring intervals are pooled until each expects five failures. It reports
// false if that leaves no degree of freedom.
func (g Grouped) ChiSquare(c Curve) (statistic, p float64, ok bool) {
	const leastExpected, estimated = 5, 2
	var pools, observed, start float64
	for i, end := range g.Ends {
		observed += float64(g.Counts[i])
		mean := c.Mean(end)
		if expected := mean - start; i == len(g.Ends)-1 || expected >= leastExpected && c.Count-mean >= leastExpected {
			statistic += (observed - expected) * (observed - expected) / expected
			pools, observed, start = pools+1, 0, mean
		}
	}
	if pools <= estimated {
		return 0, 0, false
	}
	return statistic, distuv.ChiSquared{K: pools - estimated}.Survival(statistic), true
}
