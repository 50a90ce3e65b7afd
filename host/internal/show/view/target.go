package view

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

func targetName(r *result.Result) string {
	t := r.Release.Target
	if t.Reliability > 0 {
		return fmt.Sprintf("a %s chance of no failure in %s", percent(t.Reliability), duration(r.Data, r.Release.Mission.Time))
	}
	if r.Decision.Verdict(result.RateTarget).Metric == result.MaxIntensity {
		return "a failure rate of " + ownUnit(r.Data).rate(t.Intensity)
	}
	return "an MTBF of " + duration(r.Data, 1/t.Intensity)
}

// reach is the most further testing for which a date is quoted. Beyond four lengths of
// the history, or two years, it is nothing that a team could plan on.
func reach(r *result.Result) float64 {
	const lengths, mostDays = 4, 730
	most := lengths * r.Data.End
	if r.Data.Origin != "" {
		most = min(most, mostDays)
	}
	return max(most, r.Horizon) * (1 + 1e-9)
}

// prospect gives the dates of a 50%, 80% and 95% chance where they are within reach,
// and otherwise the chance at some useful dates.
func prospect(r *result.Result, t *result.Target) string {
	d := r.Data
	name := "the target"
	if r.Open != nil && r.Open.Target != nil {
		name = "the rate's target"
	}
	var parts []string
	if t.Status == result.Met {
		parts = []string{"The chance that " + name + " is met is " + chance(t.Chance.Y[0])}
	}
	for _, m := range t.Milestones {
		switch {
		case m.Testing == 0 || m.Testing > reach(r):
		case m.Chance == 0.5:
			parts = append(parts, "An even chance of "+name+" "+by(d, m.Testing))
		default:
			parts = append(parts, percent(m.Chance)+" "+by(d, m.Testing))
		}
	}
	if len(parts) > 0 {
		return strings.Join(parts, "; ") + "."
	}
	if chance(slices.Max(t.Chance.Y)) == chance(0) {
		return sentence(name + " is out of reach at this trend")
	}
	far := min(d.End, reach(r)/2)
	return fmt.Sprintf("No date at this trend: the chance of %s is %s now, %s %s and %s %s.",
		name, chance(t.Chance.Y[0]), chance(valueAt(t.Chance, far/4)), by(d, far/4), chance(valueAt(t.Chance, far)), by(d, far))
}

// valueAt reads a curve between its points.
func valueAt(p result.Points, x float64) float64 {
	i := min(max(1, sort.SearchFloat64s(p.X, x)), len(p.X)-1)
	return p.Y[i-1] + (p.Y[i]-p.Y[i-1])*(x-p.X[i-1])/(p.X[i]-p.X[i-1])
}

// by words the moment at which some further testing will have been done.
func by(d result.Data, testing float64) string {
	if date := d.Clock().Date(d.End + testing); date != "" {
		return "by " + longDate(date)
	}
	return "after " + further(d, testing)
}

// further puts "more" between a length of time and its unit.
func further(d result.Data, testing float64) string {
	return strings.Replace(duration(d, testing), " ", " more ", 1)
}
