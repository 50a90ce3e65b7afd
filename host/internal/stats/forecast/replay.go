package forecast

import (
	"math"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
)

// Replay is the drifting rate at the end of a history and at each cut-off of its
// backtest. It needs no model, so it can be made while the models are fitted.
type Replay struct {
	plan *backtest.Plan
	now  *tracked
	at   map[*backtest.Fold]*tracked
}

// NewReplay fits the drifting rate at every cut-off.
func NewReplay(h history.History, plan *backtest.Plan) *Replay {
	r := &Replay{plan: plan, now: track(h), at: map[*backtest.Fold]*tracked{}}
	for _, fold := range plan.Cuts() {
		r.at[fold] = track(fold.Past)
	}
	return r
}

// Trend returns that of the whole history.
func (r *Replay) Trend() *result.Trend { return r.now.trend }

// One trial gains or loses a model at most mostGain, and gains it at most gainPerFailure for
// each failure in it, and once more.
const mostGain, gainPerFailure = 3, 0.5

// verdict is what one trial says of every candidate.
type verdict struct {
	*backtest.Trial
	// gains are the logs of the odds for each candidate over the drifting rate.
	gains []float64
}

// judge scores the trials. Evidence is counted in failures: one without any proves
// little, however sure a model was of it. A missed trial is the worst that can happen.
func (r *Replay) judge() []verdict {
	verdicts := make([]verdict, len(r.plan.Trials))
	for i, trial := range r.plan.Trials {
		own := trial.LogChance(func(ahead float64) float64 { return r.at[trial.Fold].count(ahead).Quantile(0.5) })
		most := min(mostGain, gainPerFailure*float64(1+trial.Failures()))
		verdicts[i].Trial = trial
		for _, job := range trial.Jobs {
			gain := math.Inf(-1)
			if job.Forecast() != nil {
				gain = trial.LogChance(job.Expected) - own
			}
			verdicts[i].gains = append(verdicts[i].gains, min(max(gain, -mostGain), most))
		}
	}
	return verdicts
}

// forecastAt repeats the whole method at the cut-off of a fold, with weights from
// only the trials that had ended by then.
func (m *Method) forecastAt(r *Replay, fold *backtest.Fold, verdicts []verdict) *Forecast {
	for len(verdicts) > 0 && !verdicts[len(verdicts)-1].EndsBy(fold.Past.End) {
		verdicts = verdicts[:len(verdicts)-1]
	}
	return m.forecast(r.at[fold], fold.Horizon, Fits{Asked: fold.Jobs, Standard: fold.Jobs, window: fold.Horizon}, verdicts)
}

// Forecasts returns the method's forecast in each fold, or the drifting rate's where it has no model.
func (m *Method) Forecasts(r *Replay) (forecasts []*result.Estimate) {
	verdicts := r.judge()
	for _, fold := range r.plan.Folds {
		f := m.forecastAt(r, fold, verdicts)
		if !f.Usable() {
			f.blend = combined{driftWeight: 1}
		}
		forecasts = append(forecasts, f.count(fold.Horizon).estimate())
	}
	return forecasts
}

// Baselines returns the recent rate's forecast in each fold.
func (r *Replay) Baselines() (forecasts []*result.Estimate) {
	for _, fold := range r.plan.Folds {
		forecasts = append(forecasts, &result.Estimate{Value: fold.Baseline()})
	}
	return forecasts
}

// record says how the method did in the folds.
func (m *Method) record(r *Replay, verdicts []verdict) *result.Backtest {
	record := &result.Backtest{Folds: []result.Fold{}}
	var errors, baselineErrors, coverage backtest.Mean
	for _, fold := range r.plan.Folds {
		entry := result.Fold{Until: fold.Past.End, Horizon: fold.Horizon, Actual: fold.Actual, Baseline: fold.Baseline()}
		if f := m.forecastAt(r, fold, verdicts); f.Usable() {
			count := f.count(fold.Horizon)
			entry.Forecast = count.estimate()
			errors.Add(backtest.Error(count.value, fold.Actual))
			baselineErrors.Add(backtest.Error(entry.Baseline, fold.Actual))
			coverage.Count(float64(fold.Actual) >= count.lower && float64(fold.Actual) <= count.upper)
		}
		record.Folds = append(record.Folds, entry)
	}
	record.Error, record.BaselineError, record.Coverage = errors.Value(), baselineErrors.Value(), coverage.Value()
	return record
}
