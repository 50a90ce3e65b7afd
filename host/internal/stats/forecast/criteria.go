package forecast

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// scores returns what the criterion makes of each entrant, or +Inf. Likelihoods
// are compared only for the commonest form of the data: a density of times says
// nothing beside a probability of counts.
func (f *Forecast) scores(entrants []entrant) []float64 {
	fits, form := map[history.Kind]int{}, f.past.Kind
	for _, e := range entrants {
		a := f.fits.Standard[e.index].Answer
		if a.Criteria == nil {
			continue
		}
		fits[a.Kind]++
		if fits[a.Kind] > fits[form] {
			form = a.Kind
		}
	}
	scores := slices.Repeat([]float64{math.Inf(1)}, len(entrants))
	for i, e := range entrants {
		switch a := f.fits.Standard[e.index].Answer; {
		case f.criterion == config.Backtest && e.tested > 0:
			scores[i] = e.error
		case a.Criteria == nil || a.Kind != form:
		case f.criterion == config.AIC:
			scores[i] = a.Criteria.AIC
		case f.criterion == config.BIC:
			scores[i] = a.Criteria.BIC
		}
	}
	return scores
}

// pickBest gives all weight to the lowest score, and reports whether there is one.
// Scores that differ only by rounding go to the model listed first, whatever the
// unit of time.
func (f *Forecast) pickBest(entrants []entrant) bool {
	scores, best := f.scores(entrants), 0
	for i, score := range scores {
		if score < scores[best]-1e-6 {
			best = i
		}
	}
	if math.IsInf(scores[best], 1) {
		return false
	}
	for i, e := range entrants {
		merit := &f.Merits[e.index]
		merit.Standing, merit.Score, merit.Behind = result.Outscored, scores[i], max(0, scores[i]-scores[best])
		if math.IsInf(scores[i], 1) {
			merit.Standing = result.Unscored
		}
	}
	f.choose(entrants[best], result.BestScore)
	return true
}
