package analysis

import (
	"cmp"
	"errors"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/demonstration"
	"github.com/srgm/srgm/host/internal/stats/drift"
	"github.com/srgm/srgm/host/internal/stats/forecast"
	"github.com/srgm/srgm/host/internal/stats/trend"
)

// planTests gives the demonstration tests for the config's target, with no data. With
// no target either, their times are multiples of the target MTBF.
func (c *call) planTests(emit func(Outcome) error) error {
	r := &result.Result{Schema: result.Schema, Srgm: Version, Config: c.Config, Method: c.chosenMethod()}
	if length, ok := calendar.ParseLength(c.Config.Release.TargetMTBF); ok {
		r.Data.Unit = length.Unit
	}
	mtbf, err := targetMTBF(c.Config, r.Data.Clock())
	if err := cmp.Or(c.Config.Check(), err); err != nil {
		return err
	}
	r.Demonstration = demonstration.Plan(cmp.Or(mtbf, 1), c.Config.Demonstration, c.Config.Confidence())
	r.Demonstration.HasTarget = mtbf > 0
	return emit(Outcome{Result: r})
}

func demonstrate(r *result.Result, h history.History, c *config.Config) error {
	mtbf, err := targetMTBF(c, h.Clock)
	switch {
	case err != nil:
		return err
	case mtbf == 0:
		return config.Errorf("release.target_mtbf", "a demonstration test needs a target; give --target-mtbf or --target-intensity")
	case h.Kind == history.Fleet:
		return errors.New("a demonstration test needs one history; add up the time of all the copies under test, or give --by with the column of systems")
	}
	r.Config, r.Trend, r.Curves = c, trend.Test(h, drift.Fit(h)), forecast.Observed(h, h.End)
	trend.AddCurves(r.Trend, h)
	r.Demonstration = demonstration.Plan(mtbf, c.Demonstration, c.Confidence())
	r.Demonstration.HasTarget = true
	demonstration.Judge(r.Demonstration, h)
	return nil
}

// targetMTBF returns 0 if there is no target.
func targetMTBF(c *config.Config, clock calendar.Clock) (mtbf float64, err error) {
	if c.Release.TargetMTBF != "" {
		if mtbf, err = clock.Span(c.Release.TargetMTBF); err != nil {
			return 0, config.Errorf("release.target_mtbf", "--target-mtbf: %w", err)
		}
	} else if c.Release.TargetIntensity > 0 {
		mtbf = 1 / c.Release.TargetIntensity
	}
	if mtbf != 0 && (mtbf < 1e-100 || mtbf > 1e100) {
		return 0, errors.New("the target is out of range; check its unit")
	}
	return mtbf, nil
}
