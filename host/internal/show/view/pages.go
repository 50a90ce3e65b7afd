package view

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// Analysis is the page of `srgm analyze`: the answer first, on one screen. With
// explain it gives every model, and why it has its weight.
func Analysis(r *result.Result, explain bool) []Section {
	page := []Section{verdict(r), subjectOf(r).answers(), {Charts: drawn(mainChart(r))}, findings(r)}
	last := sources(r)
	if explain {
		last = models(r)
	}
	last.Notes = append(last.Notes, shapedBy(r.Decision)...)
	return append(page, last)
}

// Report is the page for a release meeting: the decision, the charts behind it, and
// the statistics folded beneath. With deep it has each model's own tables and charts.
func Report(r *result.Result, deep bool) []Section {
	if r.Error != "" {
		return []Section{{Lead: r.Data.Name() + " could not be analysed.", Tone: Bad, Lines: strings.Split(r.Error, "\n")}}
	}
	var reading Section
	if r.Data.Source != "" {
		d := r.Data
		d.Source = Base(d.Source)
		reading.Notes = []string{Reading(d) + "."}
	}
	for _, note := range r.Data.Notes {
		reading.Notes = append(reading.Notes, "Note: "+note+".")
	}
	if r.Decision != nil {
		reading.Notes = append(reading.Notes, shapedBy(r.Decision)...)
	}
	if r.Demonstration != nil {
		page := Demonstration(r)
		if r.Demonstration.Decision != "" {
			more := plans(r)
			more.Title, more.Lead, more.Tone = more.Lead, "", ""
			page = append(page, Section{Folded: []Section{more}})
		}
		return slices.Insert(page, 1, reading)
	}
	found, answers := findings(r), subjectOf(r).answers()
	if len(found.Lines) > 0 {
		found.Title = "Findings"
	}
	if len(answers.Tables) > 0 {
		answers.Title = "The figures"
	}
	page := append([]Section{verdict(r), reading, found}, sideBySide(r)...)
	if r.Backtest != nil {
		page = append(page, Section{Charts: drawn(mainChart(r), chanceChart(r.Data, r.Decision), backtestChart(r))})
	}
	page = append(page, usageSection(r.Data)...)
	if charts := openCharts(onCalendar(r)); len(charts) > 0 {
		page = append(page, Section{Title: "Open bugs", Charts: charts})
	}
	return append(page, answers, statistics(r, deep))
}

// statistics leads with the few parts that carry the forecast's weight.
func statistics(r *result.Result, deep bool) Section {
	const mostLeaders = 3
	s, all, fits := Section{Title: "Behind the forecast"}, models(r), ranked(r.Fits, byWeight)
	var leaders []string
	if f := r.Forecast; f != nil && f.DriftWeight > leastShare {
		leaders = append(leaders, "the drifting rate ("+share(f.DriftWeight)+"), which follows recent failures and leans to growth where the data show some")
	}
	for _, f := range fits[:min(len(fits), mostLeaders)] {
		if *f.Weight > leastShare {
			leaders = append(leaders, f.Name()+" ("+share(*f.Weight)+")")
		}
	}
	if len(leaders) > 0 {
		s.Lines = []string{"It rests most on " + strings.Join(leaders, "; ") + "."}
	} else {
		s.Notes = all.Notes
	}
	all.Title = "Every model, and why it has its weight"
	s.Folded = []Section{all}
	if r.Backtest != nil {
		s.Folded = append(s.Folded, Section{Title: "The whole history, the trend test and mission reliability", Charts: drawn(cumulativeChart(r), laplaceChart(r), reliabilityChart(r))})
	}
	if !deep || len(fits) == 0 {
		return s
	}
	if r.Backtest != nil && len(r.Backtest.Folds) > 0 {
		s.Folded = append(s.Folded, Section{Title: "Backtest scores", Charts: drawn(uPlot(r)), Tables: slices.Concat(
			foldTable(r), titled(windowScores(fits)), titled(gapScores(fits)), titled(impreciseScores(fits)))})
	}
	each := Section{Title: "Each model in detail"}
	for _, f := range fits {
		each.Folded = append(each.Folded, details(r, f, 200))
	}
	s.Folded = append(s.Folded, each)
	return s
}

// Base names a source without its directory. A tracker's name stays whole.
func Base(source string) string {
	if tracker, _, _ := strings.Cut(source, ":"); source == "" || tracker != source && len(tracker) > 1 && !strings.ContainsAny(tracker, `/\`) {
		return source
	}
	return filepath.Base(source)
}

// Argument returns a source as a command names it.
func Argument(source string) string {
	switch {
	case source == result.Piped || source == result.Pasted:
		return "-"
	case strings.HasPrefix(source, "-"):
		return "./" + source
	}
	return source
}

func titled(s Section) []Table {
	for i := range s.Tables {
		s.Tables[i].Title = s.Title + ". " + strings.Join(s.Notes, " ")
	}
	return s.Tables
}

// Provenance says what a report was made from.
func Provenance(results []*result.Result) Section {
	t := Table{Columns: []Column{text("Item"), text("Identity")}}
	add := func(item, identity string) {
		if identity != "" && !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[0] == item }) {
			t.add(item, identity)
		}
	}
	for _, r := range results {
		if r.Data.SHA256 != "" {
			add(r.Data.Source, "SHA-256 "+r.Data.SHA256)
		}
	}
	for _, r := range results {
		add("srgm", r.Srgm)
		for _, p := range r.Plugins {
			add("plugin "+p.Name, p.Version)
		}
	}
	return Section{Title: "Where this came from", Tables: t.compact()}
}
