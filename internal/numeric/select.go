package numeric

import (
	"math/bits"
	"slices"
)

// Select returns the value of rank k (from 0) in linear expected time. It
// reorders values so that none before k is larger and none after it smaller.
// The values must not be NaN.
func Select(values []float64, k int) float64 {
	low, high := 0, len(values)-1
	// A run of bad pivots falls back on sorting, which bounds the worst case.
	for budget := 4 * bits.Len(uint(len(values))); high-low > 12 && budget > 0; budget-- {
		a, b, c := values[low], values[(low+high)/2], values[high]
		pivot := max(min(a, b), min(max(a, b), c))
		i, j := low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			high = j
		case k >= i:
			low = i
		default:
			return pivot
		}
	}
	slices.Sort(values[low : high+1])
	return values[k]
}

// Median returns the median of at least one value, and reorders them.
func Median(values []float64) float64 {
	middle := len(values) / 2
	upper := Select(values, middle)
	if len(values)%2 == 1 {
		return upper
	}
	return slices.Max(values[:middle])/2 + upper/2
}

// Thin returns at most the given number (2 or more) of evenly spaced values,
// with the first and the last.
func Thin[T any](values []T, most int) []T {
	if len(values) <= most {
		return values
	}
	kept := make([]T, most)
	for i := range kept {
		kept[i] = values[i*(len(values)-1)/(most-1)]
	}
	return kept
}
