// Package backlog forecasts how many bugs will be open. They close by age, where each takes its
// own time, or by pace, where the team is the bottleneck. Both are forecast, and the last eight
// weeks weigh them. docs/forecast.md has the method.
package backlog

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/stats/drift"
)

// Model is what a backlog's past says about closing.
type Model struct {
	found   history.History
	backlog *history.Backlog
	now     int
	// closed is the history of the closings, and pace its drifting rate.
	closed history.History
	pace   *drift.Posterior
	// ages is nil for a table of periods, which has none.
	ages       *ages
	paceWeight float64
}

// Fit needs the history of the bugs that were found, and their closing dates.
func Fit(found history.History, b *history.Backlog) *Model {
	m := learn(found, b)
	if m.ages != nil {
		m.paceWeight = m.weigh()
	}
	return m
}

func learn(found history.History, b *history.Backlog) *Model {
	m := &Model{found: found, backlog: b, now: b.Open(), closed: closings(found, b), paceWeight: 1}
	m.pace = drift.Fit(m.closed)
	if len(b.Periods) == 0 {
		m.ages = learnAges(b.Bugs, today(found.End))
	}
	return m
}

// today is the day in which a history ends. A midnight is the end of the day before.
func today(end float64) int { return int(math.Ceil(end-1e-9)) - 1 }

// closings returns those within a history's span, as a history of their own.
func closings(found history.History, b *history.Backlog) history.History {
	h := history.History{Kind: history.Times, Clock: found.Clock}
	for _, bug := range b.Bugs {
		if bug.Closed >= 0 && bug.Closed <= found.End {
			h.Times = append(h.Times, bug.Closed)
		}
	}
	slices.Sort(h.Times)
	for _, p := range b.Periods {
		if p.End > 0 {
			h.Kind, h.Times, h.Counts, h.End = history.Counts, append(h.Times, p.End), append(h.Counts, p.Fixed), p.End
		}
	}
	return history.Extend(h, found.End)
}

// After returns the outlook for some time ahead, given the new bugs until then.
func (m *Model) After(ahead float64, arrivals Arrivals) Outlook {
	o := Outlook{paceWeight: m.paceWeight, byPace: newPile(m.now, negativeBinomial(arrivals), negativeBinomial(arrivalsOf(m.pace, ahead)))}
	if m.ages != nil {
		o.byAge = m.ages.pile(int(min(max(1, math.Round(ahead)), 1e6)), arrivals)
	}
	return o
}

func arrivalsOf(rate *drift.Posterior, ahead float64) Arrivals {
	count := rate.Count(ahead).Poisson()
	return Arrivals{count.Median(), count.Size()}
}

// asOf returns what was known at an earlier time.
func (m *Model) asOf(t float64) (history.History, *history.Backlog) {
	found := history.Until(m.found, t)
	return found, m.backlog.Until(found.End)
}

// weigh forecasts the end of each of the last eight weeks from its start, in both ways.
func (m *Model) weigh() float64 {
	const weeks, leastBugs, leastDays, floor = 8, 10, 14, 1e-4
	odds := 1.0 / 3
	for week := range weeks {
		end := m.found.End - 7*float64(week)
		if end-7 < leastDays {
			break
		}
		found, known := m.asOf(end - 7)
		if len(known.Bugs) < leastBugs || found.End <= 0 {
			break
		}
		ahead, actual := end-found.End, m.backlog.OpenAt(end)
		o := learn(found, known).After(ahead, arrivalsOf(drift.Fit(found), ahead))
		odds *= (o.byPace.exactly(actual) + floor) / (o.byAge.exactly(actual) + floor)
	}
	return odds / (1 + odds)
}
