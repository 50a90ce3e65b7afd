package view

import (
	"fmt"

	"github.com/srgm/srgm/host/internal/result"
)

// Reading is the line that starts every output: how the file was read.
func Reading(d result.Data) string {
	return fmt.Sprintf("%s: %s, read as %s", d.Name(), subjectOf(&result.Result{Data: d}).reading(), d.Layout)
}

const trustLabel = "How far to trust it"

// verdict is the answer in plain words: the decision if one was asked for, the
// trend, the forecast, and how far the method could be trusted on this history's
// own past.
func verdict(r *result.Result) Section {
	d, about := r.Decision, subjectOf(r)
	gist, tone := direction(r.Trend)
	s := Section{Lead: d.Summary, Tone: outcomeTones[d.Outcome], Lines: d.Reasons, Warnings: d.Warnings, Facts: []Fact{{"Trend", gist, about.trend()}}}
	if d.Outcome == result.NotAsked {
		s.Lead, s.Tone, s.Facts = about.trend(), tone, nil
	}
	isPilingUp := r.Open != nil && r.Open.Rising()
	if isPilingUp && s.Tone == Good && !d.Ready {
		s.Lead = "Failures are coming more slowly, but open bugs are piling up."
	}
	if s.Tone == Good && (isPilingUp || !d.Ready && len(d.Cautions) > 0) {
		s.Tone = Neutral
	}
	if r.Forecast == nil {
		return s
	}
	s.Facts = append(s.Facts, about.expectation())
	if r.Open != nil {
		s.Facts = append(s.Facts, openFact(onCalendar(r)))
	}
	s.Facts = append(s.Facts, about.trust())
	return s
}

func direction(t *result.Trend) (string, Tone) {
	switch {
	case t.Worsening():
		return "Getting worse", Bad
	case t.Improving():
		return "Improving", Good
	}
	return "No clear trend", Neutral
}

func expectation(r *result.Result, where string) Fact {
	f := r.Forecast
	window := "the next " + duration(r.Data, f.Horizon)
	if f.Date != "" {
		window += ", to " + longDate(f.Date)
	}
	many := "about " + failures(f.Expected)
	switch {
	case rough(f.Expected) == "0":
		many = "no failure"
	case f.Expected >= mostAmount:
		many = failures(f.Expected)
	}
	return Fact{"Failures to expect", rough(f.Expected),
		fmt.Sprintf("Expect %s%s in %s (%s interval: %s to %s).", many, where, window, percent(f.Level), amount(f.Lower), amount(f.Upper))}
}
