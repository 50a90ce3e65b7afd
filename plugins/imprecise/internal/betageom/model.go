// Package betageom is Utkin's imprecise beta-geometric growth model, which the
// slides call beta-binomial: runs fail with a chance that has a set of beta
// priors, and every fix counts as φ extra successful runs.
package betageom

import (
	"context"
	"math"
	"slices"

	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
)

// Record is the runs up to and including each failure, all at least 1.
type Record struct {
	Runs []float64
	// Quiet is the number of successful runs since the last failure.
	Quiet float64
	// S is the caution: the number of hidden runs.
	S          float64
	Dependence likelihood.Dependence
}

// extremes returns the distributions with the upper and the lower CDF, after the
// given failures and D successful runs, real or credited.
func (r Record) extremes(failures int, d float64) (soon, late Runs) {
	n := float64(failures)
	d = max(0, d) // rounding, at the least φ
	return Runs{n + r.S, d}, Runs{n, d + r.S}
}

// Next returns the extreme distributions of the runs from the end of the record.
func (r Record) Next(phi float64) (soon, late Runs) {
	d := r.Quiet
	for _, k := range r.Runs {
		d += k - 1 + phi
	}
	return r.extremes(len(r.Runs), d)
}

// LogLikelihood returns the logarithm of the likelihood at φ.
func (r Record) LogLikelihood(phi float64) float64 {
	total, successes := 0.0, 0.0
	for j, k := range r.Runs {
		soon, late := r.extremes(j, successes+float64(j)*phi)
		// The factor is late's survival of k − 1 runs less soon's survival of k. The
		// two can be very close, but their ratio has an exact form of its own.
		logRatio := Runs{r.S, soon.Beta}.logSurvival(k-1) - math.Log1p(soon.Alpha/(soon.Beta+k-1))
		total = r.Dependence.Join(total, late.logSurvival(k-1)+math.Log(-math.Expm1(logRatio)))
		successes += k - 1
	}
	_, late := r.extremes(len(r.Runs), successes+float64(len(r.Runs))*phi)
	return r.Dependence.Join(total, late.logSurvival(r.Quiet))
}

// leastPhi returns the φ ≤ 0 below which some Dⱼ would be negative.
func (r Record) leastPhi() float64 {
	least, successes := math.Inf(-1), 0.0
	for j, k := range r.Runs {
		successes += k - 1
		least = max(least, (0-successes)/float64(j+1))
	}
	return least
}

// Fit returns the φ that maximises the likelihood.
func (r Record) Fit(ctx context.Context) (phi float64, peak likelihood.Peak, err error) {
	least := r.leastPhi()
	// In this coordinate the search is linear near the least φ, logarithmic beyond.
	at := func(x float64) float64 { return least + (1-least)/100*math.Expm1(x) }
	most := 100 * (max(slices.Max(r.Runs), r.Quiet) + r.S)
	peak, err = likelihood.Maximise(ctx, func(x float64) float64 { return r.LogLikelihood(at(x)) }, 0, math.Log1p(100*most/(1-least)))
	return at(peak.X), peak, err
}
