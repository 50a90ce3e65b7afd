package build

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/internal/numeric"
)

// datedCountReader reads counts whose dates name the last day of each interval or, where
// the heading or the dates show it, the first.
func (b *builder) datedCountReader() (func([]int32) (Data, error), error) {
	dates, err := b.Clock.Moments(calendar.Order(b.options.DateOrder), calendar.Unknown)
	if err != nil {
		return nil, err
	}
	var starts []time.Time
	if c := b.Other(detect.Start); c != nil {
		m, _ := c.Moments(dates.Order, dates.Order) // it cannot fail with an order
		starts = m.At
	}
	return func(rows []int32) (Data, error) {
		if len(rows) == 0 {
			return Data{}, errors.New("there are no rows under the headings")
		}
		if err := dates.Check(rows); err != nil {
			return Data{}, err
		}
		rows = slices.Clone(rows)
		slices.SortStableFunc(rows, func(a, b int32) int { return dates.At[a].Compare(dates.At[b]) })
		moments := make([]time.Time, len(rows))
		for i, row := range rows {
			moments[i] = dates.At[row]
			if i > 0 && moments[i].Equal(moments[i-1]) {
				return Data{}, dates.Faultf(column.Conflict, row, "repeats the date of row %d; keep one series in the file", b.Rows[rows[i-1]])
			}
		}
		counts, err := b.counts(rows)
		if err != nil {
			return Data{}, err
		}
		edges, which := intervalEdges(moments, dates)
		if starts != nil && !starts[rows[0]].IsZero() && starts[rows[0]].Before(edges[1]) {
			edges[0] = starts[rows[0]]
		}
		d := Data{Layout: fmt.Sprintf("%s, with each interval's %s in %s", b.countsLayout(), which, b.Clock)}
		d.Clock = calendar.Clock{Unit: "days", Origin: edges[0]}
		ends := make([]float64, len(rows))
		for i := range ends {
			ends[i] = d.Clock.Days(edges[i+1])
		}
		return b.intervals(d, rows, ends, counts)
	}, nil
}

// intervalEdges returns one more edge than there are dates. The interval that
// the dates leave open is as long as the typical one.
func intervalEdges(moments []time.Time, d *column.Moments) (edges []time.Time, which string) {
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
	monthly := d.WholeDays && typical < 32*day && !slices.ContainsFunc(moments, func(t time.Time) bool { return t.Day() != 1 })
	switch {
	case monthly && len(moments) > 1 && !strings.Contains(heading, "end"):
		return append(moments, last.AddDate(0, 1, 0)), "first day"
	case strings.Contains(heading, "start") || strings.Contains(heading, "begin") || heading == "weekof":
		return append(moments, last.Add(typical)), "start"
	case !d.WholeDays:
		return slices.Insert(moments, 0, moments[0].Add(-typical)), "end"
	}
	edges = []time.Time{moments[0].Add(day - typical)}
	for _, moment := range moments {
		edges = append(edges, moment.Add(day))
	}
	return edges, "last day"
}
