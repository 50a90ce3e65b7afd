package trend

import (
	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
)

const (
	// A relapse has at least so many failures, and so many times those expected.
	leastRelapse, leastExcess = 3, 2
	// relapseLevel is strict because several stretches are tried.
	relapseLevel = 0.005
)

// relapse looks at the newest 1/200, 1/100 … 1/6 of a history, and returns the
// stretch whose failures the drifting rate had least foreseen, if it is surprising
// enough. A test of half the history hardly feels so short a stretch.
func relapse(h history.History) (worst *result.Relapse) {
	lowest, tried := relapseLevel, h.End
	for part := 1.0 / 200; part < 0.2; part *= 2 {
		before := history.Until(h, h.End*(1-part))
		if before.End >= tried || before.End < h.End/2 {
			continue
		}
		tried = before.End
		span, failures := h.End-before.End, history.Between(h, before, h)
		if failures < leastRelapse || !standsOut(before, failures, span) {
			continue
		}
		forecast := drift.Fit(before).Count(span).Poisson()
		chance, expected := 1-forecast.AtMost(failures-1), forecast.Median()
		if chance < lowest && float64(failures) >= leastExcess*expected && !isUsualBurst(before, failures, expected) {
			lowest, worst = chance, &result.Relapse{Span: span, Failures: failures, Expected: expected}
		}
	}
	return worst
}

// standsOut spares the fit unless some failures in a span are hard to square with the last
// quarter before it, or the last sixteenth, or that quarter had none.
func standsOut(before history.History, failures int, span float64) bool {
	const generous = 30 * relapseLevel
	for _, part := range []float64{1.0 / 4, 1.0 / 16} {
		earlier := history.Until(before, before.End*(1-part))
		seen, length := history.Between(before, earlier, before), before.End-earlier.End
		// At one rate, the span's share of the failures would be binomial.
		chance := mathext.RegIncBeta(float64(failures), float64(seen+1), span/(span+length))
		if chance < generous || seen == 0 && part == 1.0/4 {
			return true
		}
	}
	return false
}

// isUsualBurst reports whether a count is within the scatter that the history has shown
// all along, which may be more than the drifting rate allows for. The count is taken as
// negative binomial, and the level is stricter still, since the scatter is only estimated.
func isUsualBurst(before history.History, failures int, expected float64) bool {
	whole, _ := dispersion(before, history.History{})
	recent, _ := dispersion(before, history.Until(before, before.End/2))
	ratio := max(whole, recent)
	if ratio <= 1 {
		return false
	}
	return mathext.RegIncBeta(float64(failures), max(expected, 1e-9)/(ratio-1), 1-1/ratio) >= relapseLevel/10
}
