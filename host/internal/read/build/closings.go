package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// closingTime gives a row's closing time, or NaN.
type closingTime func(row int32) float64

// closingTimes reads each column of closing dates. A cell that is no date closes nothing, nor does
// a date in the future, which is a plan or a placeholder.
func (b *Builder) closingTimes(clock calendar.Clock) (closings []closingTime) {
	for _, dates := range b.closed {
		timeOf := timesOf(dates, clock)
		closings = append(closings, func(row int32) float64 {
			if t := timeOf(row); !clock.IsFuture(t, b.Now) {
				return t
			}
			return math.NaN()
		})
	}
	return closings
}

// addBacklog says which of the bugs, whose times are still in the order of the rows, are
// closed. An open status wins over a date, and over any other status.
func (b *Builder) addBacklog(d *Data, rows []int32, closings []closingTime) {
	statuses := slices.DeleteFunc(slices.Clone(b.Others), func(u detect.Use) bool { return u.Role != detect.Status })
	if len(closings) == 0 && len(statuses) == 0 {
		return
	}
	backlog := &history.Backlog{CountOnly: len(closings) == 0, Bugs: make([]history.Bug, len(d.Times))}
	standings, known := detect.Standings{}, false
	var unknown []string
	for i, created := range d.Times {
		closed, meaning := math.Inf(1), detect.StatusUnknown
		for _, closing := range closings {
			if t := closing(rows[i]); t < closed && t > created-maxAge {
				closed = t
			}
		}
		for _, status := range statuses {
			meaning = max(meaning, standings.Of(status.Cells[rows[i]]))
		}
		if slices.ContainsFunc(b.hearsay.Hints, func(w detect.StatusHint) bool { return w.SaysOpen(rows[i]) }) {
			meaning = detect.StatusOpen
		}
		if meaning == detect.StatusUnknown && len(statuses) > 0 && statuses[0].Cells[rows[i]] != "" && !math.IsInf(closed, 1) {
			unknown = append(unknown, statuses[0].Cells[rows[i]])
		}
		known = known || meaning != detect.StatusUnknown
		isBackwards := math.Floor(closed) < math.Floor(created)
		switch {
		case meaning == detect.StatusOpen:
			closed = math.Inf(1)
		case isBackwards || meaning == detect.StatusClosed && math.IsInf(closed, 1):
			closed = math.NaN()
		default:
			closed = max(closed, created)
		}
		backlog.Bugs[i] = history.Bug{Created: created, Closed: closed, Record: rows[i]}
	}
	if len(unknown) > 0 {
		warning := "these statuses are not known, and count as closed because they have a closing date: " + plain.Tally(unknown)
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	if known || !backlog.CountOnly {
		d.Backlog = backlog
		d.Warnings = slices.Concat(d.Warnings, b.disputed(backlog))
	}
}

// allAreClosed looks at the whole export, since it is no surprise that every blocker is.
func (b *Builder) allAreClosed(created closingTime, closings []closingTime) bool {
	for rows := range slices.Chunk(b.Records, 1000) {
		var d Data
		for _, row := range rows {
			d.Times = append(d.Times, created(row))
		}
		b.addBacklog(&d, rows, closings)
		if d.Backlog == nil || d.Backlog.Open() > 0 {
			return false
		}
	}
	return len(b.Records) > 0
}

// maxAge, in days, tells a placeholder such as 1970-01-01 from a date that is only wrong.
const maxAge = 20 * 365

// disputed returns a warning for each dispute about some of the closed bugs.
func (b *Builder) disputed(backlog *history.Backlog) (warnings []string) {
	for _, dispute := range b.hearsay.Disputes {
		n := 0
		for _, bug := range backlog.Bugs {
			if !bug.IsOpen() && dispute.Holds(bug.Record) {
				n++
			}
		}
		if n > 0 {
			warnings = append(warnings, fmt.Sprintf("counted as closed: %s %s", plain.Plural(n, "bug"), dispute.Says))
		}
	}
	return warnings
}
