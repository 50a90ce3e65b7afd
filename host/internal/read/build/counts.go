package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
)

func (b *Builder) countsLayout() string {
	names := make([]string, len(b.Counts))
	for i, u := range b.Counts {
		names[i] = u.Label()
	}
	if b.Counts[0].Role == detect.Cumulative {
		return "running totals in column " + strings.Join(names, " + ")
	}
	return "counts in column " + strings.Join(names, " + ")
}

func (b *Builder) readCounts(rows []int32) (Data, error) {
	counts, err := b.counts(rows)
	if err != nil {
		return Data{}, err
	}
	d := Data{Layout: b.countsLayout()}
	ends, err := b.intervalEnds(rows, counts, &d)
	if err != nil {
		return d, err
	}
	if b.Clock.Role == detect.Interval || b.Other(detect.Interval) != nil {
		counts = mergeTies(ends, counts)
	}
	return b.intervals(d, rows, ends, counts)
}

// counts returns the failures in each row, from counts or their running totals.
func (b *Builder) counts(rows []int32) ([]float64, error) {
	sums := make([]float64, len(rows))
	for _, u := range b.Counts {
		counts, err := b.wholeNumbers(u.Column, rows)
		if err == nil && u.Role == detect.Cumulative {
			err, counts = checkRising(u.Column, rows, counts, "a running total cannot fall"), history.Steps(counts)
		}
		if err != nil {
			return nil, err
		}
		floats.Add(sums, counts)
	}
	if len(b.Counts) == 0 {
		return sums, nil
	}
	return sums, b.confirm(rows, b.Counts[0].Column, sums, detect.Cumulative, detect.Count)
}

// wholeNumbers reads an empty cell as 0 where several columns are added up.
func (b *Builder) wholeNumbers(c *column.Column, rows []int32) ([]float64, error) {
	if c.Kind == column.Empty && len(rows) > 0 && len(b.Counts) < 2 {
		return nil, c.Faultf(column.Conflict, rows[0], "is empty throughout; fill it in, or remove it")
	}
	values, err := c.OptionalNumbers(rows, b.decimal)
	for i, x := range values {
		switch {
		case math.IsNaN(x) && len(b.Counts) > 1 && b.RoleOf(c) == detect.Count:
			values[i] = 0
		case math.IsNaN(x):
			return nil, c.Faultf(column.BadCell, rows[i], "is empty; fill it in, with 0 if there were none")
		case x < 0:
			return nil, c.Faultf(column.BadCell, rows[i], "is negative (%g), which a count of failures cannot be; correct it", x)
		case x != math.Trunc(x):
			return nil, c.Faultf(column.Conflict, rows[i], "has %g, which is not a whole number of failures; correct it", x)
		case x > table.MaxRows:
			return nil, c.Faultf(column.BadCell, rows[i], "has %g, more than the limit of 1,000,000 failures; analyse a shorter period", x)
		}
	}
	return values, err
}

func (b *Builder) intervalEnds(rows []int32, counts []float64, d *Data) ([]float64, error) {
	clock := b.Clock
	if clock.Column == nil || clock.Role == detect.Label {
		d.Layout += ", one unit of time a row"
		return history.Totals(slices.Repeat([]float64{1}, len(rows))), b.checkLabels(rows)
	}
	d.Clock.Unit = clock.Unit
	ends, err := clock.Numbers(rows, b.decimal)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	if clock.Role == detect.Duration || clock.Role == detect.Runs {
		d.Layout += ", with the intervals' lengths in " + clock.String()
		err = cmp.Or(checkLengths(clock.Column, rows, ends, false), b.shareLengths(rows, ends))
		ends = history.Totals(ends)
	} else {
		d.Layout += ", with the intervals' ends in " + clock.String()
		err = checkRising(clock.Column, rows, ends, "the oldest row must come first, and periods be numbered on across years")
		floats.AddConst(-b.startOfIntervals(rows, ends, counts), ends)
	}
	if err != nil {
		return nil, err
	}
	return ends, b.confirm(rows, clock.Column, history.Steps(ends), detect.Time, detect.Duration)
}

// shareLengths counts an interval's length once where it has a row for each severity, as
// CASRE's files may.
func (b *Builder) shareLengths(rows []int32, lengths []float64) error {
	numbers := b.Other(detect.Interval)
	for i := len(rows) - 1; numbers != nil && i > 0; i-- {
		if numbers.Cells[rows[i]] != numbers.Cells[rows[i-1]] {
			continue
		}
		if lengths[i] != lengths[i-1] {
			return numbers.Faultf(column.BadCell, rows[i], "repeats, but %s differs; give an interval one length", b.Clock)
		}
		lengths[i] = 0
	}
	return nil
}

// startOfIntervals returns when the first interval began, given their ends.
func (b *Builder) startOfIntervals(rows []int32, ends, counts []float64) float64 {
	if c := b.Other(detect.Start); c != nil && c.FirstNumber(rows[:1]) <= ends[0] {
		return c.FirstNumber(rows[:1])
	}
	numberedFromZero := ends[0] == 0 && counts[0] > 0 && b.Clock.IsSerial(rows)
	if len(ends) > 1 && (b.Clock.Role == detect.Period || numberedFromZero) {
		// Weeks 37, 38, 39 are three weeks; days 7, 14, 21 are three of seven days.
		return ends[0] - slices.Min(history.Steps(ends)[1:])
	}
	return 0
}

// intervals builds a history of counts. An interval of no length may stand in the file, as a
// starting row often does, if it has no failures.
func (b *Builder) intervals(d Data, rows []int32, ends, counts []float64) (Data, error) {
	d.Kind = history.Counts
	var kept []int32
	for i, end := range ends {
		if end > d.End {
			d.Times, d.Counts, d.End = append(d.Times, end), append(d.Counts, int(counts[i])), end
			kept = append(kept, rows[i])
		} else if counts[i] > 0 {
			cause := fmt.Sprintf("the interval that ends at %g has failures but no length; a time is the end of its interval and must rise", end)
			return d, &column.Fault{Topic: column.Conflict, Line: b.Rows[rows[i]], Cause: cause}
		}
	}
	// A last row of 0 failures after a long time is how an undated table says that it ended quietly.
	// Numbered periods, such as weeks, have no such row.
	if n := len(d.Counts); d.Clock.Dated() || b.Clock.Role == detect.Period || n > 0 && d.Counts[n-1] > 0 {
		d.doubtEnd(d.Times, b.Now)
	}
	d.Activity = activityOf(d.Times)
	b.addFixed(&d, kept)
	err := cmp.Or(b.addCovariates(&d, kept), b.addUsage(&d, kept))
	return d, err
}

// readRsrat reads Rsrat's layout, in which an indicator marks one more failure at the very
// end of an interval.
func (b *Builder) readRsrat(rows []int32) (Data, error) {
	d := Data{Layout: "an Rsrat table"}
	d.Clock.Unit = b.Clock.Unit
	ends, endsErr := b.Clock.Numbers(rows, b.decimal)
	within, withinErr := b.counts(rows)
	atEnd, atEndErr := b.indicators(rows)
	if err := cmp.Or(endsErr, checkLengths(b.Clock.Column, rows, ends, false), withinErr, atEndErr); err != nil {
		return d, err
	}
	if b.Clock.Role == detect.Duration {
		ends = history.Totals(ends)
	}
	switch {
	case floats.Sum(atEnd) == 0:
		return b.intervals(d, rows, ends, within)
	case floats.Sum(within) > 0:
		d.Notef("the table mixes exact times with counts, so all failures are read as counts")
		floats.Add(within, atEnd)
		return b.intervals(d, rows, ends, mergeTies(ends, within))
	}
	d.Kind, d.End = history.Times, ends[len(ends)-1]
	for i, end := range ends {
		if atEnd[i] == 1 {
			d.Times = append(d.Times, end)
		}
	}
	return d, checkRising(b.Clock.Column, rows, ends, "sort the rows")
}

func (b *Builder) indicators(rows []int32) ([]float64, error) {
	c := b.Other(detect.Indicator)
	if c == nil {
		return make([]float64, len(rows)), nil
	}
	values, err := b.wholeNumbers(c, rows)
	if i := slices.IndexFunc(values, func(x float64) bool { return x > 1 }); i >= 0 {
		return nil, c.Faultf(column.Conflict, rows[i], "must be 0 or 1")
	}
	return values, err
}

// mergeTies gives the failures of an interval with no length to the interval before it.
func mergeTies(ends, counts []float64) []float64 {
	merged, owner := make([]float64, len(ends)), 0
	for i, end := range ends {
		if end > ends[owner] {
			owner = i
		}
		merged[owner] += counts[i]
	}
	return merged
}
