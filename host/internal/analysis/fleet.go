package analysis

import (
	"errors"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// fleet is the subject that is many systems. It has no backtest.
type fleet struct {
	fitsAlone
	task *task
}

// newFleet refuses the questions that need one rate, or one past.
func newFleet(t *task) (fleet, error) {
	needsOneRate := t.Config.Release != config.Release{} || t.limits.MinMTBF != nil || t.limits.MaxIntensity != nil
	switch {
	case t.Stage == Backtest:
		return fleet{}, errors.New("a fleet has no backtest; to test each system apart, give --by with its column of systems")
	case needsOneRate:
		return fleet{}, errors.New("a fleet has no one failure rate, so only --max-failures and --require-growth apply; for each system apart, give --by with its column of systems")
	}
	return fleet{task: t}, nil
}

func (f fleet) conclude() {
	t, r := f.task, f.task.result
	made := forecast.NewFleet(t.History, t.whole)
	r.Trend, r.Forecast = made.Trend, made.Predict(t.Config.Level)
	if r.Forecast != nil {
		r.Release = &result.Release{}
	}
	t.weigh(made.Merits)
}
