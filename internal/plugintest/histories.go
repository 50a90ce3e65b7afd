package plugintest

import (
	"math"
	"math/rand/v2"

	"github.com/srgm/srgm/sdk"
)

// FromGaps returns the history of failure times that has these gaps.
func FromGaps(gaps ...float64) sdk.History {
	return Generate(len(gaps), func(i int) float64 { return gaps[i] })
}

// Generate returns a history of n failure times from its gaps, numbered from 0.
func Generate(n int, gap func(i int) float64) sdk.History {
	h := sdk.History{Kind: sdk.Times}
	for i := range n {
		h.End += gap(i)
		h.Times = append(h.Times, h.End)
	}
	return h
}

// Growing returns n seeded exponential gaps whose mean grows from 1 by the factor.
func Growing(n int, factor float64) sdk.History {
	rng := rand.New(rand.NewPCG(1, 1))
	return Generate(n, func(i int) float64 { return rng.ExpFloat64() * math.Pow(factor, float64(i)/float64(n)) })
}

// FromCounts returns a history of counts in intervals of length 1.
func FromCounts(counts ...int) sdk.History {
	h := Generate(len(counts), func(int) float64 { return 1 })
	h.Kind, h.Counts = sdk.Counts, counts
	return h
}
