package trend

import (
	"math"
	"slices"
	"sort"

	"github.com/srgm/srgm/host/internal/history"
)

// Mass is failures that were all entered at once, as an import or an audit does it.
type Mass struct {
	Time     float64
	Failures int
	// Without is the history with the mass as one failure.
	Without history.History
}

// FindMass looks for the most failures within an hour, and reports whether they are far too many
// to have been found so. Dates with no time of day tell only that they came on one day.
func FindMass(h history.History) (Mass, bool) {
	const hour, leastFailures, leastShare, timesTheUsual = 1.0 / 24, 15, 0.05, 20
	if h.Kind != history.Times || !h.Clock.Dated() {
		return Mass{}, false
	}
	first, most := 0, 0
	for i, t := range h.Times {
		if n := sort.SearchFloat64s(h.Times[i:], t+hour); n > most {
			first, most = i, n
		}
	}
	span, all := hour, float64(len(h.Times))
	if !slices.ContainsFunc(h.Times, func(t float64) bool { return t-math.Floor(t) != 0.5 }) {
		span = 1
	}
	usual := (all - float64(most)) / h.End * span
	if most < leastFailures || float64(most) < max(leastShare*all, timesTheUsual*usual) {
		return Mass{}, false
	}
	mass := Mass{Time: h.Times[first], Failures: most, Without: h}
	mass.Without.Times = slices.Delete(slices.Clone(h.Times), first+1, first+most)
	return mass, true
}
