// Package imprecise is the srgm plugin for the models in Utkin's "Imprecise
// Software Reliability", which answer with a lower and an upper value.
package imprecise

import (
	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
	"github.com/srgm/srgm/sdk"
)

const version = "1.1.2"

const citation = `Utkin, "Imprecise Software Reliability" (slides, 2009)`

const (
	// noCaution makes a model precise to about nine digits.
	noCaution   = "1e-9"
	mostCaution = 1e6
)

// Plugin returns the negative binomial, beta-geometric and fuzzy models.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "imprecise",
		Version: version,
		Summary: "growth models that give lower and upper answers instead of trusting one prior",
		Models:  []sdk.Model{negativeBinomial(), betaGeometric(), fuzzyModel()},
	}
}

// sharedOptions are those of both Bayesian models.
func sharedOptions(caution, predicted string) []sdk.Option {
	return []sdk.Option{
		{Name: "s", Summary: "the caution: " + caution, Type: sdk.Number, Default: "1", Range: &sdk.Range{Max: mostCaution, MinExcluded: true}},
		{Name: "gamma", Summary: "the weight of the lower expected " + predicted + " in the point value", Type: sdk.Number, Default: "0.5", Range: sdk.Between(0, 1)},
		{
			Name: "dependence", Summary: "whether the observations are taken to be independent",
			Type: sdk.Choice, Default: "independent", Choices: []string{"independent", "unknown"},
		},
	}
}

func dependence(o sdk.Options) likelihood.Dependence {
	if o["dependence"] == "unknown" {
		return likelihood.Unknown
	}
	return likelihood.Independent
}

// mix returns the slides' point value between two finite extremes.
func mix(gamma, lower, upper float64) float64 { return gamma*lower + (1-gamma)*upper }

func between(a, b float64) sdk.Bounds {
	return sdk.Bounds{Kind: sdk.Imprecise, Lower: min(a, b), Upper: max(a, b)}
}
