// Package model is what passes between the statistics and the models: a question
// about a history, and the answer. It knows nothing of how a model is reached.
package model

import (
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
)

// Job puts one question to one candidate.
type Job struct {
	// Candidate is an index into the run's candidates.
	Candidate int
	// History is all that the model is told. Jobs that point at one send it once.
	History *history.History
	Question
	// Precise asks the precise counterpart of an imprecise model. If it has none,
	// the job stays unanswered.
	Precise bool
	// Options replace those of the candidate that have the same names.
	Options map[string]string

	// Round orders the jobs of one plugin, which sees nothing of a round until it
	// has answered the earlier ones.
	Round int

	Answer *Answer
}

// InOrder numbers the rounds of jobs about one history by their cut-offs, so that
// no plugin can answer an earlier question from what a later one showed it.
func InOrder(jobs []*Job) []*Job {
	ends := make([]float64, len(jobs))
	for i, job := range jobs {
		ends[i] = job.History.End
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	for _, job := range jobs {
		job.Round, _ = slices.BinarySearch(ends, job.History.End)
	}
	return jobs
}

// Forecast returns the answer if there is a job and it gave a forecast, or nil.
func (j *Job) Forecast() *Answer {
	if j == nil || j.Answer == nil || j.Answer.Status != result.OK && j.Answer.Status != result.Limit {
		return nil
	}
	return j.Answer
}

// Expected returns the failures that a job's forecast gives for one of the horizons
// that it asked about. A model that answers only for the main one is taken to have
// no trend.
func (j *Job) Expected(horizon float64) float64 {
	if horizon == j.Horizon || !j.Answer.Ahead.Known() {
		return j.Answer.Expected.Value * (horizon / j.Horizon)
	}
	return max(0, j.Answer.Ahead.At(horizon))
}

// Question is what is asked of a fit. Only the horizon is required.
type Question struct {
	Horizon float64
	// Level is that of all bounds, or 0 for none.
	Level float64
	// Details asks for the model's own statistics, tables and charts.
	Details bool
	// Ahead holds further horizons, and At times from 0; both rise.
	Ahead, At []float64
	// Audit has the likelihood recomputed from the model's curve, where that can be
	// done. It cannot go with Count.
	Audit bool
	// Count and Gap are outcomes whose probability is wanted.
	Count *int
	Gap   *float64
}

// Answer is what a model said, checked and with its text made plain. Whatever
// the model did not give is empty.
type Answer struct {
	// Status is one of a result.Fit, and Reason says why it is not ok.
	Status, Reason string
	Notes          []string
	// Kind is the form in which the model saw the history.
	Kind history.Kind

	// Expected is the failures in the horizon, and Ahead those in each further one.
	Expected result.Estimate
	Ahead    Curve
	// Mean is the fitted cumulative failures, and Intensity their rate, by time.
	Mean, Intensity    Curve
	NextGap, Remaining *result.Estimate
	Count, Gap         *Chance

	Params, Stats []Quantity
	// FreeParams counts those that were fitted.
	FreeParams int
	LogLik     *float64
	// Criteria is set if the likelihood can be compared with others of the same Kind.
	Criteria *Criteria
	Findings []string
	Tables   []result.Table
	Charts   []result.Chart
}

// Curve is a function at the points that were asked about, in rising order.
type Curve struct{ X, Y []float64 }

// Known reports whether the model gave the curve.
func (c Curve) Known() bool { return len(c.Y) > 0 }

// At returns the value at x, which must be one of the points.
func (c Curve) At(x float64) float64 {
	i, _ := slices.BinarySearch(c.X, x)
	return c.Y[i]
}

// Chance is how likely the model thought an outcome.
type Chance struct {
	// AtMost is the probability of that outcome or a smaller one.
	AtMost float64
	// Log is that of its own probability, or density.
	Log float64
}

// Quantity is a parameter or a statistic.
type Quantity struct {
	Name string
	result.Estimate
}

// Criteria are Akaike's and Schwarz's.
type Criteria struct{ AIC, BIC float64 }
