package analysis

import (
	"errors"
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// fleet is the subject that is many systems. It has no backtest.
type fleet struct {
	noBacktest
	task *task
}

// newFleet refuses the questions that need one rate, or one past.
func newFleet(t *task) (fleet, error) {
	q := t.questions
	needsOneRate := q.Mission > 0 || q.Next > 0 || q.CostTesting > 0 || slices.ContainsFunc(q.Criteria, func(c criterion.Scaled) bool {
		countsInHorizon := c.Metric.Needs == criterion.ForecastCount && c.Span == t.horizon
		return c.Metric.Needs.IsForecast() && !countsInHorizon
	})
	switch {
	case t.Stage == Backtest:
		return fleet{}, errors.New("a fleet has no backtest; to test each system apart, give --by with its column of systems")
	case needsOneRate:
		return fleet{}, errors.New("a fleet has no one failure rate, so only --max-failures and --require-growth apply; for each system apart, give --by with its column of systems")
	}
	return fleet{task: t}, nil
}

func (fleet) prepare(*model.Question) {}

func (f fleet) conclude() {
	t, r := f.task, f.task.result
	made := forecast.NewFleet(t.History, t.whole)
	r.Trend, r.Forecast = made.Trend, made.Predict(t.Config.Level)
	if p := r.Forecast; p != nil {
		r.Release = &result.Release{}
		t.judge(outlook{now: func(criterion.Scaled) *result.Estimate {
			return &result.Estimate{Value: p.Expected, Interval: result.Interval{Upper: &p.Upper}}
		}})
	} else {
		t.judge(outlook{})
	}
	t.weigh(made.Merits)
}
