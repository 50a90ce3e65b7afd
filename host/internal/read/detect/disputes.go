package detect

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
)

// A bug counts as closed in silence only if no column says otherwise.

// Dispute is one way in which a column can speak against a closing.
type Dispute struct {
	Holds func(row int32) bool
	// Says completes "counted as closed: 3 bugs".
	Says string
}

// Hearsay is what the columns besides the closing dates and the status say. With no status,
// a hint is believed. Against one, it is a dispute.
type Hearsay struct {
	Hints    []StatusHint
	Disputes []Dispute
	Notes    []string
}

// HearOthers returns nothing where a flag has named the status.
func HearOthers(t column.Table, l Layout, o Overrides, order calendar.Order) (h Hearsay) {
	if len(l.Counts) > 0 || l.Other(Closed, Status) == nil || o.Names(Status) {
		return h
	}
	hints := StatusHints(t, l)
	if l.Other(Status) != nil {
		for _, hint := range hints {
			says := fmt.Sprintf("marked as reopened in %s; to go by that, give --column status=%d", hint.Column, hint.Number)
			h.Disputes = append(h.Disputes, Dispute{Holds: hint.SaysOpen, Says: says})
		}
		return h
	}
	h.Hints = hints
	h.Disputes = laterStages(l, order)
	for _, hint := range hints {
		h.Notes = append(h.Notes, fmt.Sprintf("bugs that %s calls open count as open, whatever their closing date", hint.Column))
	}
	return h
}

// laterStages finds a column of closing dates that come after another's, as "Closed" does
// after "Fixed". "Completed" and "Canceled" are no such stages, since no row has both.
func laterStages(l Layout, order calendar.Order) (disputes []Dispute) {
	closings := slices.DeleteFunc(slices.Clone(l.Others), func(u Use) bool { return u.Role != Closed || u.Kind != column.Dates })
	if len(closings) < 2 {
		return nil
	}
	dates := make([][]time.Time, len(closings))
	for i, c := range closings {
		moments, _ := c.Moments(order, calendar.DayFirst) // with a fallback there is no error
		dates[i] = moments.At
	}
	for i, c := range closings {
		follows := func(other []time.Time) bool {
			lead, shared := leadOf(dates[i], other)
			return lead > 0 || lead == 0 && shared && strings.Contains(c.Key, "clos")
		}
		if slices.ContainsFunc(slices.Concat(dates[:i], dates[i+1:]), follows) {
			disputes = append(disputes, Dispute{
				Holds: func(row int32) bool { return dates[i][row].IsZero() },
				Says:  fmt.Sprintf("with no date in %s; to go by that, give --column closed=%d", c, c.Number),
			})
		}
	}
	return disputes
}

// leadOf returns in how many more rows a date is after the other than before it, and whether any row has both.
func leadOf(dates, others []time.Time) (lead int, shared bool) {
	for row, date := range dates {
		if !date.IsZero() && !others[row].IsZero() {
			lead += date.Compare(others[row])
			shared = true
		}
	}
	return lead, shared
}
