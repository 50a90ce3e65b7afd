package classic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// BenchmarkAnalyze does the plugin's part of `srgm analyze`: for each default
// model, one full fit and eight fits to prefixes.
func BenchmarkAnalyze(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000, 100_000} {
		h := growing(n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				for _, m := range Plugin().Models {
					if m.OptIn {
						continue
					}
					askAll(plugintest.Fit(b, m, h, nil), h)
					for cut := range 8 {
						plugintest.Fit(b, m, prefix(h, 0.3+0.08*float64(cut)), nil).Expected(h.End / 5)
					}
				}
			}
		})
	}
}

// growing returns n failures at an exponentially falling rate.
func growing(n int) sdk.History {
	rng := rand.New(rand.NewPCG(1, 2))
	h := sdk.History{Kind: sdk.Times, End: 1000}
	for range n {
		h.Times = append(h.Times, -500*math.Log1p(rng.Float64()*math.Expm1(-2)))
	}
	slices.Sort(h.Times)
	return h
}

func askAll(fit *sdk.Fit, h sdk.History) {
	const level = 0.9
	fit.Expected(h.End / 5)
	if fit.ExpectedBounds != nil {
		fit.ExpectedBounds(h.End/5, level)
		fit.ParamBounds(level)
	}
	fit.NextGap(level)
	if fit.Remaining != nil {
		fit.Remaining(level)
	}
	if fit.Details != nil {
		fit.Details(level)
	}
}
