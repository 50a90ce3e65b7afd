// Package logbook holds the log: the records of a table, parsed once. Filtering, grouping and
// cutting are pure functions of a log. Each gives another, which may be empty.
package logbook

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/build"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

const maxGroups = 10_000

// Log is some records of a table. It is a value, and safe for concurrent use.
type Log struct {
	// Group is the value by which Groups chose its records, or "".
	Group string

	export *export
	rows   []int32
	// voids were left out as duplicates or as invalid, and count as bugs in the time before that.
	voids []int32
	// twins maps each open row that was left out as a repeat to the row that was kept. Nothing
	// says which is the newer, so the bug has the values of both.
	twins map[int32]int32
	// filters are those that the rows have passed.
	filters []Filter
	// notes say what was left out, and aside accounts for those rows.
	notes, aside []string
	warnings     []string
	doubts       []result.Doubt

	// release is nil until ReadAs.
	release *release
	// asOf, if not 0, is the time after which nothing is known.
	asOf float64
}

// release is what the logs of one release share: the layout, the clock and the window.
type release struct {
	*build.Builder
	historyOf func(build.Chosen) (build.Data, error)
	efforts   efforts
	// nonBugs holds, by row, the value that makes it look like no bug.
	nonBugs  map[int32]detect.NonBug
	standing func(row int32) history.Bug
	// filters are those that chose its rows.
	filters []Filter
	// doubts and warnings are about the whole export.
	doubts   []result.Doubt
	warnings []string
}

// Open returns the log of all the records in a table.
func Open(t column.Table) Log {
	records := detect.RecordsOf(t)
	return Log{
		export: &export{table: t, rows: records.Rows, fields: map[string]*field{}},
		rows:   records.Rows,
		notes:  records.Notes,
		aside:  records.Aside,
	}
}

// Rows returns the places of its records in the table.
func (l Log) Rows() []int32 { return l.rows }

// Warnings returns those about its filters.
func (l Log) Warnings() []string { return l.warnings }

// HasUnknownValue reports whether a filter's value occurs nowhere in the export.
func (l Log) HasUnknownValue() bool { return len(l.doubts) > 0 }

func (l Log) withNote(format string, args ...any) Log {
	l.notes = append(slices.Clip(l.notes), fmt.Sprintf(format, args...))
	return l
}

// keeping narrows the log to some of its rows, and accounts for the others.
func (l Log) keeping(rows []int32, noun, setting string) Log {
	if dropped := len(l.rows) - len(rows); dropped > 0 {
		l.aside = append(slices.Clip(l.aside), plain.Plural(dropped, noun)+" ("+setting+")")
	}
	l.rows = rows
	return l
}

func without(rows []int32, drop func(row int32) bool) []int32 {
	return slices.DeleteFunc(slices.Clone(rows), drop)
}

// Series returns the rows of the largest history that some settings make of the log. Its
// values say most about the layout.
func (l Log) Series(o config.Input) ([]int32, error) {
	l, err := l.unique(o.Unique, func(int32) history.Bug { return history.Bug{} })
	if err != nil {
		return nil, err
	}
	groups, err := l.Groups(o.By)
	if err != nil {
		return nil, err
	}
	return groups[0].rows, nil
}

// ReadAs makes the log a release: it gets a layout, loses its repeated rows and, if asked, those
// that are no bugs. Its first row starts the clock, which all logs that are made from it share.
func (l Log) ReadAs(layout detect.Layout, s build.Settings) (Log, error) {
	builder, err := build.New(l.export.table, layout, l.export.rows, s)
	if err != nil {
		return l, err
	}
	r := &release{Builder: builder, standing: builder.Standings(), filters: l.filters}
	if err := l.checkStatuses(builder); err != nil {
		return l, err
	}
	r.doubts, r.warnings = r.ofTheExport()
	if r.efforts, err = parseEfforts(s.Options); err != nil {
		return l, err
	}
	if l, err = l.unique(s.Options.Unique, r.standing); err != nil {
		return l, err
	}
	kinds := detect.KindsOf(l.export.table, l.rows, r.isOpen)
	r.nonBugs = kinds.NonBugs
	if s.Options.BugsOnly && len(l.export.rows) > 0 {
		l = l.withoutNonBugs(kinds)
	}
	r.historyOf, err = builder.Histories(l.rows)
	l.release = r
	return l, err
}

func (r *release) isOpen(row int32) bool { return r.standing(row).IsOpen() }

// checkStatuses refuses a status of the team's that would be passed over.
func (l Log) checkStatuses(b *build.Builder) error {
	listed := slices.Concat(b.Options.Statuses.Open, b.Options.Statuses.Closed)
	if len(listed) == 0 || len(l.export.rows) == 0 {
		return nil
	}
	if b.Workflow.Status == nil {
		return config.Errorf("input.statuses", "input.statuses is given, but no column holds a status; name it with --column status=HEADING")
	}
	var inExport []string
	for _, value := range detect.Values([]*column.Column{b.Workflow.Status}, l.export.rows) {
		inExport = append(inExport, value.Name)
	}
	among := func(names []string) func(string) bool {
		return func(name string) bool {
			return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
		}
	}
	unlisted := slices.DeleteFunc(slices.Clone(inExport), among(listed))
	for _, status := range slices.DeleteFunc(listed, among(inExport)) {
		if i := slices.IndexFunc(unlisted, func(name string) bool { return MayMean(status, name) }); i >= 0 {
			const fault = "input.statuses names %q, which no row has; did you mean %q? If not, list that status too"
			return config.Errorf("input.statuses", fault, status, unlisted[i])
		}
	}
	return nil
}

func (l Log) withoutNonBugs(kinds detect.Kinds) Log {
	var values []string
	for row, nonBug := range kinds.NonBugs {
		values = append(values, nonBug.Value)
		if nonBug.IsVoid {
			l.voids = append(l.voids, row)
		}
	}
	slices.Sort(l.voids)
	if len(values) == 0 {
		l = l.withNote("--bugs-only finds no row to leave out")
	} else {
		l = l.withNote("--bugs-only leaves out %d of %s: %s", len(values), plain.Plural(len(l.rows), "row"), plain.Tally(values))
	}
	if len(kinds.Unknown) > 0 {
		l = l.withNote("--bugs-only keeps these kinds, which it does not know: %s; --where can leave them out", plain.Tally(kinds.Unknown))
	}
	return l.keeping(without(l.rows, func(row int32) bool { return kinds.NonBugs[row].Value != "" }), "row", "--bugs-only")
}

// NoValue names the group of the records that have none, and chooses them in a filter.
const NoValue = "(none)"

// Groups returns a log for each value under a heading, the largest first. With no heading, or
// no record, there is one.
func (l Log) Groups(heading string) ([]Log, error) {
	if heading == "" || len(l.rows) == 0 {
		return []Log{l}, nil
	}
	columns, err := l.export.table.FindKept(heading)
	if err != nil {
		return nil, config.Errorf("input.by", "--by: %w", err)
	}
	values := l.valuesOf(columns)
	if len(values) > maxGroups {
		const fault = "--by %s makes %d groups, more than the limit of %d; choose a column with fewer values"
		return nil, config.Errorf("input.by", fault, heading, len(values), maxGroups)
	}
	voids := map[string][]int32{}
	for _, value := range detect.Values(columns, l.voids) {
		voids[strings.ToLower(value.Name)] = value.Rows
	}
	groups := make([]Log, len(values))
	for i, value := range values {
		groups[i] = l
		groups[i].Group = cmp.Or(value.Name, NoValue)
		groups[i].rows = value.Rows
		groups[i].voids = voids[strings.ToLower(value.Name)]
		groups[i].filters = append(slices.Clip(l.filters), groupFilter(heading, value.Name))
	}
	return groups, nil
}

// AsOf returns the log as it stood at a time of its own history.
func (l Log) AsOf(t float64) Log {
	l.asOf = t
	return l
}

// inBlocks reports whether the rows were chosen by a column in which each value's rows stand together.
func (l Log) inBlocks() bool {
	return slices.ContainsFunc(l.filters, func(f Filter) bool {
		field, err := l.export.field(f.Column)
		return err == nil && field.inBlocks
	})
}
