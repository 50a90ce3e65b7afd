package build

import (
	"fmt"
	"time"

	"github.com/srgm/srgm/host/internal/read/detect"
)

// The quiet time before the end of a history is what earns a release, so no single row may
// make it, as a mistyped date would.

// doubtEnd says why the end cannot be trusted, if that is so. rows are the times of all the
// rows that it was taken from, in order.
func (d *Data) doubtEnd(rows []float64, now time.Time) {
	const remedy = "; correct it, or say when the observation ended with --until or --end"
	least := func(float64) float64 { return 27 } // a mistyped month
	if !d.Clock.Dated() {
		least = func(before float64) float64 { return before / 10 }
	}
	if d.Clock.IsFuture(d.End, now) {
		d.EndInDoubt = fmt.Sprintf("the data end on %s, which is in the future", d.Clock.Word(d.End)) + remedy
	} else if sound, isStray := detect.StrayTail(rows, least); isStray {
		d.EndInDoubt = fmt.Sprintf("the data end at %s only because of a lone row, far beyond the others, which end at %s",
			d.Clock.Word(d.End), d.Clock.Word(sound)) + remedy
	}
}

// Activity is how lively a whole export has been.
type Activity struct {
	// Last is the time of the newest thing that it tells of.
	Last float64
	// LongestSilence is the longest gap between its latest rows.
	LongestSilence float64
}

// activityOf takes the times of all the rows, in order.
func activityOf(times []float64) (a Activity) {
	const latest = 50
	for i := max(1, len(times)-latest); i < len(times); i++ {
		a.LongestSilence = max(a.LongestSilence, times[i]-times[i-1])
	}
	if len(times) > 0 {
		a.Last = times[len(times)-1]
	}
	return a
}
