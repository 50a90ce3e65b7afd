package view

import (
	"strconv"

	"github.com/srgm/srgm/host/internal/result"
)

// Backtest is the page of `srgm backtest`.
func Backtest(r *result.Result) []Section {
	fits := ranked(r.Fits, backtestError)
	sections := []Section{{Facts: []Fact{system{r}.trust()}, Warnings: Losses(r), Tables: foldTable(r)}, windowScores(fits), gapScores(fits), impreciseScores(fits)}
	return append(sections, Section{Notes: problems(r.Fits, true)})
}

func foldTable(r *result.Result) []Table {
	t := Table{Columns: []Column{numeric("Cut-off"), numeric("Horizon"), numeric("Actual"), numeric("Forecast"), text(percent(r.Method.Level) + " interval"), numeric("Recent rate")}}
	for _, fold := range r.Backtest.Folds {
		forecast, bounds := "", ""
		if f := fold.Forecast; f != nil {
			forecast, bounds = rough(f.Value), interval(f.Interval, amount)
		}
		t.add(moment(r.Data, fold.Until), number(fold.Horizon), strconv.Itoa(fold.Actual), forecast, bounds, rough(fold.Baseline))
	}
	return t.compact()
}

// scored returns a titled section, or an empty one if the table has no rows.
func scored(title, note string, t Table) Section {
	if len(t.Rows) == 0 {
		return Section{}
	}
	return Section{Title: title, Tables: t.compact(), Notes: []string{note}}
}

func windowScores(fits []*result.Fit) Section {
	t := Table{Columns: []Column{text("Model"), numeric("Folds"), numeric("Missed"), numeric("Error"), numeric("Log score"), numeric("Coverage")}}
	for _, f := range fits {
		if s := f.Backtest; s != nil && s.Folds > 0 {
			t.add(f.Name(), strconv.Itoa(s.Folds), unlessZero(s.Missed), optional(s.Error, fixed), optional(s.LogScore, fixed), optional(s.Coverage, percent))
		}
	}
	return scored("Failures in the horizon", "Error is the mean of |ln((forecast + 1) / (actual + 1))|, and a missed fold counts as worse than any forecast. Lower is better for it and for the log score.", t)
}

func gapScores(fits []*result.Fit) Section {
	t := Table{Columns: []Column{text("Model"), numeric("Gaps"), numeric("MSE"), numeric("MAVD"), numeric("MMRE"), numeric("MMER"), numeric("MdAR"), numeric("Prequential"), numeric("u-plot")}}
	for _, f := range fits {
		if f.Backtest != nil && f.Backtest.NextGap != nil {
			s := f.Backtest.NextGap
			t.add(f.Name(), strconv.Itoa(s.Predictions), optional(s.MSE, number), optional(s.MAVD, number), optional(s.MMRE, number),
				optional(s.MMER, number), optional(s.MdAR, number), optional(s.Prequential, fixed), optional(s.UDistance, fixed))
		}
	}
	return scored("The next gap", "Higher is better for the prequential log-likelihood; lower for the rest, the u-plot's distance from uniform too.", t)
}

func impreciseScores(fits []*result.Fit) Section {
	t := Table{Columns: []Column{text("Model"), text("Predicting"), numeric("Cases"), numeric("R1"), numeric("R2"), numeric("R3"), numeric("R4")}}
	for _, f := range fits {
		if f.Backtest != nil && f.Backtest.Imprecise != nil {
			s := f.Backtest.Imprecise
			t.add(f.Name(), s.Of, strconv.Itoa(s.Predictions), optional(s.R1, number), optional(s.R2, number), optional(s.R3, number), optional(s.R4, number))
		}
	}
	return scored("Imprecise models", "Mean absolute error of the lower (R1), upper (R2) and mixed (R3) prediction, and of the precise model (R4).", t)
}
