package column

import (
	"cmp"
	"regexp"
	"sync"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Moments is a column read as dates. A cell that is no date is the zero time, and a
// fault only if its row is used.
type Moments struct {
	*Column
	At    []time.Time
	Order calendar.Order
	// WholeDays says that no date has a time of day.
	WholeDays bool
}

// Moments reads the dates in an order or, if that is unknown, in the one that the column
// itself settles. Failing that, it takes the order of last resort, which may be unknown.
func (c *Column) Moments(order, lastResort calendar.Order) (*Moments, error) {
	spellings := make([]calendar.Spelling, len(c.Cells))
	for i, cell := range c.Cells {
		if spelling, err := calendar.Parse(cell); err == nil {
			spellings[i] = spelling
		}
	}
	if order == calendar.Unknown {
		settled, err := calendar.Settle(spellings)
		order = cmp.Or(settled, lastResort)
		if order == calendar.Unknown {
			return nil, &Fault{Topic: DateOrder, Column: c, Cause: c.String() + ": " + err.Error()}
		}
	}
	m := &Moments{Column: c, At: make([]time.Time, len(spellings)), Order: order, WholeDays: true}
	for i, spelling := range spellings {
		if moment, ok := spelling.In(order); ok {
			m.At[i], m.WholeDays = moment, m.WholeDays && moment.Truncate(calendar.Day).Equal(moment)
		}
	}
	return m, nil
}

var dayAndMonth = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d{1,2}[-./ ]+\pL{3,}\.?|\pL{3,}\.?[-./ ]+\d{1,2}|\d{1,2}/\d{1,2}|\d{1,2}\.\d{1,2}\.)$`)
})

// Check returns the first fault among some rows.
func (m *Moments) Check(rows []int32) error {
	for _, row := range rows {
		switch cell := m.Cells[row]; {
		case !m.At[row].IsZero():
		case cell == "":
			return m.Faultf(EmptyCell, row, "is empty; fill it in")
		case cell == table.Uncalculated:
			return m.uncalculated(row)
		case IsDate(cell):
			return m.Faultf(DateOrder, row, "has %.40q, which is no day of the calendar in the order of the other dates; correct it", cell)
		case dayAndMonth().MatchString(cell):
			return m.Faultf(BadCell, row, "has %.40q, which has no year; write the dates with their year", cell)
		default:
			return m.Faultf(BadCell, row, "has %.40q, which %v; correct it", cell, calendar.ErrNoDate)
		}
	}
	return nil
}

func (c *Column) uncalculated(row int32) error {
	return &Fault{Conflict, c, c.lines[row], "the formula in " + c.String() + " has no stored result; open the workbook in a spreadsheet and save it"}
}
