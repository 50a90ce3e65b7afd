package curves

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/poisson"
)

// A family's OfTimes gives the same likelihood as its Curve. It is quicker because it
// keeps what does not depend on the coordinates, and shares work between failures.

const (
	// sufficient is the Direct of a family that needs only a few sums over the failures.
	sufficient = math.MaxInt
	// fewTimes is the Direct of a family that has a term for each failure.
	fewTimes = 20
)

// history is the span of observation on a clock, and the failures within it.
type history struct {
	poisson.Points
	*poisson.Frame
	start, end float64
	// terms is room for a number for each failure.
	terms []float64
}

// times returns a family's OfTimes, given its likelihood as a function of the history.
func times(clock poisson.Clock, prepare func(*history) func(point) float64) func(poisson.Points, *poisson.Frame) func(point) float64 {
	return func(p poisson.Points, f *poisson.Frame) func(point) float64 {
		start, end := span(clock)
		return prepare(&history{p, f, start, end, make([]float64, len(p.X))})
	}
}

// span returns a clock's readings at the start and at the end of observation.
func span(clock poisson.Clock) (start, end float64) {
	if clock == poisson.Logarithmic {
		return math.Inf(-1), 0
	}
	return 0, 1
}

// reversed returns the history on a clock that runs backwards.
func (h *history) reversed() *history {
	frame, points := *h.Frame, h.Points
	frame.First, frame.Last, frame.Centre = -h.Last, -h.First, -h.Centre
	points.X = floats.ScaleTo(make([]float64, len(h.X)), -1, h.X)
	return &history{points, &frame, -h.end, -h.start, h.terms}
}
