package regress

import (
	"slices"

	"github.com/srgm/srgm/plugins/rank/internal/slopes"
)

// ranking gives each value its rank from 1, and tied values their average rank.
type ranking struct {
	ranks []float64
	// distinct holds the different values in order, and levels their ranks.
	distinct, levels []float64
	// ties holds the size of each group of more than one.
	ties []float64
}

// rank treats as tied the values that differ by no more than their blur.
func rank(values []float64, blur func(i int32) float64) ranking {
	n, order := len(values), slopes.Order(values)
	r := ranking{ranks: make([]float64, n), distinct: make([]float64, 0, n), levels: make([]float64, 0, n)}
	for start, end := 0, 1; start < n; start, end = end, end+1 {
		for end < n && values[order[end]]-values[order[end-1]] <= blur(order[end])+blur(order[end-1]) {
			end++
		}
		level := float64(start+end+1) / 2
		for _, i := range order[start:end] {
			r.ranks[i] = level
		}
		r.distinct, r.levels = append(r.distinct, values[order[(start+end)/2]]), append(r.levels, level)
		if end-start > 1 {
			r.ties = append(r.ties, float64(end-start))
		}
	}
	return r
}

// value turns a rank back into a value by (5.7), holding the end values.
func (r ranking) value(level float64) float64 {
	i, _ := slices.BinarySearch(r.levels, level)
	if i == 0 || i == len(r.levels) {
		return r.distinct[max(i-1, 0)]
	}
	part := (level - r.levels[i-1]) / (r.levels[i] - r.levels[i-1])
	return r.distinct[i-1] + part*(r.distinct[i]-r.distinct[i-1])
}
