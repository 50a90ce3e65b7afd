package imprecise

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/plugins/imprecise/internal/fuzzy"
	"github.com/srgm/srgm/sdk"
)

func fuzzyModel() sdk.Model {
	return sdk.Model{
		Name:     "fuzzy",
		Summary:  "each gap is a fuzzy number around a curve that keeps the largest miss small",
		Citation: "Cai's model, as given in " + citation,
		Kinds:    []sdk.Kind{sdk.Times},
		Options: []sdk.Option{{
			Name: "width", Summary: "the width of the membership function, in the data's unit; if unset, the mean gap",
			Type: sdk.Number, Range: sdk.Between(1e-100, 1e100),
		}},
		Fit: fitFuzzy,
	}
}

func fitFuzzy(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	const leastFailures = 5 // one more than the curve has parameters
	h, gaps := r.History, r.History.Gaps()
	n := len(gaps)
	switch {
	case n < leastFailures:
		return nil, sdk.Unsuited("needs at least %d failures", leastFailures)
	case h.Times[n-1] == 0:
		return nil, sdk.Unsuited("needs a failure after time 0")
	}
	result, err := fuzzy.Fit(ctx, gaps)
	if err != nil {
		return nil, err
	}
	width := h.Times[n-1] / float64(n)
	if r.Options.Has("width") {
		width = r.Options.Number("width")
	}
	fit := gapForecast(result, n)
	logPossibility := -(result.Miss / width) * (result.Miss / width)
	fit.Likelihood = &sdk.Likelihood{Log: logPossibility, Params: 4}
	switch {
	case result.Curve.Height == 0:
		fit.Limit = "no trend makes the largest miss smaller, so the gaps are taken as constant"
	case result.AtLimit:
		fit.Limit = "the curve of the gaps lies at the edge of the shapes allowed"
	}
	if h.End > h.Times[n-1] {
		fit.Notes = []string{"the failure-free time at the end is ignored"}
	}
	fit.Details = func(float64) sdk.Details {
		return sdk.Details{
			Stats: []sdk.Quantity{
				{Name: "width", Value: width},
				{Name: "largest_miss", Value: result.Miss},
				{Name: "possibility", Value: math.Exp(logPossibility)},
			},
			Charts: []sdk.Chart{reliabilityChart(result.Curve.Centre(n+1), width)},
		}
	}
	return fit, nil
}

// gapForecast bounds a gap by the values that are at least as possible as the
// least possible gap on record: its centre ± the largest miss.
func gapForecast(result fuzzy.Result, n int) *sdk.Fit {
	c, miss := result.Curve, result.Miss
	failures := func(shift float64) func(float64) float64 {
		return sdk.StepForward(func(failures int, _ float64) float64 { return c.Centre(n+1+failures) + shift })
	}
	next, few, many := c.Centre(n+1), failures(miss), failures(-miss)
	if c.Grows() && next <= miss || !c.Grows() && c.Floor <= miss {
		many = func(float64) float64 { return math.Inf(1) } // gaps of 0 are possible
	}
	params := []sdk.Quantity{{Name: "C", Value: c.Floor}}
	if a, b := c.Coefficients(); c.Height > 0 && !math.IsInf(a, 0) && b != 0 {
		params = []sdk.Quantity{{Name: "A", Value: a}, {Name: "B", Value: b}, params[0], {Name: "alpha", Value: c.Alpha}}
	}
	return &sdk.Fit{
		Params:         params,
		Expected:       failures(0),
		ExpectedBounds: func(horizon, _ float64) sdk.Bounds { return between(few(horizon), many(horizon)) },
		NextGap: func(float64) (sdk.Estimate, bool) {
			return sdk.Estimate{Value: next, Bounds: between(max(0, next-miss), next+miss)}, true
		},
	}
}

func reliabilityChart(centre, width float64) sdk.Chart {
	// R(t) is 1 up to the centre, so one point before it is enough.
	series := sdk.Series{Name: "reliability", Style: sdk.Line, X: append([]float64{0}, floats.Span(make([]float64, 61), centre, centre+3*width)...)}
	for _, t := range series.X {
		series.Y = append(series.Y, fuzzy.Reliability(t, centre, width))
	}
	return sdk.Chart{Title: "Possibility that the next gap lasts at least so long", XLabel: "time", YLabel: "possibility", Series: []sdk.Series{series}}
}
