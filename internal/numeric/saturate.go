package numeric

import "math"

// halvings holds 2^(−i/tableSize) as the bits of a float64, and what those bits miss
// of it. The second matters only after 1 has been subtracted.
var halvings = func() (table [tableSize]struct {
	bits uint64
	rest float64
}) {
	for i := range table {
		lessOne := math.Expm1(-math.Ln2 * float64(i) / tableSize)
		rounded := 1 + lessOne
		table[i].bits = math.Float64bits(rounded)
		table[i].rest = lessOne - (rounded - 1)
	}
	return table
}()

// Saturate sets each dst[i] to height·(1 − exp(−rate·x[i])), accurately even near 0.
// No rate·x[i] may be negative. It is quicker than Expm1 on each value, as it has no
// call to make and no branch to mispredict.
func Saturate(dst, x []float64, rate, height float64) {
	const (
		shift = 0x1.8p52 // as in Exp
		high  = 0x1.62e42fep-1
		full  = 40 // the exponential is then lost beside 1
	)
	dst = dst[:len(x)]
	for i, value := range x {
		z := rate * value
		if z > full {
			dst[i] = height
			continue
		}
		shifted := float64(z*(tableSize/math.Ln2)) + shift
		bits, k := math.Float64bits(shifted), shifted-shift
		r := k*(high/tableSize) - z + k*((math.Ln2-high)/tableSize)
		entry := &halvings[bits%tableSize]
		power := math.Float64frombits(entry.bits - bits>>tableBits<<mantissaBits)
		square := r * r
		series := r + square*(0.5+r*(1.0/6)+square*(1.0/24+r*(1.0/120)))
		dst[i] = height * (1 - power - (entry.rest + power*series))
	}
}
