package numeric

import "slices"

// StepRate is a failure rate that is constant on each of a series of periods.
// The first period starts at 0, and the last goes on for ever.
type StepRate struct {
	ends, meanGaps []float64
	// before holds the failures expected before each period.
	before []float64
}

// NewStepRate takes the ordered ends of at least one period and the positive
// mean gap in each. It keeps both slices.
func NewStepRate(ends, meanGaps []float64) StepRate {
	r := StepRate{ends: ends, meanGaps: meanGaps, before: make([]float64, len(ends))}
	for i := range len(ends) - 1 {
		r.before[i+1] = r.within(i, ends[i])
	}
	return r
}

// MeanGap returns the reciprocal of the rate at t. A period includes its end.
func (r StepRate) MeanGap(t float64) float64 { return r.meanGaps[r.period(t)] }

// Failures returns the integral of the rate between two times.
func (r StepRate) Failures(from, to float64) float64 {
	return r.within(r.period(to), to) - r.within(r.period(from), from)
}

func (r StepRate) period(t float64) int {
	i, _ := slices.BinarySearch(r.ends, t)
	return min(i, len(r.ends)-1)
}

// within returns the integral from 0 to a time t in period i.
func (r StepRate) within(i int, t float64) float64 {
	if i > 0 {
		t -= r.ends[i-1]
	}
	return r.before[i] + t/r.meanGaps[i]
}
