package classic

import (
	"math"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

func TestDiscountedRateMatchesClosedForms(t *testing.T) {
	m := model(t, "discounted-rate")
	// Weights 1/4, 1/2 and 1, over 100·(1 − 1/4)/(2 ln 2) of weighted time.
	times := sdk.History{Kind: sdk.Times, Times: []float64{0, 50, 100}, End: 100}
	plugintest.Near(t, "times", plugintest.Fit(t, m, times, sdk.Options{"half_life": "0.5"}).Expected(1), 1.75*2*math.Ln2/75, 1e-12)

	steady := sdk.History{Kind: sdk.Counts, Times: []float64{1, 4, 6, 10}, Counts: []int{3, 9, 6, 12}, End: 10}
	plugintest.Near(t, "a steady rate in unequal intervals", plugintest.Fit(t, m, steady, nil).Expected(2), 6, 1e-12)
}
