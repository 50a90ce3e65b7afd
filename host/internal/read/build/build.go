// Package build takes one layout and some rows of a table, and makes a history. Whatever takes
// a guess is left to package detect. Where the cells do not fit the layout, it says which row and why.
package build

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result"
)

// Data is a history and an account of how it was read.
type Data struct {
	history.History
	// Backlog is nil unless the table says which bugs are closed.
	Backlog *history.Backlog
	// Usage is nil unless use is to be the clock. Once it is, Calendar is the history as it was before.
	Usage    *Usage
	Calendar *history.History
	// UnusedUsage are the columns that look like use.
	UnusedUsage []Usage
	// StatusColumn heads the statuses of the Backlog, if it has any.
	StatusColumn string
	// Layout says which columns were read as what.
	Layout string
	Notes  []string
	// Account says which rows and columns were used, and which were not.
	Account []string
	// Incomplete holds the ways in which the file says that it is not whole.
	Incomplete []string
	// EndInDoubt says why the end of the observation cannot be taken on trust.
	EndInDoubt string
	// Warnings are further reasons to doubt the count.
	Warnings []string
	// NonBugs are the failures that do not look like bugs.
	NonBugs []NonBug
	// Voids were left out as duplicates or as invalid. Until they were closed, they counted as bugs.
	Voids    []history.Bug
	Activity Activity
	Doubts   []result.Doubt
}

// ByCalendar returns the history in the time of its Backlog.
func (d Data) ByCalendar() history.History {
	if d.Calendar == nil {
		return d.History
	}
	return *d.Calendar
}

// NonBug is a row that does not look like a bug: its time, and the value that says so.
type NonBug struct {
	Time  float64
	Value string
}

// Notef adds a note. Histories may share the earlier ones.
func (d *Data) Notef(format string, args ...any) {
	d.Notes = append(slices.Clip(d.Notes), fmt.Sprintf(format, args...))
}

// Settings are what the user has said about a file, and when.
type Settings struct {
	Options   config.Input
	Overrides detect.Overrides
	Now       time.Time
	// UsageFile is that of --usage, or nil.
	UsageFile *UsageFile
}

// Order returns that of ambiguous dates, if the user has given one.
func (s Settings) Order() calendar.Order { return calendar.Order(s.Options.DateOrder) }

// Context returns that of the dates among the settings.
func (s Settings) Context() calendar.Context { return calendar.Context{Order: s.Order(), Now: s.Now} }

// Builder is a table that has been parsed in a layout. Nothing changes it after New.
type Builder struct {
	column.Table
	detect.Layout
	Settings
	// Records are all the rows that hold data.
	Records  []int32
	Workflow detect.Workflow

	covariates []*column.Column
	per        *column.Column
	decimal    byte
	hearsay    detect.Hearsay
	// created and closed are the dates of a list of bugs.
	created *column.Moments
	closed  []*column.Moments
}

// New parses what all the histories of a table share.
func New(t column.Table, l detect.Layout, records []int32, s Settings) (*Builder, error) {
	b := &Builder{Table: t, Layout: l, Settings: s, Records: records}
	if err := cmp.Or(b.findCovariates(), b.findUsage()); err != nil {
		return nil, err
	}
	var err error
	if b.decimal, err = b.DecimalMark(b.numericColumns(), s.Options.Decimal); err != nil {
		return nil, err
	}
	b.hearsay = detect.HearOthers(t, l, s.Overrides, s.Order())
	b.Workflow = detect.WorkflowOf(t, l, s.Options.Statuses, b.hearsay.Hints)
	if l.Form == detect.Bugs {
		err = b.parseDates()
	}
	return b, err
}

func (b *Builder) numericColumns() []*column.Column {
	numeric := slices.Clone(b.covariates)
	for _, u := range b.Uses() {
		holdsDates := u.Kind == column.Dates || u.Role == detect.Date || b.Form == detect.Bugs
		if !holdsDates && u.Role != detect.System {
			numeric = append(numeric, u.Column)
		}
	}
	return numeric
}

// Chosen is the rows of one history, and how they were chosen.
type Chosen struct {
	Rows []int32
	// Voids are further rows, which were left out as duplicates or as invalid.
	Voids []int32
	// NonBugs holds, by row, the value that makes it look like no bug.
	NonBugs map[int32]detect.NonBug
	// InBlocks reports whether they were chosen by a column in which each value's rows stand together.
	InBlocks func() bool
	// Notes say what was left out, and Aside accounts for those rows.
	Notes, Aside []string
}

// nonBugsAt takes the times of the rows, in their order.
func (c Chosen) nonBugsAt(times []float64) (found []NonBug) {
	for i := 0; len(c.NonBugs) > 0 && i < min(len(c.Rows), len(times)); i++ {
		if value := c.NonBugs[c.Rows[i]].Value; value != "" {
			found = append(found, NonBug{Time: times[i], Value: value})
		}
	}
	return found
}

// reader makes the history of some rows.
type reader = func(Chosen) (Data, error)

// Histories returns the function that makes the history of a release's rows, or of any part of them.
func (b *Builder) Histories(release []int32) (func(Chosen) (Data, error), error) {
	read, err := b.reader(release)
	if err != nil {
		return nil, err
	}
	aboutTheFile := slices.Concat(b.Table.Notes, b.Notes, b.exportNotes())
	aboutColumns := slices.Concat(b.hearsay.Notes, b.usageOffers(), b.unusedNumbers())
	columns := b.columnAccount()
	return func(chosen Chosen) (Data, error) {
		d, err := read(chosen)
		d.Notes = slices.Concat(aboutTheFile, chosen.Notes, aboutColumns, d.Notes)
		d.Account = append(b.rowAccount(chosen), columns...)
		d.Incomplete = b.Incomplete
		return d, err
	}, nil
}

func (b *Builder) reader(release []int32) (reader, error) {
	ofRows := func(read func(rows []int32) (Data, error)) reader {
		return func(chosen Chosen) (Data, error) { return read(chosen.Rows) }
	}
	switch {
	case b.Form == detect.Bugs:
		return b.bugReader(release), nil
	case b.Form == detect.Failures:
		return b.failureReader(), nil
	case b.Form == detect.Rsrat:
		return ofRows(b.readRsrat), nil
	case b.Form == detect.Fleet:
		return ofRows(b.readFleet), nil
	case b.Clock.Role == detect.Date:
		return b.datedCountReader()
	}
	return ofRows(b.readCounts), nil
}
