package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxValueBytes bounds what must be held whole: a record, or a JSON object that
// wraps the records. A top-level array is read item by item.
const maxValueBytes = 64 << 20

// records builds a table from items that name their fields.
type records struct {
	guide  Guide
	table  Table
	index  map[string]int
	wanted []bool
	// total is the number of records that the export says there are.
	total int
	// listed says that a list of records was seen, even an empty one.
	listed bool
	// large says that the table has outgrown spareCells.
	large bool
	err   error
}

func newRecords(guide Guide) records {
	return records{guide: guide, index: map[string]int{}, table: Table{Typed: true}}
}

func (b *records) addRow() bool {
	if len(b.table.Rows) == MaxRows+spareRows {
		b.err = ErrTooManyRows
	} else {
		b.table.Rows = append(b.table.Rows, int32(len(b.table.Rows)+1))
	}
	return b.err == nil
}

// dropSpares lets go of the columns that were kept only because the table was small.
func (b *records) dropSpares() {
	b.large = true
	for i := range b.table.Columns {
		if !b.keeps(i) {
			b.table.Columns[i].Cells = nil
		}
	}
}

// skip applies Guide.Skips.
func (b *records) skip() {
	t := &b.table
	var skipped []int32
	kept := 0
	for at, number := range t.Rows {
		if b.guide.Skips(number) {
			skipped = append(skipped, number)
			continue
		}
		t.Rows[kept] = number
		for _, c := range t.Columns {
			if c.Cells != nil {
				c.Cells[kept] = c.Cells[at]
			}
		}
		kept++
	}
	t.Rows = t.Rows[:kept]
	for i, c := range t.Columns {
		t.Columns[i].Cells = c.Cells[:min(kept, len(c.Cells))]
	}
	t.setAside(skipped, "--skip-rows")
}

// set calls cell only if its text is needed.
func (b *records) set(name string, row int, cell func() string) bool {
	i, ok := b.index[name]
	if !ok {
		if i = len(b.table.Columns); i == maxColumns {
			b.err = fmt.Errorf("the records have more than %d different keys", maxColumns)
			return false
		}
		name = strings.Clone(name)
		b.index[name] = i
		b.table.Columns = append(b.table.Columns, Column{Name: clean(name), First: keep(cell(), false)})
		b.wanted = append(b.wanted, b.guide.Wants(name, i))
	}
	if !b.large && len(b.table.Rows)*len(b.table.Columns) > spareCells {
		b.dropSpares()
	}
	if c := &b.table.Columns[i]; row < previewRows {
		c.Head = put(c.Head, row, fmt.Sprintf("%.40s", cell()))
	}
	if b.keeps(i) {
		b.pad(i, row)
		b.table.Columns[i].Cells = append(b.table.Columns[i].Cells[:row], keep(cell(), b.wanted[i]))
	}
	return true
}

func (b *records) keeps(column int) bool { return b.wanted[column] || column < narrow || !b.large }

func (b *records) pad(column, rows int) {
	if cells := b.table.Columns[column].Cells; b.keeps(column) && len(cells) < rows {
		b.table.Columns[column].Cells = slices.Grow(cells, rows-len(cells))[:rows]
	}
}

func (b *records) incomplete(format string, args ...any) {
	if reason := fmt.Sprintf(format, args...); len(b.table.Incomplete) < 3 && !slices.Contains(b.table.Incomplete, reason) {
		b.table.Incomplete = append(b.table.Incomplete, reason)
	}
}

func (b *records) finish() (Table, error) {
	rows := len(b.table.Rows)
	for i := range b.table.Columns {
		b.pad(i, rows)
	}
	if b.table.Whole = b.total == rows; b.total > rows {
		b.incomplete("it has %d of %d records; export its other pages too", rows, b.total)
	}
	if b.guide.Skips != nil {
		b.skip()
	}
	switch {
	case rows > 0:
	case len(b.table.Incomplete) > 0:
		return b.table, errors.New("the export has no records, and " + b.table.Incomplete[0])
	case !b.listed:
		return b.table, fmt.Errorf("%w: it has no records", ErrNoTable)
	default:
		b.table.Columns, b.table.Unnamed = []Column{{Name: "created", Cells: []string{}}}, true
	}
	return b.table, nil
}
