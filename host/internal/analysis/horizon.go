package analysis

import (
	"errors"
	"fmt"
	"math"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/stats/backtest"
)

// usualHorizons returns the horizon of each member where none is given. In an
// analysis, those that measure time alike share the longest, so that they are judged
// alike. Files that name no unit may not measure it alike, and share one only where a
// gate counts the failures in it.
func (r *run) usualHorizons(members []input.Member) []float64 {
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
			horizons[i] = ownHorizon(m.History)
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
func ownHorizon(h history.History) float64 {
	if h.Clock.Dated() && h.End >= 10 {
		return math.Round(backtest.DefaultWindow * h.End)
	}
	return backtest.DefaultWindow * h.End
}

func (c *call) dates() calendar.Context {
	return calendar.Context{Order: calendar.Order(c.Config.Input.DateOrder), Now: c.Now()}
}

var errHorizonPassed = errors.New("not after the end of the data")

// readHorizon reads a span, or a date.
func (r *run) readHorizon(h history.History) (float64, error) {
	c := r.Config
	horizon, err := h.Clock.Ahead(c.Horizon)
	if h.Clock.IsDate(c.Horizon) {
		horizon, err = h.Clock.Moment(c.Horizon, r.dates())
		horizon -= h.End
	}
	if err != nil {
		return 0, err
	}
	if horizon <= 0 {
		return 0, fmt.Errorf("%s is %w, %s; give a later date, or cut the data with --until", c.Horizon, errHorizonPassed, h.Clock.Date(h.End))
	}
	return horizon, criterion.CheckScale(horizon, h)
}
