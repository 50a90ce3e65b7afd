// Package ksbounds fits a curve to cumulative failures under the worst or the
// best distribution of noise within a Kolmogorov-Smirnov band.
package ksbounds

import "github.com/srgm/srgm/sdk"

const version = "1.1.2"

// Plugin returns the plugin's description and models.
func Plugin() sdk.Plugin {
	curve := sdk.Option{
		Name: "curve", Summary: "the curve fitted to cumulative failures",
		Type: sdk.Choice, Default: "goel-okumoto", Choices: curveNames(),
	}
	loss := sdk.Option{
		Name: "loss", Summary: "the cost of a residual",
		Type: sdk.Choice, Default: "squared", Choices: []string{"squared", "absolute"},
	}
	// At 0.9 the paper's own eight points leave minimin only two.
	confidence := sdk.Option{
		Name: "confidence", Summary: "the confidence level of the band; higher leaves fewer points with weight",
		Type: sdk.Number, Default: "0.8", Range: sdk.Inside(0, 1),
	}
	nu := sdk.Option{
		Name: "nu", Summary: "the half-width of the band, under 0.5; if unset, the critical value for the confidence",
		Type: sdk.Number, Range: sdk.Between(0, 1),
	}
	solver := sdk.Option{
		Name: "solver", Summary: "exact minimises the worst-case risk; subsets follows the paper's recipe, on few points",
		Type: sdk.Choice, Default: "exact", Choices: []string{"exact", "subsets"},
	}
	return sdk.Plugin{
		Name:    "ksbounds",
		Version: version,
		Summary: "growth curves fitted under Kolmogorov-Smirnov bounds on the noise",
		Models: []sdk.Model{
			model("minimax", "a growth curve fitted to the points it misses most", minimax, curve, loss, confidence, nu, solver),
			model("minimin", "a growth curve fitted to the points it suits best, ignoring outliers", minimin, curve, loss, confidence, nu),
			model("least-squares", "a growth curve fitted to all points with equal weight", leastSquares, curve, loss),
		},
	}
}

func model(name, summary string, solve strategy, options ...sdk.Option) sdk.Model {
	return sdk.Model{
		Name:     name,
		Summary:  summary,
		Citation: `Utkin and Coolen, "On Reliability Growth Models Using Kolmogorov-Smirnov Bounds" (2011)`,
		Kinds:    []sdk.Kind{sdk.Times, sdk.Counts},
		Options:  options,
		Fit:      solve.fit,
	}
}
