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

// closingTime gives the closing time of a row that was created at some time, or +Inf if it has none.
type closingTime func(row int32, created float64) float64

// maxAge, in days, tells a placeholder such as 1970-01-01 from a date that is only wrong.
const maxAge = 20 * 365

// closingDates reads the columns of closing dates, and is nil if there are none. A cell that is
// no date closes nothing, nor does a date in the future, which is a plan or a placeholder.
func (b *Builder) closingDates(clock calendar.Clock) closingTime {
	if len(b.closed) == 0 {
		return nil
	}
	return func(row int32, created float64) float64 {
		earliest := math.Inf(1)
		for _, dates := range b.closed {
			t := timeOf(dates, row, clock)
			switch {
			case !(t > created-maxAge) || clock.IsFuture(t, b.Now):
			case dates.Column == b.Workflow.LastClosing:
				return t
			default:
				earliest = min(earliest, t)
			}
		}
		return earliest
	}
}

// bugOf says whether a row is closed, and when. An open status wins over a date. Under a status
// that is not known the date decides, and a bug that it closes is unsure.
// So is one that only an impossible date closes.
func (b *Builder) bugOf(row int32, created float64, closing closingTime) history.Bug {
	bug := history.Bug{Created: created, Closed: math.Inf(1), Record: row}
	standing := b.Workflow.Of(row)
	if closing != nil && standing != detect.StatusOpen {
		bug.Closed = closing(row, created)
	}
	isBackwards := math.Floor(bug.Closed) < math.Floor(created)
	if isBackwards || standing == detect.StatusClosed && bug.IsOpen() {
		bug.Closed = math.NaN()
	} else {
		bug.Closed = max(bug.Closed, created)
	}
	isDisputed := slices.ContainsFunc(b.hearsay.Disputes, func(d detect.Dispute) bool { return d.Holds(row) })
	restsOnBadDate := isBackwards && standing == detect.StatusNone
	lacksEvidence := standing == detect.StatusUnknown || isDisputed || restsOnBadDate
	bug.IsUnsure = !bug.IsOpen() && lacksEvidence
	return bug
}

// Standings returns the function that says whether a row is open, with no history to hand.
func (b *Builder) Standings() func(row int32) history.Bug {
	if b.created == nil {
		return func(row int32) history.Bug {
			if b.Workflow.Of(row) == detect.StatusOpen {
				return history.Bug{Closed: math.Inf(1)}
			}
			return history.Bug{Closed: math.NaN()}
		}
	}
	clock := calendar.Clock{Unit: "days", Origin: earliest(b.created, b.Records), Zone: b.created.Zone.Offset}
	closing, isKnown := b.closingDates(clock), b.KnowsOpenBugs()
	return func(row int32) history.Bug {
		if !isKnown {
			return history.Bug{Closed: math.NaN()}
		}
		return b.bugOf(row, timeOf(b.created, row, clock), closing)
	}
}

// KnowsOpenBugs reports whether a list of bugs has closing dates, or a status that can be read.
func (b *Builder) KnowsOpenBugs() bool {
	isKnown := func(s detect.Standing) bool { return s > detect.StatusUnknown }
	return len(b.closed) > 0 || b.Workflow.Status != nil && (b.Overrides.Names(detect.Status) || slices.ContainsFunc(b.Workflow.Standings, isKnown))
}

// addBacklog says which of the bugs, whose times are still in the order of the rows, are closed.
func (b *Builder) addBacklog(d *Data, rows []int32, closing closingTime) {
	if closing == nil && !b.KnowsOpenBugs() {
		return
	}
	d.Backlog = &history.Backlog{CountOnly: closing == nil, Bugs: make([]history.Bug, len(d.Times))}
	for i, created := range d.Times {
		d.Backlog.Bugs[i] = b.bugOf(rows[i], created, closing)
	}
	d.Warnings = slices.Concat(d.Warnings, b.disputed(d.Backlog))
}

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
