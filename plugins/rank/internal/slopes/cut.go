package slopes

import (
	"math"
	"slices"
)

// cut divides the pairs into those whose slope lies below a value and the rest.
// Two points change places in the order of the residuals y − βx just as β passes
// their slope, so the pairs below a cut are those that its order has reversed.
type cut struct {
	slope float64
	// inclusive puts the pairs with exactly this slope below the cut.
	inclusive bool
	order     []int32
	pairs     int64
	weight    float64
}

func (c cut) before(d cut) bool {
	return c.slope < d.slope || c.slope == d.slope && !c.inclusive && d.inclusive
}

// under and over return cuts on either side of a computed slope, far enough
// from it that rounding cannot have put its pair on the wrong side.
func under(slope float64) cut { return cut{slope: slope - rounding*math.Abs(slope)} }
func over(slope float64) cut  { return cut{slope: slope + rounding*math.Abs(slope), inclusive: true} }

const rounding = 0x1p-50

// place fills in a cut of which only the slope is known.
func (s *Set) place(c cut) cut {
	if len(s.x) < leastForRadix {
		c.order = identity(len(s.x))
		c.pairs = s.sortAt(c, c.order)
		return s.weighed(c)
	}
	keys := s.residuals(c.slope)
	c.order = radixOrder(keys, s.spare, func(ids []int32) { s.sortAt(c, ids) })
	c.pairs = inversions(c.order)
	return s.weighed(c)
}

// sortAt puts some points in their order at a cut, and counts the pairs exchanged.
func (s *Set) sortAt(c cut, ids []int32) int64 {
	items, m := s.room.load(ids)
	s.refine(&m, items, c, 0)
	unload(ids, items)
	return m.exchanged
}

// nudge is place for a cut that has few pairs between it and another, whose order an
// insertion sort soon mends. It leaves the work to place if it meets many, or a tie.
func (s *Set) nudge(c, from cut) cut {
	c.order = slices.Clone(from.order)
	order, residuals := c.order, s.residuals(c.slope)
	exchanged := int64(0)
	for i := 1; i < len(order); i++ {
		moved, j := order[i], i
		for ; j > 0 && residuals[order[j-1]] > residuals[moved]; j-- {
			order[j] = order[j-1]
		}
		order[j] = moved
		exchanged += int64(i - j)
		tied := j > 0 && residuals[order[j-1]] == residuals[moved]
		if tied || exchanged > s.mostListed() {
			return s.place(c)
		}
	}
	c.pairs = from.pairs + exchanged
	if c.before(from) {
		c.pairs = from.pairs - exchanged
	}
	return s.weighed(c)
}

// weighed returns a cut with its weight, given its order and its pairs.
func (s *Set) weighed(c cut) cut {
	c.weight = float64(c.pairs)
	if s.weighted {
		c.weight = s.distance(c.order)
	}
	return c
}

// residuals returns part 0 of every point's key. The next call overwrites them.
func (s *Set) residuals(slope float64) []uint64 {
	if s.keys == nil {
		s.keys = make([]uint64, len(s.x))
		s.spare = make([]uint64, len(s.x))
	}
	keys, y := s.keys[:len(s.x)], s.y[:len(s.x)]
	for i, x := range s.x {
		keys[i] = sortable(math.FMA(-slope, x, y[i]))
	}
	return keys
}

// distance adds up xⱼ − xᵢ over the pairs that an order has reversed. Each of
// them has moved its later point one place down, and its earlier one up.
func (s *Set) distance(order []int32) float64 {
	var sum, lost float64
	for place, id := range order {
		var e float64
		sum, e = twoSum(sum, float64(s.x[id]*float64(int(id)-place)))
		lost += e
	}
	return sum + lost
}

// refine sorts by one part of the key, and each run of ties by the next part.
func (s *Set) refine(m *merger, items []item, c cut, part int) {
	for i := range items {
		items[i].key = sortable(s.key(items[i].id, c, part))
	}
	m.sort(items)
	if part == tieBreak {
		return
	}
	for start, end := 0, 1; start < len(items); start, end = end, end+1 {
		for end < len(items) && items[end].key == items[start].key {
			end++
		}
		if end-start > 1 {
			s.refine(m, items[start:end], c, part+1)
		}
	}
}

const tieBreak = 3

// key returns a part of a point's residual at a cut. Parts 0 to 2 fall in size
// and add up to y − βx with no rounding at all, so that nearly collinear points
// are ordered consistently. The last part settles the pairs that still tie.
func (s *Set) key(id int32, c cut, part int) float64 {
	x, y := s.x[id], s.y[id]
	switch {
	case part == tieBreak && c.inclusive, math.IsInf(c.slope, 1):
		return -x
	case part == tieBreak:
		return x
	}
	rounded := math.FMA(-c.slope, x, y)
	if part == 0 {
		return rounded
	}
	product := float64(-c.slope * x)
	partial, small := twoSum(y, math.FMA(-c.slope, x, -product))
	sum, lost := twoSum(product, partial)
	second, third := twoSum((sum-rounded)+lost, small)
	if part == 1 {
		return second
	}
	return third
}

// twoSum returns a + b rounded, and what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}
