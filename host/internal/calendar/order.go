package calendar

import "fmt"

// Settle finds the one order in which a column of dates can be read.
func Settle(dates []Spelling) (Order, error) {
	votes := map[Order]int{}
	var open *Spelling
	for i := range dates {
		d := &dates[i]
		if d.order != Unknown || d.parts == [3]int{} {
			continue
		}
		// Two-digit years come first only in the style of ISO 8601.
		if _, ok := d.In(YearFirst); ok && d.shortYear && d.separator == '-' {
			votes[YearFirst]++
		}
		for _, order := range []Order{DayFirst, MonthFirst} {
			if _, ok := d.In(order); ok {
				votes[order]++
			}
		}
		if open == nil && (d.parts[0] != d.parts[1] || d.separator == '-' && d.shortYear) {
			open = d
		}
	}
	best, tied := DayFirst, false
	for _, order := range []Order{MonthFirst, YearFirst} {
		if votes[order] > votes[best] {
			best, tied = order, false
		} else if votes[order] == votes[best] {
			tied = true
		}
	}
	// Dots are written only where the day comes first.
	if !tied || open == nil || votes[best] == 0 || open.separator == '.' && best == DayFirst {
		return best, nil
	}
	return Unknown, fmt.Errorf("the order of day and month is ambiguous in %02d%c%02d%c%02d and in every other date; say which with --date-order dmy, mdy or ymd",
		open.parts[0], open.separator, open.parts[1], open.separator, open.parts[2])
}
