package logbook

import (
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/internal/suggest"
)

// unbounded is a doubt under which any figure could be worse.
func unbounded(d result.Doubt) result.Doubt {
	d.MoreOpen = result.AnyNumber
	d.MoreFailures = true
	return d
}

// ofTheExport judges the whole of it, before any filter or cut.
func (r *release) ofTheExport() (doubts []result.Doubt, warnings []string) {
	if r.HiddenBy != "" {
		doubts = append(doubts, unbounded(result.Doubt{Name: config.HiddenIssues, Detail: r.HiddenBy}))
	}
	if r.Form != detect.Bugs {
		return doubts, nil
	}
	if limit := detect.UsualLimit(r.Table, r.Layout); limit != "" {
		doubts = append(doubts, unbounded(result.Doubt{Name: config.Capped, Count: len(r.Rows), Detail: limit}))
	}
	if !r.KnowsOpenBugs() || len(r.Records) == 0 {
		return doubts, nil
	}
	// A handful of bugs may well all be closed.
	const someSize = 20
	isOpen := r.isOpen(r.Records[0])
	switch isMixed := slices.ContainsFunc(r.Records, func(row int32) bool { return r.isOpen(row) != isOpen }); {
	case isMixed:
	case len(r.Records) >= someSize && isOpen:
		doubts = append(doubts, result.Doubt{Name: config.OnlyOpen, MoreFailures: true})
	case len(r.Records) >= someSize:
		doubts = append(doubts, unbounded(result.Doubt{Name: config.OnlyClosed}))
	case !isOpen && r.Options.Until == "":
		warnings = []string{"every bug in the export is closed, so it may leave out the open ones"}
	}
	return doubts, warnings
}

// staleness doubts an end "today" after a silence that is far beyond the export's usual.
func (r *release) staleness(d build.Data) []result.Doubt {
	const leastDays, timesTheLongest = 7, 3
	if r.Options.End != "today" || !d.Clock.Dated() {
		return nil
	}
	silence := d.Clock.Days(r.Now) - d.Activity.Last
	if silence <= max(leastDays, timesTheLongest*d.Activity.LongestSilence) {
		return nil
	}
	return []result.Doubt{unbounded(result.Doubt{Name: config.Stale, Detail: d.Clock.Word(max(d.Activity.Last, 1))})}
}

// heedStatuses finds the bugs whose status is not known. Those that count as closed are a doubt.
func (r *release) heedStatuses(d *build.Data) {
	if d.Backlog == nil {
		return
	}
	if r.Workflow.Status != nil {
		d.StatusColumn = r.Workflow.Status.Name
	}
	doubt := result.Doubt{Name: config.UnsureStatus}
	var stillOpen []string
	for _, bug := range slices.Concat(d.Backlog.Bugs, d.Voids) {
		isUnknown := r.Workflow.Of(bug.Record) == detect.StatusUnknown
		switch {
		case bug.IsOpen() && isUnknown:
			stillOpen = append(stillOpen, r.Workflow.Status.Cells[bug.Record])
		case bug.IsOpen() || !bug.IsUnsure:
		case isUnknown:
			doubt.Values = append(doubt.Values, r.Workflow.Status.Cells[bug.Record])
			doubt.Count++
		default:
			doubt.Count++
		}
	}
	if doubt.MoreOpen = doubt.Count; doubt.Count > 0 {
		d.Doubts = append(d.Doubts, doubt)
	}
	if len(stillOpen) > 0 {
		const warning = "these statuses are not known, and count as open: %s; input.statuses can say which mean done"
		d.Warnings = append(slices.Clip(d.Warnings), fmt.Sprintf(warning, plain.Tally(stillOpen)))
	}
}

// withAbsent records that a filter's value occurs nowhere in the export. That can hide bugs only
// from a filter that keeps rows.
func (l Log) withAbsent(f Filter, field *field, value string) Log {
	hint := suggest.Hint(value, slices.DeleteFunc(field.names(), func(name string) bool { return name == "" }))
	if f.negated {
		return l.withNote("no row has %q in %s; %s", value, field.column, hint)
	}
	doubt := result.Doubt{Name: config.UnknownValue, Column: field.column.Name, Values: []string{value}, Detail: hint}
	l.doubts = append(slices.Clip(l.doubts), unbounded(doubt))
	return l
}

// CheckValues refuses a log that is empty because a filter's values occur nowhere.
func (l Log) CheckValues() error {
	if len(l.rows) > 0 || len(l.doubts) == 0 {
		return nil
	}
	d := l.doubts[0]
	for _, f := range l.filters {
		if field, _ := l.export.field(f.Column); !slices.Contains(l.export.passing(f, field), true) {
			return config.Errorf("input.where", "--where %s: no row has that value; %s", f.Text, d.Detail)
		}
	}
	return nil
}

// ofTheFilters finds the bugs that a filter takes away for their outcome, or for lack of a label or a priority.
func (l Log) ofTheFilters() (doubts []result.Doubt) {
	r := l.release
	if r.Form != detect.Bugs || len(l.export.rows) == 0 {
		return nil
	}
	doubts = l.uncoveredByTheRelease()
	onOutcome := func(f Filter) bool {
		field, _ := l.export.field(f.Column) // it has been applied
		role := r.RoleOf(field.column)
		return !f.isGroup && (role == detect.Status || role == detect.Closed || detect.IsOutcome(field.column))
	}
	if i := slices.IndexFunc(l.filters, onOutcome); i >= 0 {
		doubts = l.withTaken(doubts, result.Doubt{Name: config.FilteredOnOutcome, Detail: l.filters[i].Text}, l.takenBy(onOutcome))
	}
	onBugLabel := func(f Filter) bool {
		field, _ := l.export.field(f.Column)
		return !f.negated && !f.isGroup && detect.Is(field.column.Key, detect.List) && slices.ContainsFunc(f.Values, detect.IsBugWord)
	}
	if i := slices.IndexFunc(l.filters, onBugLabel); i >= 0 {
		if types, isBug := detect.TypedAsBugs(l.export.table); types != nil {
			taken := slices.DeleteFunc(l.takenBy(onBugLabel), func(row int32) bool { return !isBug(row) })
			doubts = l.withTaken(doubts, result.Doubt{Name: config.OtherBugs, Column: types.Name, Detail: l.filters[i].Text}, taken)
		}
	}
	return doubts
}

// takenBy returns the bugs that some of the filters take away, and the others would keep.
func (l Log) takenBy(isSuspect func(Filter) bool) []int32 {
	rows, kept := l.export.rows, slices.Repeat([]bool{true}, len(l.export.table.Rows))
	for _, f := range l.filters {
		field, _ := l.export.field(f.Column)
		passes := l.export.passing(f, field)
		if !isSuspect(f) {
			rows = without(rows, func(row int32) bool { return !passes[row] })
			continue
		}
		for row := range kept {
			kept[row] = kept[row] && passes[row]
		}
	}
	nonBugs := detect.KindsOf(l.export.table, rows, l.release.isOpen).NonBugs
	return without(rows, func(row int32) bool { return kept[row] || nonBugs[row].Value != "" })
}

func (l Log) withTaken(doubts []result.Doubt, doubt result.Doubt, taken []int32) []result.Doubt {
	if len(taken) == 0 {
		return doubts
	}
	doubt.Count = len(taken)
	doubt.MoreOpen = len(without(taken, func(row int32) bool { return !l.release.isOpen(row) }))
	doubt.MoreFailures = true
	return append(doubts, doubt)
}

func (l Log) has(row int32) bool {
	_, isBug := slices.BinarySearch(l.rows, row)
	_, wasBug := slices.BinarySearch(l.voids, row)
	return isBug || wasBug
}
