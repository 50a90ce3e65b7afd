// Package rank is the plugin that regresses each gap on its failure time, by
// least squares and by three methods based on ranks.
package rank

import (
	"context"
	"fmt"

	"github.com/srgm/srgm/plugins/rank/internal/regress"
	"github.com/srgm/srgm/sdk"
)

const version = "1.0.2"

// Plugin returns the plugin's description and models.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "rank",
		Version: version,
		Summary: "regressions of the gaps on the failure times that resist outliers",
		Models: []sdk.Model{
			model("least-squares", "gaps follow a line in time, fitted by least squares", regress.LeastSquares),
			model("monotone", "gaps follow any rising or falling curve in time, fitted on ranks", regress.Monotone),
			model("theil", "gaps follow a line in time whose slope is the median over all pairs", regress.Theil),
			model("jaeckel", "gaps follow a line in time, fitted by the ranks of its residuals", regress.Jaeckel),
		},
	}
}

func model(name, summary string, method regress.Method) sdk.Model {
	return sdk.Model{
		Name:     name,
		Summary:  summary,
		Citation: `Mostafa and Ramachandran, "Ranked Based Regression Methods to Software Reliability Models"`,
		Kinds:    []sdk.Kind{sdk.Times},
		Options: []sdk.Option{{
			Name: "scale", Type: sdk.Choice, Choices: []string{"linear", "log"}, Default: "linear",
			Summary: "regress gaps on times as they are, or the logarithms of both",
		}},
		Fit: func(ctx context.Context, r sdk.Request) (*sdk.Fit, error) { return fit(ctx, r, method) },
	}
}

func fit(ctx context.Context, r sdk.Request, method regress.Method) (*sdk.Fit, error) {
	points := regress.NewPoints(r.History.Times, r.Options["scale"] == "log")
	switch {
	case !points.Sufficient() && points.Log:
		return nil, sdk.Unsuited("needs at least 3 gaps longer than zero")
	case !points.Sufficient():
		return nil, sdk.Unsuited("needs at least 3 failures, not all at one time")
	}
	regression, err := method(ctx, points)
	if err != nil {
		return nil, err
	}
	result, err := forecast(r.History, points, regression)
	if err != nil {
		return nil, err
	}
	if zeros := len(r.History.Times) - len(points.X); zeros > 0 {
		result.Notes = append(result.Notes, fmt.Sprintf("gaps of zero have no logarithm, so the regression leaves out %d of %d", zeros, len(r.History.Times)))
	}
	result.Params = []sdk.Quantity{{Name: "intercept", Value: regression.Intercept}, {Name: "slope", Value: regression.Slope}}
	// Only cancellation makes these two fail, and then nobody reads the answer.
	result.ParamBounds = func(level float64) map[string]sdk.Bounds {
		lower, upper, err := regression.SlopeInterval(level)
		if err != nil {
			return nil
		}
		return map[string]sdk.Bounds{"slope": {Kind: sdk.Confidence, Lower: lower, Upper: upper}}
	}
	result.Details = func(float64) sdk.Details { return details(ctx, points, method, regression) }
	return result, nil
}
