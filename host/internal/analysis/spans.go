package analysis

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/decision"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// spans are the config's lengths of time, in the unit of one history.
type spans struct {
	horizon float64
	// window is the length of a backtest's forecasts.
	window    float64
	questions forecast.Questions
	limits    decision.Limits
}

func readSpans(c *config.Config, m input.Member, stage Stage, usualHorizon float64) (s spans, err error) {
	s.horizon, s.window = usualHorizon, backtest.DefaultWindow*m.End
	if c.Horizon != "" {
		s.horizon, err = readHorizon(c, m.Data)
		if err != nil {
			return s, fmt.Errorf("--horizon: %w", err)
		}
	}
	switch {
	case stage == Backtest && c.Horizon != "":
		s.window = s.horizon
	case s.horizon != ownHorizon(m.Data):
		s.window = backtest.Window(m.History, s.horizon)
	}
	if s.window > backtest.LongestWindow*m.End {
		return s, fmt.Errorf("--horizon: a backtest needs one of at most %g, 70%% of the history", backtest.LongestWindow*m.End)
	}
	if stage != Analyze {
		return s, nil
	}
	s.questions, err = readQuestions(c.Release, m.Data)
	if err != nil {
		return s, err
	}
	s.limits, err = readLimits(c.Gate.For(m.Group), m.Data)
	return s, err
}

func readQuestions(r config.Release, d input.Data) (forecast.Questions, error) {
	mission, missionErr := readSpan("mission", r.Mission, d)
	mtbf, mtbfErr := readSpan("target-mtbf", r.TargetMTBF, d)
	q := forecast.Questions{
		Mission: mission, TargetIntensity: r.TargetIntensity, TargetReliability: r.TargetReliability, Next: r.NextFailures,
		CostTesting: r.CostTesting, CostFixBefore: r.CostFixBefore, CostFixAfter: r.CostFixAfter,
	}
	if mtbf > 0 {
		q.TargetIntensity = 1 / mtbf
	}
	if err := checkScale(1/r.TargetIntensity, d.End); r.TargetIntensity > 0 && err != nil {
		return q, fmt.Errorf("--target-intensity: %w", err)
	}
	return q, cmp.Or(missionErr, mtbfErr)
}

func readLimits(g config.Gate, d input.Data) (decision.Limits, error) {
	l := decision.Limits{MaxFailures: g.MaxFailures, MaxIntensity: g.MaxIntensity, MinReliability: g.MinReliability, RequireGrowth: g.RequireGrowth}
	if g.MaxOpen != nil {
		l.MaxOpen = new(float64(*g.MaxOpen))
	}
	mtbf, err := readSpan("min-mtbf", g.MinMTBF, d)
	if mtbf > 0 {
		l.MinMTBF = &mtbf
	}
	return l, err
}

// readSpan returns 0 for a span that is not given.
func readSpan(flag, text string, d input.Data) (float64, error) {
	if text == "" {
		return 0, nil
	}
	span, err := d.Clock.Span(text)
	if err == nil {
		err = checkScale(span, d.End)
	}
	if err != nil {
		return 0, fmt.Errorf("--%s: %w", flag, err)
	}
	return span, nil
}

func checkScale(span, end float64) error {
	if span < 1e-12*end || span > 1e6*end {
		return errors.New("it is out of all proportion to the history; check its unit")
	}
	return nil
}
