package column

import (
	"iter"
	"math"
	"slices"

	"github.com/srgm/srgm/host/internal/history"
)

// This file says how the numbers in some rows of a column run. A cell that is no
// number is passed over here, and reported when the column is read. A column of dates has
// no numbers.

func (c *Column) each(rows []int32) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		if c.Cells == nil || c.Kind == Dates {
			return
		}
		usual, other := byte('.'), byte(',')
		if c.decimalComma {
			usual, other = other, usual
		}
		for _, row := range rows {
			x, ok := ParseNumber(c.Cells[row], usual)
			if !ok {
				x, ok = ParseNumber(c.Cells[row], other)
			}
			if ok && !yield(x) {
				return
			}
		}
	}
}

// Values returns the numbers, whatever their decimal mark.
func (c *Column) Values(rows []int32) []float64 { return slices.Collect(c.each(rows)) }

// steps reports whether each number and the next pass a test, and how many there are.
func (c *Column) steps(rows []int32, test func(before, after float64) bool) (n int, ok bool) {
	before := 0.0
	for x := range c.each(rows) {
		if n > 0 && !test(before, x) {
			return n, false
		}
		before = x
		n++
	}
	return n, true
}

// FirstNumber returns the first number, or NaN.
func (c *Column) FirstNumber(rows []int32) float64 {
	for x := range c.each(rows) {
		return x
	}
	return math.NaN()
}

// IsSerial reports three or more consecutive whole numbers from 0 or 1.
func (c *Column) IsSerial(rows []int32) bool {
	if first := c.FirstNumber(rows); first != 0 && first != 1 {
		return false
	}
	n, consecutive := c.steps(rows, func(before, after float64) bool { return after == before+1 })
	return consecutive && n >= 3
}

// NeverFalls reports whether the numbers are in order.
func (c *Column) NeverFalls(rows []int32) bool {
	_, ok := c.steps(rows, func(before, after float64) bool { return after >= before })
	return ok
}

// OutOfOrder returns the first row that falls in a column which otherwise rises, as times with a
// typo do. Gaps and counts fall far more often.
func (c *Column) OutOfOrder(rows []int32) (row int32, found bool) {
	const leastRows = 10
	if c.Kind != Numbers || len(rows) < leastRows {
		return 0, false
	}
	mostFalls, falls, rises, before := 1+len(rows)/50, 0, 0, math.NaN()
	for i := range rows {
		x := c.FirstNumber(rows[i : i+1])
		if x < before && falls == 0 {
			row = rows[i]
		}
		if x < before {
			falls++
		} else if x > before {
			rises++
		}
		if falls > mostFalls {
			return 0, false
		}
		before = x
	}
	return row, falls > 0 && 4*rises >= 3*len(rows)
}

// AlwaysRises reports two or more numbers, each above the one before.
func (c *Column) AlwaysRises(rows []int32) bool {
	n, ok := c.steps(rows, func(before, after float64) bool { return after > before })
	return ok && n > 1
}

// IsWhole reports whether the cells could be counts.
func (c *Column) IsWhole(rows []int32) bool {
	if c.Kind != Numbers {
		return false
	}
	for x := range c.each(rows) {
		if x < 0 || x != math.Trunc(x) {
			return false
		}
	}
	return true
}

// EvenlySpaced allows for months of different lengths.
func EvenlySpaced(values []float64) bool {
	if len(values) < 2 {
		return false
	}
	gaps := history.Steps(values)[1:]
	least, most := slices.Min(gaps), slices.Max(gaps)
	return least*most > 0 && most-least <= 0.11*max(most, -least)
}
