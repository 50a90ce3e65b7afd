package plp

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/plugins/plp/internal/powerlaw"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
	"github.com/srgm/srgm/sdk"
)

// chosenPrior is the prior that the options ask for.
type chosenPrior struct {
	density prior.Prior
	// fitted holds the parameters of a prior that was fitted to the history.
	fitted []sdk.Quantity
	notes  []string
}

func choosePrior(o sdk.Options, s powerlaw.Sample) (chosenPrior, error) {
	var names []string
	switch o["prior"] {
	case "jeffreys":
		return chosenPrior{density: prior.Jeffreys{}}, nil
	case "burr":
		names = burrOptions
	case "inverse-gamma":
		names = inverseGammaOptions
	}
	switch count := given(o, names); {
	case count == 0:
		return fitPrior(o, s.RunningMLEs())
	case count < len(names):
		return chosenPrior{}, sdk.Unsuited("give all of %s, or none of them to fit the prior", strings.Join(names, ", "))
	case o["prior"] == "burr":
		return chosenPrior{density: prior.NewBurr(o.Number("burr_alpha"), o.Number("burr_kappa"), o.Number("burr_gamma"), o.Number("burr_delta"))}, nil
	}
	return chosenPrior{density: prior.NewInverseGamma(o.Number("ig_shape"), o.Number("ig_scale"))}, nil
}

func fitPrior(o sdk.Options, estimates []float64) (chosenPrior, error) {
	const leastEstimates = 8
	if len(estimates) < leastEstimates {
		return chosenPrior{}, sdk.Unsuited("fitting a prior needs at least 10 failures at different times; try prior=jeffreys")
	}
	noSpread := sdk.Unsuited("the running estimates of beta vary too little to fit a prior; try prior=jeffreys")
	if o["prior"] == "inverse-gamma" {
		g, ok := prior.FitInverseGamma(estimates)
		if !ok {
			return chosenPrior{}, noSpread
		}
		return chosenPrior{density: g, fitted: quantities(inverseGammaOptions, g.Shape, g.Scale)}, nil
	}
	b, ok := prior.FitBurr(estimates)
	switch {
	case !ok:
		return chosenPrior{}, noSpread
	case o["prior"] == "kernel":
		return smooth(o["kernel"], estimates, b), nil
	}
	return chosenPrior{density: b, fitted: quantities(burrOptions, b.Alpha, b.Kappa, b.Gamma, b.Delta)}, nil
}

// smooth returns the kernel prior whose bandwidth suits the fitted Burr density.
func smooth(name string, estimates []float64, reference prior.Burr) chosenPrior {
	// The Burr's roughness is infinite up to α = 2.5, and all in its edge just above.
	const leastAlpha = 3
	var chosen chosenPrior
	roughness := reference.Roughness
	if reference.Alpha < leastAlpha {
		roughness = func() float64 { return prior.NormalRoughness(estimates) }
		chosen.notes = []string{"the bandwidth is set for a normal density, as the fitted Burr density has too sharp an edge"}
	}
	kernels := prior.Kernels()
	kernel := kernels[slices.IndexFunc(kernels, func(k prior.Kernel) bool { return k.Name == name })]
	d := prior.NewKernelDensity(kernel, estimates, roughness())
	chosen.density, chosen.fitted = d, quantities([]string{"bandwidth", "amise"}, d.Bandwidth, d.AMISE)
	return chosen
}

func quantities(names []string, values ...float64) []sdk.Quantity {
	list := make([]sdk.Quantity, len(names))
	for i, name := range names {
		list[i] = sdk.Quantity{Name: name, Value: values[i]}
	}
	return list
}
