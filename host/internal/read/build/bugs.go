package build

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// parseDates reads the dates of a list of bugs, once for all its histories.
func (b *Builder) parseDates() (err error) {
	b.created, err = b.Clock.Moments(b.Order(), calendar.Unknown)
	if err != nil {
		return err
	}
	for _, u := range b.Others {
		if u.Role == detect.Closed {
			// One export writes all its dates alike, so there is always an order to fall back on.
			b.closed = append(b.closed, u.MomentsLike(b.created, b.Order()))
		}
	}
	return nil
}

// bugReader reads one bug a row, in any order. All its histories share one start, the day of the
// release's first bug, and one end, the newest row of the whole export: a filter hides
// rows, but does not end the observation.
func (b *Builder) bugReader(release []int32) reader {
	span := Data{Layout: "one failure a row, dated by " + b.Clock.String()}
	span.Kind = history.Times
	span.Clock = calendar.Clock{Unit: "days", Origin: earliest(b.created, release), Zone: b.created.Zone.Offset}
	if len(release) == 0 || b.isCutBefore(span.Clock) {
		span.Clock.Origin = earliest(b.created, b.Records)
	}
	if span.Clock.Dated() {
		b.observe(&span)
	}
	closing := b.closingDates(span.Clock)
	return func(chosen Chosen) (Data, error) {
		if len(chosen.Rows) == 0 && !span.Clock.Dated() {
			return b.noBugs()
		}
		if err := b.created.Check(chosen.Rows); err != nil {
			return Data{}, err
		}
		d := span
		d.Times = make([]float64, len(chosen.Rows))
		for i, row := range chosen.Rows {
			d.Times[i] = timeOf(b.created, row, span.Clock)
		}
		d.NonBugs = chosen.nonBugsAt(d.Times)
		b.addBacklog(&d, chosen.Rows, closing)
		for _, row := range chosen.Voids {
			if created := timeOf(b.created, row, span.Clock); d.Backlog != nil && !math.IsNaN(created) {
				d.Voids = append(d.Voids, b.bugOf(row, created, closing))
			}
		}
		slices.Sort(d.Times)
		return d, nil
	}
}

// isCutBefore reports whether --until is a date before a clock starts. The release then had no bug yet.
func (b *Builder) isCutBefore(clock calendar.Clock) bool {
	until, err := clock.Moment(b.Options.Until, b.Context())
	return err == nil && until <= 0
}

// earliest returns the start of the first day among some rows, or the zero time.
func earliest(m *column.Moments, rows []int32) (first time.Time) {
	for _, row := range rows {
		if at := m.At[row]; !at.IsZero() && (first.IsZero() || at.Before(first)) {
			first = at
		}
	}
	return first.Truncate(calendar.Day)
}

// timeOf places a date that has no time of day at noon. A cell that is no date is NaN.
func timeOf(m *column.Moments, row int32, clock calendar.Clock) float64 {
	switch {
	case m.At[row].IsZero():
		return math.NaN()
	case m.WholeDays:
		return clock.Days(m.At[row]) + 0.5
	}
	return clock.Days(m.At[row])
}

// observe sets the end of the observation, and says what is assumed about it and its start.
func (b *Builder) observe(d *Data) {
	created := b.created
	all := make([]float64, 0, len(created.At))
	for row := range created.At {
		if t := timeOf(created, int32(row), d.Clock); !math.IsNaN(t) {
			all = append(all, t)
		}
	}
	slices.Sort(all)
	d.End = all[len(all)-1]
	if created.WholeDays {
		d.End += 0.5
		d.Notef("the dates have no time of day, so each failure is placed at noon; --bin day reads them as counts")
	}
	downloaded := d.Clock.Days(b.ObservedUntil.Add(d.Clock.Zone))
	if b.ObservedUntil.IsZero() && b.Options.End == "" && b.Options.Until == "" {
		d.Notef("observation is taken to end with the newest row; if later, give --end DATE")
	}
	if !b.ObservedUntil.IsZero() && b.Options.End == "" {
		d.End = max(d.End, downloaded)
	}
	if b.ObservedUntil.IsZero() || downloaded < all[len(all)-1]-1 {
		d.doubtEnd(all, b.Now)
	} else {
		d.doubtEnd(nil, b.Now)
	}
	d.Activity = activityOf(all)
	if !b.ObservedUntil.IsZero() {
		d.Activity.Last = max(d.Activity.Last, downloaded)
	}
	if closing := b.closingDates(d.Clock); closing != nil {
		for _, row := range b.Records {
			if closed := closing(row, timeOf(created, row, d.Clock)); !math.IsInf(closed, 1) {
				d.Activity.Last = max(d.Activity.Last, closed)
			}
		}
	}
	if lost := -math.Floor(all[0]); lost >= 7 && lost > (d.End+lost)/10 && b.Options.Start == "" {
		d.Notef("the history starts %.0f days after the export does, with its first chosen row; if those quiet days were tested too, give --start %s",
			lost, d.Clock.Origin.AddDate(0, 0, -int(lost)).Format(time.DateOnly))
	}
}

// noBugs is the history of an empty export. Only the flags can say how long it is.
func (b *Builder) noBugs() (Data, error) {
	d := Data{Layout: "an export with no bug", History: history.History{Kind: history.Times, Clock: calendar.Clock{Unit: "days"}}, Backlog: &history.Backlog{}}
	start, _, noStart := b.Context().Date(b.Options.Start, 0)
	if noStart == nil {
		d.Clock.Origin = start
	} else if d.Clock.IsDate(b.Options.End) {
		return d, errors.New("the export has no bug to date its start by; give --start DATE too, or --end as a number of days")
	}
	return d, nil
}
