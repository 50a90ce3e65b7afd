package rboost

import (
	"fmt"
	"math"
	"slices"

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

	var past, future path
	early := min(floor, shortGap(gaps[:max(len(gaps)/5, 1)]))
	for i, gap := range gaps {
		past.add(gap, stretch*max(fitted[i], early))
	}
	for _, gap := range ahead {
		future.add(stretch*max(gap, floor), stretch*max(gap, floor))
	}
	next := max(ahead[0], floor)
	past.add(h.End-h.Times[len(gaps)-1], stretch*next)

	fit := &sdk.Fit{
		Expected: future.failures,
		Mean:     func(t float64) float64 { return past.failures(min(t, h.End)) + future.failures(max(t-h.End, 0)) },
		Intensity: func(t float64) float64 {
			if t < h.End {
				return past.rate(t)
			}
			return future.rate(t - h.End)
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

// path is a count of failures whose rate is constant on each of a series of
// periods. The last period has no end.
type path struct {
	ends, counts, rates []float64
}

func (p *path) add(length, meanGap float64) {
	var end, count float64
	if last := len(p.ends) - 1; last >= 0 {
		end, count = p.ends[last], p.counts[last]
	}
	p.ends, p.counts, p.rates = append(p.ends, end+length), append(p.counts, count+length/meanGap), append(p.rates, 1/meanGap)
}

func (p *path) period(t float64) int {
	i, _ := slices.BinarySearch(p.ends, t)
	return min(i, len(p.ends)-1)
}

func (p *path) rate(t float64) float64 { return p.rates[p.period(t)] }

func (p *path) failures(t float64) float64 {
	i := p.period(t)
	if i == 0 {
		return t * p.rates[0]
	}
	return p.counts[i-1] + (t-p.ends[i-1])*p.rates[i]
}
