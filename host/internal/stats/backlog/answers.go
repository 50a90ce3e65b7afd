package backlog

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/drift"
	"github.com/srgm/srgm/internal/numeric"
)

// Question is what is asked about the open bugs.
type Question struct {
	// Target is the most that may be open, or nil.
	Target *int
	// Periods, if set, are those of the charts, which are then drawn.
	Periods *result.Periods
	// Folds, if set, are the cut-offs at which the method is tried on the past.
	Folds []result.Fold
}

// Week is a week in a history's unit or, where that has none, a typical interval.
func Week(h history.History) float64 {
	week, err := h.Clock.Span("week")
	if err != nil || h.Clock.Unit == "hours" { // hours of testing make no calendar
		return numeric.Median(h.Gaps())
	}
	return week
}

// Dates returns the times ahead at which the chance of a target is known, apart from the
// horizon. They go to 26 weeks, beyond which the intervals are too narrow, or to the horizon.
func Dates(h history.History, horizon float64) (ahead []float64) {
	week := Week(h)
	for _, days := range []float64{1, 2, 3, 4, 5, 6, 7, 9, 11, 14, 17} {
		ahead = append(ahead, week*days/7)
	}
	for weeks := 3.0; weeks <= 26; weeks++ {
		ahead = append(ahead, week*weeks)
	}
	for weeks := 30.0; week*weeks < horizon; weeks = math.Ceil(1.15 * weeks) {
		ahead = append(ahead, week*weeks)
	}
	return ahead
}

// DatesBeyond is Dates, going on until they have passed a time ahead.
func DatesBeyond(h history.History, ahead float64) []float64 {
	if dates := Dates(h, ahead); slices.Max(dates) >= ahead {
		return dates
	}
	return Dates(h, 1.2*ahead+4*Week(h))
}

// Chance returns that of at most so many being open now, and at some times ahead.
func (m *Model) Chance(most int, steps []float64, arrivals func(ahead float64) Arrivals) (chance result.Points) {
	chance.Add(0, map[bool]float64{true: 1}[m.now <= most])
	for _, ahead := range steps {
		chance.Add(ahead, m.After(ahead, arrivals(ahead)).AtMost(most))
	}
	return chance
}

// Course returns the open bugs over a whole history.
func Course(h history.History, b *history.Backlog) (open result.Points) {
	const points = 200
	for i := range points {
		t := h.End * float64(i) / points
		open.Add(t, float64(b.OpenAt(t)))
	}
	open.Add(h.End, float64(b.Open()))
	return open
}

// Fan returns the times ahead at which a chart shows the forecast.
func Fan(horizon float64) (ahead []float64) {
	for _, part := range []float64{1.0 / 12, 2.0 / 12, 4.0 / 12, 6.0 / 12, 9.0 / 12, 1} {
		ahead = append(ahead, horizon*part)
	}
	return ahead
}

// Count says what can be known with no forecast.
func Count(h history.History, b *history.Backlog, target *int) *result.Open {
	o := &result.Open{Now: b.Open()}
	for _, bug := range b.Bugs {
		switch {
		case bug.IsOpen() || b.CountOnly:
		case math.IsNaN(bug.Closed):
			o.Undated++
		case bug.Closed > h.End:
			o.ClosedLater, o.LastClosing = o.ClosedLater+1, max(o.LastClosing, bug.Closed)
		}
	}
	if target != nil {
		o.Target = &result.OpenTarget{Most: *target, Met: o.Now <= *target}
		o.Target.Chance.Add(0, map[bool]float64{true: 1}[o.Target.Met])
	}
	return o
}

// Answer forecasts the open bugs at the horizon of a forecast of new ones. arrivals gives those
// for the horizon, for Dates if there is a target, and for Fan if there are charts.
func (m *Model) Answer(q Question, f *result.Forecast, arrivals func(ahead float64) Arrivals) *result.Open {
	outlook := func(ahead float64) Outlook { return m.After(ahead, arrivals(ahead)) }
	o, atHorizon := Count(m.found, m.backlog, q.Target), outlook(f.Horizon)
	e := atHorizon.estimate(f.Level)
	o.Expected, o.Lower, o.Upper, o.PaceWeight, o.NoneClosed = &e.Value, e.Lower, e.Upper, &m.paceWeight, m.closed.Failures() == 0
	if o.Target != nil {
		m.addChances(o.Target, f.Horizon, outlook)
		m.addPace(o.Target, f)
	}
	if q.Periods != nil {
		m.draw(o, *q.Periods)
		now := float64(m.now)
		o.Fan.Add(m.found.End, now, now, now)
		for _, ahead := range Fan(f.Horizon) {
			e := outlook(ahead).estimate(f.Level)
			o.Fan.Add(m.found.End+ahead, e.Value, *e.Lower, *e.Upper)
		}
	}
	for _, fold := range q.Folds {
		o.Folds = append(o.Folds, m.replay(fold, f.Level))
	}
	return o
}

func (o Outlook) estimate(level float64) *result.Estimate {
	lower, upper := o.Quantile((1-level)/2), o.Quantile((1+level)/2)
	return &result.Estimate{Value: o.Quantile(0.5), Interval: result.Interval{Lower: result.Finite(lower), Upper: result.Finite(upper), Kind: result.Prediction}}
}

// addChances gives the chance of the target on each date. The milestones are read between the
// dates that do not depend on the horizon, and put off to a whole day.
func (m *Model) addChances(t *result.OpenTarget, horizon float64, outlook func(float64) Outlook) {
	for _, ahead := range Dates(m.found, horizon) {
		t.Chance.Add(ahead, outlook(ahead).AtMost(t.Most))
	}
	at, known := slices.BinarySearch(t.Chance.X, horizon)
	insertHorizon := func() {
		t.Chance.X, t.Chance.Y = slices.Insert(t.Chance.X, at, horizon), slices.Insert(t.Chance.Y, at, outlook(horizon).AtMost(t.Most))
	}
	if at == len(t.Chance.X) {
		insertHorizon()
		known = true
	}
	x, y, day := t.Chance.X, t.Chance.Y, Week(m.found)/7
	for _, chance := range []float64{0.5, 0.8, 0.95} {
		if i := slices.IndexFunc(y, func(y float64) bool { return y >= chance }); i > 0 {
			ahead := x[i-1] + (x[i]-x[i-1])*(chance-y[i-1])/(y[i]-y[i-1])
			ahead = min(day*math.Ceil(ahead/day), x[i])
			t.Milestones = append(t.Milestones, result.Milestone{Chance: chance, Testing: ahead, Date: m.found.Clock.Date(m.found.End + ahead)})
		}
	}
	if !known {
		insertHorizon()
	}
}

// addPace says what it would take to reach the target at the horizon, since closing is in the
// team's hands.
func (m *Model) addPace(t *result.OpenTarget, f *result.Forecast) {
	t.Per = Week(m.found)
	needed := func(newBugs float64) float64 { return max(0, float64(m.now-t.Most)+newBugs) / f.Horizon * t.Per }
	t.Needed = &result.Estimate{Value: needed(f.Expected), Interval: result.Interval{Lower: new(needed(f.Lower)), Upper: new(needed(f.Upper)), Kind: result.Prediction}}
	t.Recent = new(history.RateSince(m.closed, max(0, m.closed.End-4*t.Per)) * t.Per)
}

// draw adds the open bugs over the periods of a chart, and the closings in each.
func (m *Model) draw(o *result.Open, p result.Periods) {
	const points = 60
	o.Found = p
	o.Closed = result.Periods{Name: p.Name, Length: p.Length, Edges: p.Edges}
	for i, edge := range p.Edges[1:] {
		o.Closed.Counts = append(o.Closed.Counts, history.Between(m.closed, history.Until(m.closed, p.Edges[i]), history.Until(m.closed, edge)))
	}
	for i := range points {
		t := history.Edge(m.closed, p.Edges[0]+(m.found.End-p.Edges[0])*float64(i)/points)
		if t < m.found.End && !slices.Contains(o.Past.X, t) {
			o.Past.Add(t, float64(m.backlog.OpenAt(t)))
		}
	}
	o.Past.Add(m.found.End, float64(m.now))
}

// replay forecasts from a past cut-off, with the drifting rate alone for the new bugs. Its
// baseline is that the count stays as it was.
func (m *Model) replay(fold result.Fold, level float64) result.Fold {
	found, known := m.asOf(fold.Until)
	outlook := Fit(found, known).After(fold.Horizon, arrivalsOf(drift.Fit(found), fold.Horizon))
	return result.Fold{Until: fold.Until, Horizon: fold.Horizon, Actual: m.backlog.OpenAt(fold.Until + fold.Horizon), Baseline: float64(known.Open()), Forecast: outlook.estimate(level)}
}
