package build

import (
	"fmt"
	"strconv"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// The quiet time before the end of a history is what earns a release, so no single row may
// make it, as a mistyped date would.

// doubtEnd says why the end cannot be trusted, if that is so. rows are the times of all the
// rows that it was taken from, in order.
func (d *Data) doubtEnd(rows []float64) {
	const remedy = "; correct it, or say when the observation ended with --until or --end"
	least := func(float64) float64 { return 27 } // a mistyped month
	if !d.Clock.Dated() {
		least = func(before float64) float64 { return before / 10 }
	}
	if IsFuture(d.Clock, d.End) {
		d.EndInDoubt = fmt.Sprintf("the data end on %s, which is in the future", d.Moment(d.End)) + remedy
	} else if sound, isStray := strayTail(rows, least); isStray {
		d.EndInDoubt = fmt.Sprintf("the data end at %s only because of a lone row, far beyond the others, which end at %s", d.Moment(d.End), d.Moment(sound)) + remedy
	}
}

// present is the latest time that can have come. Two days allow for time zones, and for a
// date that stands for a whole day.
func present(clock calendar.Clock) float64 { return clock.Days(time.Now()) + 2 }

// IsFuture reports whether a time has not come yet.
func IsFuture(clock calendar.Clock, t float64) bool { return clock.Dated() && t > present(clock) }

// strayTail looks for a few last rows beyond a gap that is out of all proportion to the latest
// ones before it, and returns the time of the row before the gap. least gives the shortest
// such gap, for the time that went before.
func strayTail(times []float64, least func(before float64) float64) (sound float64, found bool) {
	const mostCompared = 100
	mostStrays := max(1, min(3, len(times)/4), len(times)/100)
	for i := max(2, len(times)-mostStrays); i < len(times); i++ {
		from, proportion := max(i/2, i-mostCompared), 5.0
		if i < 8 { // so few gaps say little about the next
			from, proportion = 1, 20
		}
		longest := 0.0
		for j := from; j < i; j++ {
			longest = max(longest, times[j]-times[j-1])
		}
		if times[i]-times[i-1] > max(least(times[i-1]-times[0]), proportion*longest) {
			return times[i-1], true
		}
	}
	return 0, false
}

// Moment words a time, as a date if there are dates.
func (d *Data) Moment(t float64) string {
	if d.Clock.Dated() && t > 0 {
		return time.Unix(d.Clock.Origin.Unix()+int64(t*86400)-1, 0).UTC().Format(time.DateOnly)
	}
	return strconv.FormatFloat(t, 'g', 10, 64)
}
