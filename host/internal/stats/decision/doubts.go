package decision

import (
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// Doubted returns a verdict with the doubts that bear on it. A doubt bears only on a criterion
// that is met, and that could be unmet if the doubt were true: "not ready" always stands.
func Doubted(v result.Verdict, c criterion.Scaled, doubts []result.Doubt) result.Verdict {
	v.Doubts, v.Accepted = nil, nil
	var open []result.Doubt
	for _, doubt := range doubts {
		if slices.Contains(c.Accept, string(doubt.Name)) {
			v.Accepted = append(v.Accepted, string(doubt.Name))
		} else {
			open = append(open, doubt)
		}
	}
	if v.Outcome != result.Ready {
		return v
	}
	// Doubts that are each too small to matter may matter together.
	moreOpen := 0.0
	for _, doubt := range open {
		moreOpen += float64(doubt.MoreOpen)
	}
	isWithinLimit := c.Metric.Needs == criterion.OpenCount && c.Metric.Allows(*v.Value+moreOpen, c.Limit)
	for _, doubt := range open {
		bears := doubt.MoreFailures
		if c.Metric.Needs.IsBacklog() {
			bears = doubt.MoreOpen > 0 && !isWithinLimit
		}
		if bears {
			v.Doubts = append(v.Doubts, doubt)
		}
	}
	return v
}

// withheld takes back each yes that a doubt bears on.
func withheld(verdicts []result.Verdict) []result.Verdict {
	verdicts = slices.Clone(verdicts)
	for i, v := range verdicts {
		if len(v.Doubts) > 0 {
			verdicts[i].Outcome = result.Undecided
		}
	}
	return verdicts
}

// doubtNames lists the doubts that bear on a decision, and those that the team has accepted.
func doubtNames(verdicts []result.Verdict) (doubts, accepted []string) {
	doubts = []string{}
	for _, v := range verdicts {
		accepted = append(accepted, v.Accepted...)
		for _, doubt := range v.Doubts {
			if !v.Advisory {
				doubts = append(doubts, string(doubt.Name))
			}
		}
	}
	slices.Sort(doubts)
	slices.Sort(accepted)
	return slices.Compact(doubts), slices.Compact(accepted)
}
