package ksbounds

import (
	"fmt"
	"strconv"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/ksbounds/internal/risk"
	"github.com/srgm/srgm/sdk"
)

func details(h sdk.History, nu float64, solution risk.Solution) sdk.Details {
	times, failures := cumulative(h)
	shown := pointsToShow(solution.Weights)
	title := "Weight of each point"
	if len(shown) < len(times) {
		title = fmt.Sprintf("Weights of %d of the %d points", len(shown), len(times))
	}
	table := sdk.Table{Title: title, Columns: []string{"point", "time", "failures", "residual", "weight"}}
	series := sdk.Series{Name: "weight", Style: sdk.Points}
	for _, i := range shown {
		residual, weight := failures[i]-solution.Curve.At(times[i]/h.End), solution.Weights[i]
		table.Rows = append(table.Rows, sdk.Row{Label: strconv.Itoa(i + 1), Values: []float64{times[i], failures[i], residual, weight}})
		series.X, series.Y = append(series.X, times[i]), append(series.Y, weight)
	}
	return sdk.Details{
		Stats:  []sdk.Quantity{{Name: "risk", Value: solution.Risk}, {Name: "nu", Value: nu}},
		Tables: []sdk.Table{table},
		Charts: []sdk.Chart{{Title: title, XLabel: "time", YLabel: "weight", Series: []sdk.Series{series}}},
	}
}

// pointsToShow returns the indices of all the points if they fit in a table.
// Otherwise it returns both ends of each run of equal weights, which imply the
// rest, among a thousand evenly spread points; and thins those if it must.
func pointsToShow(weights []float64) []int {
	n, stride := len(weights), 1
	if n > sdk.MaxDetailSize {
		stride = n / 1000
	}
	var shown []int
	for i, w := range weights {
		if i%stride == 0 || i == n-1 || w != weights[i-1] || w != weights[i+1] {
			shown = append(shown, i)
		}
	}
	return numeric.Thin(shown, sdk.MaxDetailSize)
}
