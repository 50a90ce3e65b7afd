package decision

import (
	"slices"

	"github.com/srgm/srgm/host/internal/result"
)

const (
	// With fewer failures, the priors decide much of the forecast.
	enoughFailures = 10
	// At a lower level, the cautious end is hardly cautious.
	usualLevel = 0.8
)

// cautions lists the reasons to trust a decision less.
func cautions(r *result.Result, d *result.Decision) (found []result.Caution) {
	add := func(caution result.Caution, holds bool) {
		if holds {
			found = append(found, caution)
		}
	}
	add(result.DoubtfulData, len(r.Data.Objections()) > 0)
	add(result.Relapsed, r.Trend.Relapse != nil)
	add(result.LostFits, len(r.Lost) > 0)
	if test := r.Demonstration; test != nil {
		add(result.RateChanged, r.Trend.Verdict != result.Stable)
		add(result.UnderTarget, d.Ready && test.MTBFUpper != nil && *test.MTBFUpper < test.TargetMTBF)
	}
	if f := r.Forecast; f != nil {
		add(result.ReadyButWorsening, d.Ready && r.Trend.Worsening() && r.Trend.Relapse == nil)
		add(result.GrowingPile, d.Ready && r.Open != nil && r.Open.Rising())
		add(result.UnusedEffort, leavesEffortOut(r))
		add(result.FewFailures, r.Data.Failures < enoughFailures)
		add(result.LongHorizon, f.Horizon > r.Data.End/2 && f.Source != result.FleetModel)
		add(result.LowLevel, d.Ready && f.Level < usualLevel)
		add(result.ForecastCaveats, len(f.Caveats) > 0)
	}
	slices.Sort(found)
	return found
}

// leavesEffortOut reports that covariates, or a plan for them, were given and do not
// shape the forecast.
func leavesEffortOut(r *result.Result) bool {
	fitted := false
	for _, f := range r.Fits {
		if f.UsesCovariates && f.Usable() {
			if f.Name() == r.Forecast.Model {
				return false
			}
			fitted = true
		}
	}
	if fitted {
		return r.Method.HasEffortPlan
	}
	return len(r.Data.Covariates) > 0
}

// CheckCautions lists those that concern a whole release.
func CheckCautions(c *result.Checked) (found []result.Caution) {
	if len(c.Data.Objections()) > 0 {
		found = append(found, result.DoubtfulData)
	}
	if len(c.Lost) > 0 {
		found = append(found, result.LostFits)
	}
	if c.Decision.Ready && c.Method.Level < usualLevel {
		found = append(found, result.LowLevel)
	}
	return found
}
