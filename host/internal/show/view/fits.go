package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// ranked returns the usable fits in rising order of a key; nil sorts last.
func ranked(fits []result.Fit, key func(*result.Fit) *float64) []*result.Fit {
	var usable []*result.Fit
	for i := range fits {
		if fits[i].Usable() {
			usable = append(usable, &fits[i])
		}
	}
	value := func(f *result.Fit) float64 {
		if x := key(f); x != nil {
			return *x
		}
		return math.Inf(1)
	}
	slices.SortStableFunc(usable, func(a, b *result.Fit) int { return cmp.Compare(value(a), value(b)) })
	return usable
}

func aic(f *result.Fit) *float64 { return f.Stats.Get("aic") }

func byWeight(f *result.Fit) *float64 { return result.Finite(-*f.Weight) }

func backtestError(f *result.Fit) *float64 {
	if f.Backtest == nil {
		return nil
	}
	return f.Backtest.Error
}

// sources says in one line what the forecast is made of.
func sources(r *result.Result) Section {
	s, f := Section{Notes: problems(r.Fits, r.Forecast == nil)}, r.Forecast
	if f == nil {
		return s
	}
	switch f.Source {
	case result.FleetModel:
		s.Notes = append(s.Notes, "From "+f.Model+".")
	case result.SingleModel:
		s.Notes = append(s.Notes, fmt.Sprintf("From %s alone (%s). --explain says more.", f.Model, fitNamed(r, f.Model).Why))
	case result.Combined:
		s.Notes = append(s.Notes, combinedSources(r)+". --explain says why.")
	}
	return s
}

// leastShare is the smallest weight that is named as a source.
const leastShare = 0.005

func combinedSources(r *result.Result) string {
	f, best := r.Forecast, ranked(r.Fits, byWeight)[0]
	models := count(f.Models, "model")
	line := fmt.Sprintf("From the drifting rate (%s) and %s (%s)", share(f.DriftWeight), models, share(1-f.DriftWeight))
	switch {
	case f.DriftWeight >= 1-leastShare:
		return "From the drifting rate alone: no model has earned a weight"
	case f.DriftWeight <= leastShare:
		line = "From " + models
	}
	if *best.Weight > 0.1 {
		line += fmt.Sprintf(", led by %s (%s)", best.Name(), share(*best.Weight))
	}
	return line
}

// weight words a share of the forecast. One of none is left empty.
func weight(w float64) string {
	switch {
	case w == 0:
		return ""
	case w < 0.001:
		return "under 0.1%"
	}
	return percent(w)
}

// models ranks the fits by weight, under the drifting rate.
func models(r *result.Result) Section {
	t := Table{Columns: []Column{text("Model"), numeric("Weight"), numeric("Expected"), numeric("Backtest error"), numeric("AIC"), text("Status"), text("Why")}}
	if f := r.Forecast; f != nil && f.DriftWeight > 0 {
		t.add("the drifting rate", weight(f.DriftWeight), "", "", "", "", "it starts with "+percent(r.Method.DriftShare)+", and keeps what no model wins from it")
	}
	for _, f := range ranked(r.Fits, byWeight) {
		t.add(f.Name(), weight(*f.Weight), amount(f.Expected.Value), optional(backtestError(f), fixed), optional(aic(f), fixed), f.Status, f.Why)
	}
	return Section{Lines: subjectOf(r).diagnostics(), Tables: t.compact(), Notes: problems(r.Fits, true)}
}

// problems lists the fits that failed and, if asked, the unsuited ones. Those
// with one reason share a line.
func problems(fits []result.Fit, unsuited bool) []string {
	var reasons []string
	names := map[string][]string{}
	for _, f := range fits {
		if f.Status == result.Failed || unsuited && f.Status == result.Unsuited {
			reason := f.Status + ": " + f.Reason
			if names[reason] == nil {
				reasons = append(reasons, reason)
			}
			names[reason] = append(names[reason], f.Name())
		}
	}
	for i, reason := range reasons {
		reasons[i] = strings.Join(names[reason], ", ") + " " + reason
	}
	return reasons
}

// Failures lists the fits that failed, with the causes.
func Failures(r *result.Result) []string { return problems(r.Fits, false) }

// details shows all that one fit says, knowing nothing of its model.
func details(r *result.Result, f *result.Fit, mostRows int) Section {
	s := Section{Title: f.Name()}
	if f.Reason != "" {
		s.Lines = append(s.Lines, "Limit: "+f.Reason+".")
	}
	s.Lines = append(s.Lines, f.Findings...)
	t := Table{Columns: []Column{text("Quantity"), numeric("Value"), text("Bounds")}}
	short := func(x float64) string { return fmt.Sprintf("%.5g", x) }
	for _, p := range f.Params {
		t.add(p.Name, exact(p.Number), bounds(f.Bounds[p.Name], short))
	}
	for _, e := range []struct {
		name string
		*result.Estimate
	}{{"failures in the next " + duration(r.Data, r.Horizon), f.Expected}, {"next gap", f.NextGap}, {"faults remaining", f.Remaining}} {
		if e.Estimate != nil {
			t.add(e.name, exact(e.Value), bounds(e.Interval, short))
		}
	}
	if f.LogLik != nil {
		t.add("log-likelihood", exact(*f.LogLik), "")
	}
	for _, stat := range f.Stats {
		t.add(stat.Name, exact(stat.Number), bounds(f.Bounds[stat.Name], short))
	}
	s.Tables = t.compact()
	for _, own := range f.Tables {
		s.Tables = append(s.Tables, pluginTable(own, mostRows)...)
	}
	for _, own := range f.Charts {
		s.Charts = append(s.Charts, drawn(pluginChart(r.Data, own))...)
	}
	for _, note := range f.Notes {
		s.Notes = append(s.Notes, "Note: "+note+".")
	}
	return s
}

func pluginTable(own result.Table, mostRows int) []Table {
	t := Table{Title: own.Title}
	for i, name := range own.Columns {
		t.Columns = append(t.Columns, Column{Name: name, Numeric: i > 0})
	}
	if len(own.Rows) > mostRows {
		t.Title += fmt.Sprintf(" (the first %d of %d rows; the JSON has all)", mostRows, len(own.Rows))
	}
	for _, row := range own.Rows[:min(len(own.Rows), mostRows)] {
		cells := []string{row.Label}
		for _, value := range row.Values {
			cells = append(cells, optional(value, func(x float64) string { return fmt.Sprintf("%.6g", x) }))
		}
		t.add(cells...)
	}
	return t.compact()
}
