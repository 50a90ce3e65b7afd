package calendar

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
)

// Usage ties a clock that counts use, such as sessions or test hours, to the calendar.
type Usage struct {
	// Origin is the Stamp of day 0.
	Origin string `json:"origin"`
	// Totals is the use up to each of the Days. Both begin with 0, and end with the data.
	Days   []float64 `json:"days"`
	Totals []float64 `json:"totals"`
	// Pace is the use of each day to come. It is the recent one, unless it IsPlanned.
	Pace      float64 `json:"pace"`
	IsPlanned bool    `json:"planned,omitempty"`
	// TimeUnit is set if the use is itself a time, such as hours.
	TimeUnit string `json:"time_unit,omitempty"`
}

// Calendar returns the clock of the Days.
func (u *Usage) Calendar() Clock { return ClockAt(u.Origin, "days") }

// Amount returns the use up to a day, which may lie ahead.
func (u *Usage) Amount(day float64) float64 { return along(u.Days, u.Totals, day, u.Pace) }

// Day returns when an amount was first reached, or will be. All that has been used stands for
// the end of the data, even after idle days.
func (u *Usage) Day(amount float64) float64 {
	const rounding = 1e-12
	if total := u.Totals[len(u.Totals)-1]; amount >= total*(1-rounding) {
		return u.Days[len(u.Days)-1] + max(0, amount-total)/u.Pace
	}
	return along(u.Totals, u.Days, amount, 1/u.Pace)
}

// along reads a rising line through some points. Beyond them it has the slope.
func along(x, y []float64, at, slope float64) float64 {
	i := sort.SearchFloat64s(x, at)
	switch {
	case i == len(x):
		return y[i-1] + (at-x[i-1])*slope
	case i == 0:
		return y[0] + (at-x[0])*slope
	case x[i] == at:
		return y[i]
	}
	return y[i-1] + (y[i]-y[i-1])*(at-x[i-1])/(x[i]-x[i-1])
}

// RecentPace is the use of a day in the last week or, if that was idle, in a longer time.
func (u *Usage) RecentPace() float64 {
	end, total := u.Days[len(u.Days)-1], u.Totals[len(u.Totals)-1]
	for days := 7.0; days < end; days *= 2 {
		if used := total - u.Amount(end-days); used > 0 {
			return used / days
		}
	}
	return total / end
}

// Fall returns the percentage by which the use has fallen, or 0 if that is less than half. It holds
// the last quarter and, if asked, the last week against the busiest quarter.
func (u *Usage) Fall(end float64, byWeek bool) int {
	pace := func(from, to float64) float64 { return (u.Amount(to) - u.Amount(from)) / (to - from) }
	quarter := end / 4
	busiest := max(pace(0, quarter), pace(quarter, 2*quarter), pace(2*quarter, 3*quarter))
	recent := pace(3*quarter, end)
	if byWeek && quarter > 7 {
		recent = min(recent, pace(end-7, end))
	}
	if busiest == 0 || recent > busiest/2 {
		return 0
	}
	return int(math.Round(100 * (1 - recent/busiest)))
}

// Pace returns how far the clock will go in a unit of the calendar's time.
func (c Clock) Pace() float64 {
	if c.Usage == nil {
		return 1
	}
	return c.Usage.Pace
}

// Ahead is Span for a time to come. On a clock of use, days and longer spans are the calendar's.
func (c Clock) Ahead(text string) (float64, error) {
	if c.Usage == nil || !isCalendarSpan(text) {
		return c.Span(text)
	}
	days, err := c.Usage.Calendar().Span(text)
	return days * c.Usage.Pace, err
}

// RestsOnPace reports whether a time to come stands for more or less use as the recent pace does.
func (c Clock) RestsOnPace(text string) bool {
	if c.Usage == nil || c.Usage.IsPlanned {
		return false
	}
	return isCalendarSpan(text) || c.IsDate(text)
}

func isCalendarSpan(text string) bool {
	suffix := strings.TrimLeft(strings.TrimSpace(text), "0123456789.+ ")
	return slices.Contains([]string{"days", "weeks", "months", "years"}, UnitName(suffix))
}

// amountOfUse reads a span on a clock of use: a number, with or without the clock's own name.
func (c Clock) amountOfUse(text string) (float64, error) {
	number := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), c.Unit)
	amount, err := Clock{Unit: c.Usage.TimeUnit}.Span(number)
	if err != nil || isCalendarSpan(number) {
		return 0, fmt.Errorf("%q is no amount of %s, which are the clock here; give a plain number, or a criterion with `clock: calendar`", text, c.Unit)
	}
	return amount, nil
}
