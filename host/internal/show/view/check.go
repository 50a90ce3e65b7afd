package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// WordedCheck returns a check with its decision and its verdicts in words. It decides nothing.
func WordedCheck(unworded *result.Checked) *result.Checked {
	c, d := *unworded, *unworded.Decision
	c.Decision = &d
	c.Criteria = slices.Clone(c.Criteria)
	for i, v := range c.Criteria {
		c.Criteria[i].Reason = reason(c.Data, v)
		if len(v.Doubts) > 0 {
			c.Criteria[i].Reason += ", but that is in doubt: " + strings.Join(doubtNames(v), ", ")
		}
		if v.Outcome != result.Ready {
			d.Reasons = append(d.Reasons, v.Name+": "+c.Criteria[i].Reason+".")
		}
	}
	d.Verdicts = c.Criteria
	for _, caution := range d.Cautions {
		d.Warnings = append(d.Warnings, warnings(&result.Result{Data: c.Data, Lost: c.Lost, Method: c.Method}, caution)...)
	}
	d.Warnings = withDoubts(d.Warnings, &d)
	d.Summary = strings.Join(append([]string{headline(&c)}, whenReady(c.Data, &d)...), " ")
	return &c
}

// ReleaseName is the one that the config gives or, failing that, the source's.
func ReleaseName(c *result.Checked) string { return cmp.Or(c.Name, Base(c.Data.Source)) }

func headline(c *result.Checked) string {
	name, asOf := cmp.Or(c.Name, "The release"), " (as of "+longMoment(c.Data, c.Data.End)+")."
	all, unmet := 0, 0
	for _, v := range c.Criteria {
		if v.Advisory {
			continue
		}
		all++
		if v.Outcome == result.NotReady || v.Outcome == result.NotSure {
			unmet++
		}
	}
	notMet := fmt.Sprintf("%d of %d criteria are not met", unmet, all)
	met := fmt.Sprintf("all %d criteria are met", all)
	switch {
	case all == 1:
		notMet, met = "its one criterion is not met", "its one criterion is met"
	case unmet == 1:
		notMet = fmt.Sprintf("1 of %d criteria is not met", all)
	}
	switch c.Decision.Outcome {
	case result.Ready:
		return name + " is ready: " + met + asOf
	case result.NotReady:
		return name + " is not ready: " + notMet + asOf
	case result.NotSure:
		return name + " is not yet shown to be ready: " + notMet + asOf
	}
	return "No decision on " + cmp.Or(c.Name, "the release") + ": " + whyUndecided(c.Decision) + asOf
}

// Check is the page of `srgm check`: the verdict, the date, the checklist, what changed, and the
// oldest few of the bugs in the way.
func Check(c *result.Checked) []Section {
	const mostBugs = 5
	page := []Section{checkVerdict(c), {Tables: checklist(c).compact()}, settlement(c.Decision), {Lines: whatChanged(c)}}
	page = append(page, bugsInTheWay(c, mostBugs)...)
	return append(page, Section{Notes: checkNotes(c)})
}

func checkVerdict(c *result.Checked) Section {
	d := c.Decision
	s := Section{Lead: headline(c), Tone: outcomeTones[d.Outcome], Warnings: d.Warnings}
	if when := whenReady(c.Data, d); len(when) > 0 {
		s.Lines = []string{strings.Join(when, " ")}
	}
	return s
}

func checkNotes(c *result.Checked) []string {
	d := c.Data
	d.Source = Base(d.Source)
	return append([]string{Reading(d) + "."}, shapedBy(c.Decision)...)
}

// shapedBy names the files, the variables and the accepted doubts behind a verdict.
func shapedBy(d *result.Decision) (notes []string) {
	if len(d.Sources) > 0 {
		notes = []string{"With settings from " + enumerate(d.Sources) + "."}
	}
	if len(d.Accepted) > 0 {
		notes = append(notes, "Doubts that were accepted: "+strings.Join(d.Accepted, ", ")+".")
	}
	return notes
}

var marks = map[result.Outcome]string{result.Ready: "✓", result.NotSure: "✗", result.NotReady: "✗", result.Undecided: "?"}

func checklist(c *result.Checked) Table {
	earlier, when := "A week ago", "Even chance by"
	if c.Changes != nil && !c.Changes.IsLastWeek {
		earlier = "On " + longMoment(c.Data.OnCalendar(), c.Changes.Then.Time)
	}
	if c.Data.EndDate == "" {
		when = "Even chance after"
	}
	t := Table{Columns: []Column{text(""), text("Criterion"), text("Now"), text("Limit"), text(earlier), text(when)}, Style: Checklist}
	for _, v := range c.Criteria {
		g := gaugeOf(c.Data, v)
		now, then, date := g.whole(v.Figure, v.Outcome), "", ""
		if len(v.Doubts) > 0 {
			now += ", in doubt"
		}
		if v.Advisory {
			now += " (advisory)"
		}
		if p := v.Previous; p != nil {
			then = g.brief(p.Figure, p.Outcome)
		}
		if v.Outcome == result.NotReady || v.Outcome == result.NotSure {
			date = dateCell(c.Data, v.Even)
		}
		t.add(marks[v.Outcome], v.Name, now, g.limit, then, date)
	}
	return t
}

func whatChanged(c *result.Checked) []string {
	changes := c.Changes
	if changes == nil {
		return nil
	}
	period := "Since " + longMoment(c.Data.OnCalendar(), changes.Then.Time) + ","
	if changes.IsLastWeek {
		period = "In the last week"
	}
	found := count(changes.Found, "bug") + " were found"
	switch {
	case c.Data.Kind == string(history.Counts) && changes.Closed == nil:
		found = count(changes.Found, "failure") + " came"
	case changes.Found == 1:
		found = "1 bug was found"
	}
	if changes.Closed != nil {
		found += " and " + number(float64(*changes.Closed-changes.ClosedLater)) + " closed"
	}
	lines := []string{strings.TrimSpace(period + " " + found + ". " + howTheDateMoved(c))}
	if changes.ClosedLater > 0 {
		const later = "Also counted as closed: %s closed after %s, the last day of testing in the data."
		lines = append(lines, fmt.Sprintf(later, count(changes.ClosedLater, "bug"), longMoment(c.Data, c.Data.End)))
	}
	return lines
}

func howTheDateMoved(c *result.Checked) string {
	then, moved, d := c.Changes.Then, c.Changes.Moved, c.Decision
	wasReady := then.Outcome == result.Ready
	switch {
	case d.Outcome == result.Undecided || then.Outcome == result.Undecided || wasReady && d.Ready:
		return ""
	case wasReady:
		return "It was ready then."
	case d.Ready:
		return "It was not ready then."
	case moved == nil && then.Even != nil:
		return "There was an even chance then by " + longMoment(c.Data.OnCalendar(), then.Time+then.Even.Testing) + "."
	case moved == nil && len(d.Milestones) > 0:
		return "There was no date then."
	case moved == nil:
		return ""
	case *moved > 0:
		return "The date moved " + duration(c.Data.OnCalendar(), *moved) + " later."
	case *moved < 0:
		return "The date moved " + duration(c.Data.OnCalendar(), -*moved) + " earlier."
	}
	return "The date did not move."
}

func bugsInTheWay(c *result.Checked, most int) (sections []Section) {
	for _, v := range c.Criteria {
		if len(v.Bugs) == 0 {
			continue
		}
		t := Table{
			Title:   "In the way of " + criterionName(v) + ", oldest first:",
			Columns: []Column{text("Bug"), numeric("Age"), text("Title")},
			Style:   Listing,
		}
		for _, bug := range v.Bugs[:min(len(v.Bugs), most)] {
			t.add(bug.ID, age(c.Data.OnCalendar(), bug.Age), bug.Title)
			t.Links = append(t.Links, bug.URL)
		}
		s := Section{Tables: t.compact()}
		if more := len(v.Bugs) - most; more > 0 {
			s.Notes = []string{fmt.Sprintf("There are %s more; the report lists them all.", number(float64(more)))}
		}
		sections = append(sections, s)
	}
	return sections
}

// age keeps to days where there are dates, so that a column of ages can be compared.
func age(d result.Data, t float64) string {
	if d.Origin == "" {
		return duration(d, t)
	}
	return count(int(math.Floor(t)), "day")
}
