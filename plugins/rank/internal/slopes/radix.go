package slopes

// The radix sort looks at the three leading digits of a key, in which few keys agree.
// It keeps the key's number in the bits below them, so that it has little to move.
const (
	digitBits = 11
	digitMask = 1<<digitBits - 1
	idBits    = 64 - 3*digitBits
	idMask    = 1<<idBits - 1

	// leastForRadix items repay the cost of the radix sort's tables.
	leastForRadix = 256
)

func digit(key uint64, place uint) uint64 { return key >> (idBits + place*digitBits) & digitMask }

// Order returns the indices of values from the least to the greatest. Equal values
// keep their order.
func Order(values []float64) []int32 {
	var room workspace
	settle := func(ids []int32) {
		items, m := room.load(ids)
		for i, id := range ids {
			items[i].key = sortable(values[id])
		}
		m.sort(items)
		unload(ids, items)
	}
	if len(values) < leastForRadix {
		order := identity(len(values))
		settle(order)
		return order
	}
	keys := make([]uint64, len(values))
	for i, v := range values {
		keys[i] = sortable(v)
	}
	return radixOrder(keys, make([]uint64, len(keys)), settle)
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// radixOrder returns the numbers of the keys in order of their leading bits, and has
// settle sort each run that those bits leave tied. It overwrites keys and spare.
func radixOrder(keys, spare []uint64, settle func(ids []int32)) []int32 {
	var counts [3][digitMask + 1]int32
	for i, key := range keys {
		keys[i] = key&^idMask | uint64(i)
		counts[0][digit(key, 0)]++
		counts[1][digit(key, 1)]++
		counts[2][digit(key, 2)]++
	}
	distribute(spare, keys, 0, &counts[0])
	distribute(keys, spare, 1, &counts[1])
	distribute(spare, keys, 2, &counts[2])

	order := make([]int32, len(spare))
	start, leading := 0, spare[0]>>idBits
	for i, key := range spare {
		order[i] = int32(key & idMask)
		if key>>idBits == leading {
			continue
		}
		if i-start > 1 {
			settle(order[start:i])
		}
		start, leading = i, key>>idBits
	}
	settle(order[start:])
	return order
}

// distribute copies keys in order of one digit, and is stable. It uses up the counts
// of that digit's values.
func distribute(sorted, keys []uint64, place uint, counts *[digitMask + 1]int32) {
	total := int32(0)
	for value, count := range counts {
		counts[value] = total
		total += count
	}
	for _, key := range keys {
		next := &counts[digit(key, place)]
		sorted[*next] = key
		*next++
	}
}
