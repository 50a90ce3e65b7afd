// Package build takes one layout and the rows of a table, and makes histories. It chooses
// nothing: where the cells do not fit the layout, it says which row and why.
package build

import (
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// Data is a history and an account of how it was read.
type Data struct {
	history.History
	// Backlog is nil unless the table says which bugs are closed.
	Backlog *history.Backlog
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
	// Strangers are the failures that do not look like bugs.
	Strangers []Stranger
}

// Notef adds a note. Histories may share the earlier ones.
func (d *Data) Notef(format string, args ...any) {
	d.Notes = append(slices.Clip(d.Notes), fmt.Sprintf(format, args...))
}

// builder is what all the histories of a table are made from.
type builder struct {
	column.Table
	detect.Layout
	selection  *Selection
	options    config.Input
	covariates []*column.Column
	decimal    byte
	witnesses  []detect.Witness
	disputes   []dispute
}

// Histories returns the function that builds the history of each of a selection's groups.
func Histories(s *Selection, l detect.Layout, o config.Input) (func(column.Group) (Data, error), error) {
	b := &builder{Table: s.table, Layout: l, selection: s, options: o}
	if err := b.findCovariates(); err != nil {
		return nil, err
	}
	numeric := slices.Clone(b.covariates)
	for _, u := range l.Uses() {
		if u.Kind != column.Dates && u.Role != detect.Date && l.Form != detect.Bugs && u.Role != detect.System {
			numeric = append(numeric, u.Column)
		}
	}
	var err error
	b.decimal, err = b.DecimalMark(numeric, o.Decimal)
	if err != nil {
		return nil, err
	}
	heard := b.hearOthers()
	read, err := b.reader()
	if err != nil {
		return nil, err
	}
	notes, columns := slices.Concat(b.Table.Notes, l.Notes, b.exportNotes(), s.notes, heard, b.unusedNumbers()), b.columnAccount()
	return func(g column.Group) (Data, error) {
		d, err := read(g.Rows)
		d.Notes, d.Account = slices.Concat(notes, d.Notes), append(b.rowAccount(g.Rows), columns...)
		d.Incomplete, d.Warnings = b.Incomplete, slices.Concat(b.Warnings, d.Warnings)
		return d, err
	}, nil
}

func (b *builder) reader() (func(rows []int32) (Data, error), error) {
	switch {
	case b.Form == detect.Bugs:
		return b.bugReader()
	case b.Form == detect.Failures:
		return b.failureReader(), nil
	case b.Form == detect.Rsrat:
		return b.readRsrat, nil
	case b.Form == detect.Fleet:
		return b.readFleet, nil
	case b.Clock.Role == detect.Date:
		return b.datedCountReader()
	}
	return b.readCounts, nil
}

// isMapped reports whether --column gives a role.
func (b *builder) isMapped(role detect.Role) bool {
	return slices.ContainsFunc(b.options.Columns, func(text string) bool {
		m, _ := detect.ParseMapping(text) // it has been checked
		return m.Role == role
	})
}

// Plural words a number of things.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
