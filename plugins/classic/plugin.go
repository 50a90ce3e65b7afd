// Package classic is the plugin of the standard software reliability growth
// models: Poisson processes, phase-type ones among them, models of
// successive gaps, and two baselines.
package classic

import (
	"slices"

	"github.com/srgm/srgm/sdk"
)

const version = "1.2.0"

// Plugin returns the plugin and its models.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "classic",
		Version: version,
		Summary: "the standard growth models, fitted by maximum likelihood",
		Models:  slices.Concat(poissonModels(), phaseTypeModels(), gapModels(), []sdk.Model{recentRate(), discountedRate()}),
	}
}
