package classic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

// BenchmarkRsratFits makes the 231 fits of Rsrat's 11 models to the 21 public
// histories, with every interval and statistic.
func BenchmarkRsratFits(b *testing.B) {
	var models []sdk.Model
	var histories []sdk.History
	for _, row := range plugintest.Rows(b, "reference/nhpp-loglik.csv")[1:] {
		if row[3] != "" {
			models = append(models, model(b, strings.TrimPrefix(row[1], "classic/")))
			histories = append(histories, plugintest.History(b, "musa/"+row[0]))
		}
	}
	for b.Loop() {
		for i, m := range models {
			askAll(mustFit(b, m, histories[i], nil), histories[i])
		}
	}
}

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
					askAll(mustFit(b, m, h, defaults(m)), h)
					for cut := range 8 {
						mustFit(b, m, prefix(h, 0.3+0.08*float64(cut)), defaults(m)).Expected(h.End / 5)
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
	fit.ExpectedBounds(h.End/5, level)
	fit.ParamBounds(level)
	fit.NextGap(level)
	if fit.Remaining != nil {
		fit.Remaining(level)
	}
	if fit.Details != nil {
		fit.Details(level)
	}
}
