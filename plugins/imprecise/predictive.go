package imprecise

import (
	"strconv"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// predictive gives the lower and upper CDFs of a whole number, which is at least
// first, as a chart and as a shorter table.
func predictive(title, what string, first int, cdf func(k int) (lower, upper float64)) sdk.Details {
	const tableRows, chartPoints, tail, farthest = 40, 400, 0.01, 1 << 52
	from := numeric.CountQuantile(func(k int) float64 { _, upper := cdf(k); return upper }, tail)
	to := numeric.CountQuantile(func(k int) float64 { lower, _ := cdf(k); return lower }, 1-tail)
	low, high := int(min(from, farthest)), int(min(to, farthest))

	table := sdk.Table{Title: title, Columns: []string{what, "lower", "upper"}}
	for _, k := range roundNumbers(first, low, high, tableRows) {
		lower, upper := cdf(k)
		table.Rows = append(table.Rows, sdk.Row{Label: strconv.Itoa(k), Values: []float64{lower, upper}})
	}
	var x, lowers, uppers []float64
	for _, k := range roundNumbers(first, low, high, chartPoints) {
		lower, upper := cdf(k)
		x, lowers, uppers = append(x, float64(k)), append(lowers, lower), append(uppers, upper)
	}
	chart := sdk.Chart{Title: title, XLabel: what, YLabel: "probability", Series: []sdk.Series{
		{Name: "lower", Style: sdk.Steps, X: x, Y: lowers},
		{Name: "upper", Style: sdk.Steps, X: x, Y: uppers},
	}}
	return sdk.Details{Tables: []sdk.Table{table}, Charts: []sdk.Chart{chart}}
}

// roundNumbers covers low to high in about most steps of 1, 2, 5, 10, 20 and so
// on. It starts one step early, but not before first.
func roundNumbers(first, low, high, most int) []int {
	step := 1
	for i, decade := 1, 1; (high-low)/step > most; i++ {
		if i%3 == 0 {
			decade *= 10
		}
		step = decade * [...]int{1, 2, 5}[i%3]
	}
	numbers := []int{max(first, (low-1)/step*step)}
	for last := numbers[0]; last < high; {
		last = (last/step + 1) * step
		numbers = append(numbers, last)
	}
	return numbers
}
