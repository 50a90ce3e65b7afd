package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// ByRisk returns decided results with the riskiest first: by their outcome, then those
// that are getting worse, and then by the failures to expect.
func ByRisk(results []*result.Result) []*result.Result {
	risk := func(r *result.Result) int {
		if r.Trend != nil && r.Trend.Worsening() {
			return 2*r.Decision.Outcome.Risk() + 1
		}
		return 2 * r.Decision.Outcome.Risk()
	}
	expected := func(r *result.Result) float64 { return cmp.Or(r.Forecast, &result.Forecast{}).Expected }
	return slices.SortedStableFunc(slices.Values(results), func(a, b *result.Result) int {
		return cmp.Or(cmp.Compare(risk(b), risk(a)), cmp.Compare(expected(b), expected(a)))
	})
}

// summaryColumns are those of the summary. One that is empty in every row is left out.
var summaryColumns = []struct {
	Column
	cell func(*result.Result) string
}{
	{text("Decision"), decisionCell},
	{text("Gate"), gateCell},
	{text("Target"), targetCell},
	{text("Even chance by"), evenChanceCell},
	{text("Kind"), readOnlyCell(func(d result.Data) string { return d.Kind })},
	{numeric("Failures"), failuresCell},
	{numeric("End"), readOnlyCell(func(d result.Data) string { return moment(d, d.End) })},
	{text("Trend"), trendCell},
	{numeric("Horizon"), forecastCell(func(r *result.Result) string { return duration(r.Data, r.Horizon) })},
	{numeric("Expected"), forecastCell(func(r *result.Result) string { return rough(r.Forecast.Expected) })},
	{text("Interval"), forecastCell(func(r *result.Result) string { return amount(r.Forecast.Lower) + " to " + amount(r.Forecast.Upper) })},
	{numeric("MTBF"), forecastCell(mtbfCell)},
	{numeric("Open now"), openNowCell},
	{text("Open at the horizon"), openThenCell},
	{text("Problem"), problemCell},
}

// Summary is one table for many histories, read or analysed, the riskiest first.
func Summary(results []*result.Result) []Section {
	oneSource := OneSource(results)
	reading, verdict := Section{Lines: []string{summaryReading(results, oneSource)}}, Section{}
	if results[0].Decision != nil {
		results = ByRisk(results)
		verdict.Lead, verdict.Tone = tally(results)
		verdict.Warnings = summaryWarnings(results, oneSource)
	}
	t := Table{Columns: []Column{text("History")}}
	for _, c := range summaryColumns {
		t.Columns = append(t.Columns, c.Column)
	}
	for _, r := range results {
		row := []string{ShortName(r, oneSource)}
		for _, c := range summaryColumns {
			row = append(row, c.cell(r))
		}
		t.add(row...)
		t.Sparks = append(t.Sparks, spark(r))
	}
	if !slices.ContainsFunc(t.Sparks, func(s Spark) bool { return len(s.Past) > 0 }) {
		t.Sparks = nil
	}
	table := Section{Tables: t.compact()}
	if i := slices.IndexFunc(results, func(r *result.Result) bool { return r.Decision != nil && len(r.Decision.Sources) > 0 }); i >= 0 {
		table.Notes = shapedBy(results[i].Decision)
	}
	return []Section{reading, verdict, table}
}

// summaryWarnings gives each of the members' warnings once, after the names of those
// that have it.
func summaryWarnings(results []*result.Result, oneSource bool) (told []string) {
	const mostWarnings, mostNames = 20, 3
	var order []string
	names := map[string][]string{}
	for _, r := range results {
		for _, warning := range slices.Concat(r.Decision.Warnings, Failures(r)) {
			if names[warning] == nil {
				order = append(order, warning)
			}
			names[warning] = append(names[warning], ShortName(r, oneSource))
		}
	}
	for _, warning := range order[:min(len(order), mostWarnings)] {
		switch who := names[warning]; {
		case len(who) == len(results):
			told = append(told, warning)
		case len(who) > mostNames:
			told = append(told, fmt.Sprintf("%s and %d more: %s", strings.Join(who[:mostNames], ", "), len(who)-mostNames, warning))
		default:
			told = append(told, strings.Join(who, ", ")+": "+warning)
		}
	}
	if rest := len(order) - mostWarnings; rest > 0 {
		told = append(told, fmt.Sprintf("There are %d more warnings; --explain and --format json have them all.", rest))
	}
	return told
}

// OneSource reports whether all the histories come from one file or tracker.
func OneSource(results []*result.Result) bool {
	return !slices.ContainsFunc(results, func(r *result.Result) bool { return r.Data.Source != results[0].Data.Source })
}

// ShortName leaves out a source that all the histories share.
func ShortName(r *result.Result, oneSource bool) string {
	if part := strings.TrimSpace(r.Data.Sheet + " " + r.Data.Group); oneSource && part != "" {
		return part
	}
	return r.Data.Name()
}

// standing is what the tally says of one history, and of several.
type standing struct{ one, several string }

func standingOf(r *result.Result) standing {
	is := func(what string) standing { return standing{"is " + what, "are " + what} }
	switch outcome := r.Decision.Outcome; {
	case outcome == result.Undecided:
		return standing{"has no decision", "have no decision"}
	case outcome == result.NotSure:
		return is("not yet sure")
	case outcome != result.NotAsked:
		return is(string(outcome))
	case r.Trend.Worsening():
		return is("getting worse")
	case r.Open != nil && r.Open.Rising():
		return standing{"has open bugs piling up", "have open bugs piling up"}
	case r.Trend.Improving():
		return is("improving")
	}
	return standing{"shows no clear trend", "show no clear trend"}
}

// tally sums up results that are in order of risk.
func tally(results []*result.Result) (string, Tone) {
	var order []standing
	counts := map[standing]int{}
	for _, r := range results {
		s := standingOf(r)
		if counts[s] == 0 {
			order = append(order, s)
		}
		counts[s]++
	}
	var parts []string
	for _, s := range order {
		if counts[s] == 1 {
			parts = append(parts, "1 "+s.one)
		} else {
			parts = append(parts, number(float64(counts[s]))+" "+s.several)
		}
	}
	worst := results[0]
	tone := outcomeTones[worst.Decision.Outcome]
	if worst.Decision.Outcome == result.NotAsked && worst.Trend.Worsening() {
		tone = Bad
	}
	if tone == Good && slices.ContainsFunc(results, func(r *result.Result) bool { return r.Open != nil && r.Open.Rising() }) {
		tone = Neutral
	}
	return fmt.Sprintf("Of %s histories, %s. The riskiest come first.", number(float64(len(results))), enumerate(parts)), tone
}

func decisionCell(r *result.Result) string {
	switch {
	case r.Demonstration != nil:
		return r.Demonstration.Decision
	case r.Decision == nil || r.Decision.Outcome == result.NotAsked || r.Error != "":
		return ""
	}
	return string(r.Decision.Outcome)
}

// gateCell gives the figures and the limits that fail or, if none does, all of them.
func gateCell(r *result.Result) string {
	if r.Gate == nil {
		return ""
	}
	shown := againstLimits(r, func(v result.Verdict) bool { return !v.IsTarget && (r.Gate.Passed || v.Outcome != result.Ready) })
	return strings.TrimSuffix(passedWord(r.Gate.Passed)+": "+shown, ": ")
}

func targetCell(r *result.Result) string {
	return againstLimits(r, func(v result.Verdict) bool { return v.IsTarget })
}

func againstLimits(r *result.Result, isShown func(result.Verdict) bool) string {
	if r.Decision == nil {
		return ""
	}
	var parts []string
	for _, v := range r.Decision.Verdicts {
		switch {
		case v.Metric == "" || !isShown(v):
		case v.Limit == nil:
			parts = append(parts, reason(r.Data, v))
		default:
			g := gaugeOf(r.Data, v)
			parts = append(parts, g.whole(v.Figure, v.Outcome)+" (limit "+g.limit+")")
		}
	}
	return strings.Join(parts, "; ")
}

func evenChanceCell(r *result.Result) string {
	d := r.Decision
	if d == nil || len(d.Chance.X) == 0 || d.Ready {
		return ""
	}
	if len(d.Milestones) == 0 {
		return dateCell(r.Data, nil)
	}
	return dateCell(r.Data, &d.Milestones[0])
}

func failuresCell(r *result.Result) string {
	if r.Error != "" {
		return ""
	}
	return strconv.Itoa(r.Data.Failures)
}

func trendCell(r *result.Result) string {
	if r.Trend == nil {
		return ""
	}
	words, _ := direction(r.Trend)
	return strings.ToLower(words)
}

func mtbfCell(r *result.Result) string {
	if r.Release.MTBF == nil {
		return ""
	}
	return boundedDuration(r.Data, r.Release.MTBF.Value)
}

func problemCell(r *result.Result) string {
	switch {
	case r.Error != "":
		return "not analysed"
	case r.Decision != nil && slices.Contains(r.Decision.HeldBy, result.HasForecast):
		return "no model could be used"
	}
	return ""
}

// forecastCell is a cell that only a history with a forecast has.
func forecastCell(cell func(*result.Result) string) func(*result.Result) string {
	return func(r *result.Result) string {
		if r.Forecast == nil {
			return ""
		}
		return cell(r)
	}
}

// readOnlyCell is a cell of a history that has only been read.
func readOnlyCell(cell func(result.Data) string) func(*result.Result) string {
	return func(r *result.Result) string {
		if r.Decision != nil || r.Error != "" {
			return ""
		}
		return cell(r.Data)
	}
}

func summaryReading(results []*result.Result, oneSource bool) string {
	line := fmt.Sprintf("%d histories", len(results))
	if oneSource {
		line = results[0].Data.Source + ": " + line
	}
	var layouts []string
	for _, r := range results {
		if r.Error == "" && !slices.Contains(layouts, r.Data.Layout) {
			layouts = append(layouts, r.Data.Layout)
		}
	}
	switch {
	case len(layouts) > 3:
		line += ", read in several layouts"
	case len(layouts) > 0:
		line += ", read as " + strings.Join(layouts, "; or as ")
	}
	return line
}
