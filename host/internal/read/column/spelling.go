package column

import (
	"strconv"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// respelled returns a copy of the column, or nil unless convert can read every cell
// that is not empty.
func (c *Column) respelled(kind Kind, convert func(string) (string, bool)) *Column {
	converts := func(cell string) bool {
		_, ok := convert(cell)
		return ok
	}
	if c.Kind == Empty || !c.All(converts) {
		return nil
	}
	other := *c
	other.Kind, other.Cells = kind, make([]string, len(c.Cells))
	for i, cell := range c.Cells {
		if cell != "" {
			other.Cells[i], _ = convert(cell)
		}
	}
	return &other
}

// WithTimeOfDay returns a column of dates with the times of day of another added, or
// nil if that holds none.
func (c *Column) WithTimeOfDay(clock *Column) *Column {
	if first := clock.First; c.Cells == nil || !strings.Contains(first, ":") || !IsDate("2000-01-01 "+first) {
		return nil
	}
	other := *c
	other.Cells = make([]string, len(c.Cells))
	for i, cell := range c.Cells {
		other.Cells[i] = strings.TrimSpace(strings.TrimSuffix(cell, " 00:00:00") + " " + clock.Cells[i])
	}
	return &other
}

// IsCompactDate takes a date such as 20240131.
func IsCompactDate(cell string) bool {
	_, err := time.Parse("20060102", cell)
	return err == nil && cell >= "1970" && cell < "2100"
}

// IsUnixTime takes the seconds from 2001 to 2039: no test has run for 31 years.
func IsUnixTime(cell string) bool {
	seconds, err := strconv.ParseFloat(cell, 64)
	return err == nil && seconds >= 1e9 && seconds < 2.2e9
}

// AsPeriods returns the column with the names of months as their first days, and those
// of ISO weeks as their last, or else as it is. Only the heading tells 2024-03 the
// month from the week.
func (c *Column) AsPeriods() *Column {
	weeks := c.respelled(Dates, func(cell string) (string, bool) { return lastDayOfWeek(cell, strings.HasSuffix(c.Key, "week")) })
	if weeks != nil {
		return weeks
	}
	layouts := []string{"1/2006", "1.2006", "1-2006"}
	if c.Key == "month" {
		layouts = append(layouts, "200601", "Jan-06", "Jan 06", "Jan '06", "Jan/06")
	}
	for _, layout := range layouts {
		months := c.respelled(Dates, func(cell string) (string, bool) {
			month, err := time.Parse(layout, cell)
			return month.Format(time.DateOnly), err == nil && month.Year() >= 1970 && month.Year() < 2100
		})
		if months != nil {
			return months
		}
	}
	return c
}

func lastDayOfWeek(cell string, headedWeek bool) (string, bool) {
	if len(cell) < 6 {
		return "", false
	}
	year, yearErr := strconv.Atoi(cell[:4])
	week, weekErr := strconv.ParseUint(strings.TrimLeft(cell[4:], "-/ W"), 10, 8)
	// The 4th of January is always in week 1.
	fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
	sunday := fourth.AddDate(0, 0, (7-int(fourth.Weekday()))%7+7*(int(week)-1))
	valid := yearErr == nil && weekErr == nil && year >= 1970 && year < 2100 && week >= 1 && week <= 53
	return sunday.Format(time.DateOnly), valid && (headedWeek || strings.Contains(cell, "W"))
}

// AsLengths returns the column with cells such as "45 minutes" and 1:30:00 as numbers,
// in the heading's unit or else the largest that they name. A bare number among them is
// in the heading's unit; with none, only 0 is. Any other column is returned as it is.
func (c *Column) AsLengths() *Column {
	if c.Kind == Dates {
		return c
	}
	clock, found := calendar.Clock{Unit: c.Unit}, false
	for _, cell := range c.Cells {
		l, ok := calendar.ParseLength(cell)
		if !ok {
			continue
		}
		if size, _ := clock.Span(l.Unit); c.Unit == "" && (!found || size > 1) {
			clock.Unit = l.Unit
		}
		found = true
	}
	if !found {
		return c
	}
	second, _ := clock.Span("1s") // the unit is known by now
	lengths := c.respelled(Numbers, func(cell string) (string, bool) {
		l, ok := calendar.ParseLength(strings.TrimPrefix(cell, "-"))
		if !ok {
			return cell, cell == "0" || c.Unit != "" && IsNumber(cell)
		}
		if cell[0] == '-' { // failure-free time at the end
			l.Seconds = -l.Seconds
		}
		// An exponent keeps the point from being taken for a mark of thousands.
		return strconv.FormatFloat(l.Seconds*second, 'e', 14, 64), true
	})
	if lengths == nil {
		return c
	}
	lengths.Unit = clock.Unit
	return lengths
}
