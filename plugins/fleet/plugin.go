// Package fleet is the srgm plugin for several systems, such as devices or
// sites, that are each observed over their own ages.
package fleet

import "github.com/srgm/srgm/sdk"

const version = "1.1.1"

// Plugin returns the models fleet/power-law and fleet/mcf.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "fleet",
		Version: version,
		Summary: "failures by age in a fleet of systems, and whether the systems behave alike",
		Models: []sdk.Model{
			{
				Name:     "power-law",
				Summary:  "every system's failure rate is the same power of its age",
				Citation: `Crow, "Reliability Analysis for Complex, Repairable Systems" (1974)`,
				Kinds:    []sdk.Kind{sdk.Fleet},
				Options:  useOptions(),
				Fit:      fitPowerLaw,
			},
			{
				Name:     "mcf",
				Summary:  "the mean cumulative failures of a system by age, with no assumed curve",
				Citation: `Lawless and Nadeau, "Some Simple Robust Methods for the Analysis of Recurrent Events" (1995)`,
				Kinds:    []sdk.Kind{sdk.Fleet},
				Options:  useOptions(),
				Fit:      fitMCF,
			},
		},
	}
}
