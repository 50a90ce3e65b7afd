package view

import (
	"fmt"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/result"
)

// This file words a clock that counts use.

// onCalendar returns a result as its open bugs see it: they are closed by the day, not by use.
func onCalendar(r *result.Result) *result.Result {
	if r.Data.Usage == nil {
		return r
	}
	dated := *r
	dated.Data = r.Data.OnCalendar()
	dated.Horizon = r.Horizon / r.Data.Usage.Pace
	return &dated
}

// dataFor returns the data with the clock that a verdict was judged on.
func dataFor(d result.Data, v result.Verdict) result.Data {
	if v.OnCalendar {
		return d.OnCalendar()
	}
	return d
}

// atThePace says what a date on a clock of use takes for granted.
func atThePace(u *calendar.Usage) string {
	if u.IsPlanned {
		return "at the planned " + number(u.Pace) + " a day"
	}
	return "at the present " + number(u.Pace) + " a day"
}

// batchOf returns the thousands or millions of the unit in which a rate is at least about 1.
func batchOf(d result.Data, rate float64) unit {
	u := ownUnit(d)
	for rate > 0 && rate*u.length < 0.05 && u.length < 1e9 {
		u.length *= 1000
		u.name = number(u.length) + " " + d.Unit
		u.isBatch = true
	}
	return u
}

// usageTicks marks an axis of use with the dates at which it was, or will be, reached.
func usageTicks(u *calendar.Usage, from, to float64) (ticks []Mark) {
	clock := calendar.Clock{Usage: u}
	for _, tick := range NumberTicks(from, to) {
		if day, err := time.Parse(time.DateOnly, clock.Date(tick.X)); err == nil {
			ticks = append(ticks, Mark{X: tick.X, Text: day.Format("2 Jan 2006")})
		}
	}
	return ticks
}

func usageSection(d result.Data) []Section {
	u := d.Usage
	if u == nil {
		return nil
	}
	caption := fmt.Sprintf("Dates ahead are %s.", atThePace(u))
	c := timeChart(d.OnCalendar(), "Use, day by day", d.Unit+" a day", caption)
	heights, lengths := history.Steps(u.Totals)[1:], history.Steps(u.Days)[1:]
	for i := range heights {
		heights[i] /= lengths[i]
	}
	c.Series = []Series{{Name: d.Unit, Style: Bars, X: u.Days, Y: heights}}
	return []Section{{Title: "Use", Charts: drawn(c)}}
}
