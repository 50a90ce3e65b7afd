package view

import (
	"fmt"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/result"
)

// Why says how a fit came by its weight, under a criterion of selection.
func Why(m result.Merit, criterion string) string {
	score, unscored := strings.ToUpper(criterion), "not chosen: it has no likelihood of the same data as the others"
	if criterion == config.Backtest {
		score, unscored = "backtest error", "not chosen: it made no forecast in the backtest"
	}
	switch m.Standing {
	case result.GaveNoForecast:
		return "left out: it gave no forecast"
	case result.OnlyExplains:
		return "left out: it explains effort, and joins the forecast only if named"
	case result.AtLimit:
		return "left out: its optimum lies on a boundary, and skip_limit is set"
	case result.AboveMaxError:
		return fmt.Sprintf("left out: its backtest error of %.2f is above max_error", m.Score)
	case result.Untested:
		return "no weight: it has made no forecast in the backtest"
	case result.OnlyNamed:
		return "the one model asked for"
	case result.BestScore:
		return fmt.Sprintf("chosen: the lowest %s, %s", score, fixed(m.Score))
	case result.Outscored:
		return fmt.Sprintf("not chosen: its %s is %s above the best", score, fixed(m.Behind))
	case result.Unscored:
		return unscored
	case result.ForecastsFleet:
		return "a fleet is forecast by one model"
	case result.SpareFleetModel:
		return "not chosen: a fleet is forecast by one model"
	}
	why := fmt.Sprintf("its evidence over the drifting rate is %+.1f", m.Evidence)
	if m.Missed > 0 {
		why += "; it missed " + count(m.Missed, "fold")
	}
	if m.Alike > 1 {
		why += fmt.Sprintf("; %d models forecast alike and share one weight", m.Alike)
	}
	return why
}
