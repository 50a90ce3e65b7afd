package analysis

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/decision"
)

// The past is replayed from the log, so nothing has to be stored.

// now stands for the end of the data among the times at which a release is judged.
const now = 0

// judgement is a release as it stood at one time.
type judgement struct {
	*result.Decision
	// tasks has one for each part. In the past, some may have an error.
	tasks []*task
}

// since returns the time with which the present is compared, or nothing if there is none.
func (r *release) since() ([]float64, error) {
	h := r.whole.ByCalendar()
	if r.Since == "" {
		return weeksAgo(h, 1), nil
	}
	t, err := h.Clock.Moment(r.Since, r.dates())
	if h.Clock.Dated() && !h.Clock.IsDate(r.Since) { // nobody counts from the first day of an export
		t = h.Clock.EndOfDay(h.End - t)
	}
	switch {
	case err != nil:
		return nil, config.Errorf("", "--since: %w", err)
	case t <= 0 || t >= h.End:
		return nil, config.Errorf("", "--since %s is outside the data, which go from %s to %s", r.Since, h.Clock.Word(1e-3), h.Clock.Word(h.End))
	}
	return []float64{t}, nil
}

// weeksAgo returns the ends of the days that lie one, two or more weeks back, as far as the
// history goes. Hours of testing make no calendar.
func weeksAgo(h history.History, weeks int) (times []float64) {
	week, err := h.Clock.Span("week")
	if err != nil || h.Clock.Unit != "days" && h.Clock.Unit != "weeks" || h.Kind == history.Fleet {
		return nil
	}
	for t := h.End - week; t > 0 && len(times) < weeks; t -= week {
		times = append(times, h.Clock.EndOfDay(t))
	}
	return times
}

func (r *release) weeks() []float64 {
	if !r.Output.Report {
		return nil
	}
	return weeksAgo(r.whole.ByCalendar(), 12)
}

// judgeAt judges the release at some times, the first of which is now.
func (r *release) judgeAt(times []float64) (map[float64]*judgement, error) {
	judged := map[float64]*judgement{}
	var all []*task
	for _, t := range times {
		if judged[t] != nil {
			continue
		}
		judged[t] = &judgement{tasks: r.tasksAt(t)}
		all = append(all, judged[t].tasks...)
	}
	for i, t := range judged[now].tasks {
		if fault, ok := errors.AsType[*config.SettingError](t.err); ok && fault.Key == "release.date" {
			return nil, t.err
		}
		if t.err != nil {
			return nil, r.parts[i].criteria[0].Fault(t.err)
		}
	}
	if err := r.workInChunks(all); err != nil {
		return nil, err
	}
	for _, t := range judged[now].tasks {
		if t.err != nil {
			return nil, t.err
		}
	}
	for _, j := range judged {
		j.Decision = r.decide(j.tasks)
	}
	return judged, nil
}

func (r *release) tasksAt(t float64) (tasks []*task) {
	run := *r.run
	if t == now && r.Output.Report {
		run.detail = Page
	}
	whole, counted := r.whole, r.countedLogs()
	if t != now {
		whole = whole.With(whole.Log.AsOf(t))
	}
	for _, p := range r.parts {
		m := r.whole.With(p.log.AsOf(t))
		if limitsOpenBugs(p.criteria) && whole.Err == nil {
			m.Doubts = slices.Concat(m.Doubts, whole.Log.Uncovered(p.log, bugsOf(whole), counted))
		}
		if p.criteria[0].OnCalendar {
			m = m.OnCalendar()
		}
		tasks = append(tasks, run.newTask(m, questions{criteria: p.criteria, onlyCriteria: true}, ownHorizon(m.History)))
	}
	return tasks
}

func (r *release) workInChunks(tasks []*task) error {
	for done := 0; done < len(tasks); {
		chunk := tasks[done:]
		chunk = chunk[:chunkLength(len(chunk), func(i int) int { return len(chunk[i].Times) })]
		isLast := done+len(chunk) == len(tasks)
		if err := r.work(chunk, r.stretch(done, len(chunk), len(tasks)), isLast); err != nil {
			return err
		}
		done += len(chunk)
	}
	return nil
}

// decide puts the verdicts in their order. A criterion that could not be judged then is undecided.
func (r *release) decide(tasks []*task) *result.Decision {
	verdicts := make([]result.Verdict, len(r.names))
	data := r.dataOf(r.whole)
	future := commonFuture(tasks)
	for i, t := range tasks {
		for j, c := range r.parts[i].criteria {
			v := result.Verdict{Name: c.Name, Advisory: c.Advisory, Outcome: result.Undecided}
			if t.err == nil {
				v = t.verdicts[j]
				v.Chance = v.Chance.Stretched(future.Clock.Pace() / t.Clock.Pace())
			}
			verdicts[slices.Index(r.names, c.Name)] = v
		}
	}
	return decision.Dated(decision.Check(verdicts, data), future)
}

// commonFuture is on the clock of use, if any part is.
func commonFuture(tasks []*task) (future decision.Future) {
	for _, t := range tasks {
		if t.err == nil && (future.Clock.Usage == nil || t.Clock.Usage != nil) {
			future = t.future()
		}
	}
	return future
}

// lost joins what each model's failures have cost the parts.
func (j *judgement) lost() (losses []result.Loss) {
	for _, t := range j.tasks {
		for _, loss := range t.result.Lost {
			i := slices.IndexFunc(losses, func(other result.Loss) bool { return other.Model == loss.Model })
			if i < 0 {
				losses = append(losses, loss)
				continue
			}
			losses[i].Fit = losses[i].Fit || loss.Fit
			losses[i].Folds += loss.Folds
		}
	}
	return losses
}

// warnings adds those that only a criterion's own filter gave, and those about the open bugs
// that a limit which is met does not see.
func (j *judgement) warnings(told []string) []string {
	for _, t := range j.tasks {
		for _, warning := range slices.Concat(t.Log.Warnings(), t.unseenBugs()) {
			if !slices.Contains(told, warning) {
				told = append(told, warning)
			}
		}
	}
	return told
}

// unseenBugs warns, for each limit on open bugs that is met, of those that the release's filter hides from it.
func (t *task) unseenBugs() (warnings []string) {
	outside := sync.OnceValue(t.Log.OpenOutside)
	for i, v := range t.verdicts {
		if v.Outcome != result.Ready || t.questions.Criteria[i].Metric.Needs != criterion.OpenCount {
			continue
		}
		for _, warning := range outside() {
			warnings = append(warnings, fmt.Sprintf("for %q, %s", v.Name, warning))
		}
	}
	return warnings
}

func addPrevious(verdicts []result.Verdict, then *judgement) {
	for i, v := range then.Verdicts {
		if wasJudged := v.Metric != ""; wasJudged {
			verdicts[i].Previous = &result.Previous{Figure: v.Figure, Outcome: v.Outcome}
		}
	}
}

// status is on the calendar, since the pace of use differs from week to week.
func (r *release) status(t float64, j *judgement) result.Status {
	h := r.whole.ByCalendar()
	if t == now {
		t = h.End
	}
	s := result.Status{AsOf: h.Clock.Word(t), Time: t, Outcome: j.Outcome}
	if len(j.Milestones) > 0 {
		s.Even = new(j.Milestones[0])
		s.Even.Testing /= commonFuture(j.tasks).Clock.Pace()
	}
	return s
}

// trail returns the last twelve weeks and the present, the oldest first.
func (r *release) trail(judged map[float64]*judgement) (weeks []result.Status) {
	for _, t := range slices.Backward(append([]float64{now}, r.weeks()...)) {
		weeks = append(weeks, r.status(t, judged[t]))
	}
	return weeks
}

func (r *release) changes(since float64, then, today *judgement) *result.Changes {
	h := r.whole.ByCalendar()
	earlier := history.Until(h, since)
	if r.Config.Input.Bin != "" { // the log can be cut within a bin
		if m := r.whole.With(r.whole.Log.AsOf(since)); m.Err == nil {
			earlier = m.ByCalendar()
		}
	}
	before, after := r.status(since, then), r.status(now, today)
	c := &result.Changes{Since: before.AsOf, Found: h.Failures() - earlier.Failures(), Then: &before, IsLastWeek: r.Since == ""}
	if b := r.whole.Backlog; b != nil && !b.CountOnly {
		c.Closed = new(b.ClosedSince(since))
		c.ClosedLater = b.ClosedSince(h.Clock.EndOfDay(h.End))
	}
	if before.Even != nil && after.Even != nil && !then.Ready && !today.Ready {
		c.Moved = new(h.Clock.EndOfDay(h.End+after.Even.Testing) - h.Clock.EndOfDay(earlier.End+before.Even.Testing))
	}
	return c
}
