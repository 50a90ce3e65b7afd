package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/srgm/srgm/host/internal/result"
)

// Demonstration is the page of `srgm demonstrate`: the decision, or with no data the plans.
func Demonstration(r *result.Result) []Section {
	if r.Demonstration.Decision == "" {
		return []Section{plans(r), {Charts: drawn(demonstrationChart(r))}}
	}
	d, span := r.Demonstration, func(x float64) string { return duration(r.Data, x) }
	s := Section{Lead: r.Decision.Summary, Tone: outcomeTones[r.Decision.Outcome], Lines: r.Decision.Reasons, Warnings: r.Decision.Warnings}
	if r.Decision.Outcome != result.Undecided && d.Overturned == nil { // else no one rate holds for all the data
		s.Facts = []Fact{{"MTBF shown so far", span(*d.MTBFLower), fmt.Sprintf("All the data show an MTBF of at least %s with %s confidence, and the target with %s.",
			span(*d.MTBFLower), percent(d.Confidence), chance(*d.TargetConfidence))}}
	}
	if p := d.Sequential; p.SupplierRisk != nil && p.ConsumerRisk != nil {
		s.Facts = append(s.Facts, Fact{"Risk of a wrong accept", percent(*p.ConsumerRisk), fmt.Sprintf("The test accepts %s of builds that fail %s times as often as the target, and rejects %s of those that meet it.",
			percent(*p.ConsumerRisk), number(d.Ratio), percent(*p.SupplierRisk))})
	}
	return []Section{s, {Charts: drawn(demonstrationChart(r))}}
}

// testSummary words the decision of a demonstration test, and its reasons.
func testSummary(r *result.Result) (summary string, reasons []string) {
	d, span := r.Demonstration, func(x float64) string { return duration(r.Data, x) }
	worse := span(d.TargetMTBF / d.Ratio)
	if d.Overturned != nil {
		reasons = []string{fmt.Sprintf("The test had crossed the accept line after %s, but the failures since then undo that.", span(*d.Overturned))}
	}
	switch {
	case r.Decision.Outcome == result.Undecided:
		return undecided(r.Decision), nil
	case d.Decision == result.Accept:
		return fmt.Sprintf("Accept: the test was passed after %s, with %s.", span(*d.Time), count(*d.Failures, "failure")),
			[]string{fmt.Sprintf("That rules out an MTBF as low as %s. It does not prove the target of %s itself.", worse, span(d.TargetMTBF))}
	case d.Decision == result.Reject:
		return fmt.Sprintf("Reject: failure %d had come after %s.", *d.Failures, span(*d.Time)),
			append(reasons, fmt.Sprintf("A build with the target MTBF of %s would seldom fail so often.", span(d.TargetMTBF)))
	}
	return fmt.Sprintf("Continue: %s with no failure would accept.", further(r.Data, *d.MoreTesting)),
		append(reasons, fmt.Sprintf("The test cannot yet tell the target MTBF of %s from one of %s. Each failure adds %s.", span(d.TargetMTBF), worse, span(d.Sequential.PerFailure)))
}

func plans(r *result.Result) Section {
	d, span := r.Demonstration, func(x float64) string { return duration(r.Data, x) }
	s := Section{Lead: fmt.Sprintf("Tests that tell an MTBF of %s from one of %s", span(d.TargetMTBF), span(d.TargetMTBF/d.Ratio)), Tone: Neutral}
	if !d.HasTarget {
		s.Lines = []string{"No target is given, so the unit of time is the target MTBF."}
	}
	t := Table{Columns: []Column{text("Plan"), text("Length"), text("Accepts with"), numeric("Supplier's risk"), numeric("Consumer's risk")}}
	q, length := d.Sequential, "at least "+span(d.Sequential.Accept)
	if q.MeanLength != nil {
		length = span(*q.MeanLength) + " on average"
	}
	t.add("Sequential", length, "see below", optional(q.SupplierRisk, percent), optional(q.ConsumerRisk, percent))
	t.add("Fixed length", span(d.Plan.Length), "up to "+count(d.Plan.Failures, "failure"), percent(d.Plan.SupplierRisk), percent(d.Plan.ConsumerRisk))
	t.add("Zero failures", span(d.ZeroFailure.Length), "no failure", percent(d.ZeroFailure.SupplierRisk), percent(d.ZeroFailure.ConsumerRisk))
	steps := Table{Title: "The sequential test", Columns: []Column{numeric("Failures"), text("Reject if they come by"), text("Accept on reaching")}}
	for n := range min(7, cmp.Or(q.MostFailures, 7)) {
		reject := ""
		if by := q.RejectBy(n); by > 0 {
			reject = span(by)
		}
		steps.add(strconv.Itoa(n), reject, span(q.AcceptAt(n)))
	}
	s.Tables = slices.Concat(t.compact(), steps.compact())
	s.Notes = []string{
		"Each further failure adds " + span(q.PerFailure) + " to both.",
		"The risks are the true ones: of rejecting a build at the target, and of accepting the worse one.",
		"The zero-failure plan shows the target itself, with " + percent(d.Confidence) + " confidence, so only a far better build is likely to pass it.",
	}
	if q.Longest > 0 {
		s.Notes[0] += fmt.Sprintf(" The test ends by %s or failure %d.", span(q.Longest), q.MostFailures)
	}
	if d.ZeroFailure.Runs > 0 && (r.Data.Kind == "runs" || r.Data.Source == "" && r.Data.Unit == "") {
		s.Notes[2] += " If time is counted in runs, it takes " + number(d.ZeroFailure.Runs) + "."
	}
	return s
}

// demonstrationChart is Musa's: the failures climb through three regions.
func demonstrationChart(r *result.Result) Chart {
	d, p := r.Demonstration, r.Demonstration.Sequential
	c := timeChart(r.Data, "The demonstration chart", "Failures so far", "The test ends when the path of the failures first leaves the middle region, unless later failures undo an acceptance.")
	c.Main, c.To, c.Top = true, max(1.15*r.Data.End, 3*p.Accept, 1.15*p.Longest), 2-p.Reject/p.PerFailure
	if d.Time != nil && d.Decision != result.Continue {
		c.To, c.Rules = max(min(c.To, 2**d.Time), 3*p.Accept), []Mark{{X: *d.Time, Text: d.Decision}}
	}
	c.Top = math.Ceil(c.Top + c.To/p.PerFailure)
	reject, accept := Series{Name: "Reject", Style: Band, Colour: firstOtherColour}, Series{Name: "Accept", Style: Band, Colour: forecastColour}
	rejectsAt := func(x float64) float64 { return min((x-p.Reject)/p.PerFailure, cmp.Or(float64(p.MostFailures), c.Top)) }
	acceptsAt := func(x float64) float64 {
		if p.Longest > 0 && x > p.Longest {
			return rejectsAt(x)
		}
		return min(max(0, (x-p.Accept)/p.PerFailure), rejectsAt(x))
	}
	corners := []float64{0, p.Accept, c.To}
	if p.Longest > 0 {
		corners = append(corners, p.Longest, 1.002*p.Longest, p.Reject+float64(p.MostFailures)*p.PerFailure)
	}
	corners = slices.DeleteFunc(corners, func(x float64) bool { return x > c.To })
	for _, x := range slices.Sorted(slices.Values(corners)) {
		reject.X, reject.Y, reject.Upper = append(reject.X, x), append(reject.Y, rejectsAt(x)), append(reject.Upper, c.Top)
		accept.X, accept.Y, accept.Upper = append(accept.X, x), append(accept.Y, 0), append(accept.Upper, acceptsAt(x))
	}
	c.Series = []Series{reject, accept}
	left, middle, right := 0.15*c.To, 0.6*c.To, 0.88*c.To
	if p.Longest > 0 {
		middle = min(middle, 0.7*p.Longest)
	}
	c.Labels = []Mark{{left, (rejectsAt(left) + c.Top) / 2, "REJECT"}, {middle, 0.75*rejectsAt(middle) + 0.25*acceptsAt(middle), "CONTINUE"}, {right, acceptsAt(right) / 3, "ACCEPT"}}
	if r.Curves != nil {
		c.Series = append(c.Series, series("Failures", Steps, dataColour, r.Curves.Cumulative))
	}
	return c
}
