package poisson

import (
	"math"
	"strings"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// addBounds adds the profile-likelihood intervals to the estimates.
func (f *fitted) addBounds(fit *sdk.Fit) {
	present := f.settledParams()
	fit.ParamBounds = func(level float64) map[string]sdk.Bounds {
		bounds := make(map[string]sdk.Bounds, len(present))
		for _, p := range present {
			bounds[p.Name] = f.paramBounds(p, level)
		}
		return bounds
	}
	fit.ExpectedBounds = func(horizon, level float64) sdk.Bounds {
		low, high := f.interval(func(e Estimate) float64 { return e.logFailures(1, 1+horizon/e.End) }, level)
		return confidence(numeric.Exp(low.Value), numeric.Exp(high.Value))
	}
	if withoutBounds := fit.Remaining; withoutBounds != nil {
		fit.Remaining = func(level float64) sdk.Estimate {
			remaining := withoutBounds(level)
			if level > 0 {
				remaining.Bounds = f.positiveBounds(Estimate.logRemaining, level)
			}
			return remaining
		}
	}
}

func (f *fitted) interval(quantity func(Estimate) float64, level float64) (low, high likelihood.Extreme) {
	return f.region.Interval(func(x likelihood.Point) float64 { return quantity(f.member(x)) }, level)
}

func (f *fitted) paramBounds(p Param, level float64) sdk.Bounds {
	if p.Sign == Positive {
		return f.positiveBounds(func(e Estimate) float64 { return numeric.Log(p.Value(e)) }, level)
	}
	low, high := f.interval(p.Value, level)
	if p.Sign == Signed && f.remote(low.At) {
		low.Value = math.Inf(-1)
	}
	if f.remote(high.At) {
		high.Value = math.Inf(1)
	}
	return confidence(low.Value, high.Value)
}

// positiveBounds bounds a quantity that is given by its logarithm. An end that is
// far off, and that only the edge of the search holds back, is no bound.
func (f *fitted) positiveBounds(logarithm func(Estimate) float64, level float64) sdk.Bounds {
	const far = 2
	low, high := f.interval(logarithm, level)
	centre := logarithm(f.best)
	if centre-low.Value > far && f.remote(low.At) {
		low.Value = math.Inf(-1)
	}
	if high.Value-centre > far && f.remote(high.At) {
		high.Value = math.Inf(1)
	}
	return confidence(numeric.Exp(low.Value), numeric.Exp(high.Value))
}

func confidence(lower, upper float64) sdk.Bounds {
	return sdk.Bounds{Kind: sdk.Confidence, Lower: lower, Upper: upper}
}

// remote reports whether x is at the edge of the search. For a rough family that
// includes curves that have barely begun, where rounding in m(t) ends the search.
func (f *fitted) remote(x likelihood.Point) bool {
	if f.region.CutOff(x) || !f.rough() {
		return f.region.CutOff(x)
	}
	e := f.member(x)
	total := e.Total()
	return total > 1000*e.Failures(0, 1) && total < math.Inf(1)
}

// drift returns 1 or -1 if a quantity's size is still growing or shrinking at the
// edge of the search, and 0 if it has settled.
func (f *fitted) drift(quantity func(Estimate) float64) int {
	if f.earlier == nil {
		return 0
	}
	const settled = 1.05
	switch now, before := math.Abs(quantity(f.best)), math.Abs(quantity(*f.earlier)); {
	case now > before*settled:
		return 1
	case now < before/settled:
		return -1
	}
	return 0
}

// limit says on which boundary the optimum lies, if on any.
func (f *fitted) limit() string {
	if !f.rough() {
		return f.Limit(f.best)
	}
	var trends []string
	for _, p := range f.Params {
		if p.Stopped != nil && p.Stopped(f.best) {
			trends = append(trends, p.Name+" reaches the end of its range")
		}
	}
	if f.earlier == nil && len(trends) == 0 {
		return ""
	}
	for _, p := range f.Params {
		switch f.drift(p.Value) {
		case 1:
			trends = append(trends, p.Name+" grows without bound")
		case -1:
			trends = append(trends, p.Name+" tends to 0")
		}
	}
	if len(trends) == 0 {
		return "the best fit is at the edge of the parameters' range"
	}
	return "the best fit is the curve approached as " + strings.Join(trends, " and ")
}
