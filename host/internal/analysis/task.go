package analysis

import (
	"cmp"
	"errors"
	"slices"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/view"
	"github.com/srgm/srgm/host/internal/stats/decision"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// task is the work on one member.
type task struct {
	*run
	input.Member
	spans
	questions forecast.Questions
	// targetOpen is nil unless there is a target for the open bugs.
	targetOpen *int
	// isCheck says that its criteria are those of `srgm check`.
	isCheck bool
	// planned is the time from the end of the data to the planned date, or nil.
	planned *float64

	// err is why the member could not be read or analysed.
	err    error
	result *result.Result
	// whole holds each candidate's fit to the whole history.
	whole    []*model.Job
	subject  subject
	verdicts []result.Verdict
}

// subject is what a task does beyond those fits: for one history, or for a fleet.
type subject interface {
	// prepare adds to the question that is put about the whole history.
	prepare(q *model.Question)
	// jobs are asked along with the whole history, and further jobs after it.
	jobs() []*model.Job
	furtherJobs() []*model.Job
	// ownPart is the host's own work, which needs no model's answer.
	ownPart()
	// lost returns the backtest folds in which a candidate failed, and the first reason.
	lost(candidate int) (folds int, reason string)
	// conclude fills in the result.
	conclude()
}

func (r *run) newTask(m input.Member, asked questions, usualHorizon float64) *task {
	t := &task{run: r, Member: m, err: m.Err, result: r.describe(m)}
	t.targetOpen = asked.release.TargetOpen
	t.isCheck = asked.onlyCriteria
	switch {
	case m.Err != nil || r.Stage == Data:
	case r.Stage == Demonstrate:
		t.err = demonstrate(t.result, m.History, r.Config)
	default:
		t.err = t.ask(asked, usualHorizon)
	}
	return t
}

// ask sets up the jobs.
func (t *task) ask(asked questions, usualHorizon float64) (err error) {
	if t.spans, err = t.readSpans(t.History, usualHorizon); errors.Is(err, errHorizonPassed) && asked.outlivesHorizon(t.Stage) {
		t.result.Data.Notes = append(t.result.Data.Notes, "the date of --horizon has come, so the usual horizon is used")
	} else if err != nil {
		return err
	}
	if t.planned, err = t.readPlanned(); err != nil {
		return err
	}
	if t.questions, err = asked.scaledTo(t.History, t.horizon); err != nil {
		return err
	}
	if err := t.checkOpenQuestions(); err != nil {
		return err
	}
	switch {
	case t.Stage == Fit:
		t.subject, err = newFitting(t)
	case t.Kind == history.Fleet:
		t.subject, err = newFleet(t)
	default:
		t.subject = newSystem(t)
	}
	if err != nil {
		t.subject = nil
		return err
	}
	q := model.Question{Horizon: t.horizon, Level: t.Config.Level, Audit: t.audits()}
	t.subject.prepare(&q)
	for i, c := range t.candidates {
		q.Details = t.wantsDetails(c)
		t.whole = append(t.whole, &model.Job{Candidate: i, History: &t.History, Question: q})
	}
	return nil
}

// audits reports whether likelihoods are recomputed. That costs two points a failure,
// so a long history gets it only for a ranking.
func (t *task) audits() bool {
	criterion := t.Config.Selection.Criterion
	if t.Stage == Fit || criterion == config.AIC || criterion == config.BIC {
		return len(t.Times) <= 100_000
	}
	return len(t.Times) <= 2000 && t.detail > Row
}

func (t *task) wantsDetails(c *candidate.Candidate) bool {
	switch {
	case t.Stage == Backtest || c.Model == nil:
		return false
	case t.Stage == Fit || t.detail >= Everything:
		return true
	}
	// Whoever names a model, or brings data that are just for it, wants its findings.
	singledOut := c.Named && (len(t.candidates) <= 3 || !c.Model.Describe().Default)
	return t.detail == Page && (singledOut || c.Model.Needs() != "")
}

func (t *task) doOwnPart() {
	if t.subject != nil {
		t.subject.ownPart()
	}
}

// finish fills in the result, and lets go of what only the work needed.
func (t *task) finish() {
	if t.subject != nil {
		t.describeFits()
		t.subject.conclude()
		t.err = t.checkFitted()
		t.subject = nil
	}
}

// outcome decides on a task that is finished, and has the result worded.
func (t *task) outcome(histories int) Outcome {
	r, err := t.result, t.Typed(t.err)
	if err != nil {
		r.Error = refusal(err)
	}
	switch {
	case t.Stage != Analyze && t.Stage != Demonstrate:
	case err != nil:
		r.Decision = decision.Refused()
	case t.Stage == Demonstrate:
		r.Decision, r.Demonstration = decision.Test(r)
	default:
		r.Decision, r.Gate = decision.Analysis(r, t.verdicts)
		if len(t.verdicts) > 0 {
			r.Decision = decision.Dated(r.Decision, t.future())
			r.Decision.Sources = t.Origins
		}
	}
	if r.Decision != nil {
		r = view.Worded(r)
	}
	r.Data = t.respellData(r.Data)
	if r.Decision != nil {
		r.Decision.Warnings = t.respelled(r.Decision.Warnings)
	}
	return Outcome{Result: r, Read: t.Data, Err: err, Histories: histories}
}

func (t *task) describeFits() {
	r := t.result
	r.Horizon = t.horizon
	r.Config = t.Config
	r.Plugins = t.plugins()
	for i, c := range t.candidates {
		r.Fits = append(r.Fits, t.describeFit(c, t.whole[i]))
		loss := result.Loss{Model: c.ID(), Fit: r.Fits[i].Status == result.Failed}
		loss.Folds, loss.Reason = t.subject.lost(i)
		if loss.Fit || loss.Folds > 0 {
			// The folds come first, so the cause may lie in one of them.
			loss.Reason = cmp.Or(loss.Reason, r.Fits[i].Reason)
			r.Lost = append(r.Lost, loss)
		}
	}
}

// plugins lists those of the candidates.
func (r *run) plugins() (plugins []result.Plugin) {
	for _, c := range r.candidates {
		if c.Model == nil {
			continue
		}
		used := result.Plugin{Name: c.Model.Plugin.Name, Version: c.Model.Plugin.Version}
		if !slices.Contains(plugins, used) {
			plugins = append(plugins, used)
		}
	}
	return plugins
}

// weigh gives the fits their weights, and a forecast that is not combined its model.
func (t *task) weigh(merits []result.Merit) {
	r := t.result
	for i := range r.Fits {
		r.Fits[i].Weight, r.Fits[i].Why = &merits[i].Weight, view.Why(merits[i], t.Config.Selection.Criterion)
		if merits[i].Weight > 0 && r.Forecast.Source != result.Combined {
			r.Forecast.Model = r.Fits[i].Name()
		}
	}
}

// noBacktest is part of a subject that asks only about the whole history.
type noBacktest struct{}

func (noBacktest) jobs() []*model.Job        { return nil }
func (noBacktest) furtherJobs() []*model.Job { return nil }
func (noBacktest) ownPart()                  {}
func (noBacktest) lost(int) (int, string)    { return 0, "" }

// summarises reports whether each history gets only a line of an analysis's summary.
func (r *run) summarises() bool { return r.Stage == Analyze && r.detail == Row }

func (r *run) method() *forecast.Method {
	m := &forecast.Method{Selection: r.Config.Selection, Level: r.Config.Level, Named: len(r.candidates) == 1 && r.candidates[0].Named}
	m.NoRecord = r.summarises()
	for _, c := range r.candidates {
		m.Advisory = append(m.Advisory, !c.Named && c.Model != nil && c.Model.UsesCovariates())
	}
	return m
}
