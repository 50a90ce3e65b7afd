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
// or a priority that may be the filter's in another spelling.
func (e *export) unplaced(f Filter, field *field) []bool {
	isUnplaced := make([]bool, len(e.table.Rows))
	isPriority := detect.HeadsPriority(field.column) && !f.negated
	passes := e.passing(f, field)
	for _, value := range field.values {
		mayBeMeant := func(wanted string) bool {
			return MayMean(value.Name, wanted) || hasWords(value.Name, wanted) && !detect.IsPriority(value.Name)
		}
		if detect.IsUnset(value.Name) || isPriority && slices.ContainsFunc(f.alternatives(field), mayBeMeant) {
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
		if len(open) == 0 || f.isAmong(l.filters) {
			continue
		}
		field, _ := l.export.field(f.Column) // it has been applied
		passes, isUnplaced := l.export.passing(f, field), l.export.unplaced(f, field)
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
	isUnplaced := l.export.unplaced(f, field)
	taken := l.takenBy(func(other Filter) bool { return other.Text == f.Text })
	return without(taken, func(row int32) bool { return !isUnplaced[row] || !l.release.isOpen(row) })
}

func (f Filter) isAmong(filters []Filter) bool {
	return slices.ContainsFunc(filters, func(other Filter) bool { return other.Text == f.Text })
}
