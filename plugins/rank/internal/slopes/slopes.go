// Package slopes finds quantiles of the slopes through all pairs of n points in
// O(n log n) expected time and O(n) memory.
//
// Sorting the residuals counts the slopes below a value without listing them. Secant
// steps and random samples of slopes show where to count, which narrows a
// bracket round the quantile until the pairs left in it are few enough to list.
// Chance affects only the running time.
package slopes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Set is the slopes through all pairs of points that differ in x. It is not
// safe for concurrent use.
type Set struct {
	x, y     []float64
	weighted bool
	whole    bracket
	// Secant steps start from anchor, the known cut nearest the median, where
	// the slopes rise by about spacing per unit of weight.
	anchor  cut
	spacing float64

	random      *rand.PCG
	room        workspace
	keys, spare []uint64
	drawn       []pair
}

// New returns the slopes of points that are in order of x, with at least two
// values of x. Each pair weighs 1 or, if weighted, the difference of its x.
func New(x, y []float64, weighted bool) *Set {
	n := len(x)
	s := &Set{x: x, y: slices.Clone(y), weighted: weighted, random: rand.NewPCG(1, 2)}
	low := cut{slope: math.Inf(-1), order: make([]int32, n)}
	high := cut{slope: math.Inf(1), order: make([]int32, n)}
	for start, end := 0, 1; start < n; start, end = end, end+1 {
		for end < n && x[end] == x[start] {
			end++
		}
		// Points with one x stay in order of y at every slope, so are never counted.
		if end-start > 1 {
			slices.Sort(s.y[start:end])
		}
		for i := start; i < end; i++ {
			low.order[i], high.order[n-end+i-start] = int32(i), int32(i)
		}
		high.pairs += int64(start) * int64(end-start)
	}
	high.weight = float64(high.pairs)
	if weighted {
		high.weight = s.distance(high.order)
	}
	s.whole = bracket{low, high}
	return s
}

// Weight returns the weight of all pairs together.
func (s *Set) Weight() float64 { return s.whole.high.weight }

// Quantile returns the least slope at which the weight of the pairs up to it
// reaches target; an infinity if target is not in (0, Weight].
func (s *Set) Quantile(ctx context.Context, target float64) (float64, error) {
	switch {
	case target <= 0:
		return math.Inf(-1), nil
	case target > s.Weight():
		return math.Inf(1), nil
	}
	b, err := s.isolate(ctx, target)
	if err != nil {
		return 0, err
	}
	return s.pick(b, s.draw(b, len(s.x)), target), nil
}

// Median returns the slope with half of the weight on either side or, where a
// whole interval of slopes has, its midpoint.
func (s *Set) Median(ctx context.Context) (float64, error) {
	// Halves that differ only by the rounding of x count as equal, so that a flat
	// minimum stays flat in another unit of time.
	slack := 0.25
	if s.weighted {
		slack = 0
		for i, x := range s.x {
			slack += 0x1p-52 * math.Abs(x*float64(2*i+1-len(s.x)))
		}
		slack = min(slack, s.Weight()/4)
	}
	first, second := s.Weight()/2-slack, s.Weight()/2+slack
	b, err := s.isolate(ctx, first)
	if err != nil {
		return 0, err
	}
	pairs := s.draw(b, len(s.x))
	lower := s.pick(b, pairs, first)
	if second <= b.high.weight {
		return (lower + s.pick(b, pairs, second)) / 2, nil
	}
	upper, err := s.Quantile(ctx, second)
	return (lower + upper) / 2, err
}
