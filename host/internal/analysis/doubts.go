package analysis

import (
	"slices"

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

// doubtWarnings words the doubts about an export that the team has not accepted.
func (c *call) doubtWarnings(doubts []result.Doubt) (warnings []string) {
	for _, doubt := range doubts {
		if doubt.IsOfTheExport() && !slices.Contains(c.Config.Accept, string(doubt.Name)) {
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
	doubt := []result.Doubt{{Name: config.BulkImport, Count: mass.Failures, Detail: dated.Clock.DayOf(mass.Time), MoreFailures: true}}
	if t.Calendar != nil { // what is left has no use to be judged by
		return doubt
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
	return doubt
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
