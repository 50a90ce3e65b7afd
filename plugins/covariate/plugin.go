// Package covariate is the srgm plugin for models in which the chance of finding
// a fault in an interval depends on the test effort spent in it: the proportional
// hazards of C-SFRAT and the links of msrat.
package covariate

import (
	"github.com/srgm/srgm/plugins/covariate/internal/detect"
	"github.com/srgm/srgm/sdk"
)

const version = "1.0.2"

const (
	hazardSource = `Nagaraju, Jayasinghe and Fiondella, "Optimal test activity allocation for covariate software reliability and ` +
		`security models" (2020), as applied by their tool C-SFRAT`
	linkSource = `Okamura, "msrat: A Metrics-Based Software Reliability Assessment Tool" (R package, 2019)`
)

// Plugin returns a model for each hazard and each link.
func Plugin() sdk.Plugin {
	// Its hazard is above one half from the second interval on, which few projects fit.
	steep := model("ifr-sb", "effort scales a hazard that rises steeply (Salvia-Bollinger)", hazardSource, detect.SalviaBollinger())
	steep.OptIn = true
	return sdk.Plugin{
		Name:    "covariate",
		Version: version,
		Summary: "failures explained by test effort, with forecasts under a plan and the best use of a budget",
		Models: []sdk.Model{
			model("geometric", "effort scales a constant chance of finding each fault", hazardSource, detect.Geometric()),
			model("nb2", "effort scales a hazard that rises and levels off (negative binomial)", hazardSource, detect.NegativeBinomial2()),
			model("dw2", "effort scales a hazard that rises steadily (discrete Weibull of order 2)", hazardSource, detect.DiscreteWeibull2()),
			model("dw3", "effort scales a hazard that follows a power of time (discrete Weibull, type III)", hazardSource, detect.DiscreteWeibull3()),
			model("s", "effort scales a hazard that closes in on a ceiling (S distribution)", hazardSource, detect.S()),
			model("tl", "effort scales an S-shaped hazard (truncated logistic)", hazardSource, detect.TruncatedLogistic()),
			steep,
			model("ifr-gsb", "effort scales a hazard that rises ever more slowly (generalised Salvia-Bollinger)", hazardSource, detect.GeneralSalviaBollinger()),
			model("logit", "the log odds of finding each fault are linear in effort", linkSource, detect.Logit()),
			model("probit", "the normal score of the chance of finding each fault is linear in effort", linkSource, detect.Probit()),
			model("cloglog", "the log rate of finding each fault is linear in effort; the same fit as geometric", linkSource, detect.Cloglog()),
		},
	}
}

func model(name, summary, citation string, form detect.Form) sdk.Model {
	return sdk.Model{
		Name:           name,
		Summary:        summary,
		Citation:       citation,
		Kinds:          []sdk.Kind{sdk.Counts},
		Options:        options(),
		UsesCovariates: true,
		Fit:            fitter{form}.fit,
	}
}

func options() []sdk.Option {
	return []sdk.Option{
		{
			Name: "subset", Type: sdk.Choice, Default: "all", Choices: []string{"all", "best"},
			Summary: "use all the covariates, or the subset with the least AIC",
		},
		{
			Name: "budget", Type: sdk.Number, Range: sdk.AtLeast(0),
			Summary: "if set, share this budget for the next interval among the efforts so as to find most faults",
		},
		{
			Name: "faults", Type: sdk.Number, Range: sdk.Above(0),
			Summary: "if set, give the least cost of finding this many faults in the next interval",
		},
		{
			Name: "cap", Type: sdk.Choice, Default: "largest", Choices: []string{"largest", "none"},
			Summary: "the most allocated to an effort that has no limit of its own: the largest seen, or no cap",
		},
	}
}
