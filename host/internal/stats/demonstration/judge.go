package demonstration

import (
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// outcome is a decision, and the time and the failures at which it falls.
type outcome struct {
	decision string
	time     float64
	failures int
}

// Judge adds to the plans what a history decides and shows. The first crossing of a
// line decides, unless later failures belie an acceptance.
func Judge(d *result.Demonstration, h history.History) {
	addBounds(d, h)
	o := decide(d.Sequential, h)
	if first := o; first.decision == result.Accept {
		o = review(d, h, first)
		if o != first {
			d.Overturned = &first.time
		}
	}
	d.Decision = o.decision
	switch o.decision {
	case result.Continue:
		d.MoreTesting = new(o.time - h.End)
	case result.Accept:
		d.Time, d.Failures, d.MoreTesting = &o.time, &o.failures, new(0.0)
	default:
		d.Time, d.Failures = &o.time, &o.failures
	}
}

func addBounds(d *result.Demonstration, h history.History) {
	// A test that was stopped at a failure has no unfinished wait to allow for.
	n, waits := h.Failures(), h.Failures()+1
	if h.Kind != history.Counts && n > 0 && h.Times[n-1] == h.End {
		waits = n
	}
	d.MTBFLower, d.TargetConfidence = new(h.End/wait(waits, d.Confidence)), new(1-atMost(waits-1, h.End/d.TargetMTBF))
	if n > 0 {
		d.MTBFUpper = result.Finite(h.End / wait(n, 1-d.Confidence))
	}
}

// decide accepts between failures, and rejects at one. Counts can be judged only
// at the ends of their intervals. To continue has the time that would accept.
func decide(p result.SequentialPlan, h history.History) outcome {
	failures := 0
	for i, t := range h.Times {
		switch {
		case h.Kind == history.Counts:
			failures += h.Counts[i]
		case t < p.AcceptAt(failures):
			failures++
		default:
			return outcome{result.Accept, p.AcceptAt(failures), failures}
		}
		switch {
		case t <= p.RejectBy(failures) || p.Longest > 0 && failures >= p.MostFailures:
			return outcome{result.Reject, t, failures}
		case t >= p.AcceptAt(failures):
			return outcome{result.Accept, t, failures}
		}
	}
	if h.End >= p.AcceptAt(failures) {
		return outcome{result.Accept, p.AcceptAt(failures), failures}
	}
	return outcome{result.Continue, p.AcceptAt(failures), failures}
}
