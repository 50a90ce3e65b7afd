package build

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// datedCountReader reads counts whose dates name the last day of each interval or, where
// the heading or the dates show it, the first.
func (b *Builder) datedCountReader() (reader, error) {
	dates, err := b.Clock.Moments(b.Order(), calendar.Unknown)
	if err != nil {
		return nil, err
	}
	var starts []time.Time
	if c := b.Other(detect.Start); c != nil {
		starts = c.MomentsLike(dates, dates.Order).At
	}
	return func(chosen Chosen) (Data, error) {
		rows, moments, err := inOrderOfDate(b.Table, dates, chosen.Rows)
		if err != nil {
			return Data{}, err
		}
		counts, err := b.counts(rows)
		if err != nil {
			return Data{}, err
		}
		edges, which := detect.IntervalEdges(moments, dates)
		if starts != nil && !starts[rows[0]].IsZero() && starts[rows[0]].Before(edges[1]) {
			edges[0] = starts[rows[0]]
		}
		d := Data{Layout: fmt.Sprintf("%s, with each interval's %s in %s", b.countsLayout(), which, b.Clock)}
		d.Clock = calendar.Clock{Unit: "days", Origin: edges[0], Zone: dates.Zone.Offset}
		ends := make([]float64, len(rows))
		for i := range ends {
			ends[i] = d.Clock.Days(edges[i+1])
		}
		return b.intervals(d, rows, ends, counts)
	}, nil
}

// inOrderOfDate sorts the rows of a table that has one for each date.
func inOrderOfDate(t column.Table, dates *column.Moments, rows []int32) ([]int32, []time.Time, error) {
	if len(rows) == 0 {
		return nil, nil, errors.New("there are no rows under the headings")
	}
	if err := dates.Check(rows); err != nil {
		return nil, nil, err
	}
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b int32) int { return dates.At[a].Compare(dates.At[b]) })
	moments := make([]time.Time, len(rows))
	for i, row := range rows {
		moments[i] = dates.At[row]
		if i > 0 && moments[i].Equal(moments[i-1]) {
			return nil, nil, dates.Faultf(column.Conflict, row, "repeats the date of row %d; keep one series in the file", t.Rows[rows[i-1]])
		}
	}
	return rows, moments, nil
}
