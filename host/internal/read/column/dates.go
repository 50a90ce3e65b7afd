package column

import (
	"cmp"
	"fmt"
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
	// Zone is the one that all the dates are written in. At has the time of day there.
	Zone calendar.Zone
}

// Moments reads the dates in an order or, if that is unknown, in the one that the column
// itself settles. Failing that, it takes the order of last resort, which may be unknown.
func (c *Column) Moments(order, lastResort calendar.Order) (*Moments, error) {
	return c.momentsIn(calendar.SharedZone, order, lastResort)
}

// MomentsLike reads the dates as another column's were read, if they do not say otherwise.
func (c *Column) MomentsLike(other *Moments, order calendar.Order) *Moments {
	m, _ := c.momentsIn(func([]calendar.Spelling, calendar.Order) calendar.Zone { return other.Zone }, order, other.Order) // with an order there is no error
	return m
}

func (c *Column) momentsIn(zoneOf func([]calendar.Spelling, calendar.Order) calendar.Zone, order, lastResort calendar.Order) (*Moments, error) {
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
			return nil, &Fault{Topic: DateOrder, Column: c, Cause: fmt.Sprintf("%s: %v; give --date-order%s", c, err, c.firstNonDate(spellings))}
		}
	}
	m := &Moments{Column: c, At: make([]time.Time, len(spellings)), Order: order, WholeDays: true, Zone: zoneOf(spellings, order)}
	for i, spelling := range spellings {
		moment, isDate := spelling.In(order)
		if !isDate {
			continue
		}
		moment = spelling.OnClocksOf(m.Zone, moment)
		m.At[i] = moment
		m.WholeDays = m.WholeDays && moment.Truncate(calendar.Day).Equal(moment)
	}
	return m, nil
}

// firstNonDate tells of a further fault, which would otherwise show only once the order is given.
func (c *Column) firstNonDate(spellings []calendar.Spelling) string {
	for row, cell := range c.Cells {
		if cell != "" && spellings[row] == (calendar.Spelling{}) {
			return fmt.Sprintf("; also, row %d has %.40q, which is no date", c.lines[row], cell)
		}
	}
	return ""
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
