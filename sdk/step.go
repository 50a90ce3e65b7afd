package sdk

import (
	"math"
	"sort"
)

// StepForward turns a predictor of gaps into a [Fit.Expected]. It lays the
// predicted gaps end to end from the end of observation and counts those within
// the horizon, the last one in part.
//
// gap returns the positive length of the gap that begins once the given number
// of failures have been predicted, elapsed after the end of observation. It
// returns +Inf if no further failure occurs. The first 2,000 gaps are taken one
// by one; after them, one gap stands for the next 0.1% of the failures so far,
// so that a far horizon stays cheap.
func StepForward(gap func(failures int, elapsed float64) float64) func(horizon float64) float64 {
	const (
		strideDivisor = 1000
		mostFailures  = 1 << 50 // gaps that shrink this fast add up to a finite time
	)
	elapsed, failures := []float64{0}, []int{0}
	return func(horizon float64) float64 {
		for last := len(elapsed) - 1; elapsed[last] < horizon; last++ {
			if failures[last] > mostFailures {
				return math.Inf(1)
			}
			length := gap(failures[last], elapsed[last])
			if !(length > 0) {
				return math.NaN()
			}
			stride := max(1, failures[last]/strideDivisor)
			elapsed = append(elapsed, elapsed[last]+float64(stride)*length)
			failures = append(failures, failures[last]+stride)
		}
		i := sort.SearchFloat64s(elapsed, horizon)
		if i == 0 {
			return 0
		}
		part := (horizon - elapsed[i-1]) / (elapsed[i] - elapsed[i-1])
		return float64(failures[i-1]) + part*float64(failures[i]-failures[i-1])
	}
}
