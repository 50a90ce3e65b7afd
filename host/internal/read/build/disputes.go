package build

import (
	"fmt"
	"slices"
	"strings"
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

// hearOthers looks for what the columns besides the closing dates and the status say, unless
// a flag has named the status. With no status, a witness is believed. Against one, it is reported.
func (b *builder) hearOthers() (notes []string) {
	if len(b.Counts) > 0 || b.Other(detect.Closed, detect.Status) == nil || b.isMapped(detect.Status) {
		return nil
	}
	witnesses := detect.Witnesses(b.Table, b.Layout)
	if b.Other(detect.Status) != nil {
		for _, w := range witnesses {
			says := fmt.Sprintf("marked as reopened in %s; to go by that, give --column status=%d", w.Column, w.Number)
			b.disputes = append(b.disputes, dispute{w.SaysOpen, says})
		}
		return nil
	}
	b.witnesses, b.disputes = witnesses, b.laterStages()
	for _, w := range witnesses {
		notes = append(notes, fmt.Sprintf("bugs that %s calls open count as open, whatever their closing date", w.Column))
	}
	return notes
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
		follows := func(other []time.Time) bool {
			lead, shared := leadOf(dates[i], other)
			return lead > 0 || lead == 0 && shared && strings.Contains(c.Key, "clos")
		}
		if slices.ContainsFunc(slices.Concat(dates[:i], dates[i+1:]), follows) {
			all = append(all, dispute{
				holds: func(row int32) bool { return dates[i][row].IsZero() },
				says:  fmt.Sprintf("with no date in %s; to go by that, give --column closed=%d", c, c.Number),
			})
		}
	}
	return all
}

// leadOf returns in how many more rows a date is after the other than before it, and whether any row has both.
func leadOf(dates, others []time.Time) (lead int, shared bool) {
	for row, date := range dates {
		if !date.IsZero() && !others[row].IsZero() {
			lead, shared = lead+date.Compare(others[row]), true
		}
	}
	return lead, shared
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
