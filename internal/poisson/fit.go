package poisson

import (
	"context"
	"fmt"
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// fitted is a problem with its solution.
type fitted struct {
	*problem
	region likelihood.Region
	member func(likelihood.Point) Estimate
	best   Estimate
	// earlier is set if a rough family's optimum is running off to infinity. It is
	// the estimate a step back along the way.
	earlier *Estimate
}

// MaximumLikelihood fits the family by that method.
func (family Family) MaximumLikelihood(ctx context.Context, h sdk.History) (*sdk.Fit, error) {
	p, err := newProblem(family, h)
	if err != nil {
		return nil, err
	}
	region, log := p.maximise(ctx)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(region.Peaks) == 0:
		return nil, ErrNeverRises
	case !p.rough() && region.CutOff(region.Peaks[0].At):
		return nil, sdk.Unsuited("the failures are bunched so tightly that the likelihood has no maximum")
	}
	f, err := p.settle(region, p.members())
	if err != nil {
		return nil, err
	}
	if !p.Absolute {
		f.region = region.WithMultiplier(p.failures)
	}

	fit := f.estimates()
	f.addBounds(fit)
	fit.Likelihood = &sdk.Likelihood{Log: log, Params: len(p.Params), Comparable: p.dropped == 0}
	fit.Details = func(float64) sdk.Details { return sdk.Details{Stats: f.best.Goodness(h, len(p.Params))} }
	if p.dropped > 0 {
		fit.Notes = []string{fmt.Sprintf("failures at time 0 (%d) only start the clock, as this curve has no finite, positive intensity there", p.dropped)}
	}
	return fit, nil
}

// ErrNeverRises declines a history that no member of the family explains.
var ErrNeverRises = sdk.Unsuited("no parameters were found at which the curve rises at every failure")

// settle takes the highest peak of a region as the solution.
func (p *problem) settle(region likelihood.Region, member func(likelihood.Point) Estimate) (*fitted, error) {
	f := &fitted{problem: p, region: region, member: member, best: member(region.Peaks[0].At)}
	if f.best.Failures(1, 2) > 1e30 {
		return nil, sdk.Unsuited("the failures are bunched at the very end, so the fitted rate explodes")
	}
	if p.rough() {
		f.lookBack()
	}
	return f, nil
}

// estimates returns the best curve, with those of its quantities that have settled.
func (f *fitted) estimates() *sdk.Fit {
	fit := f.best.Forecasts()
	fit.Limit = f.limit()
	for _, p := range f.settledParams() {
		fit.Params = append(fit.Params, sdk.Quantity{Name: p.Name, Value: p.Value(f.best)})
	}
	if remaining := numeric.Exp(f.best.logRemaining()); remaining < math.Inf(1) && f.drift(Estimate.Total) == 0 {
		fit.Remaining = func(float64) sdk.Estimate { return sdk.Estimate{Value: remaining} }
	}
	return fit
}

func (f *fitted) settledParams() []Param {
	var settled []Param
	for _, p := range f.Params {
		value := p.Value(f.best)
		exists := value-value == 0 && (value != 0 || p.Sign != Positive)
		if exists && f.drift(p.Value) == 0 {
			settled = append(settled, p)
		}
	}
	return settled
}

func (e Estimate) logRemaining() float64 { return e.logFailures(1, math.Inf(1)) }

// lookBack sets earlier if the optimum is at the edge of the search.
func (f *fitted) lookBack() {
	top := f.region.Peaks[0]
	stopped := f.region.CutOff(top.At) || f.region.Walled(top.At)
	if !stopped && !f.remote(top.At) {
		return
	}
	if back := f.region.Retreat(top); stopped || back != top.At {
		earlier := f.member(back)
		f.earlier = &earlier
	}
}

// Forecasts returns what follows from the fitted curve alone.
func (e Estimate) Forecasts() *sdk.Fit {
	expected := func(horizon float64) float64 { return e.Failures(1, 1+horizon/e.End) }
	return &sdk.Fit{
		Expected:  expected,
		Mean:      func(t float64) float64 { return e.Failures(0, t/e.End) },
		Intensity: func(t float64) float64 { return numeric.Exp(e.LogIntensity(t / e.End)) },
		NextGap: func(level float64) (sdk.Estimate, bool) {
			return MedianWait(func(hazard float64) float64 { return e.wait(hazard) * e.End }, level)
		},
		CountDistribution: func(horizon float64, k int) (cdf, logProb float64) {
			return numeric.Poisson(expected(horizon), k)
		},
		GapDistribution: func(x float64) (cdf, logDensity float64) {
			hazard := expected(x)
			if math.IsInf(hazard, 1) {
				return 1, math.Inf(-1)
			}
			return -math.Expm1(-hazard), e.LogIntensity(1+x/e.End) - hazard
		},
	}
}

// MedianWait is an sdk.Fit's NextGap, given the wait in which the cumulative
// hazard reaches a value (+Inf if it never does).
func MedianWait(wait func(hazard float64) float64, level float64) (sdk.Estimate, bool) {
	gap := sdk.Estimate{Value: wait(math.Ln2)}
	if math.IsInf(gap.Value, 1) {
		return sdk.Estimate{}, false
	}
	if tail := (1 - level) / 2; level > 0 {
		gap.Bounds = sdk.Bounds{Kind: sdk.Prediction, Lower: wait(-math.Log1p(-tail)), Upper: wait(-numeric.Log(tail))}
	}
	return gap, true
}

// wait returns the scaled time after the end in which so many failures are expected.
func (e Estimate) wait(failures float64) float64 {
	const shortest, longest = -36, 69 // the logarithms of 2e-16 and 1e30
	target := numeric.Log(failures)
	excess := func(logWait float64) float64 { return e.logFailures(1, 1+numeric.Exp(logWait)) - target }
	guess := min(max(target-e.LogIntensity(1)-numeric.Log(e.End), shortest), 0)
	for width := 0.5; width < 4*longest; width *= 4 {
		if root, ok := numeric.Root(excess, guess-width, min(guess+width, longest), 1e-10); ok {
			return numeric.Exp(root)
		}
	}
	return math.Inf(1)
}
