package logbook

import (
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// An open bug escapes a limit only if its value is plainly another than the limit's.

// unplaced says of each row whether a filter drops it though it may be meant: it has no value,
// or a priority that may be the filter's in another spelling. passes is the filter's own verdict.
func (f Filter) unplaced(field *field, passes []bool) []bool {
	var priorities []string
	if detect.HeadsPriority(field.column) && !f.negated {
		priorities = f.alternatives(field)
	}
	isUnplaced := make([]bool, len(passes))
	for _, value := range field.values {
		mayBeMeant := func(wanted string) bool {
			isPartOfIt := hasWords(value.Name, wanted) && !detect.IsPriority(value.Name)
			return isPartOfIt || MayMean(value.Name, wanted)
		}
		if detect.IsUnset(value.Name) || slices.ContainsFunc(priorities, mayBeMeant) {
			for _, row := range value.Rows {
				isUnplaced[row] = !passes[row]
			}
		}
	}
	return isUnplaced
}

// uncoveredBy is the doubt about some open bugs that are unplaced in a column.
func uncoveredBy(field *field, rows []int32) []result.Doubt {
	if len(rows) == 0 {
		return nil
	}
	doubt := result.Doubt{Name: config.Uncovered, Column: field.column.Name, Count: len(rows), MoreOpen: len(rows)}
	for _, row := range rows {
		if value := field.column.Cells[row]; value != "" && !slices.Contains(doubt.Values, value) {
			doubt.Values = append(doubt.Values, value)
		}
	}
	return []result.Doubt{doubt}
}

// Uncovered returns a doubt if some open bugs of this log would be in a part of it, but for being
// unplaced. counted are all the logs that have a limit on their open bugs.
func (l Log) Uncovered(part Log, bugs []history.Bug, counted []Log) []result.Doubt {
	var open []int32
	for _, bug := range bugs {
		if bug.IsOpen() && !slices.ContainsFunc(counted, func(other Log) bool { return other.has(bug.Record) }) {
			open = append(open, bug.Record)
		}
	}
	var cause *field
	for _, f := range part.filters {
		if len(open) == 0 || slices.ContainsFunc(l.filters, f.isSame) {
			continue
		}
		field, _ := l.export.field(f.Column) // it has been applied
		passes := l.export.passing(f, field)
		isUnplaced := f.unplaced(field, passes)
		open = without(open, func(row int32) bool { return !passes[row] && !isUnplaced[row] })
		if cause == nil && slices.ContainsFunc(open, func(row int32) bool { return isUnplaced[row] }) {
			cause = field
		}
	}
	if cause == nil {
		return nil
	}
	return uncoveredBy(cause, open)
}

// uncoveredByTheRelease is that doubt where the release's own filter goes by the priority. A filter
// on another column, such as the version, says what the release is, and sets no limit.
func (l Log) uncoveredByTheRelease() (doubts []result.Doubt) {
	for _, f := range l.release.filters {
		field, _ := l.export.field(f.Column) // it has been applied
		if detect.HeadsPriority(field.column) {
			doubts = append(doubts, uncoveredBy(field, l.openAndUnplaced(f, field))...)
		}
	}
	return doubts
}

// OpenOutside returns a warning for each filter of the release that keeps open bugs out of this log
// for having no value, as for its version. Trackers have many such, so that is no doubt.
func (l Log) OpenOutside() (warnings []string) {
	for _, f := range l.release.filters {
		field, err := l.export.field(f.Column)
		if err != nil || detect.HeadsPriority(field.column) || detect.Is(field.column.Key, detect.List) {
			continue
		}
		if open := l.openAndUnplaced(f, field); len(open) > 0 {
			const warning = "%s with no value in %s would count too, if the filter ended in |%s"
			warnings = append(warnings, fmt.Sprintf(warning, plain.Plural(len(open), "open bug"), field.column, NoValue))
		}
	}
	return warnings
}

// openAndUnplaced returns the open bugs that one filter alone takes away, for being unplaced.
func (l Log) openAndUnplaced(f Filter, field *field) []int32 {
	isUnplaced := f.unplaced(field, l.export.passing(f, field))
	if !slices.Contains(isUnplaced, true) { // as a rule there is none, and takenBy reads the whole export
		return nil
	}
	taken := l.takenBy(f.isSame)
	return without(taken, func(row int32) bool { return !isUnplaced[row] || !l.release.isOpen(row) })
}

func (f Filter) isSame(other Filter) bool { return other.Text == f.Text }
