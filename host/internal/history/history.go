// Package history is the failure history that the stages share, and the ways of
// cutting, binning and converting one.
package history

import (
	"math"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// MaxEntries is the most failures, or intervals, that a history may have.
const MaxEntries = 1_000_000

// Kind says what a History records.
type Kind string

// The kinds of history.
const (
	Times  Kind = "times"
	Counts Kind = "counts"
	Runs   Kind = "runs"
	Fleet  Kind = "fleet"
)

// History is what was observed from time 0 to End.
type History struct {
	Kind Kind
	// Times holds the time (or run) of each failure, in order. For Counts it holds
	// the end of each interval, strictly rising, and the last equals End.
	Times []float64
	// Counts holds the failures in each interval; it is nil for other kinds.
	Counts []int
	End    float64
	Clock  calendar.Clock
	// Covariates go with Counts.
	Covariates []Covariate
	// Systems make up a Fleet. Times then holds the ages at all their failures, and
	// End the greatest of their ends.
	Systems []System
}

// Covariate is a measure of each interval, such as the effort spent on testing.
type Covariate struct {
	Name string
	// Planned holds values for the coming intervals; no cut of the history has any.
	Values, Planned []float64
	// Cost is that of one unit, and Limit the most for one interval; 0 if not given.
	Cost, Limit float64
}

// Failures returns the number of failures observed.
func (h History) Failures() int { return failuresIn(h, 0, len(h.Times)) }

func failuresIn(h History, from, to int) int {
	if h.Kind != Counts {
		return to - from
	}
	total := 0
	for _, k := range h.Counts[from:to] {
		total += k
	}
	return total
}

// Gaps returns the times between failures, or the lengths of the intervals.
func (h History) Gaps() []float64 { return Steps(h.Times) }

// Steps returns the differences of a running total that starts from 0.
func Steps(totals []float64) []float64 {
	differences, previous := make([]float64, len(totals)), 0.0
	for i, total := range totals {
		differences[i], previous = total-previous, total
	}
	return differences
}

// Totals adds up lengths, whatever their signs, carrying the rounding error along (Kahan),
// so that a million gaps of 0.1 end where they should.
func Totals(lengths []float64) []float64 {
	totals := make([]float64, len(lengths))
	total, lost := 0.0, 0.0
	for i, length := range lengths {
		if length != 0 {
			next := max(total, total+(math.Abs(length)-lost))
			lost, total = next-total-(math.Abs(length)-lost), next
		}
		totals[i] = total
	}
	return totals
}
