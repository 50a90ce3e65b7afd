package detect

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
)

// weigh adds what speaks for and against a layout.
func (d *detector) weigh(l *Layout) {
	if l.Form == Fleet {
		return
	}
	for _, u := range slices.Concat([]Use{l.Clock}, l.Counts) {
		if u.Column != nil && d.roleOf(u.Column) != "" && (u.Role == Period || !d.isSerial(u.Column)) {
			l.For = append(l.For, "the heading of "+u.String())
		}
	}
	rules := []func(Layout) string{d.serialAsData}
	if l.Named && !d.mapsMeasure() && d.As == "" { // a flag is the answer to any of these
		rules = append(rules, d.clockPassedOver, d.hoursPassedOver, d.countsPassedOver, d.twoDates, d.eventsAsCounts, d.censored, notAHistory)
		l.IsSummary = d.isSummary(*l)
	}
	if l.Named {
		rules = append(rules, d.runningTotal)
		d.noteSpare(l)
	}
	for _, rule := range rules {
		if objection := rule(*l); objection != "" {
			l.Against = append(l.Against, objection)
		}
	}
}

func (d *detector) isSerial(c *column.Column) bool { return c.IsSerial(d.rows) || c.IsSerial(d.series) }

// serialAsData holds that consecutive whole numbers from 0 or 1 number the rows. Without
// a flag they may be the ends of intervals beside counts, and nothing else.
func (d *detector) serialAsData(l Layout) string {
	for _, u := range slices.Concat([]Use{l.Clock}, l.Counts) {
		numbersIntervals := u.Role == Period || u.Role == Interval || u.Role == Time && l.Form != Failures && l.Other(Indicator) == nil
		if u.Column != nil && !numbersIntervals && !d.isMapped(u) && d.isSerial(u.Column) {
			return fmt.Sprintf("%s goes up one by one, so it may only number the rows", u)
		}
	}
	return ""
}

// clockPassedOver holds that a column which could be the clock is never left unused
// beside counts whose own clock only numbers them.
func (d *detector) clockPassedOver(l Layout) string {
	role := l.Clock.Role
	isNumbered := role == Period || role == Interval || role == Time && d.isSerial(l.Clock.Column)
	if len(l.Counts) == 0 || role != "" && role != Label && !isNumbered || len(d.Covariates) > 0 {
		return ""
	}
	for _, c := range d.possible() {
		headed := d.roleOf(c)
		isEffort := headed == span && l.Counts[0].Key == "fc" && !c.AlwaysRises(d.series) // as in C-SFRAT's tables
		isClock := slices.Contains([]Role{Time, Duration, span, Gap, Date, created}, headed) && !isEffort
		// Rows that are numbered from 0 may begin with a starting row, which is no interval.
		startsOtherwise := role == Time && l.Clock.FirstNumber(d.series) != c.FirstNumber(d.series)
		if role == Time && l.Clock.Number == c.Number || d.isSerial(c) && (headed == "" || !startsOtherwise) {
			continue
		}
		skipsPeriods := headed == Period && (!isCountingOff(c.Values(d.series)) || l.Clock.FirstNumber(d.series) == 0)
		if role == Time && (isClock || skipsPeriods) || role != Time && l.RoleOf(c) == "" && d.mayTime(l, c) {
			return fmt.Sprintf("%s may say when the failures came", c)
		}
	}
	return ""
}

// hoursPassedOver holds that the calendar is not taken for the time under test, where a
// column may say how long each period's testing ran.
func (d *detector) hoursPassedOver(l Layout) string {
	byCalendar := l.Clock.Role == Period || l.Clock.Role == Date
	if len(l.Counts) == 0 || !byCalendar || len(d.Covariates) > 0 {
		return ""
	}
	for _, c := range d.possible() {
		if l.RoleOf(c) == "" && c.Kind != column.Dates && holdsTestingTime(c) {
			return fmt.Sprintf("%s may say how long the testing ran", c)
		}
	}
	return ""
}

// mayTime reports whether a column with no role could hold the ends of the intervals or,
// where nothing even numbers them, their lengths.
func (d *detector) mayTime(l Layout, c *column.Column) bool {
	all, _ := column.Words(c.Name)
	if c.Kind == column.Dates || Is(c.Key, Closed, ClosedSoFar) || phrase(all).has(plural, later) || phrase(all).says("open") {
		return false
	}
	values := c.AsLengths().Values(d.series)
	if len(values) < 2 || !slices.IsSorted(values) || values[0] == values[len(values)-1] {
		return l.Clock.Column == nil && len(values) > 1 && slices.Min(values) > 0
	}
	// The running total of another column measures what that one does.
	steps := history.Steps(values)
	return !slices.ContainsFunc(d.possible(), func(other *column.Column) bool {
		agrees := slices.EqualFunc(steps, other.Values(d.series), func(a, b float64) bool { return a-b < 1e-6 && b-a < 1e-6 })
		return agrees && (l.Clock.Column != nil || l.RoleOf(other) != "")
	})
}

// mayCount returns a column of whole numbers that a layout of one failure a row leaves
// unused, or nil.
func (d *detector) mayCount(l Layout) *column.Column {
	for _, c := range d.possible() {
		isSmall := func(cell string) bool { return len(cell) <= 6 }
		isFree := l.RoleOf(c) == "" && (d.roleOf(c) == "" && !d.hasTitles() || d.roleOf(c).counts())
		if len(l.Counts) == 0 && isFree && c.IsWhole(d.rows) && c.All(isSmall) && len(d.rows) > 1 && !isCountingOff(c.Values(d.rows)) {
			return c
		}
	}
	return nil
}

// isCountingOff reports whether numbers go up or down one by one, from any start.
func isCountingOff(values []float64) bool {
	return column.EvenlySpaced(values) && (values[1] == values[0]+1 || values[1] == values[0]-1)
}

// countsPassedOver holds that evenly spaced rows are more likely periods than failures.
func (d *detector) countsPassedOver(l Layout) string {
	c := d.mayCount(l)
	if c == nil {
		return ""
	}
	times := l.Clock.Values(d.series)
	if l.Form == Bugs {
		times = nil
		moments, wholeDays := d.moments(l.Clock.Column)
		for i := 0; wholeDays && i < len(moments); i++ {
			times = append(times, float64(moments[i].Unix()))
		}
	} else if l.Clock.Role != Time {
		times = history.Totals(times)
	}
	if column.EvenlySpaced(times) {
		return fmt.Sprintf("the rows are evenly spaced, and %s may count their failures", c)
	}
	return ""
}

// moments returns the dates of the series that can be read.
func (d *detector) moments(c *column.Column) (moments []time.Time, wholeDays bool) {
	m, err := c.Moments(calendar.Unknown, calendar.DayFirst)
	if err != nil {
		return nil, false
	}
	for _, row := range d.series {
		if !m.At[row].IsZero() {
			moments = append(moments, m.At[row])
		}
	}
	return moments, m.WholeDays
}

func (d *detector) twoDates(l Layout) string {
	if dates := d.all(Date); l.Form == Bugs && !d.has(created) && len(dates) > 1 {
		return fmt.Sprintf("both %s and %s hold dates", dates[0], dates[1])
	}
	return ""
}

// eventsAsCounts doubts counts beside scattered moments, or beside ids. Such rows are
// more likely issues, each with the number of times that it was seen.
func (d *detector) eventsAsCounts(l Layout) string {
	if l.Form != Counts || l.Clock.Role != Date || len(d.rows) < 3 {
		return ""
	}
	hours := map[int]bool{}
	moments, _ := d.moments(l.Clock.Column)
	for _, moment := range moments {
		hours[moment.Hour()] = true
	}
	isScattered := len(hours) >= 3 && (d.roleOf(l.Clock.Column) == created || l.Counts[0].Key == "count")
	hasIDs := slices.ContainsFunc(Headed(d.Table, ID), func(c *column.Column) bool { return !isCountingOff(c.Values(d.rows)) })
	if isScattered || hasIDs {
		return fmt.Sprintf("each row may be one bug, or a period with its failures in %s", l.Counts[0])
	}
	return ""
}

// runningTotal doubts counts that never fall. Under a heading that can only mean counts, a
// steady or growing rise is a history that is getting worse, and only one that levels off
// is doubted.
func (d *detector) runningTotal(l Layout) string {
	counts := d.risingCounts(l)
	if len(slices.Compact(slices.Clone(counts))) <= 3 {
		return ""
	}
	key, last := l.Counts[0].Key, len(counts)-1
	isPlain := Is(key, plainCount) || strings.HasPrefix(key, "new") || strings.Contains(key, "per")
	levelsOff := last > 4 && counts[last]-counts[last-last/2] < 0.8*(counts[last/2]-counts[0])
	if isPlain && !levelsOff {
		return ""
	}
	return fmt.Sprintf("%s never falls, so it may be a running total and not the failures of each row", l.Counts[0])
}

// risingCounts returns a layout's counts if they rise twice or more and never fall, and
// nothing has said that they are no running total.
func (d *detector) risingCounts(l Layout) []float64 {
	if len(l.Counts) != 1 || l.Counts[0].Role != Count || d.isMapped(l.Counts[0]) || d.As == "counts" || l.Other(Cumulative) != nil || !l.Counts[0].NeverFalls(d.series) {
		return nil
	}
	counts := l.Counts[0].Values(d.series)
	if len(slices.Compact(slices.Clone(counts))) < 3 {
		return nil
	}
	return counts
}

// censoringMark returns a column that seems to say which rows are failures, or nil.
func (d *detector) censoringMark() *column.Column {
	isMark := func(cell string) bool {
		return slices.Contains([]string{"0", "1", "f", "s", "c", "true", "false", "yes", "no"}, strings.ToLower(cell))
	}
	for _, c := range d.spare() {
		if Is(c.Key, censoring) && !d.hasTitles() && c.All(isMark) && !c.HasFewValues(1) {
			return c
		}
	}
	return nil
}

func (d *detector) censored(l Layout) string {
	if mark := d.censoringMark(); mark != nil && len(l.Counts) == 0 {
		return fmt.Sprintf("%s seems to mark which rows are failures", mark)
	}
	return ""
}

func notAHistory(l Layout) string {
	if l.IsSummary {
		return "it looks like a cover, a change log or a summary, and not like a history"
	}
	return ""
}

// isSummary knows a change log by its headings, and a summary by counts of things that
// are no periods.
func (d *detector) isSummary(l Layout) bool {
	has := func(roles ...Role) bool {
		return slices.ContainsFunc(d.All, func(c *column.Column) bool { return Is(c.Key, roles...) })
	}
	isChangeLog := l.Form == Bugs && !d.has(created) && has(revision) && has(reviser) && !has(ID, Status) && len(d.rows) <= 100
	namesThings := func(c *column.Column) bool {
		return c.Kind == column.Text && c.Number == 1 && !c.HasFewValues(len(d.rows)-1) && c.All(func(cell string) bool { return !strings.ContainsAny(cell, "0123456789") })
	}
	isSummary := l.Form == Counts && l.Clock.Column == nil && (slices.ContainsFunc(d.spare(), namesThings) || len(d.All) > 1 && len(l.Counts[0].Values(d.rows)) == 1)
	return isChangeLog || isSummary
}

// noteSpare points out what the rules let pass, but a user may want to know.
func (d *detector) noteSpare(l *Layout) {
	if d.risingCounts(*l) != nil {
		l.notef("%s never falls; if it is a running total, give --column cumulative=%s", l.Counts[0], d.Reference(l.Counts[0].Column))
	}
	if c := d.mayCount(*l); c != nil && len(d.All) <= 4 && !d.mapsMeasure() && d.As == "" && !d.hasTitles() {
		l.notef("each row is taken as one failure; if %s counts them, give --column count=%d", c, c.Number)
	}
	for _, c := range d.spare() {
		if l.Form == Failures && Is(c.Key, System) && !c.HasFewValues(1) {
			l.notef("the values of %s are read as parts of one system; if they are systems of their own, give --column system=%s or --by", c, d.Reference(c))
		}
	}
}
