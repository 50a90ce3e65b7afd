package analysis

import (
	"cmp"
	"slices"
	"sort"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/view"
	"github.com/srgm/srgm/host/internal/stats/decision"
	"github.com/srgm/srgm/host/internal/stats/forecast"
	"github.com/srgm/srgm/host/internal/stats/trend"
)

// The reader finds most doubts. This file has those that depend on the criteria.

// doubtWarnings words the doubts about an export that the team has not accepted. A value that
// occurs nowhere is told in any case, since the one that was accepted may have been another.
func (c *call) doubtWarnings(doubts []result.Doubt) (warnings []string) {
	for _, doubt := range doubts {
		isSettled := slices.Contains(c.Config.Accept, string(doubt.Name)) && doubt.Name != config.UnknownValue
		if doubt.IsOfTheExport() && !isSettled {
			warnings = append(warnings, view.Doubt(doubt))
		}
	}
	return warnings
}

// bulkImport judges a criterion that is met once more, without any mass of rows that were created
// at once. The drifting rate stands in for the forecast: the figure is moved by as much as that changes.
func (t *task) bulkImport(c criterion.Scaled, figures criterion.Figures) []result.Doubt {
	if c.Metric.Needs != criterion.Trend && figures.Forecast == nil {
		return nil
	}
	dated := t.ByCalendar()
	mass, found := trend.FindMass(dated)
	if !found {
		return nil
	}
	if t.Calendar != nil {
		mass.Without = withFewer(t.History, t.Clock.Usage.Amount(mass.Time), mass.Failures-1)
	}
	with, without := forecast.DriftAlone(t.History, t.Config.Level), forecast.DriftAlone(mass.Without, t.Config.Level)
	figures.Trend = without.Trend()
	if own := figures.Forecast; own != nil {
		before, after := with.Now(c), without.Now(c)
		if own.Upper == nil || before == nil || after == nil || before.Upper == nil || after.Upper == nil {
			return nil
		}
		upper := max(*own.Upper, *own.Upper+*after.Upper-*before.Upper)
		figures.Forecast = &result.Estimate{Value: own.Value, Interval: result.Interval{Upper: &upper}}
	}
	if decision.Judge(c, figures).Outcome == result.Ready {
		return nil
	}
	return []result.Doubt{{Name: config.BulkImport, Count: mass.Failures, Detail: dated.Clock.DayOf(mass.Time), MoreFailures: true}}
}

// withFewer takes some failures out of counts, from the interval that holds a time on.
func withFewer(h history.History, from float64, failures int) history.History {
	h.Counts = slices.Clone(h.Counts)
	for i := sort.SearchFloat64s(h.Times, from); i < len(h.Counts); i++ {
		taken := min(failures, h.Counts[i])
		h.Counts[i] -= taken
		failures -= taken
	}
	return h
}

// slowerPace doubts a limit on the failures of some days to come, if those days now hold far less use.
func (t *task) slowerPace(c criterion.Scaled) []result.Doubt {
	span := cmp.Or(c.Criterion.Span, t.Config.Horizon)
	if c.Metric.Needs != criterion.ForecastCount || !t.Clock.RestsOnPace(span) {
		return nil
	}
	fall := t.Clock.Usage.Fall(t.ByCalendar().End, true)
	if fall == 0 {
		return nil
	}
	return []result.Doubt{{Name: config.LessUsage, Column: t.Clock.Unit, Count: fall, MoreFailures: true}}
}

func limitsOpenBugs(criteria []criterion.Criterion) bool {
	return slices.ContainsFunc(criteria, func(c criterion.Criterion) bool { return c.Holds() && c.Metric.Needs == criterion.OpenCount })
}

// countedLogs are those of the parts that have a limit on their open bugs.
func (r *release) countedLogs() (logs []logbook.Log) {
	for _, p := range r.parts {
		if limitsOpenBugs(p.criteria) {
			logs = append(logs, p.log)
		}
	}
	return logs
}

func bugsOf(m input.Member) []history.Bug {
	if m.Backlog == nil {
		return nil
	}
	return m.Backlog.Bugs
}

// uncoveredGroup returns the doubt of a group's gate about the open bugs that are in no group.
func (r *run) uncoveredGroup(m input.Member, members []input.Member) []result.Doubt {
	if len(r.Config.Gate.Groups) == 0 || limitsOpenBugs(criterion.Of(r.Config, logbook.NoValue)) {
		return nil
	}
	isBlank := func(other input.Member) bool {
		return other.Group == logbook.NoValue && other.Source == m.Source && other.Sheet == m.Sheet && other.Err == nil
	}
	i := slices.IndexFunc(members, isBlank)
	if i < 0 || m.Err != nil {
		return nil
	}
	return m.Release.Uncovered(m.Log, bugsOf(members[i]), nil)
}
