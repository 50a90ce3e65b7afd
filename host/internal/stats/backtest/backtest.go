// Package backtest replays a history: it cuts it at rolling origins, has every
// model forecast from each cut, and scores the forecasts on what came next.
//
// A model is handed only the cut history, so nothing later can reach it, its
// tuning included.
package backtest

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
)

const (
	// Long windows overlap: their origins are evenly spaced from firstOrigin of the
	// history on. With the default they lie at 30%, 40% … 80%.
	origins     = 6
	firstOrigin = 0.3
	// Short windows are laid end to end, back from the end of the history.
	mostWindows = 8
	// DefaultWindow is the length of a fold's forecast, as a part of the history.
	DefaultWindow = 0.2
	// LongestWindow leaves room for the first origin.
	LongestWindow = 1 - firstOrigin
	// leastFailures is the fewest from which a forecast is worth scoring.
	leastFailures = 3
)

// Window returns the length of the folds that test a horizon: the horizon itself,
// unless that is over half the history, or too short to hold two failures.
func Window(h history.History, horizon float64) float64 {
	return min(max(horizon, h.End*min(DefaultWindow, 2/float64(h.Failures()))), h.End/2)
}

// Fold is one cut-off and what followed it.
type Fold struct {
	Past    history.History
	Horizon float64
	Actual  int
	// Gap is the wait for the next failure, in a one-step fold of times or runs.
	Gap float64
	// Jobs has an entry for each candidate, nil for one that is not tested.
	Jobs []*model.Job
	// ahead holds the further horizons that a trial asks about.
	ahead []float64
	// errors keeps what Errors found.
	errors []float64
	// bounded holds, by candidate, the fits whose bounds are scored, and precise the
	// counterparts of the imprecise ones.
	bounded, precise map[int]*model.Job
}

// Fit returns a candidate's result in this fold, or nil if it gave no forecast.
func (f *Fold) Fit(candidate int) *model.Answer { return f.Jobs[candidate].Forecast() }

// Baseline returns the forecast of the recent rate.
func (f *Fold) Baseline() float64 { return history.RecentRate(f.Past) * f.Horizon }

// Plan is the backtest of one history.
type Plan struct {
	// Trials depend on the history alone. They are what earns a model its weight.
	Trials []*Trial
	// Folds forecast the window that was asked for, in the order of their origins.
	// With the default window they are the trials' own.
	Folds []*Fold
	// steps predict one gap or one interval.
	steps []*Fold
	level float64
	full  bool
}

// New plans the folds that forecast a window of the given length. A full plan
// also has the one-step folds, and asks for bounds where they can be scored.
func New(h history.History, window, level float64, full bool) *Plan {
	p := &Plan{level: level, full: full, Folds: cut(h, DefaultWindow*h.End)}
	p.Trials = trials(h, p.Folds)
	if window != DefaultWindow*h.End {
		p.Folds = cut(h, window)
	}
	if full {
		p.steps = oneStepFolds(h)
	}
	return p
}

func cut(h history.History, window float64) (folds []*Fold) {
	last, stride := h.End-window, window
	if h.Kind == history.Counts { // a fold has at least one interval
		stride = max(stride, h.End/float64(len(h.Times)))
		last = h.End - stride
	}
	room := last - firstOrigin*h.End
	n := min(mostWindows, 1+int(room/stride+1e-9))
	if n < origins {
		n, stride = origins, room/(origins-1)
	}
	for i := range n {
		past := history.Until(h, history.Edge(h, last-stride*float64(n-1-i)))
		future := history.Until(h, max(history.Edge(h, min(past.End+window, h.End)), nextEdge(h, past)))
		isNew := len(folds) == 0 || past.End > folds[len(folds)-1].Past.End*(1+1e-9)
		hasEnough := past.Failures() >= leastFailures && (h.Kind != history.Counts || len(past.Times) >= 2)
		if isNew && hasEnough && future.End > past.End {
			folds = append(folds, &Fold{Past: past, Horizon: future.End - past.End, Actual: future.Failures() - past.Failures()})
		}
	}
	return folds
}

// Cuts returns each fold of the trials and of the window once.
func (p *Plan) Cuts() []*Fold {
	folds := slices.Clone(p.Folds)
	for _, t := range p.Trials {
		if !slices.Contains(p.Folds, t.Fold) {
			folds = append(folds, t.Fold)
		}
	}
	return folds
}

func nextEdge(h, past history.History) float64 {
	if h.Kind != history.Counts || len(past.Times) == len(h.Times) {
		return past.End
	}
	return h.Times[len(past.Times)]
}

// oneStepFolds cuts after a failure or an interval, from the third on. A long
// history is cut at evenly spaced entries, so that the cost stays in bounds.
func oneStepFolds(h history.History) []*Fold {
	const first = 3
	n := len(h.Times)
	most := 40
	if n > 20_000 {
		most = 10
	}
	var folds []*Fold
	for k, total := 0, min(most, n-first); k < total; k++ {
		i := first + (k+1)*(n-first)/total - 1
		past := history.History{Kind: h.Kind, Times: h.Times[:i:i], End: h.Times[i-1], Clock: h.Clock}
		fold := &Fold{Gap: h.Times[i] - past.End, Horizon: past.End / float64(i)}
		if h.Kind == history.Counts {
			past.Counts = h.Counts[:i:i]
			fold.Horizon, fold.Gap, fold.Actual = fold.Gap, 0, h.Counts[i]
		}
		if fold.Past = past; past.End > 0 {
			folds = append(folds, fold)
		}
	}
	return folds
}

// Jobs returns the fits that the folds need from so many candidates.
func (p *Plan) Jobs(candidates int) (jobs []*model.Job) {
	for _, f := range p.Cuts() {
		f.Jobs = make([]*model.Job, candidates)
		q := model.Question{Horizon: f.Horizon, Ahead: f.ahead, Count: &f.Actual}
		for i := range candidates {
			f.Jobs[i] = &model.Job{Candidate: i, History: &f.Past, Question: q}
		}
		jobs = append(jobs, f.Jobs...)
	}
	return jobs
}

// FurtherJobs returns what a full plan needs besides. whole holds each candidate's
// fit to the whole history, which shows what it can do. One that failed there is
// not tried again; one that was unsuited may still suit a shorter history.
func (p *Plan) FurtherJobs(whole []*model.Job) (jobs []*model.Job) {
	if !p.full {
		return nil
	}
	for _, f := range p.steps {
		f.Jobs = make([]*model.Job, len(whole))
	}
	for _, f := range slices.Concat(p.Folds, p.steps) {
		f.bounded, f.precise = map[int]*model.Job{}, map[int]*model.Job{}
	}
	for i, job := range whole {
		fit := job.Answer
		if fit.Status == result.Failed {
			continue
		}
		imprecise := fit.Expected.Kind == result.Imprecise || fit.NextGap != nil && fit.NextGap.Kind == result.Imprecise
		for _, f := range p.Folds {
			// The bounds are costly, so only those that will be scored are asked for.
			if first := f.Fit(i); first != nil && (imprecise || fit.Expected.Kind == result.Prediction && first.Count == nil) {
				jobs = append(jobs, p.bounded(f, i, imprecise, f.Jobs[i].Question)...)
			}
		}
		for _, f := range p.steps {
			q := model.Question{Horizon: f.Horizon}
			if f.Past.Kind != history.Counts {
				q.Gap = &f.Gap
			} else if fit.Expected.Kind != result.Imprecise {
				continue
			}
			if imprecise {
				jobs = append(jobs, p.bounded(f, i, imprecise, q)...)
				f.Jobs[i] = f.bounded[i]
			} else {
				f.Jobs[i] = &model.Job{Candidate: i, History: &f.Past, Question: q}
				jobs = append(jobs, f.Jobs[i])
			}
		}
	}
	return jobs
}

// bounded asks for a candidate's bounds and, if they are imprecise, for its
// precise counterpart.
func (p *Plan) bounded(f *Fold, i int, imprecise bool, q model.Question) []*model.Job {
	q.Level = p.level
	if f.bounded[i] = (&model.Job{Candidate: i, History: &f.Past, Question: q}); !imprecise {
		return []*model.Job{f.bounded[i]}
	}
	f.precise[i] = &model.Job{Candidate: i, History: &f.Past, Question: model.Question{Horizon: f.Horizon}, Precise: true}
	return []*model.Job{f.bounded[i], f.precise[i]}
}

// Error is the score of one forecast: |ln((forecast + 1) / (actual + 1))|.
func Error(forecast float64, actual int) float64 {
	return math.Abs(math.Log1p(forecast) - math.Log1p(float64(actual)))
}

// missedFold is what a missed fold costs beyond the worst forecast that was made.
const missedFold = 0.3

// Errors returns each candidate's error in this fold. One that gave no forecast
// does worse than any that did, and than the recent rate, so that it gains nothing
// by staying silent when the question is hard.
func (f *Fold) Errors() []float64 {
	if f.errors != nil {
		return f.errors
	}
	errors := make([]float64, len(f.Jobs))
	worst := Error(f.Baseline(), f.Actual)
	for i := range f.Jobs {
		if fit := f.Fit(i); fit != nil {
			errors[i] = Error(fit.Expected.Value, f.Actual)
			worst = max(worst, errors[i])
		}
	}
	for i := range f.Jobs {
		if f.Fit(i) == nil {
			errors[i] = worst + missedFold
		}
	}
	f.errors = errors
	return errors
}
