package detect

import (
	"errors"
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// named returns the layout that the headings and the flags make, if they make one.
func (d *detector) named() (l Layout, ok bool, err error) {
	if l, ok, err = d.fleet(); ok || err != nil {
		return l, ok, err
	}
	d.takeLoneColumn()
	counts, date := d.first(Count, Cumulative), d.first(created, Date)
	if counts.Column != nil && !d.mapsMeasure() && d.hasTitles() && (date.Column != nil || !d.has(Period, Label, Time, span, Duration, Gap)) {
		l = d.bugs(date)
		l.notef("each row is taken as one bug, whatever %s says of it", counts)
		return l, date.Column != nil, nil
	}
	switch isTimed := d.has(Time, Gap, Runs); {
	case counts.Column == nil && date.Column != nil && (!isTimed || date.Role == created):
		return d.bugs(date), true, nil
	case d.hasRsratHeadings(counts):
		l = d.rsrat()
	case counts.Column != nil && !d.numbersTheFailures(counts):
		l = d.counts(counts)
	case isTimed || d.has(wait) || d.has(span) && d.runsOn(d.first(span).Column):
		l = d.failures(counts)
	default:
		return l, false, nil
	}
	switch {
	case date.Column == nil || l.Clock.Role == Date:
	case l.Clock.Role == Duration && l.Form == Counts:
		l.notef("%s is not used; to measure time by it, give --column date=%d, and to answer in both, %s", date, date.Number, plain.Command([]string{"--per", l.Clock.Name}))
	default:
		l.notef("%s is not used; to measure time by it, give --column date=%d", date, date.Number)
	}
	return l, true, nil
}

// hasRsratHeadings knows "time, fault" and "time, indicator", unless a flag says otherwise.
func (d *detector) hasRsratHeadings(counts Use) bool {
	if d.mapsMeasure() || !d.has(Time) {
		return false
	}
	return d.has(Indicator) || counts.Column != nil && counts.Key == "fault" && d.first(Time).Key == "time"
}

// takeLoneColumn gives the one column that could hold data the role of --as or, if it
// has no heading that says more, leaves that to its values.
func (d *detector) takeLoneColumn() {
	candidates := d.all(Time, Gap, Count, Cumulative, Duration, Runs, span, Period, Indicator, wait, Date, created)
	if d.mapsMeasure() || len(candidates) > 1 || len(candidates) == 1 && d.As == "" && !d.has(Duration, Period) {
		return
	}
	if len(candidates) == 0 {
		for _, c := range d.possible() {
			if !c.IsSerial(d.rows) || len(d.All) == 1 || c.Name == "" {
				candidates = append(candidates, Use{Column: c})
			}
		}
	}
	if len(candidates) != 1 || isLater(candidates[0].Column) {
		return
	}
	lone := candidates[0]
	// Beside other columns, whole numbers could be a running total, and dates any of a bug's.
	isPlain := len(d.All) == 1 || lone.Kind == column.Dates && lone.Name == "" || lone.Kind != column.Dates && !lone.IsWhole(d.rows)
	role := map[string]Role{"times": Time, "gaps": Gap, "counts": Count, "runs": Runs, "": span}[d.As]
	if lone.Role == Cumulative && role == Count || d.As == "" && !isPlain {
		return
	}
	d.uses = slices.DeleteFunc(d.uses, func(u Use) bool { return u.Number == lone.Number })
	d.assign(lone.Column, role)
	if d.As != "" {
		d.mapped = append(d.mapped, lone.Number)
	}
}

// runsOn reports whether a column could hold failure times.
func (d *detector) runsOn(c *column.Column) bool {
	values := c.Values(d.series)
	last := len(values) - 1
	return last < 0 || slices.IsSorted(values) && values[0] >= 0 && (last == 0 || values[0] < values[last])
}

// datesWithTime adds a column of times of day to the dates, if there is one.
func (d *detector) datesWithTime(date Use) (clock Use, others []Use) {
	clock, others = Use{Date, date.Column}, d.all(TimeOfDay)
	if date.Column != nil && len(others) > 0 {
		clock.Column = date.WithTimeOfDay(others[0].Column)
	}
	return clock, others
}

func (d *detector) bugs(date Use) Layout {
	l := Layout{Form: Bugs}
	l.Clock, l.Others = d.datesWithTime(date)
	return l
}

// failures may have counts that only number them.
func (d *detector) failures(numbering Use) Layout {
	l := Layout{Form: Failures, Clock: d.first(Time, Gap, Runs, wait, span), Others: d.all(Index)}
	if numbering.Column != nil {
		l.Others = append(l.Others, Use{Index, numbering.Column})
		l.notef("%s runs 1, 2, 3… and is taken to number the failures", numbering)
	}
	switch l.Clock.Role {
	case span:
		l.notef("the values rise, so they are read as failure times; if they are gaps or counts, say so with --as")
		l.Clock.Role = Time
	case wait:
		l.Against = []string{fmt.Sprintf("%s may be the time from the start, or from the failure before", l.Clock)}
		l.Clock.Role = Time
	case Time, Gap:
		l.Others = append(l.Others, d.besides(l, Time, Gap)...)
	}
	return l
}

// numbersTheFailures spots a column such as "failures" that runs 1, 2, 3… beside the
// failures' times.
func (d *detector) numbersTheFailures(counts Use) bool {
	if d.mapsMeasure() || counts.FirstNumber(d.rows) != 1 || !counts.IsSerial(d.rows) && (len(d.rows) > 2 || !d.has(Gap) || !counts.AlwaysRises(d.rows)) {
		return false
	}
	clock := d.first(Time, span)
	isUneven := clock.Column != nil && clock.NeverFalls(d.rows) && !column.EvenlySpaced(clock.Values(d.rows))
	return d.has(Gap) || isUneven && !Is(counts.Key, plainCount) && len(d.rows) > 3
}

func (d *detector) counts(main Use) Layout {
	l := Layout{Form: Counts, Counts: []Use{main}, Clock: d.first(Time, Duration, Gap, span, created, Date, Period, Interval, Label)}
	if d.isMapped(main) && len(d.mapped) > len(d.Mapped) {
		l.Counts = d.all(main.Role)
	}
	if spare := d.spareDates(); spare != nil && (l.Clock.Column == nil || l.Clock.Role == Label || l.Clock.Role == Interval) {
		l.Clock = Use{Date, spare}
	}
	switch l.Clock.Role {
	case created, Date:
		l.Clock, l.Others = d.datesWithTime(l.Clock)
		if dates := d.all(Date); len(dates) == 2 && isEnd(dates[0]) != isEnd(dates[1]) {
			end := slices.IndexFunc(dates, isEnd)
			l.Clock, l.Others = dates[end], []Use{{Start, dates[1-end].Column}}
		}
	case Gap:
		l.Clock.Role = Duration
	case span:
		l.Clock.Role = Duration
		if l.Clock.AlwaysRises(d.series) {
			l.Clock.Role = Time
			l.notef("%s rises, so it is read as the intervals' ends; if it holds their lengths, give --column duration=%d", l.Clock, l.Clock.Number)
		}
	case Label:
		l.notef("%s has neither numbers nor dates, so the rows are taken as equal periods, the oldest first", l.Clock)
	}
	l.Others = append(l.Others, d.besides(l, Count, Cumulative, Interval)...)
	if l.Clock.Role != Date {
		l.Others = append(l.Others, d.besides(l, Time, Duration)...)
	}
	if starts := Headed(d.Table, Start); len(starts) > 0 && starts[0].Kind == column.Numbers && l.Clock.Role == Time {
		l.Others = append(l.Others, Use{Start, starts[0]})
	}
	return l
}

func isEnd(u Use) bool {
	all, _ := column.Words(u.Name)
	return phrase(all).says("end", "ending", "enddate", "weekending")
}

// besides returns the columns of some roles that a layout does not use yet.
func (d *detector) besides(l Layout, roles ...Role) []Use {
	return slices.DeleteFunc(d.all(roles...), func(u Use) bool { return l.RoleOf(u.Column) != "" })
}

// spareDates returns the one column of dates under an unknown heading, or nil.
func (d *detector) spareDates() *column.Column {
	found := slices.DeleteFunc(d.spare(), func(c *column.Column) bool { return c.Kind != column.Dates })
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// rsrat is Rsrat's table, in which time is an interval's length unless it always rises.
func (d *detector) rsrat() Layout {
	l := Layout{Form: Rsrat, Clock: Use{Duration, d.first(Time).Column}, Others: d.all(Indicator)}
	if counts := d.all(Count, Cumulative); len(counts) > 0 {
		l.Counts, l.Others = counts[:1], append(l.Others, counts[1:]...)
	}
	if l.Clock.AlwaysRises(d.series) {
		l.Clock.Role = Time
		l.notef("%s rises strictly, so it is read as cumulative time, not as the intervals' lengths", l.Clock)
	}
	return l
}

// fleet is a table of systems, ages and events. A filter on the events, or --as, says
// that it is meant otherwise.
func (d *detector) fleet() (l Layout, ok bool, err error) {
	find := func(mapped, headed Role) *column.Column {
		if u := d.first(mapped); u.Column != nil && d.isMapped(u) {
			return u.Column
		}
		i := slices.IndexFunc(d.All, func(c *column.Column) bool { return c.Cells != nil && Is(c.Key, headed) })
		if i < 0 {
			return nil
		}
		return d.All[i]
	}
	system, ages, event := find(System, System), find(Time, age), find(Event, Event)
	isAsked := d.has(System, Event, Start)
	switch {
	case isAsked && (system == nil || ages == nil):
		return l, false, errors.New("a fleet needs a system and a time; name them with --column system=HEADING --column time=HEADING")
	case isAsked:
	case system == nil || ages == nil || event == nil || ages.Kind != column.Numbers || event.Kind != column.Numbers:
		return l, false, nil
	case d.As != "" || among(d.Selectors, event.Name) || d.maps(func(r Role) bool { return r != Time }):
		return l, false, nil
	}
	others := []Use{{System, system}, {Event, event}, {Start, find(Start, Start)}}
	return Layout{Form: Fleet, Clock: Use{Time, ages}, Others: slices.DeleteFunc(others, func(u Use) bool { return u.Column == nil })}, true, nil
}

// addClosings adds the columns that say which bugs are closed, and when. They are dates
// beside dates, days beside times in days, and numbers beside counts.
func (d *detector) addClosings(l *Layout) {
	wanted := column.Numbers
	if l.Form == Bugs {
		wanted = column.Dates
	}
	closings := d.all(Closed)
	for _, role := range []Role{Closed, ClosedSoFar} {
		for _, c := range Headed(d.Table, role) {
			fits := c.Kind == wanted || c.Kind == column.Empty && len(l.Counts) == 0 || l.Form == Bugs && slices.ContainsFunc(c.Cells, column.IsDate)
			if fits && !d.has(Closed) && l.RoleOf(c) == "" && !among(d.Covariates, c.Name) {
				closings = append(closings, Use{role, c})
			}
		}
	}
	if l.Form == Bugs || l.Form == Counts || l.Form == Failures && l.Clock.Unit == "days" {
		l.Others = slices.Concat(l.Others, closings, d.statuses(*l))
	} else if l.Form == Failures {
		l.Others = append(l.Others, d.all(Status)...)
	}
	for _, c := range d.All {
		holdsDates := c.Kind == column.Dates || c.Cells == nil && column.IsDate(c.First)
		if l.Form == Bugs && len(closings) == 0 && holdsDates && l.RoleOf(c) == "" && MayClose(c) {
			l.notef("%s is not used; if it says when bugs were closed, give --column closed=%d", c, c.Number)
		}
	}
}
