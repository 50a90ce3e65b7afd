package sdk

// Kind says what a History records.
type Kind string

// The kinds of history.
const (
	// Times are the moments of failures.
	Times Kind = "times"
	// Counts are failures per interval. Intervals may differ in length.
	Counts Kind = "counts"
	// Runs are the runs made up to and including each failure.
	Runs Kind = "runs"
)

// History is what was observed from time 0 to End, in the user's unit.
// Fits run side by side on one History, so a model must not change it.
type History struct {
	Kind Kind
	// Times holds the cumulative time (or run) of each failure, in order; ties
	// are normal and the first may be 0. For Counts it holds the end of each
	// interval, strictly rising, and the last equals End.
	Times []float64
	// Counts holds the failures in each interval; it is nil for other kinds.
	Counts []int
	// End is when observation stopped: positive, at or after the last failure.
	End float64
}

// Failures returns the number of failures observed, which may be 0.
func (h History) Failures() int {
	if h.Kind != Counts {
		return len(h.Times)
	}
	total := 0
	for _, k := range h.Counts {
		total += k
	}
	return total
}

// Gaps returns a new slice of the times between failures or, for Counts, of
// the interval lengths. It leaves out failure-free time at the end.
func (h History) Gaps() []float64 {
	gaps := make([]float64, len(h.Times))
	previous := 0.0
	for i, t := range h.Times {
		gaps[i], previous = t-previous, t
	}
	return gaps
}
