package forecast

import (
	"math"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
	"github.com/srgm/srgm/host/internal/stats/trend"
)

// tracked is what the host makes of a history with no model: its trend, and the
// drifting rate as far as that trend bears it out.
type tracked struct {
	history.History
	trend *result.Trend
	drift *drift.Posterior
	// floor is the least median of the rate, now and later. The drifting rate's priors lean
	// to growth, so where the data show none, it is the lowest rate that they do show: over
	// the history, or its last half, quarter, eighth or sixteenth. Otherwise it is 0.
	floor float64
}

func track(h history.History) *tracked {
	t := &tracked{History: h, drift: drift.Fit(h)}
	t.trend = trend.Test(h, t.drift)
	if !t.trend.Slowing() {
		t.floor = math.Inf(1)
		for _, part := range []float64{1, 1.0 / 2, 1.0 / 4, 1.0 / 8, 1.0 / 16} {
			t.floor = min(t.floor, history.RateSince(h, h.End*(1-part)))
		}
	}
	return t
}

// cautious is the quantile that the default level makes the cautious end.
const cautious = 0.95

// rate returns the intensity after some further testing.
func (t *tracked) rate(ahead float64) lognormal.Mixture {
	rate := t.floored(t.drift.Rate(t.End+ahead), t.floor)
	if r := t.trend.Relapse; r != nil {
		return rate.AtLeast(cautious, float64(r.Failures)/r.Span)
	}
	return rate
}

// pastRate returns the intensity at times within the history. The floor holds for
// its second half, so that the line runs on into the rate now.
func (t *tracked) pastRate() func(time float64) lognormal.Mixture {
	lift := t.rate(0).Quantile(0.5) / t.drift.Rate(t.End).Quantile(0.5)
	return func(time float64) lognormal.Mixture {
		return t.drift.Rate(time).Times(1 + (lift-1)*max(0, 2*time/t.End-1))
	}
}

// typical returns the failures that the rate gives in a span of typical days, after some further testing.
func (t *tracked) typical(ahead, span float64) lognormal.Mixture {
	return t.bounded(t.drift.Typical(t.End+ahead, span), span)
}

// count returns the mean of the count in a horizon, bursts and all.
func (t *tracked) count(horizon float64) lognormal.Mixture {
	return t.bounded(t.drift.Count(horizon), t.drift.Working(t.End, t.End+horizon))
}

// bounded applies the floor to the failures in some working time. After a relapse, the
// cautious end allows for it to happen again.
func (t *tracked) bounded(failures lognormal.Mixture, time float64) lognormal.Mixture {
	failures = t.floored(failures, t.floor*time)
	if r := t.trend.Relapse; r != nil {
		return failures.AtLeast(cautious, float64(r.Failures)*min(1, time/r.Span))
	}
	return failures
}

// floored raises the median to the least that it may be. The cautious end was never in
// debt to the priors' hope, and moves only if it would come nearer than chance allows.
func (t *tracked) floored(failures lognormal.Mixture, least float64) lognormal.Mixture {
	if least == 0 || failures.AtMost(least) <= 0.5 {
		return failures
	}
	r, log := rangeOf(failures), math.Log(least)
	byChance := math.Sqrt(2 / float64(t.Failures()))
	return lognormal.Mixture{{Weight: 1, Log: log, Below: (r.middle - r.low) / zCautious, Above: max((r.high-log)/zCautious, byChance)}}
}
