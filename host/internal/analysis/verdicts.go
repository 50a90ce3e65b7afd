package analysis

import (
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backlog"
	"github.com/srgm/srgm/host/internal/stats/decision"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// outlook is what a subject can say of a criterion's future. Either function may be nil.
type outlook struct {
	// now is the forecast of what the criterion needs, and chance that of its being met later.
	now    func(criterion.Scaled) *result.Estimate
	chance func(criterion.Scaled) result.Points
}

// judge holds each criterion against the figures.
func (t *task) judge(o outlook) {
	for _, c := range t.questions.Criteria {
		figures := criterion.Figures{History: t.historyFor(c), Backlog: t.Backlog, Trend: t.result.Trend}
		if c.Metric.Needs.IsForecast() && o.now != nil {
			figures.Forecast = o.now(c)
		}
		v, doubts := decision.Judge(c, figures), t.Doubts
		if v.Outcome == result.Ready {
			doubts = slices.Concat(doubts, t.bulkImport(c, figures), t.slowerPace(c))
		}
		v = decision.Doubted(v, c, doubts)
		v.OnCalendar = c.OnCalendar || c.Metric.Needs.IsBacklog() && t.Calendar != nil
		switch {
		case c.Metric.Needs == criterion.Trend:
			v.Chance = lasting(v, t.reach())
		case o.chance != nil:
			v.Chance = o.chance(c)
		}
		t.verdicts = append(t.verdicts, v)
	}
}

func (t *task) historyFor(c criterion.Scaled) history.History {
	if c.Metric.Needs.IsBacklog() {
		return t.ByCalendar()
	}
	return t.History
}

// lasting takes growth that is shown to last. Growth that is not shown has no date.
func lasting(v result.Verdict, reach float64) result.Points {
	chance := 0.0
	if v.Outcome == result.Ready {
		chance = 1
	}
	return result.Points{X: []float64{0, 2 * reach}, Y: []float64{chance, chance}}
}

// chanceOf says nothing of a metric that has no forecast.
func (s *system) chanceOf(f *forecast.Forecast) func(criterion.Scaled) result.Points {
	return func(c criterion.Scaled) result.Points {
		switch {
		case c.Metric.Needs.IsForecast():
			return f.Chance(c, s.reach())
		case c.Metric.Needs == criterion.OpenCount && s.closing != nil:
			return s.closing.Chance(int(c.Limit), s.openDays(), s.arrivalsOf(f)).Stretched(s.Clock.Pace())
		}
		return result.Points{}
	}
}

// wanted is the farthest time ahead that the user has asked about.
func (t *task) wanted() float64 {
	if t.planned != nil {
		return max(t.horizon, *t.planned)
	}
	return t.horizon
}

// reach is how far ahead the chance of a rate is given.
func (t *task) reach() float64 { return max(t.End, t.wanted()) }

// openDays are the times ahead, on the calendar, at which the chance of a count of open bugs is known.
func (t *task) openDays() []float64 {
	if t.Backlog == nil || t.Backlog.CountOnly {
		return nil
	}
	return backlog.DatesBeyond(t.ByCalendar(), t.wanted()/t.Clock.Pace())
}

func (t *task) future() decision.Future {
	steps := slices.Concat(forecast.Steps(t.History, t.reach()), t.atThePace(t.openDays()))
	slices.Sort(steps)
	return decision.Future{Clock: t.Clock, End: t.End, Steps: slices.Compact(steps), Horizon: t.horizon, Planned: t.planned}
}

// readPlanned returns the time from the end of the data to the planned date, or nil if there is
// none. A horizon that is a date stands for one.
func (t *task) readPlanned() (*float64, error) {
	text := t.Config.Release.Date
	if text == "" && t.Clock.IsDate(t.Config.Horizon) {
		text = t.Config.Horizon
	}
	if text == "" || t.Stage != Analyze {
		return nil, nil
	}
	planned, err := t.Clock.Moment(text, t.dates())
	if err != nil {
		return nil, config.Errorf("release.date", "--release-date: %w", err)
	}
	// On its own day the planned date has come, though some hours of it are left.
	if day := t.Clock.Date(planned); day != "" && day == t.Clock.Date(t.End) {
		planned = t.End
	}
	return new(planned - t.End), nil
}
