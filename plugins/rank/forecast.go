package rank

import (
	"fmt"
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/rank/internal/regress"
	"github.com/srgm/srgm/sdk"
)

// forecast reads a regression as a failure rate: one over the mean gap.
func forecast(h sdk.History, p *regress.Points, r *regress.Regression) (*sdk.Fit, error) {
	fitted := fittedGaps(h, p, r)
	total := 0.0
	for _, gap := range fitted {
		total += gap
	}
	if total < 1e-9*h.End {
		return nil, sdk.Unsuited("the fitted gaps are all but zero, as most failures come in bursts; try scale=log or a model of counts")
	}
	// Ranks and logarithms fit a typical gap, which for skewed gaps is well below
	// the mean that a count depends on. The stretch makes the fitted gaps add up
	// to the time observed.
	stretch, floor := h.End/total, busiestGap(h)
	quiet := h.End - h.Times[len(h.Times)-1]
	if r.Slope < 0 {
		// A line must not go on falling through failure-free time, which would be
		// unlikely (5%) if three failures had been expected in it.
		floor = max(floor, min(quiet/3, h.End/float64(len(h.Times))))
	}
	var rate rate = newLineRate(r.Line, p.Log, stretch, floor)
	if r.Curve != nil {
		// Each failure's mean gap holds since the failure before it.
		for i, gap := range fitted {
			fitted[i] = max(stretch*gap, floor)
		}
		rate = numeric.NewStepRate(h.Times, fitted)
	}
	fit := &sdk.Fit{
		Expected:  func(horizon float64) float64 { return rate.Failures(h.End, h.End+horizon) },
		Mean:      func(t float64) float64 { return rate.Failures(0, t) },
		Intensity: func(t float64) float64 { return 1 / rate.MeanGap(t) },
		NextGap: func(float64) (sdk.Estimate, bool) {
			gap := rate.MeanGap(h.End) / stretch
			return sdk.Estimate{Value: gap}, !math.IsInf(gap, 1)
		},
	}
	if r.Curve != nil {
		fit.Notes = append(fit.Notes, "the curve is not extrapolated: the forecast holds its end value")
	}
	switch {
	case rate.MeanGap(h.End) <= floor && r.Slope < 0:
		fit.Notes = append(fit.Notes, "the fitted gap ends too short, so the forecast uses the highest rate that the history supports")
	case rate.MeanGap(2*h.End) <= floor && r.Slope < 0:
		fit.Notes = append(fit.Notes, "the line falls, and the forecast follows it only as far as the highest rate that the history supports")
	}
	if math.Abs(stretch-1) > 0.05 {
		fit.Notes = append(fit.Notes, fmt.Sprintf("the expected count takes the mean gap as %.3g times the fitted gap, which matches the time observed", stretch))
	}
	if quiet > 0 {
		fit.Notes = append(fit.Notes, "the regression ignores the failure-free time at the end; the expected count allows for it")
	}
	return fit, nil
}

// fittedGaps returns a gap in [0, End] for every failure. One that the log
// scale left out takes the value of the failure it is tied with.
func fittedGaps(h sdk.History, p *regress.Points, r *regress.Regression) []float64 {
	gaps := make([]float64, len(h.Times))
	point := 0
	for i := range gaps {
		if point+1 < len(p.Failure) && int(p.Failure[point+1]) == i+1 {
			point++
		}
		gap := p.Unscale(r.Fitted[point])
		switch {
		case gap > h.End:
			gaps[i] = h.End
		case gap > 0:
			gaps[i] = gap
		}
	}
	return gaps
}

// busiestGap returns the least positive mean of √n successive gaps. No forecast
// goes below it, so a falling line gives neither negative gaps nor endless failures.
func busiestGap(h sdk.History) float64 {
	n := len(h.Times)
	run := int(math.Ceil(math.Sqrt(float64(n))))
	shortest, start := math.Inf(1), 0.0
	for i, end := range h.Times[run-1:] {
		if end > start && end-start < shortest {
			shortest = end - start
		}
		start = h.Times[i]
	}
	return min(h.End/float64(n), shortest/float64(run))
}
