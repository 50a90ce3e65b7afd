package build

import (
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// closingTime gives a row's closing time, or NaN.
type closingTime func(row int32) float64

// closingDates reads each column of closing dates. A cell that is no date closes nothing, nor does
// a date in the future, which is a plan or a placeholder.
func (b *builder) closingDates(created *column.Moments, clock calendar.Clock) (closings []closingTime) {
	for _, u := range b.Others {
		if u.Role != detect.Closed {
			continue
		}
		// One export writes all its dates alike, so there is always an order to fall back on.
		m, _ := u.Moments(calendar.Order(b.options.DateOrder), created.Order)
		timeOf, latest := timesOf(m, clock), present(clock)
		closings = append(closings, func(row int32) float64 {
			if t := timeOf(row); t <= latest {
				return t
			}
			return math.NaN()
		})
	}
	return closings
}

// addBacklog says which of the bugs, whose times are still in the order of the rows, are
// closed. An open status wins over a date, and over any other status.
func (b *builder) addBacklog(d *Data, rows []int32, closings []closingTime) {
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
		if slices.ContainsFunc(b.witnesses, func(w detect.Witness) bool { return w.SaysOpen(rows[i]) }) {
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
		backlog.Bugs[i] = history.Bug{Created: created, Closed: closed}
	}
	if len(unknown) > 0 {
		warning := "these statuses are not known, and count as closed because they have a closing date: " + Tally(unknown)
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	if known || !backlog.CountOnly {
		d.Backlog = backlog
		d.Warnings = slices.Concat(d.Warnings, disputed(b.disputes, backlog, rows))
	}
}

// allAreClosed looks at the whole export, since it is no surprise that every blocker is.
func (b *builder) allAreClosed(created closingTime, closings []closingTime) bool {
	for rows := range slices.Chunk(b.selection.Rows, 1000) {
		var d Data
		for _, row := range rows {
			d.Times = append(d.Times, created(row))
		}
		b.addBacklog(&d, rows, closings)
		if d.Backlog == nil || d.Backlog.Open() > 0 {
			return false
		}
	}
	return len(b.selection.Rows) > 0
}

// maxAge, in days, tells a placeholder such as 1970-01-01 from a date that is only wrong.
const maxAge = 20 * 365
