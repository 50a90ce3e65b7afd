package build

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// Usage is a column of amounts of use, interval by interval.
type Usage struct {
	// Heading is the column's, Name what the amounts are called, and TimeUnit their unit if they are a time.
	Heading, Name, TimeUnit string
	// Edges are in the history's time, and there is one more of them than of Amounts.
	Edges, Amounts []float64
	// Lines has the row of each amount, or 0 for days that have no row.
	Lines []int32
	// File is "" for a column of the history's own table.
	File string
	// Notes say what was assumed.
	Notes []string
}

// Shifted returns the usage with time counted from a new start.
func (u Usage) Shifted(start float64) Usage {
	u.Edges = slices.Clone(u.Edges)
	for i := range u.Edges {
		u.Edges[i] -= start
	}
	return u
}

// readUsage reads a column's rows, which are in the order of time.
func readUsage(t column.Table, c *column.Column, rows []int32, o config.Input) (Usage, error) {
	u := Usage{Heading: c.Name, Name: detect.UsageName(c), TimeUnit: c.Unit}
	decimal, err := t.DecimalMark([]*column.Column{c}, o.Decimal)
	if err != nil {
		return u, err
	}
	if i := slices.IndexFunc(rows, func(row int32) bool { return c.Cells[row] == "" }); i >= 0 {
		return u, c.Faultf(column.BadCell, rows[i], "is empty; fill it in, with 0 if there was no use")
	}
	if u.Amounts, err = c.Numbers(rows, decimal); err != nil {
		return u, err
	}
	if i := slices.IndexFunc(u.Amounts, func(x float64) bool { return x < 0 }); i >= 0 {
		return u, c.Faultf(column.BadCell, rows[i], "is negative (%g), which an amount of use cannot be; correct it", u.Amounts[i])
	}
	for _, row := range rows {
		u.Lines = append(u.Lines, t.Rows[row])
	}
	switch {
	case o.UsageAs == config.Totals || o.UsageAs == "" && detect.HeadsRunningUse(c):
		return u.fromTotals(), checkRising(c, rows, u.Amounts, "a running total cannot fall")
	case o.UsageAs != "":
	case detect.MayBeRunningUse(c, u.Amounts):
		// Taken as amounts, a total would make any software look as if it improved.
		return u, c.Faultf(column.BadCell, rows[len(rows)-1],
			"has hardly ever fallen by then, so it may be a running total; say which with --usage-as totals, or --usage-as amounts")
	case detect.KeepsRising(u.Amounts):
		u.Notes = []string{fmt.Sprintf("%s keeps rising, and is read as the use of each row; if it is a running total, give --usage-as totals", c)}
	}
	return u, nil
}

// fromTotals turns the readings of a meter into amounts. Nothing says where a meter that was
// running before the first row stood then.
func (u Usage) fromTotals() Usage {
	const timesTheMost = 3
	u.Amounts = history.Steps(u.Amounts)
	if len(u.Amounts) > 2 && u.Amounts[0] > timesTheMost*slices.Max(u.Amounts[1:]) {
		const note = "%q begins at %.0f, far more than one row adds, so the first row is taken to have had as much use as the second"
		u.Notes = []string{fmt.Sprintf(note, u.Heading, u.Amounts[0])}
		u.Amounts[0] = u.Amounts[1]
	}
	return u
}

// findUsage looks up the column of --per, unless that is in a file of its own.
func (b *Builder) findUsage() error {
	o := b.Options
	if o.Per == "" || o.Usage != "" {
		return nil
	}
	if b.Form == detect.Bugs {
		return config.Errorf("input.per", "--per needs a table with a row for each day or week; for a list of bugs, give the amounts in a file with --usage")
	}
	found, err := b.FindKept(o.Per)
	switch {
	case err != nil:
		return config.Errorf("input.per", "--per: %w", err)
	case b.RoleOf(found[0]) != "":
		return config.Errorf("input.per", "--per: %s is read as %s, so it cannot be the use too", found[0], b.RoleOf(found[0]))
	case len(b.Counts) == 0 || b.Clock.Role != detect.Date:
		return config.Errorf("input.per", "--per needs counts of failures by date; where there are no dates, give --column duration=%s", o.Per)
	}
	b.per = found[0]
	return nil
}

// addUsage takes the rows that became intervals.
func (b *Builder) addUsage(d *Data, rows []int32) error {
	edges := slices.Concat([]float64{0}, d.Times)
	if b.per != nil {
		u, err := readUsage(b.Table, b.per, rows, b.Options)
		u.Edges = edges
		d.Usage = &u
		return err
	}
	for _, c := range b.All {
		if b.RoleOf(c) != "" || len(c.Cells) == 0 || !detect.LooksLikeUsage(c) {
			continue
		}
		u, err := readUsage(b.Table, c, rows, b.Options)
		if err != nil { // nobody asked for it, so it is read as well as it can be
			u = b.roughUsage(c, rows)
		}
		u.Edges = edges
		d.UnusedUsage = append(d.UnusedUsage, u)
	}
	return nil
}

// roughUsage takes a cell that holds no amount for no use, and what may be a running total for one.
func (b *Builder) roughUsage(c *column.Column, rows []int32) Usage {
	u := Usage{Heading: c.Name, Amounts: make([]float64, len(rows))}
	for i, row := range rows {
		if amount, isNumber := column.ParseNumber(c.Cells[row], b.decimal); isNumber && amount > 0 {
			u.Amounts[i] = amount
		}
	}
	if !detect.HeadsRunningUse(c) && !detect.MayBeRunningUse(c, u.Amounts) {
		return u
	}
	for i := 1; i < len(u.Amounts); i++ {
		u.Amounts[i] = max(u.Amounts[i], u.Amounts[i-1])
	}
	return u.fromTotals()
}

// UsageFile is a table of dates and amounts.
type UsageFile struct {
	Usage
	// origin is the moment from which its Edges count days.
	origin time.Time
}

// On returns the usage in the time of a dated history.
func (f *UsageFile) On(clock calendar.Clock) Usage { return f.Shifted(-clock.Days(f.origin)) }

// ReadUsageFile takes the column of --per or, without that, the one column of numbers.
func ReadUsageFile(t column.Table, o config.Input) (*UsageFile, error) {
	dateColumn, amountColumn, err := usageColumns(t, o.Per)
	if err != nil {
		return nil, err
	}
	dates, err := dateColumn.Moments(calendar.Order(o.DateOrder), calendar.Unknown)
	if err != nil {
		return nil, err
	}
	rows, moments, err := inOrderOfDate(t, dates, detect.RecordsOf(t).Rows)
	if err != nil {
		return nil, err
	}
	u, err := readUsage(t, amountColumn, rows, o)
	if err != nil {
		return nil, err
	}
	edges, which := detect.IntervalEdges(moments, dates)
	f := &UsageFile{Usage: u, origin: edges[0]}
	for _, edge := range edges {
		f.Edges = append(f.Edges, calendar.Clock{Origin: f.origin}.Days(edge))
	}
	datesAreStarts := which == detect.Starts || which == detect.FirstDays
	if !datesAreStarts && f.Edges[1] > 1 {
		f.Notes = append(f.Notes, `each date of --usage is taken as the last day of its interval; if it is the first, head the column "week starting" or "start date"`)
	}
	f.markMissingRows(datesAreStarts)
	return f, nil
}

func usageColumns(t column.Table, per string) (dates, amounts *column.Column, err error) {
	ofKind := func(kind column.Kind) []*column.Column {
		return slices.DeleteFunc(slices.Clone(t.All), func(c *column.Column) bool { return c.Kind != kind })
	}
	dated, numeric := ofKind(column.Dates), ofKind(column.Numbers)
	if per != "" {
		if numeric, err = t.FindKept(per); err != nil {
			return nil, nil, fmt.Errorf("--per: %w", err)
		}
	}
	switch {
	case len(dated) != 1:
		return nil, nil, fmt.Errorf("it needs one column of dates, and has %d", len(dated))
	case len(numeric) == 0:
		return nil, nil, errors.New("it has no column of numbers; name the one with the amounts with --per")
	case len(numeric) > 1:
		return nil, nil, fmt.Errorf("both %s and %s hold numbers; name the one with the amounts with --per", numeric[0], numeric[1])
	}
	return dated[0], numeric[0], nil
}

// markMissingRows cuts an interval that is longer than usual into its row's own part, and days with no row.
func (f *UsageFile) markMissingRows(datesAreStarts bool) {
	lengths := history.Steps(f.Edges)[1:]
	usual := slices.Sorted(slices.Values(lengths))[(len(lengths)-1)/2]
	marked := f.Usage
	marked.Edges, marked.Amounts, marked.Lines = f.Edges[:1:1], nil, nil
	add := func(end, amount float64, line int32) {
		marked.Edges = append(marked.Edges, end)
		marked.Amounts = append(marked.Amounts, amount)
		marked.Lines = append(marked.Lines, line)
	}
	for i, length := range lengths {
		start, end := f.Edges[i], f.Edges[i+1]
		switch {
		case length <= 1.5*usual:
			add(end, f.Amounts[i], f.Lines[i])
		case datesAreStarts:
			add(start+usual, f.Amounts[i], f.Lines[i])
			add(end, 0, 0)
		default:
			add(end-usual, 0, 0)
			add(end, f.Amounts[i], f.Lines[i])
		}
	}
	f.Usage = marked
}
