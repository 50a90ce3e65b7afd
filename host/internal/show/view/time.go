package view

import (
	"cmp"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/result"
)

// unit is a unit of time, and its length in the data's own.
type unit struct {
	name   string
	length float64
	// isBatch says that the name has a number in it, as "1,000 sessions" does.
	isBatch bool
}

func ownUnit(d result.Data) unit { return unit{name: cmp.Or(d.Unit, "time units"), length: 1} }

// convertible returns the units of those names, or none if the data's is unknown.
func convertible(d result.Data, names ...string) (units []unit) {
	for _, name := range names {
		if length, err := (calendar.Clock{Unit: d.Unit}).Span(name); err == nil {
			units = append(units, unit{name: name, length: length})
		}
	}
	return units
}

// durationUnit suits a length of the data's time. A fraction of the unit goes into a
// smaller one. Only dates go into a larger: 240 hours of testing are not 10 days.
func durationUnit(d result.Data, t float64) unit {
	u := ownUnit(d)
	for _, smaller := range convertible(d, "days", "hours", "minutes", "seconds", "milliseconds") {
		if t > 0 && t < 0.9995*u.length && smaller.length < u.length {
			u = smaller
		}
	}
	if years := convertible(d, "years"); d.Origin != "" && len(years) > 0 && t > 700 {
		u = years[0]
	}
	return u
}

// duration words a length of the data's time.
func duration(d result.Data, t float64) string {
	u := durationUnit(d, t)
	return u.named(number(t / u.length))
}

// mostLengths is how many lengths of a history an estimate of time may be. Past that
// its size is an accident of a curve's tail.
const mostLengths = 100

// boundedDuration is duration for an estimate.
func boundedDuration(d result.Data, t float64) string {
	switch {
	case t > mostLengths*d.End:
		return "over " + duration(d, mostLengths*d.End)
	case t < d.End/mostAmount:
		return "0"
	}
	return duration(d, t)
}

func (u unit) singular() string {
	if u.isBatch {
		return u.name
	}
	return strings.TrimSuffix(u.name, "s")
}

func (u unit) named(figure string) string {
	if figure == "1" {
		return "1 " + u.singular()
	}
	return figure + " " + u.name
}

// boundedRate gives an estimate of a rate per this unit, without naming it.
func (u unit) boundedRate(d result.Data, x float64) string {
	switch least, most := 1/(mostLengths*d.End), mostAmount/d.End; {
	case x < least:
		return "under " + number(least*u.length)
	case x > most:
		return "over " + number(most*u.length)
	}
	return number(x * u.length)
}

// rateUnit returns a unit in which a rate on the calendar is at least about 1. Where
// a rate is limited, it is the limit's, so that it stays the same from week to week.
func rateUnit(r *result.Result, rate float64) unit {
	u := ownUnit(r.Data)
	if r.Data.Usage != nil {
		return batchOf(r.Data, *cmp.Or(limitOn(r.Decision, result.MaxIntensity), &rate))
	}
	if r.Data.Origin == "" || limitOn(r.Decision, result.MaxIntensity) != nil {
		return u
	}
	mtbf := limitOn(r.Decision, result.MinMTBF)
	for _, larger := range convertible(r.Data, "weeks", "months", "years") {
		if mtbf == nil && rate*u.length < 0.5 || mtbf != nil && *mtbf >= larger.length {
			u = larger
		}
	}
	return u
}

// moment words a point in the data's time, as a date if there are dates.
func moment(d result.Data, t float64) string { return cmp.Or(d.Clock().Date(t), number(t)) }

// longMoment is moment for a sentence.
func longMoment(d result.Data, t float64) string {
	if t < 0 && d.Origin != "" {
		return longDate(d.Clock().DayOf(t - 1e-3))
	}
	if date := d.Clock().Date(t); date != "" {
		return longDate(date)
	}
	return duration(d, t)
}

// longDate turns 2025-03-14 into 14 March 2025.
func longDate(date string) string {
	day, _ := time.Parse(time.DateOnly, date) // as calendar.Clock wrote it
	return day.Format("2 January 2006")
}
