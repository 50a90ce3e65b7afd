package build

import (
	"math"
	"slices"
	"sync"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// failureReader reads one failure a row: times, gaps or runs.
//
// When only some rows are wanted, the file may be one log of several kinds of failure, whose
// gaps must be added up before any row is left out, or several logs one after another, each
// starting from 0.
func (b *Builder) failureReader() reader {
	hasTimes := b.Clock.Role == detect.Time
	whole := sync.OnceValues(func() (Data, error) { return b.readFailures(b.Records) })
	return func(chosen Chosen) (Data, error) {
		rows := chosen.Rows
		d, err := whole()
		switch {
		case len(rows) == len(b.Records):
		case chosen.InBlocks() && (err != nil || !hasTimes):
			d, err = b.readFailures(rows)
			d.Notef("the selected rows stand together, so they are read as a log of their own")
		case err != nil && hasTimes: // the logs are interleaved, or the fault lies in another group
			d, err = b.readFailures(rows)
		case err == nil:
			d.Times = pick(d.Times, b.Records, rows)
		}
		if err != nil {
			return d, err
		}
		d.NonBugs = chosen.nonBugsAt(d.Times)
		return d, b.addClosingDays(&d, rows)
	}
}

// pick returns the times of some rows, from those of all. The last row may have none.
func pick(times []float64, all, rows []int32) (picked []float64) {
	for _, row := range rows {
		if i, _ := slices.BinarySearch(all, row); i < len(times) {
			picked = append(picked, times[i])
		}
	}
	return picked
}

// addClosingDays reads closings that are times in days, as `srgm data` writes them.
func (b *Builder) addClosingDays(d *Data, rows []int32) error {
	c := b.Other(detect.Closed)
	if c == nil {
		b.addBacklog(d, rows, nil)
		return nil
	}
	days, err := c.OptionalNumbers(rows, b.decimal)
	if err != nil {
		return err
	}
	b.addBacklog(d, rows, func(row int32, created float64) float64 {
		if i, _ := slices.BinarySearch(rows, row); days[i] > created-maxAge {
			return days[i]
		}
		return math.Inf(1)
	})
	return nil
}

func (b *Builder) readFailures(rows []int32) (Data, error) {
	clock := b.Clock
	values, err := clock.Numbers(rows, b.decimal)
	if err != nil {
		return Data{}, err
	}
	d := Data{History: history.History{Kind: history.Times}}
	d.Clock.Unit = clock.Unit
	switch clock.Role {
	case detect.Time:
		d.Layout, d.Times = "failure times in "+clock.String(), values
		err = checkRising(clock.Column, rows, values, "sort the rows, or keep one log in the file")
	case detect.Gap:
		d.Layout, d.Times = "times between failures in "+clock.String(), history.Totals(values)
		err = checkLengths(clock.Column, rows, values, true)
	default:
		d.Layout, d.Times = "runs to each failure in "+clock.String(), history.Totals(values)
		d.Kind, d.Clock.Unit = history.Runs, "runs"
		err = checkRuns(clock.Column, rows, values)
	}
	if err == nil && d.Kind == history.Times {
		err = b.confirm(rows, clock.Column, d.Gaps(), detect.Time, detect.Gap)
	}
	if err != nil || len(rows) == 0 {
		return d, err
	}
	last := len(rows) - 1
	d.End = d.Times[last]
	if b.endsQuietly(rows[last:]) {
		d.Times = d.Times[:last]
	} else {
		d.doubtEnd(d.Times, b.Now)
	}
	return d, b.checkNumbering(rows[:len(d.Times)])
}

// endsQuietly reports whether the last row is failure-free time, which a negative gap marks.
func (b *Builder) endsQuietly(last []int32) bool {
	return slices.ContainsFunc(b.Uses(), func(u detect.Use) bool {
		return (u.Role == detect.Gap || u.Role == detect.Runs) && u.FirstNumber(last) < 0
	})
}

func checkRising(c *column.Column, rows []int32, values []float64, remedy string) error {
	for i, x := range values {
		if x < 0 {
			return c.Faultf(column.BadCell, rows[i], "is negative (%g); correct it", x)
		}
		if i > 0 && x < values[i-1] {
			return c.Faultf(column.Conflict, rows[i], "goes backwards, from %g to %g; %s", values[i-1], x, remedy)
		}
	}
	return nil
}

// checkLengths allows a negative last value where it means failure-free time.
func checkLengths(c *column.Column, rows []int32, values []float64, quietEnd bool) error {
	for i, x := range values {
		switch {
		case x >= 0 || quietEnd && i == len(values)-1:
		case quietEnd:
			return c.Faultf(column.BadCell, rows[i], "is negative (%g); only the last value may be, for failure-free time at the end", x)
		default:
			return c.Faultf(column.BadCell, rows[i], "is negative (%g); correct it", x)
		}
	}
	return nil
}

func checkRuns(c *column.Column, rows []int32, values []float64) error {
	for i, x := range values {
		if x == 0 || x != math.Trunc(x) {
			return c.Faultf(column.Conflict, rows[i], "has %g, but it counts whole runs up to and including the one that failed", x)
		}
	}
	return checkLengths(c, rows, values, true)
}

// checkNumbering finds a failure that is missing from a numbered list.
func (b *Builder) checkNumbering(rows []int32) error {
	c := b.Other(detect.Index)
	if c == nil {
		return nil
	}
	numbers, err := c.OptionalNumbers(rows, b.decimal)
	for i := 1; i < len(numbers); i++ {
		if step := numbers[i] - numbers[i-1]; step > 1 || step < 1 { // never so beside an empty cell
			return c.Faultf(column.Conflict, rows[i], "goes from %g to %g, so a failure is missing or repeated; correct it", numbers[i-1], numbers[i])
		}
	}
	return err
}
