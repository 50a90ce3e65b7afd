package decision

import (
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// Judge holds one criterion against its figures, on the cautious end of the interval.
func Judge(c criterion.Scaled, f criterion.Figures) result.Verdict {
	v := result.Verdict{Name: c.Name, Metric: c.Metric.Key, Where: c.Where, Advisory: c.Advisory, IsTarget: c.IsTarget, Span: c.Span}
	if c.Metric.Form != criterion.YesOrNo {
		v.Limit = new(c.Limit)
	}
	if c.Metric.Needs.IsForecast() && f.Forecast == nil {
		v.Outcome = result.Undecided
		v.LacksForecast = true
		return v
	}
	f.Span = c.Span
	m := c.Metric.Measure(f)
	v.Value = result.Finite(m.Judged)
	v.Estimate = result.Finite(m.Estimate)
	v.Outcome = outcome(c, m)
	return v
}

func outcome(c criterion.Scaled, m criterion.Measurement) result.Outcome {
	isMet := m.Holds
	if c.Metric.Form != criterion.YesOrNo {
		isMet = result.Finite(m.Judged) != nil && c.Metric.Allows(m.Judged, c.Limit)
	}
	switch {
	case isMet:
		return result.Ready
	case c.IsTarget && c.Metric.Allows(m.Estimate, c.Limit):
		return result.NotSure
	}
	return result.NotReady
}
