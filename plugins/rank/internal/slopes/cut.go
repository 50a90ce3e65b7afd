package slopes

import "math"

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

// place fills in c, starting from the order of another cut: the nearer, the faster.
func (s *Set) place(c, from cut) cut {
	m := merger{buffer: s.buffer, next: never}
	s.reorder(&m, from, c)
	c.order, c.pairs = ids(s.items), from.pairs+m.exchanged
	if c.before(from) {
		c.pairs = from.pairs - m.exchanged
	}
	c.weight = float64(c.pairs)
	if s.weighted {
		c.weight = s.distance(c.order)
	}
	return c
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

// reorder sorts s.items from the order of one cut into that of another,
// so that m exchanges exactly the pairs that lie between them.
func (s *Set) reorder(m *merger, from, to cut) {
	for i, id := range from.order {
		s.items[i].id = id
	}
	s.refine(m, s.items, to, 0)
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
