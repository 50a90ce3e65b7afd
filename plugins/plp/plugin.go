// Package plp is the srgm plugin for the power law process, also called the
// Crow-AMSAA or Weibull process, by maximum likelihood and by the Bayes
// estimates of Alenezi and Tsokos. Equation numbers are those of their paper.
package plp

import "github.com/srgm/srgm/sdk"

const version = "1.1.2"

const citation = `Alenezi and Tsokos, "The Effectiveness of the Squared Error and Higgins-Tsokos Loss Functions on the ` +
	`Bayesian Reliability Analysis of Software Failure Times under the Power Law Process" (2019)`

// Plugin returns the models plp/mle, plp/bayes and plp/change-point.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "plp",
		Version: version,
		Summary: "the power law process (Crow-AMSAA), by maximum likelihood, by Bayes and with a change point",
		Models: []sdk.Model{
			{
				Name:       "mle",
				Summary:    "the failure rate is a power of time; maximum likelihood with exact bounds",
				Citation:   citation,
				Kinds:      []sdk.Kind{sdk.Times, sdk.Counts},
				Fit:        fitMLE,
				Simulation: simulation(),
			},
			{
				Name:       "bayes",
				Summary:    "the failure rate is a power of time; Bayes estimate with a choice of prior and loss",
				Citation:   citation,
				Kinds:      []sdk.Kind{sdk.Times},
				Options:    bayesOptions(),
				Fit:        fitBayes,
				Simulation: simulation(),
			},
			{
				Name:     "change-point",
				Summary:  "the failure rate is one power of time up to a change, and another after it",
				Citation: `Guo and others, "Piecewise NHPP Models with Maximum Likelihood Estimation for Repairable Systems" (2010)`,
				Kinds:    []sdk.Kind{sdk.Times, sdk.Counts},
				Options:  changeOptions(),
				OptIn:    true,
				Fit:      fitChange,
			},
		},
	}
}
