package view

import (
	"cmp"
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

// answers is the table of release answers. Beside those of a single model are the
// model's own bounds, which readers check against their handbooks.
func (s system) answers() Section {
	r := s.Result
	if r.Forecast == nil {
		return Section{}
	}
	d, answers, own := r.Data, r.Release, &result.Fit{}
	span := func(x float64) string { return boundedDuration(d, x) }
	t := Table{Columns: []Column{text("Release answers"), text("Estimate"), text(percent(r.Forecast.Level) + " interval"), text("Own bounds of " + r.Forecast.Model)}}
	if r.Forecast.Source == result.SingleModel {
		own = fitNamed(r, r.Forecast.Model)
		t.Columns[2].Name = "Calibrated " + t.Columns[2].Name
		t.add("Failures in the horizon", amount(r.Forecast.Expected), amount(r.Forecast.Lower)+" to "+amount(r.Forecast.Upper), bounds(own.Expected.Interval, amount))
	}
	if e := answers.MTBF; e != nil {
		t.add("MTBF now", span(e.Value), interval(e.Interval, span), bounds(own.Bounds["mtbf"], span))
	}
	if e := answers.Intensity; e != nil {
		u := rateUnit(r, e.Value)
		figure := func(x float64) string { return u.boundedRate(d, x) }
		t.add("Failure rate now", figure(e.Value)+" per "+u.singular(), interval(e.Interval, figure), bounds(own.Bounds["intensity"], figure))
	}
	if m := answers.Mission; m != nil {
		t.add("No failure in "+duration(d, m.Time), likelihood(m.Reliability.Value), interval(m.Reliability.Interval, likelihood), "")
	}
	if cost := answers.Cost; cost != nil {
		answer, spread := when(r, cost.When, "none: more would not pay")
		t.add("Testing to the cheapest release", answer, spread, "")
	}
	if next := answers.Next; next != nil {
		answer, spread := when(r, next.When, "")
		t.add("Testing to "+count(next.Failures, "more failure"), answer, spread, "")
	}
	if e := answers.Remaining; e != nil && saysSomething(e, d.Failures) {
		t.add("Faults remaining", rough(e.Value), bounds(e.Interval, rough), "")
	}
	section := Section{Tables: t.compact()}
	isFar := func(t *result.Target) bool {
		return t != nil && t.Testing != nil && t.Testing.Value > d.End && t.Testing.Value <= reach(r)
	}
	if isFar(answers.Cost) {
		section.Notes = []string{"That is more testing than all done so far, so read it as an order of magnitude."}
	}
	return section
}

func fitNamed(r *result.Result, name string) *result.Fit {
	return &r.Fits[slices.IndexFunc(r.Fits, func(f result.Fit) bool { return f.Name() == name })]
}

// saysSomething is false of a figure for the faults remaining that only a curve's far tail gives.
func saysSomething(remaining *result.Estimate, seen int) bool {
	const mostTimes = 10
	most := float64(mostTimes * max(seen, 1))
	return remaining.Value <= most && (remaining.Upper == nil || *remaining.Upper <= mostTimes*most)
}

// when words the further testing until something, and its interval. none stands for no testing.
func when(r *result.Result, w result.When, none string) (answer, spread string) {
	d := r.Data
	switch {
	case w.Testing == nil:
		return string(result.NotOnTrend), ""
	case w.Testing.Value > reach(r):
		return "more than " + duration(d, reach(r)), ""
	case w.Testing.Value == 0:
		answer = none
	case w.Date != "":
		answer = duration(d, w.Testing.Value) + ", to " + w.Date
	default:
		answer = duration(d, w.Testing.Value)
	}
	earliest := "now"
	if lower := *w.Testing.Lower; lower > 0 {
		earliest = cmp.Or(w.EarliestDate, duration(d, lower))
	}
	switch upper := w.Testing.Upper; {
	case upper == nil || *upper > reach(r):
		return answer, "from " + earliest + ", with no sure end"
	case *upper == 0:
		return answer, ""
	default:
		return answer, joinRange(earliest, cmp.Or(w.LatestDate, duration(d, *upper)))
	}
}
