package build

import (
	"math"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/internal/numeric"
)

// confirm checks that the other columns that hold the same thing as the main one agree with
// it. lengths are the main column's values row by row, not accumulated. Columns of time may
// have another unit.
func (b *Builder) confirm(rows []int32, main *column.Column, lengths []float64, totals, parts detect.Role) error {
	isTime := totals == detect.Time
	for _, other := range b.Others {
		if other.Role != totals && other.Role != parts {
			continue
		}
		values, err := other.OptionalNumbers(rows, b.decimal)
		if err != nil {
			return err
		}
		if other.Role == totals {
			values = history.Steps(values)
		} else if last := len(values) - 1; isTime && last >= 0 {
			values[last] = math.Abs(values[last]) // failure-free time at the end
		}
		if at := disagreement(lengths, values, isTime); at >= 0 {
			row := rows[at]
			return other.Faultf(column.Conflict, row, "(%.40s) contradicts %s (%.40s); correct one of them", other.Cells[row], main, main.Cells[row])
		}
	}
	return nil
}

// disagreement returns the first index at which a and b differ, or -1. With
// anyUnit they may differ by a constant factor, and by the rounding of each.
func disagreement(a, b []float64, anyUnit bool) int {
	stepA, stepB := resolution(a), resolution(b)
	sumA, sumB := 0.0, 0.0
	var ratios []float64
	for i := range a {
		if a[i] > 0 && b[i] > 0 {
			sumA, sumB, ratios = sumA+a[i], sumB+b[i], append(ratios, a[i]/b[i])
		}
	}
	factors := []float64{1}
	if anyUnit && len(ratios) > 0 {
		for _, factor := range []float64{sumA / sumB, numeric.Median(ratios)} {
			if factor > 1.5 || factor < 1/1.5 { // no two units are closer
				factors = append(factors, factor)
			}
		}
	}
	first, fewest := -1, math.MaxInt
	for _, factor := range factors {
		rounding := stepA + factor*stepB
		if factor == 1 && stepA == 1 && stepB == 1 {
			rounding = 0 // whole numbers in one unit must agree exactly
		}
		at, misses := -1, 0
		for i := len(a) - 1; i >= 0; i-- {
			// The second test keeps coarse rounding from excusing any two columns.
			if miss := math.Abs(a[i] - factor*b[i]); miss > rounding+1e-9*sumA || factor != 1 && miss > 1e-9*sumA && rounding > sumA/float64(len(a)) {
				at, misses = i, misses+1
			}
		}
		if misses < fewest {
			first, fewest = at, misses
		}
	}
	return first
}

// resolution returns the step to which a column's numbers are rounded.
func resolution(values []float64) float64 {
	step := 1.0
	for _, x := range values {
		for step > 1e-12 && math.Abs(x/step-math.Round(x/step)) > 1e-6 {
			step /= 10
		}
	}
	return step
}
