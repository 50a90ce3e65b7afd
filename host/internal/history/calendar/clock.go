package calendar

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const secondsPerDay = 86400

// Day is the unit of a dated history.
const Day = secondsPerDay * time.Second

// Clock says how a history measures time.
type Clock struct {
	// Unit is the plural name of the unit, or empty if the file does not say.
	Unit string
	// Origin is the moment of time 0 of a dated history, whose unit is days.
	// Like all the history's moments, it is the time of day on the clocks of the Zone, as if that were UTC.
	Origin time.Time
	// Zone is how far the dates were written ahead of UTC.
	Zone time.Duration
	// Usage is set if the clock counts use. It then has no Origin, and is not Dated, but its times have dates.
	Usage *Usage
}

// Stamp returns the Origin as RFC 3339 writes it, in its zone.
func (c Clock) Stamp() string {
	return c.Origin.Add(-c.Zone).In(time.FixedZone("", int(c.Zone.Seconds()))).Format(time.RFC3339)
}

// ClockAt returns the clock that has a Stamp. With none, it has no dates.
func ClockAt(stamp, unit string) Clock {
	origin, err := time.Parse(time.RFC3339, stamp)
	if err != nil {
		return Clock{Unit: unit}
	}
	_, seconds := origin.Zone()
	zone := time.Duration(seconds) * time.Second
	return Clock{Unit: unit, Origin: origin.UTC().Add(zone), Zone: zone}
}

// Dated reports whether times correspond to dates.
func (c Clock) Dated() bool { return !c.Origin.IsZero() }

// Days returns the time of a moment.
func (c Clock) Days(moment time.Time) float64 {
	seconds := float64(moment.Unix()-c.Origin.Unix()) + float64(moment.Nanosecond())/1e9
	return seconds / secondsPerDay
}

// Date returns the day during which time t falls, a midnight counting as the end
// of the day before. It is empty if there are no dates or t is centuries away.
func (c Clock) Date(t float64) string {
	const farthest = 300 * 365
	if c.Usage != nil {
		return c.Usage.Calendar().Date(c.Usage.Day(t))
	}
	if !c.Dated() || !(t < farthest) {
		return ""
	}
	seconds := max(0, math.Round(t*secondsPerDay)-1)
	return time.Unix(c.Origin.Unix()+int64(seconds), 0).UTC().Format(time.DateOnly)
}

type unit struct {
	name     string
	seconds  float64
	synonyms string
}

// A lone "m" is left out: it could be minutes or months.
var units = []unit{
	{"milliseconds", 1e-3, "ms msec millisecond"},
	{"seconds", 1, "s sec secs second"},
	{"minutes", 60, "min mins minute"},
	{"hours", 3600, "h hr hrs hour"},
	{"days", secondsPerDay, "d day"},
	{"weeks", 7 * secondsPerDay, "w wk wks week"},
	{"months", 30.4375 * secondsPerDay, "mo month"},
	{"years", 365.25 * secondsPerDay, "y yr yrs year"},
}

func findUnit(word string) (unit, bool) {
	word = strings.ToLower(word)
	if word == "" {
		return unit{}, false
	}
	for _, u := range units {
		if word == u.name || strings.Contains(u.synonyms, word) && slices.Contains(strings.Fields(u.synonyms), word) {
			return u, true
		}
	}
	return unit{}, false
}

// UnitName returns the plural name of a unit such as "h", or "" if it is none.
func UnitName(word string) string {
	u, _ := findUnit(word)
	return u.name
}

// Span reads a positive length of time: a number in the history's own unit, or
// one with a unit such as 30d or 4w. A unit alone, such as week, is one of it.
func (c Clock) Span(text string) (float64, error) {
	if c.Usage != nil {
		return c.amountOfUse(text)
	}
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	suffix := text[len(number):]
	if number == "" && suffix != "" {
		number = "1"
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	given, known := findUnit(suffix)
	if err != nil || !(value > 0 && value < 1e290) || suffix != "" && !known {
		return 0, fmt.Errorf("%q is not a positive number or a span such as 12h, 30d, 4w or 6mo", text)
	}
	if suffix == "" {
		return value, nil
	}
	own, known := findUnit(c.Unit)
	if !known {
		return 0, fmt.Errorf(`%q has a unit but the data have none; give a plain number in the data's unit, or name the unit in the heading, as in "time (hours)"`, text)
	}
	return value * given.seconds / own.seconds, nil
}

// IsDate tells a date on the command line from a number or a span. Where there
// are dates, 20240131 is one of them and not so many days.
func (c Clock) IsDate(text string) bool {
	if days, err := strconv.ParseFloat(text, 64); err == nil && (!c.Dated() || days < 1e7) {
		return false
	}
	_, err := Parse(text)
	return err == nil || text == "today"
}

// Context is what a date that a user gives leaves unsaid.
type Context struct {
	Order Order
	// Now says which day "today" is.
	Now time.Time
}

// Date reads one as ParseOne does, or the word "today", on the clocks of a zone.
func (c Context) Date(text string, zone time.Duration) (moment time.Time, wholeDay bool, err error) {
	if text == "today" {
		return c.Now.UTC().Add(zone).Truncate(Day), true, nil
	}
	moment, wholeDay, err = ParseOne(text, c.Order)
	if spelling, _ := Parse(text); spelling.hasZone {
		moment = moment.Add(zone)
	}
	return moment, wholeDay, err
}

// ParseOne reads a date that stands alone, and says whether it names a whole day.
func ParseOne(text string, order Order) (moment time.Time, wholeDay bool, err error) {
	spelling, err := Parse(text)
	if err != nil {
		return moment, false, fmt.Errorf("%q %w", text, err)
	}
	if spelling.wholeMonth {
		return moment, false, fmt.Errorf("%q names a month; give its day too", text)
	}
	if order == Unknown {
		if order, err = Settle([]Spelling{spelling}); err != nil {
			return moment, false, fmt.Errorf("%q is ambiguous; write it as year-month-day", text)
		}
	}
	moment, ok := spelling.In(order)
	if !ok {
		return moment, false, fmt.Errorf("%q is no day of the calendar", text)
	}
	return moment, !spelling.hasClock, nil
}

// Moment reads a point in time: a span from the start, or a date. A date with
// no time of day stands for the end of that day.
func (c Clock) Moment(text string, context Context) (float64, error) {
	if !c.IsDate(text) {
		return c.Span(text)
	}
	if c.Usage != nil {
		day, err := c.Usage.Calendar().Moment(text, context)
		return c.Usage.Amount(day), err
	}
	if !c.Dated() {
		return 0, errors.New("the data have no dates; give a number in the data's unit")
	}
	moment, wholeDay, err := context.Date(text, c.Zone)
	if wholeDay {
		moment = moment.AddDate(0, 0, 1)
	}
	return c.Days(moment), err
}

// Word names a time as Date does or, where there is no date, by its number.
func (c Clock) Word(t float64) string {
	if c.Usage != nil {
		return c.Date(t)
	}
	if c.Dated() && t > 0 {
		return time.Unix(c.Origin.Unix()+int64(t*secondsPerDay)-1, 0).UTC().Format(time.DateOnly)
	}
	return strconv.FormatFloat(t, 'g', 10, 64)
}

// IsFuture reports whether a time has not come yet. Two days allow for time zones, and for a
// date that stands for a whole day.
func (c Clock) IsFuture(t float64, now time.Time) bool { return c.Dated() && t > c.Days(now)+2 }

// EndOfDay returns the midnight that ends the Date of a time, or the time itself if there are no dates.
func (c Clock) EndOfDay(t float64) float64 {
	day, err := time.Parse(time.DateOnly, c.Date(t))
	if err != nil {
		return t
	}
	return c.Days(day.AddDate(0, 0, 1))
}

// DayOf is Word for the moment at which something began, which may lie before time 0.
func (c Clock) DayOf(t float64) string {
	if !c.Dated() {
		return c.Word(t)
	}
	return time.Unix(c.Origin.Unix()+int64(math.Round(t*secondsPerDay)), 0).UTC().Format(time.DateOnly)
}
