package analysis

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	isOnBacklog := func(c criterion.Scaled) bool { return c.Metric.Needs.IsBacklog() }
	// A check shows nothing but its criteria.
	isShown := !s.isCheck || slices.ContainsFunc(s.questions.Criteria, isOnBacklog)
	hasClosings := s.Backlog != nil && !s.Backlog.CountOnly
	return s.Stage == Analyze && hasClosings && isShown
}

// Bugs are closed by the day, so the open ones are forecast on the calendar. Where use is the
// clock, the days ahead become use at its pace.

func (t *task) atThePace(days []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(days)), t.Clock.Pace(), days)
}

func (t *task) horizonInDays() float64 { return t.horizon / t.Clock.Pace() }

// openDates returns the times ahead for which the open bugs need a forecast of new ones.
func (s *system) openDates() []float64 {
	var days []float64
	if s.forecastsOpenBugs() && s.targetOpen != nil {
		days = backlog.Dates(s.ByCalendar(), s.horizonInDays())
	}
	isOnOpenBugs := func(c criterion.Scaled) bool { return c.Metric.Needs == criterion.OpenCount }
	if slices.ContainsFunc(s.questions.Criteria, isOnOpenBugs) {
		days = append(days, s.openDays()...)
	}
	if s.forecastsOpenBugs() && s.questions.Curves {
		days = append(days, backlog.Fan(s.horizonInDays())...)
	}
	if s.forecastsOpenBugs() && s.Calendar != nil {
		days = append(days, s.horizonInDays())
	}
	return s.atThePace(days)
}

func (s *system) openBugs(f *forecast.Forecast) *result.Open {
	r, q := s.result, backlog.Question{Target: s.targetOpen}
	switch {
	case s.Backlog == nil:
		return nil
	case s.closing == nil || !f.Usable():
		return backlog.Count(s.ByCalendar(), s.Backlog, q.Target)
	}
	if s.questions.Curves {
		q.Periods = &forecast.Observed(s.ByCalendar(), s.horizonInDays()).Periods
	}
	if s.detail == Report && s.Calendar == nil {
		q.Folds = r.Backtest.Folds
	}
	inDays := *r.Forecast
	inDays.Horizon = s.horizonInDays()
	return s.closing.Answer(q, &inDays, s.arrivalsOf(f))
}

func (s *system) arrivalsOf(f *forecast.Forecast) func(days float64) backlog.Arrivals {
	return func(days float64) backlog.Arrivals {
		expected, size := f.Arrivals(days * s.Clock.Pace())
		return backlog.Arrivals{Mean: expected, Size: size}
	}
}
