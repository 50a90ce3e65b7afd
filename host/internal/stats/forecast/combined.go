package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/lognormal"
	"github.com/srgm/srgm/internal/numeric"
)

// combined is the drifting rate with the models that have earned a weight.
type combined struct {
	driftWeight float64
	members     []member
}

const (
	// A model counts as within apart deviations of the drifting rate, and even the
	// best within a factor of e^mostApart. That bounds what an absurd answer can do.
	apart, mostApart = 1.5, 4
	// A model's part is this wide, beside the drifting rate's. The differences between the
	// models add the rest.
	partWidth = 0.5
	// The cautious end is at most this many times more hopeful than the drifting rate's own,
	// unless models have evidence beyond luck.
	bolder = 1.25
)

// pool adds a part for each member, centred on what it says.
func (c combined) pool(own lognormal.Mixture, says func(member) float64) lognormal.Mixture {
	if len(c.members) == 0 {
		return own
	}
	r := rangeOf(own)
	pooled := make(lognormal.Mixture, 0, len(own)+len(c.members))
	for _, part := range own {
		part.Weight *= c.driftWeight
		pooled = append(pooled, part)
	}
	leeway := 0.0
	for _, m := range c.members {
		reach := min(apart*r.deviation+m.leeway(), mostApart)
		log := min(max(math.Log(says(m)), r.middle-reach), r.middle+reach)
		pooled = append(pooled, lognormal.Part{Weight: m.weight, Log: log}.WithDeviation(partWidth*m.spread()*r.deviation))
		leeway += m.weight * m.leeway()
	}
	return pooled.AtLeast(cautious, math.Exp(r.high-leeway)/bolder)
}

func (combined) expected(count *lognormal.Count, _ float64) float64 { return count.Median() }

func (c combined) describe(p *result.Forecast) {
	p.Source, p.DriftWeight = result.Combined, c.driftWeight
}

// remaining is given only if every model that explains the data nearly as well as the
// best puts an upper bound on it, and the failures that are forecast fit within it.
func (combined) remaining(f *Forecast, toCome span) *result.Estimate {
	var values []float64
	lower, upper, kind := math.Inf(1), 0.0, ""
	for _, i := range nearlyBest(f) {
		e := f.fits.Standard[i].Answer.Remaining
		if e == nil || e.Upper == nil {
			return nil
		}
		values = append(values, e.Value)
		lower, upper, kind = min(lower, *cmp.Or(e.Lower, new(0.0))), max(upper, *e.Upper), e.Kind
	}
	if len(values) == 0 {
		return nil
	}
	value := numeric.Median(values)
	if toCome.value > value || toCome.upper > upper {
		return nil
	}
	return &result.Estimate{Value: value, Interval: result.Interval{Lower: &lower, Upper: &upper, Kind: kind}}
}

// nearlyBest returns the weighted candidates whose AIC is nearly the lowest.
func nearlyBest(f *Forecast) (candidates []int) {
	const nearly = 4
	aics := slices.Repeat([]float64{math.Inf(1)}, len(f.Merits))
	for i, job := range f.fits.Standard {
		if fit := job.Forecast(); f.Merits[i].Weight > 0 && fit.Criteria != nil && fit.Kind == f.past.Kind {
			aics[i] = fit.Criteria.AIC
		}
	}
	for i, aic := range aics {
		if aic-slices.Min(aics) <= nearly {
			candidates = append(candidates, i)
		}
	}
	return candidates
}
