package rboost_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rboost"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/sdktest"
)

func history(n int, gap func(i int) float64) sdk.History {
	h := sdk.History{Kind: sdk.Times}
	for i := range n {
		h.End += gap(i)
		h.Times = append(h.Times, h.End)
	}
	return h
}

func poisson(n int) sdk.History {
	rng := rand.New(rand.NewPCG(1, 1))
	return history(n, func(int) float64 { return rng.ExpFloat64() })
}

func mustFit(t testing.TB, m sdk.Model, h sdk.History, options sdk.Options) *sdk.Fit {
	t.Helper()
	fit, err := sdktest.Fit(t.Context(), m, h, options)
	if err != nil {
		t.Fatalf("%s %v: %v", m.Name, options, err)
	}
	return fit
}

func TestTheUnitOfTimeChangesNoForecast(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	histories := []sdk.History{plugintest.Example(t, "crow"), history(12, func(int) float64 { return 7 })}
	for n := 12; n < 60; n++ {
		histories = append(histories, history(n, func(i int) float64 { return math.Floor(rng.ExpFloat64() * float64(3+i%n/8)) }))
	}
	for _, m := range rboost.Plugin().Models {
		for _, h := range histories {
			want := mustFit(t, m, h, nil).Expected(h.End)
			for _, factor := range []float64{1e-6, 1e9 / 7} {
				plugintest.Near(t, m.Name, mustFit(t, m, plugintest.Rescale(h, factor), nil).Expected(h.End*factor), want, 1e-6)
			}
		}
	}
}

func TestEqualGapsGoOn(t *testing.T) {
	for _, m := range rboost.Plugin().Models {
		plugintest.Near(t, m.Name, mustFit(t, m, history(20, func(int) float64 { return 4 }), nil).Expected(1000), 250, 1e-7)
	}
}

// The median exponential gap is ln 2 of the mean, so counting medians gives 44% too many.
func TestCountsRestOnTheMeanGap(t *testing.T) {
	fit := mustFit(t, rboost.Plugin().Models[0], poisson(1500), sdk.Options{"c": "1", "sigma": "4"})
	gap, _ := fit.NextGap(0)
	plugintest.Near(t, "next gap", gap.Value, math.Ln2, 0.1)
	plugintest.Near(t, "expected", fit.Expected(100), 100, 0.1)
}

func TestAFallingCurveStopsAtTheRecentGaps(t *testing.T) {
	h := history(20, func(i int) float64 { return float64(20 - i) })
	fit := mustFit(t, rboost.Plugin().Models[0], h, sdk.Options{"c": "1e5", "sigma": "4"})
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
		{poisson(4), nil, "at least 5"},
		{poisson(7), sdk.Options{"inputs": "lags"}, "at least 8"},
		{poisson(20), sdk.Options{"c": "1e12"}, "smaller c"},
		{poisson(2001), nil, "at most 2000"},
		{poisson(201), sdk.Options{"search": "full"}, "at most 200"},
		{history(60, func(i int) float64 { return float64(i % 10 / 9) }), nil, "bursts"},
	} {
		if _, err := sdktest.Fit(t.Context(), rboost.Plugin().Models[0], c.h, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error = %v, want one with %q", err, c.want)
		}
	}
}
