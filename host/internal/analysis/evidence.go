package analysis

import (
	"cmp"
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backlog"
	"github.com/srgm/srgm/host/internal/stats/forecast"
)

// addEvidence gives the verdicts the bugs in their way and, for a report, their course.
func (r *release) addEvidence(verdicts []result.Verdict, today *judgement) {
	for i, t := range today.tasks {
		for _, c := range r.parts[i].criteria {
			v := &verdicts[slices.Index(r.names, c.Name)]
			if c.Metric.Needs == criterion.OpenCount && v.Outcome == result.NotReady {
				v.Bugs = t.bugsInTheWay()
			}
			if t.detail >= Page && t.Kind != history.Fleet {
				v.Course = t.course(c)
			}
		}
	}
}

func (t *task) bugsInTheWay() (bugs []result.Bug) {
	open := slices.DeleteFunc(slices.Clone(t.Backlog.Bugs), func(b history.Bug) bool { return !b.IsOpen() })
	slices.SortStableFunc(open, func(a, b history.Bug) int { return cmp.Compare(a.Created, b.Created) })
	describe := t.Log.Describer()
	for _, bug := range open {
		described := describe(bug.Record)
		described.Created = t.ByCalendar().Clock.DayOf(bug.Created)
		described.Age = t.ByCalendar().End - bug.Created
		bugs = append(bugs, described)
	}
	return bugs
}

func (t *task) course(c criterion.Criterion) *result.Course {
	if !c.Metric.Needs.IsBacklog() {
		curves := t.result.Curves
		return &result.Course{Failures: forecast.Observed(t.History, t.End).Periods, Smoothed: curves.Smoothed, Rate: curves.Intensity}
	}
	if c.Metric.Needs != criterion.OpenCount || t.Backlog.CountOnly {
		return nil
	}
	return &result.Course{Open: backlog.Course(t.ByCalendar(), t.Backlog), OpenFan: t.result.Open.Fan}
}
