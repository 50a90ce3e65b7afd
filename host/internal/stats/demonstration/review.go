package demonstration

import (
	"math"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// falseAlarm bounds the chance that a build at the target loses its acceptance to a
// run of failures.
const falseAlarm = 0.01

// review looks at what followed an acceptance. Wald's test would have stopped there,
// but failures that are known cannot be ignored. A run of them rejects. Short of that,
// testing continues if all the data together no longer accept, and put the MTBF under
// the target.
func review(d *result.Demonstration, h history.History, accepted outcome) outcome {
	if rejected, ok := findRun(d, h, accepted); ok {
		return rejected
	}
	p := d.Sequential
	p.Longest = 0 // the data have gone past it
	n := h.Failures()
	underTarget := d.MTBFUpper != nil && *d.MTBFUpper < d.TargetMTBF
	switch {
	case n == accepted.failures:
	case h.End <= p.RejectBy(n):
		return outcome{result.Reject, h.End, n}
	case underTarget && h.End < p.AcceptAt(n):
		return outcome{result.Continue, p.AcceptAt(n), n}
	}
	return accepted
}

// findRun keeps Page's cumulative sums of the log odds of a few worse rates against the
// target's. They never fall under 0, so quiet time before a run does not offset it.
func findRun(d *result.Demonstration, h history.History, accepted outcome) (outcome, bool) {
	ratios := [...]float64{d.Ratio, 4 * d.Ratio, 16 * d.Ratio}
	chancesToErr := float64(len(ratios)) * (1 + (h.End-accepted.time)/d.TargetMTBF)
	alarm := math.Log(chancesToErr / falseAlarm)
	var sums [len(ratios)]float64
	previous, totals := accepted.time, history.Cumulative(h)
	for i, failures := range history.Steps(totals) {
		t := h.Times[i]
		if t < accepted.time || h.Kind == history.Counts && t == accepted.time {
			continue
		}
		for j, ratio := range ratios {
			sums[j] -= (ratio - 1) * (t - previous) / d.TargetMTBF
			if h.Kind != history.Counts { // the wait came first, and then the failure
				sums[j] = max(0, sums[j])
			}
			sums[j] = max(0, sums[j]+failures*math.Log(ratio))
			if sums[j] >= alarm+math.Log(ratio) { // the failure that starts a run is no surprise
				return outcome{result.Reject, t, int(totals[i])}, true
			}
		}
		previous = t
	}
	return outcome{}, false
}
