package forecast

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
)

// Questions are those of a release meeting, in the history's unit. Each is 0 if
// it is not asked.
type Questions struct {
	Mission float64
	// The target is an intensity, or a chance of no failure in the mission.
	TargetIntensity, TargetReliability float64
	// CostTesting is per unit of time, the others per failure.
	CostTesting, CostFixBefore, CostFixAfter float64
	// Next asks by when so many more failures will have come.
	Next int
	// Criteria are those that will be judged.
	Criteria []criterion.Scaled
	// Counts holds the further horizons for which Arrivals will be called.
	Counts []float64
	// Curves asks for what a chart needs.
	Curves bool
}

// These are in lengths of the history. One model's curve can be followed as far as
// it goes, but the drifting rate has little to say after a few lengths.
const (
	nearest       = 0.002
	farthest      = 4
	farthestAlone = 1000
)

const (
	pastPoints = 48
	fanSteps   = 12
)

// steps returns the spans of further testing at which a question about dates is
// put: 0, and then twelve a decade.
func (m *Method) steps(h history.History) []float64 {
	lengths := float64(farthest)
	if m.mayStandAlone() {
		lengths = farthestAlone
	}
	var steps []float64
	for ; lengths > nearest/1.3; lengths /= math.Pow(10, 1.0/12) {
		steps = append(steps, lengths*h.End)
	}
	steps = append(steps, 0)
	slices.Reverse(steps)
	return steps
}

// Steps returns the spans of further testing at which a combined forecast gives chances, as far as reach.
func Steps(h history.History, reach float64) []float64 {
	return upTo((&Method{Selection: config.Selection{Criterion: config.Combined}}).steps(h), reach)
}

// missions returns the spans over which the reliability is drawn.
func missions(h history.History, q Questions) []float64 {
	spans := []float64{q.Mission}
	for span := h.End; span > 0.02*h.End/float64(1+h.Failures()); span /= 1.4 {
		spans = append(spans, span)
	}
	slices.Sort(spans)
	return spans
}

func fan(horizon float64) (spans []float64) {
	for i := 1; i <= fanSteps; i++ {
		spans = append(spans, horizon*(float64(i)/fanSteps))
	}
	return spans
}

// Ask adds to a model's question the horizons and times that the answers need.
func (m *Method) Ask(question *model.Question, h history.History, q Questions) {
	steps := m.steps(h)
	ahead := []float64{0, steps[1], q.Mission, backtest.DefaultWindow * h.End, question.Horizon}
	if q.Curves || q.TargetIntensity > 0 || q.TargetReliability > 0 || q.CostTesting > 0 || q.Next > 0 {
		ahead = append(ahead, steps...)
	}
	for _, c := range q.Criteria {
		for i := 0; c.Metric.Needs.IsForecast() && i < len(steps); i++ {
			ahead = append(ahead, steps[i], steps[i]+c.Span)
		}
	}
	for i := 0; q.TargetReliability > 0 && i < len(steps); i++ {
		ahead = append(ahead, steps[i]+q.Mission)
	}
	if q.Curves {
		ahead = slices.Concat(ahead, fan(question.Horizon), missions(h, q))
		for i := 1; i <= pastPoints; i++ {
			question.At = append(question.At, h.End*math.Pow(float64(i)/(pastPoints+1), 1.5)) // curves bend most at the start
		}
	}
	ahead = append(ahead, q.Counts...)
	slices.Sort(ahead)
	question.Ahead = slices.Compact(ahead)
	for _, a := range question.Ahead {
		question.At = append(question.At, h.End+a)
	}
}

// StandardJob returns the job that asks the same for the default horizon, or nil if
// there is no need. There is one for a model that answers only for the horizon, and
// for one that a long horizon may have made fail: the horizon must not move its weight.
func StandardJob(asked *model.Job) *model.Job {
	window := backtest.DefaultWindow * asked.History.End
	answersOnlyThat := asked.Forecast() != nil && !asked.Answer.Ahead.Known() && asked.Horizon != window
	mayHaveOverflowed := asked.Answer.Status == result.Failed && asked.Horizon > 2*window
	if !answersOnlyThat && !mayHaveOverflowed {
		return nil
	}
	q := asked.Question
	q.Horizon, q.Details = window, false
	return &model.Job{Candidate: asked.Candidate, History: asked.History, Question: q}
}
