package slopes

import (
	"math"
	"slices"
)

// pair is the slope through two points and the weight that it carries.
type pair struct{ slope, weight float64 }

func (s *Set) pair(i, j int32) pair {
	dx := s.x[j] - s.x[i]
	if s.weighted {
		return pair{(s.y[j] - s.y[i]) / dx, dx}
	}
	return pair{(s.y[j] - s.y[i]) / dx, 1}
}

// draw returns the pairs in a bracket: all if they are few, else about size of
// them at random. The next call overwrites them.
func (s *Set) draw(b bracket, size int) []pair {
	size = max(size, leastSample)
	if s.few(b) {
		size = int(b.pairs())
	}
	s.drawn = slices.Grow(s.drawn[:0], size+size/16)
	// While most pairs are in the bracket, picking points needs no sorting.
	if n := int64(len(s.x)); !s.few(b) && b.pairs() == s.whole.pairs() && b.pairs() > n*n/8 {
		for len(s.drawn) < size {
			bits := s.random.Uint64()
			i, j := int32((bits>>32)*uint64(n)>>32), int32((bits&(1<<32-1))*uint64(n)>>32)
			if s.x[i] != s.x[j] {
				s.drawn = append(s.drawn, s.pair(min(i, j), max(i, j)))
			}
		}
		return s.drawn
	}
	if s.few(b) {
		s.list(b)
		return s.drawn
	}
	// Sorting from the order of one cut into that of the other exchanges exactly the
	// pairs that lie between them.
	spread := uint64(2 * b.pairs() / int64(size))
	items, m := s.room.load(b.low.order)
	m.next = 0
	m.visit = func(i, j int32) int64 {
		s.drawn = append(s.drawn, s.pair(i, j))
		return 1 + int64(s.random.Uint64()%spread)
	}
	s.refine(&m, items, b.high, 0)
	return s.drawn
}

// list draws all the pairs of a bracket. They are those that change places
// on the way from the order of one cut to that of the other.
func (s *Set) list(b bracket) {
	order := slices.Clone(b.low.order)
	for place, wanted := range b.high.order {
		// The point that belongs here overtakes all that stand before it.
		passed := order[place]
		for i := place + 1; passed != wanted; i++ {
			s.drawn = append(s.drawn, s.pair(passed, wanted))
			order[i], passed = passed, order[i]
		}
	}
}

const leastSample = 64

// few reports whether a bracket's pairs can be listed in linear space.
func (s *Set) few(b bracket) bool { return b.pairs() <= s.mostListed() }

func (s *Set) mostListed() int64 { return 2 * int64(max(len(s.x), leastSample)) }

func totalWeight(pairs []pair) float64 {
	total := 0.0
	for _, p := range pairs {
		total += p.weight
	}
	return total
}

// reach returns the least slope at which the weight of the pairs up to it
// reaches target, or the greatest slope if none does. It reorders the pairs.
func (s *Set) reach(pairs []pair, target float64) float64 {
	for {
		pivot := pairs[s.random.Uint64()%uint64(len(pairs))].slope
		less := partition(pairs, pivot)
		below := totalWeight(pairs[:less])
		if less > 0 && below >= target {
			pairs = pairs[:less]
			continue
		}
		pairs, target = pairs[less:], target-below
		if less > 0 {
			continue
		}
		// The pivot is the least slope: take it out, with all its ties.
		ties := partition(pairs, math.Nextafter(pivot, math.Inf(1)))
		if target -= totalWeight(pairs[:ties]); target <= 0 || ties == len(pairs) {
			return pivot
		}
		pairs = pairs[ties:]
	}
}

// partition moves the slopes below pivot to the front and counts them.
func partition(pairs []pair, pivot float64) int {
	less := 0
	for i, p := range pairs {
		pairs[i], pairs[less] = pairs[less], p
		step := 0
		if p.slope < pivot {
			step = 1
		}
		less += step
	}
	return less
}
