package decision

import (
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

// Limits are those of a gate, in the history's unit. Each is nil or false if not set.
type Limits struct {
	MaxFailures, MaxIntensity, MinMTBF, MinReliability, MaxOpen *float64
	RequireGrowth                                               bool
}

func (l Limits) any() bool { return l != Limits{} }

// judgeGate judges each limit on the cautious end of its interval. It returns nil if
// there is none.
func judgeGate(r *result.Result, l Limits) *result.Gate {
	if !l.any() {
		return nil
	}
	var checks []result.Check
	if l.RequireGrowth {
		checks = append(checks, result.Check{Name: result.RequireGrowth, Passed: r.Trend.Improving(), Value: r.Trend.Laplace})
	}
	var intensity, mtbf *float64
	if e := r.Release.Intensity; e != nil && e.Upper != nil {
		intensity, mtbf = e.Upper, result.Finite(1 / *e.Upper)
	}
	if l.MaxFailures != nil {
		checks = append(checks, atMost(result.MaxFailures, &r.Forecast.Upper, l.MaxFailures))
	}
	if l.MaxIntensity != nil {
		checks = append(checks, atMost(result.MaxIntensity, intensity, l.MaxIntensity))
	}
	if l.MinMTBF != nil {
		checks = append(checks, atLeast(result.MinMTBF, mtbf, l.MinMTBF))
	}
	if l.MinReliability != nil {
		checks = append(checks, atLeast(result.MinReliability, r.Release.Mission.Reliability.Lower, l.MinReliability))
	}
	if l.MaxOpen != nil {
		checks = append(checks, atMost(result.MaxOpen, new(float64(r.Open.Now)), l.MaxOpen))
	}
	checks = append(checks, dataChecks(r.Data)...)
	failed := slices.ContainsFunc(checks, func(c result.Check) bool { return !c.Passed })
	return &result.Gate{Passed: !failed, Checks: checks}
}

// dataChecks returns those that the data fail, whatever is asked of them.
func dataChecks(d result.Data) (failed []result.Check) {
	if len(d.Incomplete) > 0 {
		failed = append(failed, result.Check{Name: result.CompleteData})
	}
	if d.EndInDoubt != "" {
		failed = append(failed, result.Check{Name: result.KnownEnd})
	}
	return failed
}

func atMost(name string, value, limit *float64) result.Check {
	return result.Check{Name: name, Passed: value != nil && *value <= *limit, Threshold: limit, Value: value}
}

func atLeast(name string, value, limit *float64) result.Check {
	return result.Check{Name: name, Passed: value != nil && *value >= *limit, Threshold: limit, Value: value}
}
