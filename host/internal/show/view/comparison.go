package view

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/config/yamlfile"
	"github.com/srgm/srgm/host/internal/result"
)

// Finding returns the one sentence of a comparison.
func Finding(c *result.Comparison) string {
	f := c.Finding
	if f == nil && len(c.Histories) >= result.LeastHistories && len(unread(c)) > 0 {
		return "No model gave forecasts for all of these histories; compare failure times and counts apart."
	}
	if f == nil && len(c.Histories) >= result.LeastHistories {
		return "No model gave a forecast."
	}
	if f == nil {
		return fmt.Sprintf("With %s there are too few to say which model is better; give at least %d, and better 20.", histories(len(c.Histories)), result.LeastHistories)
	}
	skill := c.Rows[slices.IndexFunc(c.Rows, func(r result.Contender) bool { return r.Name == f.Model })].Skill
	var clause string
	switch {
	case f.Baseline == result.Better:
		clause = fmt.Sprintf("is %s better than the recent rate (%s to %s)", skillText(skill.Value), skillText(*skill.Lower), skillText(*skill.Upper))
	case f.Baseline == result.Worse:
		clause = fmt.Sprintf("is %s worse than the recent rate (%s to %s)", skillText(-skill.Value), skillText(-*skill.Upper), skillText(-*skill.Lower))
	case *skill.Lower > 0:
		clause = fmt.Sprintf("has a skill of %s (%s), which may be luck", skillText(skill.Value), skillRange(skill))
	case *skill.Upper < 0:
		clause = fmt.Sprintf("has a skill of %s (%s), which may be bad luck", skillText(skill.Value), skillRange(skill))
	default:
		clause = fmt.Sprintf("cannot be told from the recent rate (skill %s)", skillRange(skill))
	}
	if f.Rival != "" {
		relation := map[result.Rank]string{result.Better: "is better than", result.Alike: "cannot be told from", result.Worse: "is worse than"}
		clause += fmt.Sprintf(", and %s %s, the best of the others", relation[f.Against], f.Rival)
	}
	return f.Model + " " + clause + "."
}

func histories(n int) string {
	if n == 1 {
		return "1 history"
	}
	return number(float64(n)) + " histories"
}

func skillText(x float64) string { return number(math.Round(100*x)+0) + "%" }

func skillRange(s result.Skill) string {
	if s.Lower == nil {
		return ""
	}
	return skillText(*s.Lower) + " to " + skillText(*s.Upper)
}

// Comparison returns the page of `srgm compare`.
func Comparison(c *result.Comparison) []Section {
	table := Section{
		Lines:  []string{fmt.Sprintf("%s, cut into %s. Each history counts once.", histories(len(c.Histories)), count(c.Folds(), "fold"))},
		Tables: standings(c).compact(),
		Notes:  []string{"Skill is how much lower the error is than the recent rate's, and Won the share of histories in which it is lower."},
	}
	if slices.ContainsFunc(rankedRows(c), func(row result.Contender) bool { return row.Missed > 0 }) {
		table.Notes = append(table.Notes, "A missed fold counts as worse than any forecast that was made.")
	}
	verdict := Section{Lead: c.Summary, Tone: Neutral}
	effect := map[result.Rank]string{result.Better: "improves", result.Alike: "makes no clear difference to", result.Worse: "worsens"}
	for _, row := range c.Rows {
		if c.Silent(row) && row.Unread == 0 {
			verdict.Lines = append(verdict.Lines, row.Name+" gave no forecast at all.")
		}
		if row.Combined != "" {
			verdict.Lines = append(verdict.Lines, fmt.Sprintf("Installing %s %s the combined forecast.", row.Added, effect[row.Combined]))
		}
	}
	verdict.Lines = append(verdict.Lines, unread(c)...)
	if len(c.Skipped) > 0 {
		verdict.Warnings = []string{fmt.Sprintf("Left out: %s of %d.", histories(len(c.Skipped)), len(c.Skipped)+len(c.Histories))}
	}
	if c.Advice == nil {
		return []Section{table, verdict}
	}
	return []Section{table, verdict, advice(c)}
}

// rankedRows leaves out the models that cannot read all the data, which is no fault in their forecasts.
func rankedRows(c *result.Comparison) []result.Contender {
	return slices.DeleteFunc(slices.Clone(c.Rows), func(row result.Contender) bool { return row.Unread > 0 })
}

func unread(c *result.Comparison) (lines []string) {
	names := map[int][]string{}
	for _, row := range c.Rows {
		if row.Unread > 0 {
			names[row.Unread] = append(names[row.Unread], row.Name)
		}
	}
	for _, n := range slices.Sorted(maps.Keys(names)) {
		lines = append(lines, fmt.Sprintf("Not ranked, since they cannot read the kind of data in %d of %s: %s.",
			n, histories(len(c.Histories)), strings.Join(names[n], ", ")))
	}
	return lines
}

func advice(c *result.Comparison) Section {
	a := c.Advice
	if a.Row == "" {
		lines := []string{"Keep the default way of forecasting: no single model, and no rule for choosing one, beats the combined forecast by more than luck."}
		if c.Criterion != config.Combined {
			lines = append(lines, fmt.Sprintf("Your settings choose by %s, so remove selection.criterion.", c.Criterion))
		}
		return Section{Lines: lines}
	}
	type file struct {
		Models    []config.Model   `yaml:"models,omitempty"`
		Selection config.Selection `yaml:"selection,omitempty"`
	}
	lines := file{Selection: config.Selection{Criterion: a.Criterion}}
	lead := fmt.Sprintf("Choosing by %s beats the combined forecast by more than luck. Put this in srgm.yaml:", a.Criterion)
	if a.Model != nil {
		lines.Models = []config.Model{*a.Model}
		lead = a.Row + " beats the combined forecast by more than luck. To let it make the whole forecast, put this in srgm.yaml:"
	}
	encoded, _ := yamlfile.Encode("Chosen by srgm compare.", lines) // names and texts always encode
	return Section{Lines: []string{lead}, Code: strings.TrimSpace(string(encoded))}
}

func standings(c *result.Comparison) Table {
	t := Table{Columns: []Column{
		text("Forecast"), numeric("Error"), numeric("Skill"), numeric(percent(c.Level) + " interval"),
		numeric("Won"), numeric("Covered"), numeric("Missed"), numeric("Time"),
	}}
	for _, row := range rankedRows(c) {
		skill, between, won := skillText(row.Skill.Value), skillRange(row.Skill), share(row.Won)
		if row.Kind == result.BaselineRow {
			skill, between, won = "baseline", "", ""
		}
		t.add(row.Name, fmt.Sprintf("%.3f", row.Error), skill, between, won, optional(row.Coverage, share), strconv.Itoa(row.Missed), fmt.Sprintf("%.2f s", row.Seconds))
	}
	return t
}

// ComparisonReport puts the finding first, and adds the charts.
func ComparisonReport(c *result.Comparison) []Section {
	page := Comparison(c)
	page[0].Title = "The table"
	details := Section{Title: "Histories that were left out"}
	for _, s := range c.Skipped {
		details.Lines = append(details.Lines, s.Name+": "+s.Reason)
	}
	sections := slices.Concat([]Section{page[1], skillChart(c), page[0], grid(c)}, page[2:])
	if len(details.Lines) > 0 {
		sections = append(sections, details)
	}
	return sections
}

// Range is a dot with its interval, and the place of 0, all as parts of a chart's width.
type Range struct{ Lower, Value, Upper, Zero float64 }

func skillChart(c *result.Comparison) Section {
	const worstShown = -1
	ends := func(s result.Skill) (lower, upper float64) {
		return *cmp.Or(s.Lower, &s.Value), *cmp.Or(s.Upper, &s.Value)
	}
	from, to := -0.05, 0.05
	for _, row := range rankedRows(c) {
		lower, upper := ends(row.Skill)
		from, to = max(min(from, lower), worstShown), max(to, upper)
	}
	place := func(x float64) float64 { return (max(x, from) - from) / (to - from) }
	t := Table{Columns: []Column{text("Forecast"), numeric("Skill")}}
	for _, row := range rankedRows(c) {
		lower, upper := ends(row.Skill)
		t.add(row.Name, skillText(row.Skill.Value))
		t.Ranges = append(t.Ranges, Range{place(lower), place(row.Skill.Value), place(upper), place(0)})
	}
	return Section{Title: "Skill", Tables: []Table{t}, Notes: []string{fmt.Sprintf(
		"Each dot has its %s interval. The upright line is the recent rate, and right of it is better. The scale runs from %s to %s.",
		percent(c.Level), skillText(from), skillText(to))}}
}

func grid(c *result.Comparison) Section {
	const mostColumns = 200
	order := make([]int, len(c.Histories))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return strings.Compare(c.Histories[a].Name, c.Histories[b].Name) })
	order = order[:min(len(order), mostColumns)]
	t, key := Table{Columns: []Column{text("Forecast")}}, Table{Columns: []Column{numeric("Column"), text("History"), numeric("Folds")}}
	for column, h := range order {
		t.Columns = append(t.Columns, numeric(strconv.Itoa(column+1)))
		key.add(strconv.Itoa(column+1), c.Histories[h].Name, strconv.Itoa(c.Histories[h].Folds))
	}
	baseline := c.Rows[slices.IndexFunc(c.Rows, func(r result.Contender) bool { return r.Kind == result.BaselineRow })]
	for _, row := range rankedRows(c) {
		cells, tones := []string{row.Name}, []Tone{Neutral}
		for _, h := range order {
			cells, tones = append(cells, fmt.Sprintf("%.2f", row.Errors[h])), append(tones, toneOfError(row.Errors[h], baseline.Errors[h]))
		}
		t.Rows, t.Tones = append(t.Rows, cells), append(t.Tones, tones)
	}
	note := fmt.Sprintf("The errors in %d of %s. Blue and bold is over a tenth below the recent rate's, and orange over a tenth above.", len(order), histories(len(c.Histories)))
	return Section{Title: "Models by histories", Tables: []Table{t}, Notes: []string{note}, Folded: []Section{{Title: "Which history is which column", Tables: []Table{key}}}}
}

func toneOfError(err, baseline float64) Tone {
	switch {
	case err < 0.9*baseline:
		return Good
	case err > 1.1*baseline:
		return Bad
	}
	return Neutral
}
