package rboost

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// forecast lays the predicted gaps end to end from the end of observation, and
// repeats the last for ever. fitted holds the estimates of the last observed gaps.
func forecast(h sdk.History, fitted, ahead []float64) (*sdk.Fit, error) {
	gaps := h.Gaps()
	floor := shortGap(gaps)
	// The gaps that only serve as lags borrow the first estimate.
	fitted = slices.Concat(slices.Repeat(fitted[:1], len(gaps)-len(fitted)), fitted)
	// An absolute loss fits the median gap, but a count depends on the mean. The
	// stretch makes the fitted gaps add up to the time observed.
	total := 0.0
	for _, gap := range fitted {
		total += max(gap, 0)
	}
	if total < 1e-6*h.End {
		return nil, sdk.Unsuited("the fitted gaps are all but zero, as most failures come in bursts; try a model of counts")
	}
	stretch := h.End / total

	early, next := min(floor, shortGap(gaps[:max(len(gaps)/5, 1)])), max(ahead[0], floor)
	past := numeric.NewStepRate(slices.Concat(h.Times, []float64{h.End}), append(meanGaps(fitted, early, stretch), stretch*next))
	coming := meanGaps(ahead, floor, stretch)
	future := numeric.NewStepRate(floats.CumSum(make([]float64, len(coming)), coming), coming)

	fit := &sdk.Fit{
		Expected: func(horizon float64) float64 { return future.Failures(0, horizon) },
		Mean:     func(t float64) float64 { return past.Failures(0, min(t, h.End)) + future.Failures(0, max(t-h.End, 0)) },
		Intensity: func(t float64) float64 {
			if t < h.End {
				return 1 / past.MeanGap(t)
			}
			return 1 / future.MeanGap(t-h.End)
		},
		NextGap: func(float64) (sdk.Estimate, bool) { return sdk.Estimate{Value: next}, true },
	}
	if slices.Min(ahead) < floor*(1-1e-6) {
		fit.Notes = append(fit.Notes, "predicted gaps that are shorter than most recent ones are raised to their lower quartile")
	}
	if math.Abs(stretch-1) > 0.05 {
		fit.Notes = append(fit.Notes, fmt.Sprintf("the expected count takes the mean gap as %.3g times the predicted gap, which matches the time observed", stretch))
	}
	if h.End > h.Times[len(gaps)-1] {
		fit.Notes = append(fit.Notes, "the regression ignores the failure-free time at the end; the expected count allows for it")
	}
	return fit, nil
}

// meanGaps raises typical gaps to a floor, and stretches them to means.
func meanGaps(typical []float64, floor, stretch float64) []float64 {
	means := make([]float64, len(typical))
	for i, gap := range typical {
		means[i] = stretch * max(gap, floor)
	}
	return means
}

// shortGap returns the lower quartile of the last fifth of the positive gaps, or
// of the last five if that is more; +Inf if there is none.
func shortGap(gaps []float64) float64 {
	positive := slices.DeleteFunc(slices.Clone(gaps), func(gap float64) bool { return gap == 0 })
	if len(positive) == 0 {
		return math.Inf(1)
	}
	recent := positive[max(len(positive)-max(len(positive)/5, 5), 0):]
	slices.Sort(recent)
	return recent[(len(recent)-1)/4]
}
