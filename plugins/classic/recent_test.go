package classic

import (
	"math"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
)

func TestRecentRateWindow(t *testing.T) {
	times := sdk.History{Kind: sdk.Times, Times: []float64{0, 10, 50, 75, 80, 90, 100}, End: 100}
	counts := sdk.History{Kind: sdk.Counts, Times: []float64{40, 70, 90, 100}, Counts: []int{9, 5, 2, 1}, End: 100}
	for _, c := range []struct {
		sdk.History
		window string
		rate   float64
	}{
		{times, "0.25", 3.0 / 25}, {times, "0.6", 5.0 / 60}, {times, "1", 7.0 / 100},
		{counts, "0.25", 3.0 / 30}, {counts, "0.3", 3.0 / 30}, {counts, "0.31", 8.0 / 60}, {counts, "1e-20", 1.0 / 10}, {counts, "1", 17.0 / 100},
	} {
		for _, factor := range []float64{1, 1e-6, 0.7, 1e9} {
			h := plugintest.Rescale(c.History, factor)
			fit := plugintest.Fit(t, model(t, "recent-rate"), h, sdk.Options{"window": c.window})
			plugintest.Near(t, string(h.Kind)+" "+c.window, fit.Expected(factor), c.rate, 1e-12)
			plugintest.Near(t, "failures by the end", fit.Mean(h.End), float64(h.Failures()), 1e-12)
		}
	}
}

// The exact 90% interval for a Poisson count of 3 is χ²(0.05; 6)/2 to χ²(0.95; 8)/2.
func TestRecentRateBounds(t *testing.T) {
	m := model(t, "recent-rate")
	b := plugintest.Fit(t, m, plugintest.FromGaps(80, 10, 10), nil).ExpectedBounds(25, 0.9)
	plugintest.Near(t, "lower", b.Lower, 1.63538/2, 1e-5)
	plugintest.Near(t, "upper", b.Upper, 15.50731/2, 1e-5)

	none := plugintest.Fit(t, m, sdk.History{Kind: sdk.Times, End: 100}, nil)
	plugintest.Near(t, "upper without failures", none.ExpectedBounds(25, 0.9).Upper, -math.Log(0.05), 1e-9)
	if _, ok := none.NextGap(0.9); ok || none.Limit == "" || none.Expected(25) != 0 {
		t.Error("with no failures, none should be expected")
	}
}

func TestBaselinesWarnWhenTheLastFailureSetsTheRate(t *testing.T) {
	ended := plugintest.Generate(20, func(int) float64 { return 1 })
	quiet := ended
	quiet.End += 0.001
	for name, option := range map[string]string{"recent-rate": "window", "discounted-rate": "half_life"} {
		m, short := model(t, name), sdk.Options{option: "0.001"}
		if notes := plugintest.Fit(t, m, ended, short).Notes; len(notes) != 1 || !strings.HasSuffix(notes[0], "larger "+option) {
			t.Errorf("%s: notes %q", name, notes)
		}
		for _, fit := range []*sdk.Fit{
			plugintest.Fit(t, m, ended, nil), plugintest.Fit(t, m, quiet, short), plugintest.Fit(t, m, plugintest.FromCounts(0, 1), short),
		} {
			if len(fit.Notes) > 0 {
				t.Errorf("%s: needless notes %q", name, fit.Notes)
			}
		}
	}
}
