package analysis

import (
	"errors"
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backlog"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

var errNoBacklog = errors.New("limits on open bugs need to know which bugs are closed; " +
	"export the closing date (Resolved) and the status too, or name the column of closing dates, or of bugs fixed, " +
	"with --column closed=HEADING, and the status with --column status=HEADING")

// checkOpenQuestions refuses to judge open bugs that the data do not show.
func (t *task) checkOpenQuestions() error {
	for _, c := range t.questions.Criteria {
		if c.Metric.Needs.IsBacklog() && t.Backlog == nil {
			return c.Fault(errNoBacklog)
		}
		if c.Metric.Needs == criterion.OpenList && len(t.Backlog.Periods) > 0 {
			return c.Fault(errors.New("it needs a list of bugs, and the file only counts them"))
		}
	}
	return nil
}

func (s *system) forecastsOpenBugs() bool {
	return s.Stage == Analyze && s.Backlog != nil && !s.Backlog.CountOnly && !s.skipsOpenBugs
}

// openDates returns the times ahead for which the open bugs need a forecast of new ones.
func (s *system) openDates() (ahead []float64) {
	if s.forecastsOpenBugs() && s.targetOpen != nil {
		ahead = backlog.Dates(s.History, s.horizon)
	}
	isOnOpenBugs := func(c criterion.Scaled) bool { return c.Metric.Needs == criterion.OpenCount }
	if slices.ContainsFunc(s.questions.Criteria, isOnOpenBugs) {
		ahead = append(ahead, s.openSteps()...)
	}
	if s.forecastsOpenBugs() && s.questions.Curves {
		ahead = append(ahead, backlog.Fan(s.horizon)...)
	}
	return ahead
}

func (s *system) openBugs(f *forecast.Forecast) *result.Open {
	r, q := s.result, backlog.Question{Target: s.targetOpen}
	switch {
	case s.Backlog == nil:
		return nil
	case s.closing == nil || !f.Usable():
		return backlog.Count(s.History, s.Backlog, q.Target)
	}
	if s.questions.Curves {
		q.Periods = &r.Curves.Periods
	}
	if s.detail == Report {
		q.Folds = r.Backtest.Folds
	}
	return s.closing.Answer(q, r.Forecast, arrivalsOf(f))
}

func arrivalsOf(f *forecast.Forecast) func(ahead float64) backlog.Arrivals {
	return func(ahead float64) backlog.Arrivals {
		expected, size := f.Arrivals(ahead)
		return backlog.Arrivals{Mean: expected, Size: size}
	}
}
