package analysis

import (
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// questions are what is asked about one history, as the user wrote it.
type questions struct {
	release  config.Release
	criteria []criterion.Criterion
	// onlyCriteria says that nothing else of the result will be shown.
	onlyCriteria bool
}

// spans are the config's lengths of time, in the unit of one history.
type spans struct {
	horizon float64
	// window is the length of a backtest's forecasts.
	window float64
}

func (r *run) readSpans(h history.History, usualHorizon float64) (s spans, err error) {
	s = spans{horizon: usualHorizon, window: backtest.DefaultWindow * h.End}
	if r.Config.Horizon != "" {
		horizon, err := r.readHorizon(h)
		if err != nil {
			return s, config.Errorf("horizon", "--horizon: %w", err)
		}
		s.horizon = horizon
	}
	switch {
	case r.Stage == Backtest && r.Config.Horizon != "":
		s.window = s.horizon
	case s.horizon != ownHorizon(h):
		s.window = backtest.Window(h, s.horizon)
	}
	if longest := backtest.LongestWindow * h.End; s.window > longest {
		return s, config.Errorf("horizon", "--horizon: a backtest needs one of at most %g, 70%% of the history", longest)
	}
	return s, nil
}

// outlivesHorizon reports whether the questions stay the same once the horizon's date has come.
// A limit on the failures until then does not.
func (q questions) outlivesHorizon(stage Stage) bool {
	countsInHorizon := func(c criterion.Criterion) bool { return c.Metric.Needs == criterion.ForecastCount && c.Span == "" }
	return stage == Analyze && len(q.criteria) > 0 && !slices.ContainsFunc(q.criteria, countsInHorizon)
}

// scaledTo puts the questions in the unit of one history.
func (q questions) scaledTo(h history.History, horizon float64) (forecast.Questions, error) {
	r := q.release
	scaled := forecast.Questions{
		TargetIntensity:   r.TargetIntensity,
		TargetReliability: r.TargetReliability,
		Next:              r.NextFailures,
		CostTesting:       r.CostTesting,
		CostFixBefore:     r.CostFixBefore,
		CostFixAfter:      r.CostFixAfter,
	}
	if r.Mission != "" {
		var err error
		if scaled.Mission, err = criterion.ReadSpan(r.Mission, h); err != nil {
			return scaled, config.Errorf("release.mission", "--mission: %w", err)
		}
	}
	for _, c := range q.criteria {
		s, err := c.ScaledTo(h, horizon)
		if err == nil && s.IsRateTarget() {
			scaled.TargetIntensity = s.Ceiling()
			err = c.Fault(criterion.CheckScale(1/scaled.TargetIntensity, h))
		}
		if err != nil {
			return scaled, err
		}
		scaled.Criteria = append(scaled.Criteria, s)
	}
	return scaled, nil
}
