package poisson

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// cell is a number of failures in (from, to], or at the moment from = to.
type cell struct{ from, to, weight float64 }

// sample is a history in scaled time, without its empty intervals and with ties merged.
type sample struct {
	cells    []cell
	grouped  bool
	failures float64
	// span counts the distinct times, or the intervals from the first failure to the last.
	span int
	// dropped counts the failures at time 0 that the family cannot explain.
	dropped int
	// constant is the part of the log-likelihood that no parameter affects.
	constant float64
}

func newSample(h sdk.History, family Family) sample {
	s := sample{cells: make([]cell, 0, len(h.Times)), grouped: h.Kind == sdk.Counts}
	if s.grouped {
		s.addCounts(h)
	} else {
		s.addTimes(h, family.Singular || family.Clock == Logarithmic)
	}
	return s
}

func (s *sample) addCounts(h sdk.History) {
	from, first := 0.0, 0
	for i, count := range h.Counts {
		to, k := h.Times[i]/h.End, float64(count)
		if count > 0 {
			if len(s.cells) == 0 {
				first = i
			}
			s.cells = append(s.cells, cell{from, to, k})
			s.span = i - first + 1
			s.failures += k
			s.constant -= numeric.LogGamma(k + 1)
		}
		from = to
	}
}

func (s *sample) addTimes(h sdk.History, singular bool) {
	for i, t := range h.Times {
		switch {
		case t == 0 && singular:
			s.dropped++
		case i > 0 && t == h.Times[i-1]:
			s.cells[len(s.cells)-1].weight++
		default:
			s.cells = append(s.cells, cell{t / h.End, t / h.End, 1})
		}
	}
	s.span, s.failures = len(s.cells), float64(len(h.Times)-s.dropped)
	s.constant = -s.failures * math.Log(h.End)
}

func (c cell) middle() float64 { return (c.from + c.to) / 2 }

// onClock returns the cells as a family's curves read them.
func onClock(cells []cell, clock Clock) []cell {
	if clock != Logarithmic {
		return cells
	}
	read := make([]cell, len(cells))
	for i, c := range cells {
		to := math.Log(c.to)
		if read[i] = (cell{to, to, c.weight}); c.from < c.to {
			read[i].from = math.Log(c.from)
		}
	}
	return read
}

// frame measures the failures; places holds the middle of each cell on the clock.
func (s sample) frame(places []float64, end float64) *Frame {
	f := &Frame{End: end, Observed: s.failures}
	for i, c := range s.cells {
		f.Centre += c.weight * places[i] / s.failures
		f.MeanTime += c.weight * c.middle() / s.failures
	}
	for i, c := range s.cells {
		f.Spread += c.weight * (places[i] - f.Centre) * (places[i] - f.Centre)
	}
	f.Spread = math.Sqrt(f.Spread / s.failures)
	f.First, f.Last = min(places[0], f.Centre-f.Spread), max(places[len(places)-1], f.Centre+f.Spread)
	return f
}

// logSum returns Σ ln λ(tᵢ) for times, or Σ kᵢ ln(m(tᵢ) − m(tᵢ₋₁)) for counts.
func logSum(curve Curve, cells []cell, grouped bool) float64 {
	sum := 0.0
	for _, c := range cells {
		if grouped {
			sum += c.weight * curve.LogMass(c.from, c.to)
		} else {
			sum += c.weight * curve.LogRate(c.to)
		}
	}
	return sum
}
