package forecast

import (
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/trend"
	"github.com/srgm/srgm/internal/numeric"
)

// Fleet is the forecast for many systems. It has no one past on which to test models,
// so one model gives it. The drifting rate of the systems' newest time keeps that
// model from promising more than they show.
type Fleet struct {
	Trend *result.Trend
	// Merits has an entry for each candidate.
	Merits []result.Merit

	systems int
	lately  *tracked
	// chosen is nil if no candidate gave a forecast.
	chosen *model.Job
}

// NewFleet chooses the first fit that bounds the count itself, or else the first of all.
func NewFleet(h history.History, jobs []*model.Job) *Fleet {
	f := &Fleet{systems: len(h.Systems), lately: track(history.Lately(h)), Merits: make([]result.Merit, len(jobs))}
	f.Trend = trend.Fleet(h, f.lately.trend)
	chosen := slices.IndexFunc(jobs, boundsTheCount)
	for i, job := range jobs {
		switch {
		case job.Forecast() == nil:
		case chosen < 0 || chosen == i:
			chosen, f.chosen, f.Merits[i] = i, job, result.Merit{Standing: result.ForecastsFleet, Weight: 1}
		default:
			f.Merits[i].Standing = result.SpareFleetModel
		}
	}
	return f
}

func boundsTheCount(j *model.Job) bool {
	a := j.Forecast()
	return a != nil && a.Expected.Kind == result.Prediction && a.Expected.Lower != nil && a.Expected.Upper != nil
}

// Predict returns the forecast for all the systems together, or nil if there is none.
func (f *Fleet) Predict(level float64) *result.Forecast {
	if f.chosen == nil {
		return nil
	}
	own, tail := f.chosen.Answer.Expected, (1-level)/2
	exposure := f.chosen.Horizon * float64(f.systems)
	p := &result.Forecast{
		Source: result.FleetModel, Horizon: f.chosen.Horizon, Expected: own.Value, Level: level, Criterion: "fleet", Models: 1,
		Baseline: float64(f.lately.Failures()) / f.lately.End * exposure,
	}
	if boundsTheCount(f.chosen) {
		p.Lower, p.Upper = *own.Lower, *own.Upper
	} else {
		p.Lower, p.Upper = poissonQuantile(own.Value, tail), poissonQuantile(own.Value, 1-tail)
		p.Caveats = []result.Caveat{result.PoissonOnly}
	}
	recent := f.lately.count(exposure)
	p.Upper = max(p.Upper, recent.Times(1/bolder).Poisson().Quantile(1-tail))
	count := recent.Poisson()
	if f.Trend.Worsening() && count.Median() > bolder*p.Expected {
		p.Expected, p.Lower, p.Upper = count.Median(), min(p.Lower, count.Quantile(tail)), max(p.Upper, count.Quantile(1-tail))
		p.Caveats = []result.Caveat{result.RecentFleet}
	}
	return p
}

func poissonQuantile(mean, p float64) float64 {
	atMost := func(k int) float64 {
		chance, _ := numeric.Poisson(mean, k)
		return chance
	}
	return min(numeric.CountQuantile(atMost, p), 1e100)
}
