package fleet

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/fleet/internal/recurrent"
	"github.com/srgm/srgm/sdk"
)

func fitMCF(_ context.Context, r sdk.Request) (*sdk.Fit, error) {
	s := readSample(r.History)
	if s.fleet.Failures() == 0 {
		return nil, sdk.Unsuited("needs at least 1 failure after the systems' starts")
	}
	steps, u, unit := s.fleet.MCF(), readUse(s, r), r.History.Unit
	curve, unobserved := s.fleet.Extend(steps), s.fleet.Unobserved()
	scatter := s.fleet.Scatter(steps)
	return &sdk.Fit{
		Expected: func(horizon float64) float64 { return curve.Expected(u.within(horizon)) },
		Mean:     curve.Mean,
		Notes:    slices.Concat(s.notes(), u.notes(), boundsNotes(s.fleet, scatter), unobservedNotes(unobserved)),
		Details: func(level float64) sdk.Details {
			last, oldest := steps[len(steps)-1], s.fleet.Oldest()
			c := scatter.Confidence(level)
			return sdk.Details{
				Findings: []string{countFinding(last.Mean, oldest, unit, len(unobserved) > 0)},
				Stats: append(u.stats(),
					sdk.Quantity{Name: "mcf", Value: last.Mean, Bounds: stepBounds(last, c)},
					sdk.Quantity{Name: "mcf_se", Value: math.Sqrt(last.Variance)},
					sdk.Quantity{Name: "late_rate", Value: curve.Rate},
					sdk.Quantity{Name: "late_rate_from", Value: curve.From}),
				Tables: []sdk.Table{mcfTable(steps, c)},
				Charts: []sdk.Chart{mcfChart(steps, oldest, unit, c)},
			}
		},
	}, nil
}

func unobservedNotes(unobserved []recurrent.Span) []string {
	if len(unobserved) == 0 {
		return nil
	}
	spans := make([]string, len(unobserved))
	for i, s := range unobserved {
		spans[i] = fmt.Sprintf("%.6g to %.6g", s.From, s.To)
	}
	return []string{"the curve and its forecast miss the failures at ages where no system was observed: " + list(spans)}
}

func mcfTable(steps []recurrent.Step, c recurrent.Confidence) sdk.Table {
	table := sdk.Table{Title: "Mean cumulative failures per system", Columns: []string{"age", "at risk", "mean", "standard error"}}
	if c.Level > 0 {
		table.Columns = append(table.Columns, "lower", "upper")
	}
	if len(steps) > sdk.MaxDetailSize {
		table.Title += fmt.Sprintf(" (%d of %d ages)", sdk.MaxDetailSize, len(steps))
	}
	for _, s := range numeric.Thin(steps, sdk.MaxDetailSize) {
		row := sdk.Row{Label: strconv.FormatFloat(s.Age, 'g', 12, 64), Values: []float64{float64(s.AtRisk), s.Mean, math.Sqrt(s.Variance)}}
		if c.Level > 0 {
			b := stepBounds(s, c)
			row.Values = append(row.Values, b.Lower, b.Upper)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// mcfChart draws the curve from age 0 to the greatest age observed. Its bounds
// begin at the first failure.
func mcfChart(steps []recurrent.Step, oldest float64, unit string, c recurrent.Confidence) sdk.Chart {
	const mostSteps = 1000 // more than a screen can show
	end := steps[len(steps)-1]
	end.Age = oldest
	ages, means := []float64{0}, []float64{0}
	var lower, upper []float64
	for _, s := range slices.Concat(numeric.Thin(steps, mostSteps), []recurrent.Step{end}) {
		b := stepBounds(s, c)
		ages = append(ages, s.Age)
		means = append(means, s.Mean)
		lower = append(lower, b.Lower)
		upper = append(upper, b.Upper)
	}
	chart := sdk.Chart{
		Title: "Failures per system, by age", XLabel: "age", YLabel: "mean cumulative failures", Featured: true,
		Series: []sdk.Series{{Name: "mean", Style: sdk.Steps, X: ages, Y: means}},
	}
	if unit != "" {
		chart.XLabel += " (" + unit + ")"
	}
	if c.Level > 0 {
		chart.Series = append(chart.Series, sdk.Series{Name: fmt.Sprintf("%.6g%% bounds", 100*c.Level), Style: sdk.Steps, X: ages[1:], Y: lower, Upper: upper})
	}
	return chart
}
