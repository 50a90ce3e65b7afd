package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// openFact is the one sentence about the open bugs.
func openFact(r *result.Result) Fact {
	o := r.Open
	now := count(o.Now, "bug") + " are open"
	if o.Now == 1 {
		now = "1 bug is open"
	}
	fact := Fact{"Open bugs", number(float64(o.Now)), now + "."}
	if o.Expected == nil {
		return fact
	}
	direction := "steady"
	if o.Rising() {
		direction = "rising"
	} else if *o.Expected < float64(o.Now) {
		direction = "falling"
	}
	fact.Gist += ", " + direction
	fact.Sentence = fmt.Sprintf("%s, and the number is %s: expect about %s %s (%s interval: %s to %s).",
		now, direction, amount(*o.Expected), by(r.Data, r.Horizon), percent(r.Forecast.Level), optional(o.Lower, amount), optional(o.Upper, amount))
	return fact
}

// paceNeeded says what it would take to reach the target of open bugs at the horizon. Where old bugs
// are seldom closed, the pace alone misleads, so it is left out if the forecast contradicts it.
func paceNeeded(r *result.Result) []string {
	d, t := r.Data, r.Open.Target
	if t.Needed == nil {
		return nil
	}
	paceWillDo := *t.Recent >= t.Needed.Value || rough(*t.Recent) == rough(t.Needed.Value)
	if isLikely := t.Chance.At(r.Horizon) >= 0.5; paceWillDo && !isLikely {
		return nil
	}
	verb, each, lately := "be", "a week", "four weeks"
	if week, err := d.Clock().Span("week"); err != nil || week != t.Per {
		each, lately = "in each "+strings.TrimPrefix(duration(d, t.Per), "1 "), duration(d, 4*t.Per)
	}
	if t.Met {
		verb = "stay"
	}
	return []string{fmt.Sprintf("To %s at %d %s, close %s %s (%s); the last %s averaged %s.",
		verb, t.Most, by(d, r.Horizon), rough(t.Needed.Value), each, interval(t.Needed.Interval, rough), lately, rough(*t.Recent))}
}

// openNotes say what was assumed in counting the open bugs.
func openNotes(r *result.Result) (notes []string) {
	o := r.Open
	if o.Expected == nil && r.Forecast != nil {
		notes = append(notes, "a forecast of the open bugs needs their closing dates; export that column (Resolved) too, or name it with --column closed=HEADING")
	}
	if o.Undated > 0 {
		notes = append(notes, count(o.Undated, "closed bug")+" had no closing date, or one before the creation; such bugs are not open, and the forecast learns nothing from them")
	}
	if o.ClosedLater > 0 {
		last := moment(r.Data, o.LastClosing)
		notes = append(notes, fmt.Sprintf("bugs were closed until %s, after the end of the data, and count as closed; if the export is from then, give --end %[1]s", last))
	}
	if o.NoneClosed && o.ClosedLater == 0 {
		notes = append(notes, "no bug has been closed yet, so the forecast of open bugs assumes that few will be")
	}
	return notes
}

func openCharts(r *result.Result) []Chart {
	if r.Open == nil || len(r.Open.Past.X) == 0 {
		return nil
	}
	return drawn(burnDownChart(r), flowChart(r), openBacktestChart(r))
}

func burnDownChart(r *result.Result) Chart {
	o := r.Open
	c := timeChart(r.Data, "Open bugs", "Open bugs", "The fan shows where the count may go at the present way of working. It does not foresee a push or a purge.")
	c.Main, c.Rules = true, []Mark{{X: r.Data.End, Text: "now"}}
	c.Series = append([]Series{series("Open", Line, dataColour, o.Past)}, banded("Forecast", r.Forecast.Level, o.Fan)...)
	most := limitOn(r.Decision, result.MaxOpen)
	c.Top = max(1, slices.Max(o.Past.Y), slices.Max(o.Fan.Y))
	if most != nil {
		c.Series, c.Top = append(c.Series, level("Target", firstOtherColour, *most, o.Past.X[0], r.Data.End+r.Horizon)), max(c.Top, *most)
	}
	c.Top = 1.08 * max(c.Top, min(1.5*c.Top, slices.Max(o.Fan.Upper))) // a fan far above all else is cut off
	return c
}

func flowChart(r *result.Result) Chart {
	p := r.Open.Found
	c := timeChart(r.Data, "Found against closed", "Bugs per "+periodName(r.Data, p), "The pile shrinks where the line is above the bars.")
	found, _ := perPeriod(p)
	closed, _ := perPeriod(r.Open.Closed)
	middles := make([]float64, len(closed))
	for i := range middles {
		middles[i] = (p.Edges[i] + p.Edges[i+1]) / 2
	}
	c.Series = []Series{{Name: "Found", Style: Bars, X: p.Edges, Y: found}, {Name: "Closed", Style: Line, Colour: forecastColour, X: middles, Y: closed}}
	return c
}

func openBacktestChart(r *result.Result) Chart {
	c := foldChart(r, "Past forecasts of open bugs", "Open at the window's end", r.Open.Folds)
	held, errors, stayErrors := 0, 0.0, 0.0
	for _, fold := range r.Open.Folds {
		actual := float64(fold.Actual)
		errors, stayErrors = errors+math.Abs(fold.Forecast.Value-actual), stayErrors+math.Abs(fold.Baseline-actual)
		if fold.Forecast.Holds(actual) {
			held++
		}
	}
	n := float64(cmp.Or(len(r.Open.Folds), 1))
	c.Caption += fmt.Sprintf(" %d of %d intervals held. The forecast was off by %s bugs on average, and \"it stays as it is\" by %s.", held, len(r.Open.Folds), rough(errors/n), rough(stayErrors/n))
	return c
}

func openNowCell(r *result.Result) string {
	if r.Open == nil {
		return ""
	}
	return number(float64(r.Open.Now))
}

func openThenCell(r *result.Result) string {
	if r.Open == nil || r.Open.Expected == nil {
		return ""
	}
	return fmt.Sprintf("%s (%s to %s)", amount(*r.Open.Expected), optional(r.Open.Lower, amount), optional(r.Open.Upper, amount))
}
