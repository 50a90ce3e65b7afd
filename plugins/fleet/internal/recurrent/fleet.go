// Package recurrent estimates how often the systems of a fleet fail, by age.
package recurrent

import (
	"cmp"
	"slices"
)

// ManySystems is the fewest systems that give a usable robust variance.
const ManySystems = 10

// System is observed at the ages in (Start, End], of which there are some.
type System struct {
	Start, End float64
	// Times holds its ages at failure, in order and within those ages.
	Times []float64
}

// Fleet is a set of independent systems.
type Fleet []System

// Span is the ages in (From, To].
type Span struct{ From, To float64 }

// Failures counts the failures of all systems.
func (f Fleet) Failures() int {
	total := 0
	for _, s := range f {
		total += len(s.Times)
	}
	return total
}

// Oldest returns the greatest age observed.
func (f Fleet) Oldest() float64 {
	oldest := 0.0
	for _, s := range f {
		oldest = max(oldest, s.End)
	}
	return oldest
}

// Unobserved returns the ages up to the oldest at which no system is observed.
func (f Fleet) Unobserved() []Span {
	var gaps []Span
	reached := 0.0
	for _, k := range f.order(func(s System) float64 { return s.Start }) {
		if f[k].Start > reached {
			gaps = append(gaps, Span{reached, f[k].Start})
		}
		reached = max(reached, f[k].End)
	}
	return gaps
}

// order returns the indices of the systems, sorted by one of their ages.
func (f Fleet) order(age func(System) float64) []int {
	indices := make([]int, len(f))
	for k := range indices {
		indices[k] = k
	}
	slices.SortFunc(indices, func(a, b int) int { return cmp.Compare(age(f[a]), age(f[b])) })
	return indices
}
