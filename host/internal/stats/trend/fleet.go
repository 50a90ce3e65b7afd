package trend

import (
	"math"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// Fleet tests all of a fleet's ages, and the later half of them. latest is the trend
// of history.Lately, in which a turn in the systems' newest time shows whatever
// their ages. The span of a relapse is then each system's own.
func Fleet(h history.History, latest *result.Trend) *result.Trend {
	whole, recent := judgeFleet(h, 0), judgeFleet(h, h.End/2)
	t := &result.Trend{
		Laplace: result.Finite(whole.laplace), PValue: result.Finite(whole.p), Dispersion: whole.dispersion, Verdict: whole.verdict(wholeLevel),
		RecentLaplace: result.Finite(recent.laplace), RecentVerdict: recent.verdict(recentLevel),
	}
	if latest.Relapse != nil {
		t.Relapse = new(*latest.Relapse)
		t.Relapse.Span /= float64(len(h.Systems))
	}
	// Systems of unlike rates and lengths can make a trend in the pooled time, so its
	// Laplace test is heeded only where it undoes a claim of growth.
	turned := t.Verdict == result.Growth && latest.RecentVerdict == result.Decay
	if turned || t.Relapse != nil {
		t.RecentVerdict = result.Decay
	}
	return t
}

// judgeFleet applies the Laplace test within each system, from an age on, so that
// neither their number nor their different rates can pass for a trend. From ten
// systems on, their own scatter is allowed for where it is more than Poisson's.
func judgeFleet(h history.History, from float64) finding {
	var sum, variance, squares, systems float64
	for _, s := range h.Systems {
		start, times := max(s.Start, from), s.Times
		if n := len(times); n > 0 && times[n-1] == s.End {
			times = times[:n-1] // the failure that ended its observation is no sample
		}
		own, failures := 0.0, 0.0
		for _, t := range times {
			if t >= start {
				own += (t - (start+s.End)/2) / h.End
				failures++
			}
		}
		length := (s.End - start) / h.End
		sum += own
		squares += own * own
		variance += failures * length * length / 12
		systems += min(1, failures)
	}
	f := finding{laplace: sum / math.Sqrt(variance), dispersion: 1}
	if scatter := squares - sum*sum/systems; systems >= 10 && scatter > variance {
		f.dispersion = scatter / variance
	}
	f.p = math.Erfc(math.Abs(f.laplace) / math.Sqrt(2*f.dispersion))
	return f
}
