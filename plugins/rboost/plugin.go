// Package rboost is the plugin that predicts gaps by support vector regression,
// boosted over weights that favour the later failures.
package rboost

import (
	"context"
	"slices"

	"github.com/srgm/srgm/internal/kolmogorov"
	"github.com/srgm/srgm/plugins/rboost/internal/boost"
	"github.com/srgm/srgm/plugins/rboost/internal/series"
	"github.com/srgm/srgm/sdk"
)

const version = "1.1.2"

// variant is one model: a set of weights and the options that shape it.
type variant struct {
	name, summary string
	// boosted says that the weights can change, and contaminated that they
	// depend on ε.
	boosted, contaminated bool
	options               []sdk.Option
	weights               func(n int, epsilon float64, o sdk.Options) boost.WeightSet
	memo                  *series.Memo
}

// Plugin returns the plugin's description and models.
func Plugin() sdk.Plugin {
	p := sdk.Plugin{Name: "rboost", Version: version, Summary: "boosted support vector regression of the gaps"}
	memo := new(series.Memo)
	for _, v := range variants() {
		v.memo = memo
		p.Models = append(p.Models, sdk.Model{
			Name:     v.name,
			Summary:  v.summary,
			Citation: `Utkin and Coolen, "A New Boosting-Based Software Reliability Growth Model"`,
			Kinds:    []sdk.Kind{sdk.Times},
			Options:  v.allOptions(),
			Fit:      func(ctx context.Context, r sdk.Request) (*sdk.Fit, error) { return v.fit(ctx, r.History, r.Options) },
		})
	}
	return p
}

func variants() []variant {
	return []variant{{
		name: "svr", summary: "gaps follow a smooth curve, fitted by support vector regression",
		weights: func(n int, _ float64, _ sdk.Options) boost.WeightSet { return boost.Uniform(n) },
	}, {
		name: "adaboost", summary: "support vector regression boosted by AdaBoost.R2, with any weights", boosted: true,
		weights: func(n int, _ float64, _ sdk.Options) boost.WeightSet { return boost.Simplex(n) },
	}, {
		name: "contaminated", summary: "boosting in which later gaps weigh more, by a share epsilon at most", boosted: true, contaminated: true,
		options: []sdk.Option{{
			Name: "epsilon", Type: sdk.Number, Range: sdk.Between(0, 1),
			Summary: "the share of the weight that may move to later gaps; if unset, it is tuned",
		}},
		weights: func(n int, epsilon float64, _ sdk.Options) boost.WeightSet { return boost.Contaminated(n, epsilon) },
	}, {
		name: "ks", summary: "boosting in which later gaps weigh more, within Kolmogorov-Smirnov bounds", boosted: true,
		options: []sdk.Option{{
			Name: "confidence", Type: sdk.Number, Range: sdk.Inside(0, 1), Default: "0.9",
			Summary: "the confidence level of the bounds; higher lets later gaps weigh more",
		}},
		weights: func(n int, _ float64, o sdk.Options) boost.WeightSet {
			return boost.Kolmogorov(n, kolmogorov.Critical(n, o.Number("confidence")))
		},
	}}
}

func (v variant) allOptions() []sdk.Option {
	regression := []sdk.Option{
		{Name: "c", Type: sdk.Number, Range: sdk.Above(0), Summary: "the cost of an error against smoothness; if unset, it is tuned"},
		{Name: "sigma", Type: sdk.Number, Range: sdk.Above(0), Summary: "the width of the Gaussian kernel; if unset, it is tuned"},
		{Name: "inputs", Type: sdk.Choice, Choices: []string{"index", "lags"}, Default: "index", Summary: "predict a gap from its failure number, or from the three gaps before it"},
		{Name: "standardize", Type: sdk.Flag, Default: "true", Summary: "measure c and sigma in standard deviations of the gaps and the inputs"},
		{Name: "search", Type: sdk.Choice, Choices: []string{"quick", "full"}, Default: "quick", Summary: "tune on a few values, or on the paper's whole grid"},
	}
	// Plain regression takes these too, so that one set of options serves a
	// comparison of all four models.
	boosting := []sdk.Option{
		{Name: "rounds", Type: sdk.Integer, Range: sdk.Between(1, 1000), Default: "10", Summary: "the most rounds of boosting; svr has only one"},
		{Name: "combine", Type: sdk.Choice, Choices: []string{"mean", "median"}, Default: "mean", Summary: "how the rounds' predictions are combined, weighted by their votes"},
	}
	return slices.Concat(regression, boosting, v.options)
}
