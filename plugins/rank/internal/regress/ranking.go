package regress

import "github.com/srgm/srgm/plugins/rank/internal/slopes"

// ranking gives each value its rank from 1, and tied values their average rank.
type ranking struct {
	ranks []float64
	// distinct holds the different values in order, and levels their ranks.
	distinct, levels []float64
	// ties holds the size of each group of more than one.
	ties []float64
}

func newRanking(n int) ranking {
	return ranking{ranks: make([]float64, n), distinct: make([]float64, 0, n), levels: make([]float64, 0, n)}
}

// addGroup records a value that takes the places from start to end, and returns its rank.
func (r *ranking) addGroup(value float64, start, end int) float64 {
	level := float64(start+end+1) / 2
	r.distinct = append(r.distinct, value)
	r.levels = append(r.levels, level)
	if end-start > 1 {
		r.ties = append(r.ties, float64(end-start))
	}
	return level
}

// rank treats as tied the values that differ by no more than their blur, which is
// never above widest.
func rank(values []float64, blur func(i int32) float64, widest float64) ranking {
	n, order := len(values), slopes.Order(values)
	tied := func(a, b int32) bool {
		difference := values[b] - values[a]
		return difference <= 2*widest && difference <= blur(a)+blur(b)
	}
	r := newRanking(n)
	for start, end := 0, 1; start < n; start, end = end, end+1 {
		for end < n && tied(order[end-1], order[end]) {
			end++
		}
		level := r.addGroup(values[order[(start+end)/2]], start, end)
		for _, i := range order[start:end] {
			r.ranks[i] = level
		}
	}
	return r
}

// rankOrdered ranks values that are exact and already in order.
func rankOrdered(values []float64) ranking {
	n := len(values)
	r := newRanking(n)
	for start, end := 0, 1; start < n; start, end = end, end+1 {
		for end < n && values[end] == values[start] {
			end++
		}
		level := r.addGroup(values[start], start, end)
		for i := start; i < end; i++ {
			r.ranks[i] = level
		}
	}
	return r
}

// toValues turns ranks back into values by (5.7), in place, holding the end values.
// It takes linear time if the ranks are in rising or in falling order.
func (r ranking) toValues(ranks []float64) {
	above := 0 // the first level that is not below the rank
	for k, level := range ranks {
		for above < len(r.levels) && r.levels[above] < level {
			above++
		}
		for above > 0 && r.levels[above-1] >= level {
			above--
		}
		below := max(above-1, 0)
		ranks[k] = r.distinct[below]
		if above > 0 && above < len(r.levels) {
			part := (level - r.levels[below]) / (r.levels[above] - r.levels[below])
			ranks[k] += part * (r.distinct[above] - r.distinct[below])
		}
	}
}
