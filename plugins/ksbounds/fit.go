package ksbounds

import (
	"context"
	"fmt"
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/ksbounds/internal/growth"
	"github.com/srgm/srgm/plugins/ksbounds/internal/risk"
	"github.com/srgm/srgm/sdk"
)

func (solve strategy) fit(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	c := curveNamed(r.Options["curve"])
	problem, err := newProblem(r, c)
	if err != nil {
		return nil, err
	}
	solution, notes, err := solve(ctx, problem, r.Options)
	if err != nil {
		return nil, err
	}
	fit := forecast(solution.Curve, r.History.End)
	fit.Notes = notes
	if solution.Ambiguous {
		fit.Notes = append(fit.Notes, "other curves have the same risk, so the data do not settle this forecast")
	}
	fit.Details = func(float64) sdk.Details { return details(r.History, problem.Nu, solution) }
	params := c.params(solution.Curve.Scale, solution.Curve.Shape, r.History.End)
	switch solution.Boundary {
	case risk.Interior:
		addParams(fit, params)
	case risk.ZeroShape:
		fit.Limit = c.atZero
		if !math.IsInf(params[0].Value, 0) && !math.IsNaN(params[0].Value) {
			fit.Params = params
		}
	case risk.MaxShape:
		if c.atMax == "" {
			return nil, sdk.Unsuited("the fitted points rise too abruptly for the %s curve", c.name)
		}
		fit.Limit = c.atMax
		if c.levelsOff {
			fit.Params = params[:1]
		}
	}
	if c.levelsOff && solution.Boundary != risk.ZeroShape {
		remaining := max(0, params[0].Value-solution.Curve.At(1))
		fit.Remaining = func(float64) sdk.Estimate { return sdk.Estimate{Value: remaining} }
	}
	return fit, nil
}

// addParams leaves out a parameter that has overflowed or underflowed in the
// history's unit of time. Forecasts do not depend on it.
func addParams(fit *sdk.Fit, params []sdk.Quantity) {
	for _, p := range params {
		if math.IsInf(p.Value, 0) || p.Name == "a" && p.Value == 0 {
			fit.Notes = append(fit.Notes, fmt.Sprintf("%s is too extreme to write as a number", p.Name))
			continue
		}
		fit.Params = append(fit.Params, p)
	}
}

// forecast extends a curve past the end of the history.
func forecast(c growth.Curve, end float64) *sdk.Fit {
	reached := c.At(1)
	gain := func(lengths float64) float64 { return max(0, c.At(1+lengths)-reached) }
	return &sdk.Fit{
		Expected:  func(horizon float64) float64 { return gain(horizon / end) },
		Mean:      func(t float64) float64 { return c.At(t / end) },
		Intensity: func(t float64) float64 { return c.Slope(t/end) / end },
		// The next failure is due when the curve has gained one.
		NextGap: func(float64) (sdk.Estimate, bool) {
			logWait, ok := numeric.Root(func(x float64) float64 { return gain(math.Exp(x)) - 1 }, -40, math.Log(1e6), 1e-12)
			return sdk.Estimate{Value: end * math.Exp(logWait)}, ok
		},
	}
}
