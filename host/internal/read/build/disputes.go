package build

import (
	"fmt"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// A bug counts as closed in silence only if no column says otherwise.

// dispute is one way in which a column can speak against a closing.
type dispute struct {
	holds func(row int32) bool
	// says completes "counted as closed: 3 bugs".
	says string
}

// disputes returns those that the table allows, unless a flag has settled them.
func (b *builder) disputes() (all []dispute) {
	if !b.isMapped(detect.Status) {
		all = b.otherStatuses()
	}
	if b.Other(detect.Status) == nil {
		all = append(all, b.laterStages()...)
	}
	return all
}

func (b *builder) otherStatuses() (all []dispute) {
	standings := detect.Standings{}
	for _, c := range detect.LikeStatuses(b.Table) {
		if b.RoleOf(c) == "" {
			all = append(all, dispute{
				holds: func(row int32) bool { return standings.Of(c.Cells[row]) == detect.StatusOpen },
				says:  fmt.Sprintf("marked as open in %s; to go by that, give --column status=%d", c, c.Number),
			})
		}
	}
	return all
}

// laterStages finds a column of closing dates that come after another's, as "Closed" does
// after "Fixed". "Completed" and "Canceled" are no such stages, since no row has both.
func (b *builder) laterStages() (all []dispute) {
	closings := slices.DeleteFunc(slices.Clone(b.Others), func(u detect.Use) bool { return u.Role != detect.Closed || u.Kind != column.Dates })
	if len(closings) < 2 {
		return nil
	}
	dates := make([][]time.Time, len(closings))
	for i, c := range closings {
		moments, _ := c.Moments(calendar.Order(b.options.DateOrder), calendar.DayFirst) // with a fallback there is no error
		dates[i] = moments.At
	}
	for i, c := range closings {
		if slices.ContainsFunc(dates, func(other []time.Time) bool { return mostlyAfter(dates[i], other) }) {
			all = append(all, dispute{
				holds: func(row int32) bool { return dates[i][row].IsZero() },
				says:  fmt.Sprintf("with no date in %s; to go by that, give --column closed=%d", c, c.Number),
			})
		}
	}
	return all
}

// mostlyAfter compares the rows that have both dates.
func mostlyAfter(dates, others []time.Time) bool {
	votes := 0
	for row, date := range dates {
		if !date.IsZero() && !others[row].IsZero() {
			votes += date.Compare(others[row])
		}
	}
	return votes > 0
}

// disputed returns a warning for each dispute about some rows, whose bugs are in the same order.
func disputed(disputes []dispute, backlog *history.Backlog, rows []int32) (warnings []string) {
	for _, d := range disputes {
		n := 0
		for i, bug := range backlog.Bugs {
			if !bug.IsOpen() && d.holds(rows[i]) {
				n++
			}
		}
		if n > 0 {
			warnings = append(warnings, fmt.Sprintf("counted as closed: %s %s", Plural(n, "bug"), d.says))
		}
	}
	return warnings
}
