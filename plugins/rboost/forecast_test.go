package rboost_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rboost"
	"github.com/srgm/srgm/sdk"
)

func TestTheUnitOfTimeChangesNoForecast(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	histories := []sdk.History{plugintest.Example(t, "crow"), plugintest.Generate(12, func(int) float64 { return 7 })}
	for n := 12; n < 60; n++ {
		histories = append(histories, plugintest.Generate(n, func(i int) float64 { return math.Floor(rng.ExpFloat64() * float64(3+i%n/8)) }))
	}
	for _, m := range rboost.Plugin().Models {
		for _, h := range histories {
			want := plugintest.Fit(t, m, h, nil).Expected(h.End)
			for _, factor := range []float64{1e-6, 1e9 / 7} {
				plugintest.Near(t, m.Name, plugintest.Fit(t, m, plugintest.Rescale(h, factor), nil).Expected(h.End*factor), want, 1e-6)
			}
		}
	}
}

func TestEqualGapsGoOn(t *testing.T) {
	for _, m := range rboost.Plugin().Models {
		plugintest.Near(t, m.Name, plugintest.Fit(t, m, plugintest.Generate(20, func(int) float64 { return 4 }), nil).Expected(1000), 250, 1e-7)
	}
}

// The median exponential gap is ln 2 of the mean, so counting medians gives 44% too many.
func TestCountsRestOnTheMeanGap(t *testing.T) {
	fit := plugintest.Fit(t, rboost.Plugin().Models[0], plugintest.Growing(1500, 1), sdk.Options{"c": "1", "sigma": "4"})
	gap, _ := fit.NextGap(0)
	plugintest.Near(t, "next gap", gap.Value, math.Ln2, 0.1)
	plugintest.Near(t, "expected", fit.Expected(100), 100, 0.1)
}

func TestAFallingCurveStopsAtTheRecentGaps(t *testing.T) {
	h := plugintest.Generate(20, func(i int) float64 { return float64(20 - i) })
	fit := plugintest.Fit(t, rboost.Plugin().Models[0], h, sdk.Options{"c": "1e5", "sigma": "4"})
	gap, _ := fit.NextGap(0)
	plugintest.Near(t, "next gap", gap.Value, 2, 0) // the lower quartile of 5, 4, 3, 2 and 1
	plugintest.Near(t, "expected", fit.Expected(1000), 500, 0.01)
}

func TestUnsuitedHistories(t *testing.T) {
	for _, c := range []struct {
		h       sdk.History
		options sdk.Options
		want    string
	}{
		{plugintest.Growing(4, 1), nil, "at least 5"},
		{plugintest.Growing(7, 1), sdk.Options{"inputs": "lags"}, "at least 8"},
		{plugintest.Growing(20, 1), sdk.Options{"c": "1e12"}, "smaller c"},
		{plugintest.Growing(2001, 1), nil, "at most 2000"},
		{plugintest.Growing(201, 1), sdk.Options{"search": "full"}, "at most 200"},
		{plugintest.Generate(60, func(i int) float64 { return float64(i % 10 / 9) }), nil, "bursts"},
	} {
		plugintest.Declines(t, rboost.Plugin().Models[0], c.h, c.options, c.want)
	}
}
