package detect

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/internal/numeric"
)

// This file says what the rows of a table of periods cover, where its headings do not.

// IntervalEdges returns one more edge than there are dates. The interval that
// the dates leave open is as long as the typical one.
func IntervalEdges(moments []time.Time, d *column.Moments) (edges []time.Time, which string) {
	const day = calendar.Day
	typical := day
	if len(moments) > 1 {
		lengths := make([]float64, len(moments)-1)
		for i := range lengths {
			lengths[i] = moments[i+1].Sub(moments[i]).Seconds()
		}
		typical = time.Duration(numeric.Select(lengths, (len(lengths)-1)/2) * float64(time.Second))
	}
	last, heading := moments[len(moments)-1], d.Key
	onFirsts := !slices.ContainsFunc(moments, func(t time.Time) bool { return t.Day() != 1 })
	monthly := d.WholeDays && typical < 32*day && onFirsts
	switch {
	case monthly && len(moments) > 1 && !strings.Contains(heading, "end"):
		return append(moments, last.AddDate(0, 1, 0)), FirstDays
	case strings.Contains(heading, "start") || strings.Contains(heading, "begin") || heading == "weekof":
		return append(moments, last.Add(typical)), Starts
	case !d.WholeDays:
		return slices.Insert(moments, 0, moments[0].Add(-typical)), "end"
	}
	edges = []time.Time{moments[0].Add(day - typical)}
	for _, moment := range moments {
		edges = append(edges, moment.Add(day))
	}
	return edges, "last day"
}

// RunsBackwards reports whether most labels, such as "Sprint 12" or "Dec", come before the one above them.
func RunsBackwards(c *column.Column, rows []int32) bool {
	falls := 0
	for i := 1; i < len(rows); i++ {
		above, here := placeOf(c.Cells[rows[i-1]]), placeOf(c.Cells[rows[i]])
		if above == nil || here == nil {
			return false
		}
		if slices.Compare(here, above) < 0 {
			falls++
		}
	}
	return falls >= 2 && 4*falls >= 3*(len(rows)-1)
}

// placeOf returns the numbers in a label or, if it is the name of a month, its number.
func placeOf(label string) (place []int) {
	for digits := range strings.FieldsFuncSeq(label, func(r rune) bool { return !unicode.IsDigit(r) }) {
		number, _ := strconv.Atoi(digits) // one that is too long counts as the largest
		place = append(place, number)
	}
	for _, layout := range []string{"Jan", "January"} {
		if month, err := time.Parse(layout, label); err == nil {
			return []int{int(month.Month())}
		}
	}
	return place
}

// SeemsRunningTotal reports whether numbers never fall, and rise too often for chance.
func SeemsRunningTotal(values []float64) bool {
	const telling = 5
	return slices.IsSorted(values) && len(slices.Compact(slices.Clone(values))) >= telling
}

// CountsOpenBugs reports whether a column is a table's own count of them, by its heading or its values.
func CountsOpenBugs(c *column.Column, rows []int32, backlog *history.Backlog) bool {
	return Means(c.Name, OpenNow) || movesWith(backlog, c.Values(rows))
}

// movesWith reports whether some values rise and fall by found less fixed, in every period after the first.
func movesWith(backlog *history.Backlog, values []float64) bool {
	if len(values) != len(backlog.Periods) {
		return false
	}
	moves := 0
	for i := 1; i < len(values); i++ {
		p := backlog.Periods[i]
		if values[i]-values[i-1] != float64(p.Found-p.Fixed) {
			return false
		}
		if p.Fixed > 0 && p.Found != p.Fixed {
			moves++
		}
	}
	return moves >= 2
}

// What IntervalEdges calls dates that begin their intervals.
const (
	FirstDays = "first day"
	Starts    = "start"
)
