package view

import (
	"cmp"
	"fmt"
	"math"

	"github.com/srgm/srgm/host/internal/result"
)

// system words the analysis of one history.
type system struct{ *result.Result }

func (s system) reading() string {
	d := s.Data
	extent := duration(d, d.End)
	if d.Intervals > 0 {
		extent += " in " + count(d.Intervals, "interval")
	}
	if d.StartDate != "" {
		extent += fmt.Sprintf(" (%s to %s)", d.StartDate, d.EndDate)
	}
	return count(d.Failures, "failure") + " over " + extent
}

const tooLittleData = "No growth can be shown: there is too little data for a trend test."

func (s system) trend() string {
	switch t := s.Trend; {
	case t.Laplace == nil:
		return tooLittleData
	case t.Verdict == result.Decay && t.RecentVerdict == result.Growth:
		return "Reliability is not growing overall, though failures have slowed recently."
	case t.Verdict == result.Decay:
		return "Reliability is getting worse: failures are coming faster."
	case t.Verdict == result.Growth && t.RecentVerdict == result.Decay:
		return "Reliability grew at first, but is now getting worse."
	case t.RecentVerdict == result.Decay:
		return "Reliability is not growing, and is now getting worse."
	case t.Verdict == result.Growth:
		return "Reliability is growing: failures are coming more slowly."
	case t.RecentVerdict == result.Growth:
		return "No growth is shown overall, though failures have slowed recently."
	}
	return "No growth is shown: chance and bursts could explain any change in the rate."
}

func (s system) expectation() Fact { return expectation(s.Result, "") }

func (s system) trust() Fact {
	b := s.Backtest
	if b.Error == nil {
		return Fact{trustLabel, "Untested", "The history is too short to test the method on its own past, so treat the forecast with care."}
	}
	folds, held := 0, 0
	for _, fold := range b.Folds {
		if f := fold.Forecast; f != nil {
			folds++
			if f.Holds(float64(fold.Actual)) {
				held++
			}
		}
	}
	line := fmt.Sprintf("On this history's past it was typically off by a factor of %s, and %d of %d intervals held.", factor(*b.Error), held, folds)
	if *b.BaselineError < *b.Error-0.1 {
		line += fmt.Sprintf(" Repeating the recent rate did better (%s).", factor(*b.BaselineError))
	}
	return Fact{trustLabel, fmt.Sprintf("%d of %d held", held, folds), line}
}

// factor words an error on the log scale.
func factor(log float64) string {
	if log > math.Log(1000) {
		return "over 1,000"
	}
	return fmt.Sprintf("%.1f", math.Exp(log))
}

func (s system) diagnostics() (lines []string) {
	if t := s.Trend; t.Laplace != nil {
		p := fmt.Sprintf("= %.2g", *t.PValue)
		if *t.PValue < 0.001 {
			p = "is under 0.001"
		}
		lines = []string{fmt.Sprintf("Trend test: Laplace %s (second half %s); p %s, allowing for a dispersion of %s.",
			fixed(*t.Laplace), cmp.Or(optional(t.RecentLaplace, fixed), "none"), p, number(t.Dispersion))}
	}
	if f := s.Forecast; f != nil {
		lines = append(lines, fmt.Sprintf("The rate of the last quarter of the history would give %s.", failures(f.Baseline)))
	}
	return lines
}
