package density

import (
	"math"
	"slices"
)

const (
	// negligible is how far the log density falls before its tail is cut off.
	negligible    = 30
	searchCells   = 16
	searchRetries = 200
	// Beyond mostLog, rounding blurs the differences that shape the density.
	mostLog = 1e11
)

// point is a place where the log density is known.
type point struct{ x, log float64 }

// grid holds a log density at evenly spaced points.
type grid struct {
	low, step float64
	logs      []float64
}

func (g grid) x(i int) float64 { return g.low + float64(i)*g.step }

func sample(f func(float64) float64, low, high float64) grid {
	g := grid{low: low, step: (high - low) / searchCells, logs: make([]float64, searchCells+1)}
	for i := range g.logs {
		g.logs[i] = f(g.x(i))
	}
	return g
}

// halve returns the grid with a new point in the middle of every cell.
func (g grid) halve(f func(float64) float64) grid {
	fine := grid{low: g.low, step: g.step / 2, logs: make([]float64, 2*len(g.logs)-1)}
	for i := range fine.logs {
		if i%2 == 0 {
			fine.logs[i] = g.logs[i/2]
		} else {
			fine.logs[i] = f(fine.x(i))
		}
	}
	return fine
}

func (g grid) peak() point {
	top := slices.Max(g.logs)
	return point{g.x(slices.Index(g.logs, top)), top}
}

// span returns the first and last place, on the grid or among the marks, where
// the log density reaches the floor.
func (g grid) span(marks []point, floor float64) (from, to float64) {
	from, to = math.Inf(1), math.Inf(-1)
	for i, log := range g.logs {
		if log >= floor {
			from, to = min(from, g.x(i)), max(to, g.x(i))
		}
	}
	for _, mark := range marks {
		if mark.log >= floor {
			from, to = min(from, mark.x), max(to, mark.x)
		}
	}
	return from, to
}

// locate moves, widens and narrows a window until the mass fills at least half
// of it. It returns a coarse grid over the mass, and the highest value seen.
func locate(f func(float64) float64, low, high float64, marks []point) (g grid, top float64, ok bool) {
	top = math.Inf(-1)
	for _, mark := range marks {
		top = max(top, mark.log)
	}
	for range searchRetries {
		g = sample(f, low, high)
		if peak := g.peak(); peak.log > top {
			top, marks = peak.log, append(marks, peak)
		}
		if math.IsInf(top, 0) || g.x(1) == low {
			break
		}
		from, to := g.span(marks, top-negligible)
		width := high - low
		openBelow, openAbove := from < low+g.step/2, to > high-g.step/2
		if !openBelow && !openAbove && to-from+2*g.step >= width/2 {
			first := max(0, int((from-low)/g.step-0.5))
			last := min(searchCells, int((to-low)/g.step+1.5))
			return grid{low: g.x(first), step: g.step, logs: g.logs[first : last+1]}, top, math.Abs(top) < mostLog
		}
		low, high = from-g.step, to+g.step
		if openBelow {
			low = from - 1.5*width
		}
		if openAbove {
			high = to + 1.5*width
		}
	}
	return g, top, false
}
