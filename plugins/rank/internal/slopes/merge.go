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

// workspace is the room that a merge sort needs. It grows on demand.
type workspace struct{ items, buffer []item }

// load returns an item for each number, with no key yet, and a merger to sort them.
func (w *workspace) load(ids []int32) ([]item, merger) {
	if len(w.items) < len(ids) {
		w.items = make([]item, len(ids))
		w.buffer = make([]item, len(ids)/2)
	}
	items := w.items[:len(ids)]
	for i, id := range ids {
		items[i].id = id
	}
	return items, merger{buffer: w.buffer, next: never}
}

// unload writes the numbers of the items to ids.
func unload(ids []int32, items []item) {
	for i, it := range items {
		ids[i] = it.id
	}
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
