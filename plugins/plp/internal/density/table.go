// Package density integrates a density on the real line that is known only by
// its logarithm, up to a constant. It finds the mass first, so a peak may be as
// narrow as the posterior of a million failures.
package density

import (
	"math"
	"slices"

	"github.com/srgm/srgm/internal/numeric"
)

const (
	// The trapezoidal rule converges geometrically for a smooth density, so the
	// error is far below the tolerance. A density with corners may use all cells.
	tolerance = 1e-6
	mostCells = 8192
)

// Search says where to start looking for the mass.
type Search struct {
	// Centre ± Reach is a first guess at where it lies.
	Centre, Reach float64
	// Landmarks are places where there may be a peak too narrow to meet by chance.
	Landmarks []float64
	// Cells is the least number of cells. Means need none; CDF and Quantile need
	// about a hundred.
	Cells int
}

// Table is a density on an evenly spaced grid.
type Table struct {
	// Weights holds the probability of each point; they add up to 1.
	Weights []float64
	// LogMass is the logarithm of the integral of the function tabulated.
	LogMass float64

	grid       grid
	cumulative []float64
}

// Tabulate reports false if it finds no mass. NaN counts as a density of 0.
func Tabulate(logDensity func(float64) float64, search Search) (*Table, bool) {
	f := func(x float64) float64 {
		if log := logDensity(x); !math.IsNaN(log) {
			return log
		}
		return math.Inf(-1)
	}
	marks := make([]point, len(search.Landmarks), len(search.Landmarks)+8)
	for i, x := range search.Landmarks {
		marks[i] = point{x, f(x)}
	}
	g, top, ok := locate(f, search.Centre-search.Reach, search.Centre+search.Reach, marks)
	if !ok {
		return nil, false
	}
	for len(g.logs) <= search.Cells/2 {
		g = g.halve(f)
	}
	for {
		g = g.halve(f)
		table, change := weigh(g)
		if resolved := change < tolerance && slices.Max(g.logs) > top-1; resolved || len(g.logs) > mostCells {
			return table, !math.IsNaN(table.LogMass)
		}
	}
}

// weigh also returns the relative change in mass if every other point is dropped.
func weigh(g grid) (table *Table, change float64) {
	top := slices.Max(g.logs)
	weights := make([]float64, len(g.logs))
	var sums [2]float64
	for i, log := range g.logs {
		weights[i] = numeric.Exp(log - top)
		sums[i%2] += weights[i]
	}
	total := sums[0] + sums[1]
	for i := range weights {
		weights[i] /= total
	}
	return &Table{Weights: weights, LogMass: top + numeric.Log(total*g.step), grid: g}, math.Abs(sums[0]-sums[1]) / total
}

// X returns the place of point i.
func (t *Table) X(i int) float64 { return t.grid.x(i) }

// CDF returns the probability below x, by cubic Hermite interpolation.
func (t *Table) CDF(x float64) float64 {
	place := (x - t.grid.low) / t.grid.step
	switch {
	case !(place > 0):
		return 0
	case place >= float64(len(t.Weights)-1):
		return 1
	case t.cumulative == nil:
		t.accumulate()
	}
	i := int(place)
	u, rise := place-float64(i), t.cumulative[i+1]-t.cumulative[i]
	return t.cumulative[i] + u*rise + u*(1-u)*((1-u)*(t.Weights[i]-rise)-u*(t.Weights[i+1]-rise))
}

// accumulate is the trapezoidal rule with the first Euler-Maclaurin correction.
func (t *Table) accumulate() {
	w, last := t.Weights, len(t.Weights)-1
	t.cumulative = make([]float64, len(w))
	below := w[0]
	for i := 1; i < last; i++ {
		t.cumulative[i] = below + w[i]/2 - (w[i+1]-w[i-1])/24
		below += w[i]
	}
	t.cumulative[last] = 1
}

// Quantile inverts CDF for p in [0, 1].
func (t *Table) Quantile(p float64) float64 {
	excess := func(x float64) float64 { return t.CDF(x) - p }
	x, _ := numeric.Root(excess, t.X(0), t.X(len(t.Weights)), 1e-7*t.grid.step) // the ends give 0 and 1
	return x
}
