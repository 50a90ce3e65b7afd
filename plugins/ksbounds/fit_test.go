package ksbounds

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/sdktest"
)

func TestRecoversEachCurve(t *testing.T) {
	for name, c := range map[string]struct {
		params [2]float64
		mean   func(t float64) float64
	}{
		"goel-okumoto": {[2]float64{40, 0.02}, func(t float64) float64 { return 40 * (1 - math.Exp(-0.02*t)) }},
		"linear":       {[2]float64{0.25, -3}, func(t float64) float64 { return 0.25*t - 3 }},
		"musa-okumoto": {[2]float64{9, 0.3}, func(t float64) float64 { return 9 * math.Log(1+0.3*t) }},
		"duane":        {[2]float64{0.7, 0.6}, func(t float64) float64 { return 0.7 * math.Pow(t, 0.6) }},
		"delayed-s":    {[2]float64{35, 0.05}, func(t float64) float64 { return 35 * (1 - (1+0.05*t)*math.Exp(-0.05*t)) }},
	} {
		h := sdk.History{Kind: sdk.Times}
		for failures := 1.0; failures <= 30; failures++ {
			h.End, _ = numeric.Root(func(t float64) float64 { return c.mean(t) - failures }, 0, 1e4, 0)
			h.Times = append(h.Times, h.End)
		}
		for _, m := range Plugin().Models {
			for _, loss := range []string{"squared", "absolute"} {
				fit, what := plugintest.Fit(t, m, h, sdk.Options{"curve": name, "loss": loss}), m.Name+" "+name+" "+loss
				for i, want := range c.params {
					plugintest.Near(t, what+" "+fit.Params[i].Name, fit.Params[i].Value, want, 1e-6)
				}
				plugintest.Near(t, what+" forecast", fit.Expected(50), c.mean(h.End+50)-30, 1e-6)
				plugintest.Near(t, what+" intensity", fit.Intensity(20), (c.mean(20.001)-c.mean(19.999))/0.002, 1e-6)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	steady, stopped := plugintest.FromCounts(3, 3, 3, 3, 3, 3, 3, 3), plugintest.FromCounts(7, 0, 0, 0, 0, 0, 0, 0)
	for _, c := range []struct {
		curve         string
		history       sdk.History
		limit, params string
		expected      float64 // in two more intervals
	}{
		{"goel-okumoto", steady, "straight line", "[]", 6},
		{"musa-okumoto", steady, "straight line", "[]", 6},
		{"delayed-s", plugintest.FromCounts(1, 3, 5, 7, 9, 11, 13, 15), "parabola", "[]", 17 + 19},
		{"goel-okumoto", stopped, "flat", "[a=7]", 0},
		{"delayed-s", stopped, "flat", "[a=7]", 0},
		{"musa-okumoto", stopped, "flat", "[]", 0},
		{"duane", stopped, "flat", "[a=7 b=0]", 0},
		{"linear", stopped, "slope is 0", "[slope=0 intercept=7]", 0},
	} {
		for _, m := range Plugin().Models {
			fit := plugintest.Fit(t, m, c.history, sdk.Options{"curve": c.curve})
			var params []string
			for _, p := range fit.Params {
				params = append(params, fmt.Sprintf("%s=%.6g", p.Name, p.Value))
			}
			if !strings.Contains(fit.Limit, c.limit) || fmt.Sprint(params) != c.params || math.Abs(fit.Expected(2)-c.expected) > 1e-9 {
				t.Errorf("%s %s: limit %q, %v and forecast %g; want %q, %s and %g", m.Name, c.curve, fit.Limit, params, fit.Expected(2), c.limit, c.params, c.expected)
			}
			if _, due := fit.NextGap(0); due != (c.expected > 0) || c.expected > 0 && fit.Remaining != nil {
				t.Errorf("%s %s: the next gap or the faults remaining contradict the limit %q", m.Name, c.curve, fit.Limit)
			}
		}
	}
}

func TestLeavesOutAParameterThatOverflows(t *testing.T) {
	fit := plugintest.Fit(t, Plugin().Models[2], plugintest.FromCounts(10000, 1, 0, 1, 0, 0), sdk.Options{"curve": "musa-okumoto"})
	if len(fit.Params) != 1 || fit.Params[0].Name != "a" || len(fit.Notes) != 1 || !(fit.Expected(6) > 0) {
		t.Errorf("got %v with notes %q and forecast %g; want only a, a note on b and a forecast", fit.Params, fit.Notes, fit.Expected(6))
	}
}

// Any curve through the middle of the five tied failures misses two of them by
// 2, and a range of such curves misses no other point by as much.
func TestSaysWhenTheOptimumIsNotUnique(t *testing.T) {
	h := sdk.History{Kind: sdk.Times, Times: []float64{1, 6, 6, 6, 6, 6, 20}, End: 20}
	minimax, wide := Plugin().Models[0], sdk.Options{"nu": "0.45"}
	fit := plugintest.Fit(t, minimax, h, wide)
	plugintest.Near(t, "risk", fit.Details(0).Stats[0].Value, 0.1*2*2, 1e-9)
	plugintest.Near(t, "rescaled forecast", plugintest.Fit(t, minimax, plugintest.Rescale(h, 1e-6), wide).Expected(5e-6), fit.Expected(5), 1e-6)
	if len(fit.Notes) != 1 || !strings.Contains(fit.Notes[0], "the same risk") {
		t.Errorf("notes %q do not mention other curves", fit.Notes)
	}
	if notes := plugintest.Fit(t, minimax, plugintest.Example(t, "shuttle"), wide).Notes; len(notes) > 0 {
		t.Errorf("a unique optimum has notes %q", notes)
	}
}

func TestFailureFreeTimeIsAPoint(t *testing.T) {
	h := sdk.History{Kind: sdk.Times, Times: []float64{1, 2, 3}, End: 10}
	fit := plugintest.Fit(t, Plugin().Models[2], h, sdk.Options{"curve": "linear"})
	// Through (1, 1), (2, 2), (3, 3) and (10, 3), Sxy is 8 and Sxx 50.
	plugintest.Near(t, "slope", fit.Params[0].Value, 8.0/50, 1e-7)
}

func TestLongTablesKeepEveryChangeOfWeight(t *testing.T) {
	h := plugintest.Growing(sdk.MaxDetailSize+500, 7)
	fit := plugintest.Fit(t, Plugin().Models[1], h, nil)
	d := fit.Details(0)
	total, previous := 0.0, 0
	for _, row := range d.Tables[0].Rows {
		point := int(row.Values[1])
		total, previous = total+float64(point-previous)*row.Values[3], point
	}
	plugintest.Near(t, "the weight implied by the table", total, float64(len(h.Times))*(1-2*d.Stats[1].Value), 1e-12)
	if !strings.Contains(d.Tables[0].Title, "of the 10500 points") || !strings.Contains(fit.Notes[0], "concentration steps") {
		t.Errorf("title %q and notes %q do not say how the result was reached", d.Tables[0].Title, fit.Notes)
	}
	shown := pointsToShow(slices.Repeat([]float64{0, 1}, sdk.MaxDetailSize))
	if len(shown) != sdk.MaxDetailSize || !slices.IsSorted(shown) || shown[len(shown)-1] != 2*sdk.MaxDetailSize-1 {
		t.Errorf("alternating weights give %d rows, ending at %d", len(shown), shown[len(shown)-1])
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range Plugin().Models {
		for _, n := range []int{12, 1000} {
			if _, err := sdktest.Fit(ctx, m, plugintest.Growing(n, 7), nil); !errors.Is(err, context.Canceled) {
				t.Errorf("%s on %d failures returned %v", m.Name, n, err)
			}
		}
	}
}

func BenchmarkFit(b *testing.B) {
	run := func(name string, history func(*testing.B) sdk.History) {
		for _, m := range Plugin().Models {
			b.Run(name+"/"+m.Name, func(b *testing.B) {
				h := history(b)
				for b.Loop() {
					plugintest.Fit(b, m, h, nil)
				}
			})
		}
	}
	run("sys1", func(b *testing.B) sdk.History { return plugintest.History(b, "musa/sys1") })
	for _, n := range []int{16, 10_000, 100_000, 1_000_000} {
		run(fmt.Sprint(n), func(*testing.B) sdk.History { return plugintest.Growing(n, 7) })
	}
}
