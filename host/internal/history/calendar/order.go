package calendar

import (
	"fmt"
	"time"
)

// reading is how a column of dates fares in one order.
type reading struct {
	order       Order
	valid       int
	first, last time.Time
}

func readIn(order Order, dates []*Spelling) reading {
	r := reading{order: order}
	for _, d := range dates {
		moment, ok := d.In(order)
		if !ok || order == YearFirst && !d.shortYear {
			continue
		}
		if r.valid++; r.valid == 1 || moment.Before(r.first) {
			r.first = moment
		}
		if moment.After(r.last) {
			r.last = moment
		}
	}
	return r
}

func (r reading) span() time.Duration { return r.last.Sub(r.first) }

// Settle finds the one order in which a column of dates can be read. Where most
// can, it returns that order, and the others fail one by one.
func Settle(dates []Spelling) (Order, error) {
	var open []*Spelling
	var telling *Spelling // one that reads differently by day and by month
	for i := range dates {
		if d := &dates[i]; d.order == Unknown && d.parts != [3]int{} {
			if open = append(open, d); telling == nil && d.parts[0] != d.parts[1] {
				telling = d
			}
		}
	}
	if len(open) == 0 {
		return DayFirst, nil
	}
	best, other, year := readIn(DayFirst, open), readIn(MonthFirst, open), readIn(YearFirst, open)
	if other.valid > best.valid {
		best, other = other, best
	}
	switch separator := open[0].separator; {
	case year.valid > best.valid:
		return YearFirst, nil
	case best.valid < len(open):
		return best.order, nil
	// A short year can also come first. That is usual with hyphens, and likely if it
	// makes days of what would be years.
	case year.valid == best.valid && (separator == '-' || year.span() < best.span()/10):
		telling = open[0]
	// Dots are written only where the day comes first.
	case other.valid < best.valid || telling == nil || separator == '.':
		return best.order, nil
	}
	return Unknown, fmt.Errorf("the order of day, month and year is ambiguous in %02d%c%02d%[2]c%02[4]d, and no other date settles it",
		telling.parts[0], telling.separator, telling.parts[1], telling.parts[2])
}
