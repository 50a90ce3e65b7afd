package analysis

import (
	"slices"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/stats/backlog"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/host/internal/stats/forecast"
	"github.com/srgm/srgm/host/internal/stats/trend"
)

// system is the subject that is one history: it is backtested and, in an analysis,
// forecast.
type system struct {
	*task
	plan   *backtest.Plan
	replay *forecast.Replay
	// closing is nil unless the open bugs are forecast.
	closing *backlog.Model
	// standard are the Standard of forecast.Fits.
	standard []*model.Job
}

func newSystem(t *task) *system {
	full := t.Stage == Backtest || t.detail == Report
	window := t.window
	if t.summarises() { // no record is shown, so the trials are enough
		window = backtest.DefaultWindow * t.End
	}
	return &system{task: t, plan: backtest.New(t.History, window, t.Config.Level, full)}
}

func (s *system) prepare(q *model.Question) {
	if s.summarises() {
		q.Level = 0 // the forecast's interval owes nothing to a fit's own bounds
	}
	s.questions.Curves = s.Stage == Analyze && s.detail >= Page
	s.questions.Counts = s.openDates()
	if s.showsOwnAnswers() {
		s.questions.Counts = append(s.questions.Counts, s.ownMission())
	}
	s.method().Ask(q, s.History, s.questions)
}

func (s *system) jobs() []*model.Job { return s.plan.Jobs(len(s.candidates)) }

func (s *system) furtherJobs() []*model.Job {
	jobs := s.plan.FurtherJobs(s.whole)
	s.standard = slices.Clone(s.whole)
	for i, asked := range s.whole {
		if job := forecast.StandardJob(asked); job != nil {
			s.standard[i], jobs = job, append(jobs, job)
		}
	}
	return jobs
}

func (s *system) ownPart() {
	s.replay = forecast.NewReplay(s.History, s.plan)
	if s.forecastsOpenBugs() {
		s.closing = backlog.Fit(s.ByCalendar(), s.Backlog)
	}
}

func (s *system) lost(candidate int) (int, string) { return s.plan.Lost(candidate) }

func (s *system) conclude() {
	r := s.result
	f, record := s.method().Make(s.replay, s.horizon, forecast.Fits{Asked: s.whole, Standard: s.standard})
	r.Backtest = record
	if !s.summarises() {
		for i := range r.Fits {
			r.Fits[i].Backtest = s.plan.Scores(i)
		}
	}
	if s.Stage != Analyze {
		return
	}
	r.Trend, r.Curves = s.replay.Trend(), forecast.Observed(s.History, s.horizon)
	if s.questions.Curves {
		trend.AddCurves(r.Trend, s.History)
	}
	if f.Usable() {
		r.Forecast = f.Predict()
		r.Release = f.Conclude(s.questions, r.Curves)
		s.judge(outlook{now: f.Now, chance: s.chanceOf(f)})
	} else {
		s.judge(outlook{})
	}
	r.Open = s.openBugs(f)
	s.weigh(f.Merits)
	if s.showsOwnAnswers() {
		s.addOwnAnswers()
	}
}
