package slopes

import "math"

// item is a point's number with the key it is being sorted by. Integer keys let
// a merge choose with masks, where a branch would be mispredicted half the time.
type item struct {
	key uint64
	id  int32
}

// sortable maps numbers to integers in the same order; both zeros map to one.
func sortable(x float64) uint64 {
	bits := math.Float64bits(x + 0)
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}

// Order returns the indices of values from the least to the greatest.
func Order(values []float64) []int32 {
	items := make([]item, len(values))
	for i, v := range values {
		items[i] = item{sortable(v), int32(i)}
	}
	// Nothing is to be counted, so a radix sort on the leading bits can leave the
	// merges little to do.
	buffer := make([]item, len(values))
	distribute(buffer, items, 64-2*digitBits)
	distribute(items, buffer, 64-digitBits)
	m := merger{buffer: buffer, next: never}
	m.sort(items)
	return ids(items)
}

const digitBits = 11

// distribute copies items in order of one digit of their keys, and is stable.
func distribute(sorted, items []item, shift uint) {
	const mask = 1<<digitBits - 1
	var places [mask + 1]int32
	for _, it := range items {
		places[it.key>>shift&mask]++
	}
	total := int32(0)
	for digit, count := range &places {
		places[digit], total = total, total+count
	}
	for _, it := range items {
		place := &places[it.key>>shift&mask]
		sorted[*place] = it
		*place++
	}
}

func ids(items []item) []int32 {
	order := make([]int32, len(items))
	for i, it := range items {
		order[i] = it.id
	}
	return order
}

const never = math.MaxInt64

// merger is a stable merge sort that numbers the pairs it exchanges, and shows
// chosen ones to visit. It takes little more than linear time on items that are
// nearly in order.
type merger struct {
	buffer    []item // at least half as long as the items
	exchanged int64
	// next is the number of the next pair to visit, and visit returns how many
	// pairs further on the one after it is.
	next  int64
	visit func(a, b int32) int64
}

func (m *merger) sort(items []item) {
	const shortRun = 12
	if len(items) <= shortRun {
		m.insert(items)
		return
	}
	middle := len(items) / 2
	m.sort(items[:middle])
	m.sort(items[middle:])
	// The head of the left half that precedes all of the right is in place.
	start, end := 0, middle
	for first := items[middle].key; start < end; {
		if probe := (start + end) / 2; items[probe].key <= first {
			start = probe + 1
		} else {
			end = probe
		}
	}
	m.merge(items[start:], middle-start)
}

func (m *merger) insert(items []item) {
	for i := 1; i < len(items); i++ {
		moved, j := items[i], i
		for ; j > 0 && items[j-1].key > moved.key; j-- {
			items[j] = items[j-1]
		}
		items[j] = moved
		if m.exchanged += int64(i - j); m.exchanged > m.next {
			m.report(items[j+1:i+1], moved)
		}
	}
}

func (m *merger) merge(items []item, middle int) {
	left := m.buffer[:copy(m.buffer, items[:middle])]
	i, j, exchanged := 0, middle, m.exchanged
	for i < len(left) && j < len(items) {
		a, b := left[i], items[j]
		overtakes := 0
		if b.key < a.key {
			overtakes = 1
		}
		mask := -overtakes
		items[i+j-middle] = item{a.key ^ (a.key^b.key)&uint64(mask), a.id ^ (a.id^b.id)&int32(mask)}
		if exchanged += int64((len(left) - i) & mask); exchanged > m.next {
			m.exchanged = exchanged
			m.report(left[i:], b)
		}
		i, j = i+1-overtakes, j+overtakes
	}
	m.exchanged = exchanged
	copy(items[i+j-middle:], left[i:])
}

// report visits the chosen pairs among those that moved has just made by
// overtaking passed.
func (m *merger) report(passed []item, moved item) {
	first := m.exchanged - int64(len(passed))
	for m.next < m.exchanged {
		m.next += m.visit(passed[m.next-first].id, moved.id)
	}
}
