package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// addFixed reads the bugs that were fixed in each interval. rows are those that became
// intervals. A column that cannot be that is pointed out, and costs the history nothing.
func (b *Builder) addFixed(d *Data, rows []int32) {
	c := b.Other(detect.Closed, detect.ClosedSoFar)
	if c == nil || len(rows) == 0 {
		return
	}
	fixed, err := b.wholeNumbers(c, rows)
	isTotal := b.RoleOf(c) == detect.ClosedSoFar || b.Counts[0].Role == detect.Cumulative && slices.IsSorted(fixed)
	if !isTotal && !b.Overrides.Names(detect.Closed) && detect.SeemsRunningTotal(fixed) {
		isTotal = true // which leaves more open
		warning := fmt.Sprintf("%s never falls, so it is read as a running total; if it holds each period's own, give --column closed=%d", c, c.Number)
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	if isTotal {
		fixed = history.Steps(fixed)
	}
	backlog, open := &history.Backlog{}, 0
	for i := 0; err == nil && i < len(fixed); i++ {
		backlog.Periods = append(backlog.Periods, history.Period{End: d.Times[i], Found: d.Counts[i], Fixed: int(fixed[i])})
		open += d.Counts[i] - int(fixed[i])
		if open < 0 || fixed[i] < 0 {
			err = c.Faultf(column.Conflict, rows[i], "has more bugs fixed than had been found, or falls")
		}
	}
	if err == nil {
		err = b.checkOpenCount(backlog, rows)
	}
	if err != nil {
		d.Notef("the open bugs are not counted, because of %v", err)
		return
	}
	d.Backlog = backlog
}

// checkOpenCount holds that found less fixed is the number open only if no other column says that
// there are more: the table's own count or, without one, a count of reopened bugs.
func (b *Builder) checkOpenCount(backlog *history.Backlog, rows []int32) error {
	unused := slices.DeleteFunc(slices.Clone(b.All), func(c *column.Column) bool { return c.Kind != column.Numbers || b.use(c) != "" })
	hasOwnCount := false
	for _, c := range unused {
		if !detect.CountsOpenBugs(c, rows, backlog) {
			continue
		}
		if err := checkLatest(c, backlog, rows); err != nil {
			return err
		}
		hasOwnCount = true
	}
	for _, c := range unused {
		if !hasOwnCount && detect.Means(c.Name, detect.Reopened) && slices.Max(append(c.Values(rows), 0)) > 0 {
			return fmt.Errorf("%s; to count those bugs as found again, give --column count=%d+%d", c, b.Counts[0].Number, c.Number)
		}
	}
	return nil
}

// checkLatest compares the last number in a table's own count with found less fixed at that time.
func checkLatest(own *column.Column, backlog *history.Backlog, rows []int32) error {
	for i, period := range slices.Backward(backlog.Periods) {
		stated := own.FirstNumber(rows[i : i+1])
		if math.IsNaN(stated) {
			continue
		}
		if open := backlog.OpenAt(period.End); stated > float64(open) {
			return own.Faultf(column.Conflict, rows[i], "has more open than the %d that were found and not fixed", open)
		}
		break
	}
	return nil
}
