package poisson

import (
	"math"
	"sort"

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
	s := sample{cells: make([]cell, 0, min(len(h.Times), crowd)), grouped: h.Kind == sdk.Counts}
	if s.grouped {
		s.addCounts(h)
		return s
	}
	if family.Singular || family.Clock == Logarithmic {
		s.dropped = sort.Search(len(h.Times), func(i int) bool { return h.Times[i] > 0 })
	}
	times := h.Times[s.dropped:]
	if len(times) > crowd && !family.rough() {
		s.addCrowded(times, h.End)
	} else {
		s.addTimes(times, h.End)
	}
	s.span, s.failures = len(s.cells), float64(len(times))
	s.constant = -s.failures * numeric.Log(h.End)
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

func (s *sample) addTimes(times []float64, end float64) {
	for _, t := range times {
		if u, last := t/end, len(s.cells)-1; last >= 0 && s.cells[last].to == u {
			s.cells[last].weight++
		} else {
			s.cells = append(s.cells, cell{u, u, 1})
		}
	}
}

// crowd is a number of failures among which many lie close together.
const crowd = 8000

// addCrowded adds the times of a long history. A run that is short beside its
// distance from time 0, and beside the spread of all the times, becomes two points
// with the same first three moments. That changes the sum of a smooth curve's log
// rate about as much as rounding does.
func (s *sample) addCrowded(times []float64, end float64) {
	const short, longest = 0.004, 256
	spread := times[len(times)*3/4] - times[len(times)/4]
	for len(times) > 0 {
		limit := times[0] + short*min(times[0], spread)
		n := sort.Search(min(len(times), longest), func(i int) bool { return times[i] > limit })
		if n > 2 && times[0] < times[n-1] {
			s.addPair(times[:n], end)
		} else {
			s.addTimes(times[:n], end)
		}
		times = times[n:]
	}
}

// addPair adds the two-point Gauss rule of a run of times that are not all equal.
func (s *sample) addPair(run []float64, end float64) {
	var first, second, third float64
	n, origin, scale := float64(len(run)), run[len(run)/2], 1/(run[len(run)-1]-run[0])
	for _, t := range run {
		d := (t - origin) * scale
		first, second, third = first+d, second+d*d, third+d*d*d
	}
	mean := first / n
	variance := second/n - mean*mean
	shift := (third/n - mean*(3*variance+mean*mean)) / (2 * variance)
	reach := math.Sqrt(shift*shift + variance)
	for _, side := range [2]float64{-1, 1} {
		u := (origin + (mean+shift+side*reach)/scale) / end
		s.cells = append(s.cells, cell{u, u, n * (reach - side*shift) / (2 * reach)})
	}
}

// points returns cells of failure times, whose weights have the given total.
func points(cells []cell, total float64) Points {
	values := make([]float64, 2*len(cells))
	p := Points{X: values[:len(cells)], Weights: values[len(cells):], Total: total}
	for i, c := range cells {
		p.X[i], p.Weights[i] = c.to, c.weight
	}
	return p
}

// counts is points for cells that are intervals.
func counts(cells []cell, total float64) Counts {
	ends := points(cells, total)
	starts := make([]float64, len(cells))
	for i, c := range cells {
		starts[i] = c.from
	}
	return Counts{From: starts, To: ends.X, Weights: ends.Weights, Total: total}
}

func (c cell) middle() float64 { return (c.from + c.to) / 2 }

// onClock returns the cells as a family's curves read them.
func onClock(cells []cell, clock Clock) []cell {
	if clock != Logarithmic {
		return cells
	}
	read := make([]cell, len(cells))
	for i, c := range cells {
		to := numeric.Log(c.to)
		if read[i] = (cell{to, to, c.weight}); c.from < c.to {
			read[i].from = numeric.Log(c.from)
		}
	}
	return read
}

// frame measures the failures; places holds the middle of each cell on the clock.
func (s sample) frame(places []float64, end float64) *Frame {
	f := &Frame{End: end, Observed: s.failures}
	for i, c := range s.cells {
		f.Centre += c.weight * places[i]
		f.MeanTime += c.weight * c.middle()
	}
	f.Centre, f.MeanTime = f.Centre/s.failures, f.MeanTime/s.failures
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
