package build

import (
	"fmt"
	"strconv"
	"time"
)

// The quiet time before the end of a history is what earns a release, so no single row may
// make it, as a mistyped date would.

// doubtEnd says why the end cannot be trusted, if that is so. rows are the times of all the
// rows that it was taken from, in order.
func (d *Data) doubtEnd(rows []float64) {
	const remedy = "; correct it, or say when the observation ended with --until or --end"
	// Two days allow for time zones, and for a date that stands for a whole day.
	ahead, least := 2.0, 0.0
	if d.Clock.Dated() {
		least = 27 // a mistyped month
	}
	if d.Clock.Dated() && d.End > d.Clock.Days(time.Now())+ahead {
		d.EndInDoubt = fmt.Sprintf("the data end on %s, which is in the future", d.Moment(d.End)) + remedy
	} else if sound, isStray := strayTail(rows, least); isStray {
		d.EndInDoubt = fmt.Sprintf("the data end at %s only because of a lone row, far beyond the others, which end at %s", d.Moment(d.End), d.Moment(sound)) + remedy
	}
}

// strayTail looks for a few last rows beyond a gap that is out of all proportion to those
// before it, and returns the time of the row before the gap. No gap up to least is that.
func strayTail(times []float64, least float64) (sound float64, found bool) {
	mostStrays := max(1, min(3, len(times)/4), len(times)/100)
	longest := 0.0
	for i := 1; i < len(times); i++ {
		gap, proportion := times[i]-times[i-1], 5.0
		if i < 8 { // so few gaps say little about the next
			proportion = 20
		}
		isLone := i > 1 && len(times)-i <= mostStrays
		if isLone && gap > max(least, proportion*longest, (times[i-1]-times[0])/10) {
			return times[i-1], true
		}
		longest = max(longest, gap)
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
