package rboost_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/rboost"
	"github.com/srgm/srgm/sdk"
)

// BenchmarkAnalysis does the plugin's share of `srgm analyze`: for every model,
// a fit with details and eight on the history's beginnings.
func BenchmarkAnalysis(b *testing.B) {
	for _, h := range []sdk.History{plugintest.History(b, "musa/sys1"), plugintest.History(b, "musa/sys5"), plugintest.Growing(2000, 1)} {
		b.Run(fmt.Sprint(len(h.Times)), func(b *testing.B) {
			for b.Loop() {
				for _, m := range rboost.Plugin().Models {
					plugintest.Fit(b, m, h, nil).Details(0.9)
					for cut := range 8 {
						times := h.Times[:len(h.Times)*(8+cut)/16]
						plugintest.Fit(b, m, sdk.History{Kind: sdk.Times, Times: times, End: times[len(times)-1]}, nil)
					}
				}
			}
		})
	}
}

// BenchmarkHoldOut measures accuracy, not time: each model's RMSE on the last
// fifth of each history, and the geometric mean of its ratio to that of svr.
func BenchmarkHoldOut(b *testing.B) {
	names := []string{"sys1", "sys2", "sys3", "sys4", "sys5", "sys6", "sys14c", "sys17", "sys27", "sys40"}
	for _, options := range []sdk.Options{{"search": "quick"}, {"search": "full"}, {"inputs": "lags"}} {
		ratios := map[string][]float64{}
		for _, name := range names {
			h := plugintest.History(b, "musa/"+name)
			if options["search"] == "full" && len(h.Times) > 200 {
				continue
			}
			line, plain := fmt.Sprintf("%v %-7s", options, name), 0.0
			for _, m := range rboost.Plugin().Models {
				rmse := plugintest.Fit(b, m, h, options).Details(0.9).Stats[0].Value
				if m.Name == "svr" {
					plain = rmse
				}
				ratios[m.Name] = append(ratios[m.Name], rmse/plain)
				line += fmt.Sprintf(" %s %.5g", m.Name, rmse)
			}
			fmt.Println(line)
		}
		for _, m := range rboost.Plugin().Models[1:] {
			logs, wins := 0.0, 0
			for _, ratio := range ratios[m.Name] {
				if logs += math.Log(ratio); ratio < 1-1e-6 {
					wins++
				}
			}
			fmt.Printf("%v %s: ratio to svr %.3f, better on %d\n", options, m.Name, math.Exp(logs/float64(len(ratios[m.Name]))), wins)
		}
	}
}
