package analysis

import (
	"fmt"
	"math"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/stats/backtest"
)

// usualHorizons returns the horizon of each member where none is given. In an
// analysis, those that measure time alike share the longest, so that they are judged
// alike. Files that name no unit may not measure it alike, and share one only where a
// gate counts the failures in it.
func (r *Run) usualHorizons(members []input.Member) []float64 {
	type clock struct{ unit, source, sheet string }
	clockOf := func(m input.Member) clock {
		if m.Clock.Unit != "" || r.Config.Gate.MaxFailures != nil {
			return clock{unit: m.Clock.Unit}
		}
		return clock{source: m.Source, sheet: m.Sheet}
	}
	horizons, longest := make([]float64, len(members)), map[clock]float64{}
	for i, m := range members {
		if m.Err == nil {
			horizons[i] = ownHorizon(m.Data)
			longest[clockOf(m)] = max(longest[clockOf(m)], horizons[i])
		}
	}
	if r.Stage == Analyze {
		for i, m := range members {
			horizons[i] = longest[clockOf(m)]
		}
	}
	return horizons
}

// ownHorizon is a fifth of the history, in whole days where there are dates.
func ownHorizon(d input.Data) float64 {
	if d.Clock.Dated() && d.End >= 10 {
		return math.Round(backtest.DefaultWindow * d.End)
	}
	return backtest.DefaultWindow * d.End
}

// readHorizon reads a span, or a date.
func readHorizon(c *config.Config, d input.Data) (float64, error) {
	horizon, err := d.Clock.Moment(c.Horizon, calendar.Order(c.Input.DateOrder))
	if err != nil {
		return 0, err
	}
	if d.Clock.IsDate(c.Horizon) {
		horizon -= d.End
	}
	if horizon <= 0 {
		return 0, fmt.Errorf("%s is not after the end of the data, %s; give a later date, or cut the data with --until", c.Horizon, d.Clock.Date(d.End))
	}
	return horizon, checkScale(horizon, d.End)
}
