package plp

import (
	"github.com/srgm/srgm/plugins/plp/internal/prior"
	"github.com/srgm/srgm/sdk"
)

func bayesOptions() []sdk.Option {
	var kernels []string
	for _, k := range prior.Kernels() {
		kernels = append(kernels, k.Name)
	}
	const (
		burr = " of the Burr prior; give all four, or none to fit them to the running estimates of beta"
		ig   = " of the inverse gamma prior; give both, or neither to fit them to the running estimates of beta"
	)
	// The upper limits keep rounding in a log density below the integration's tolerance.
	return []sdk.Option{
		{Name: "prior", Summary: "the prior of the shape beta", Type: sdk.Choice, Default: "jeffreys", Choices: []string{"jeffreys", "burr", "inverse-gamma", "kernel"}},
		{Name: "loss", Summary: "the loss that the estimate of beta minimises", Type: sdk.Choice, Default: "squared", Choices: []string{"squared", "higgins-tsokos"}},
		{Name: "f1", Summary: "how steeply the Higgins-Tsokos loss punishes too low a beta", Type: sdk.Number, Default: "1", Range: upTo(1e6)},
		{Name: "f2", Summary: "how steeply the Higgins-Tsokos loss punishes too high a beta", Type: sdk.Number, Default: "1", Range: upTo(1e6)},
		{Name: "theta", Summary: "the scale, in the data's unit, if it is known; if unset, its MLE", Type: sdk.Number, Range: sdk.Above(0)},
		{Name: "burr_alpha", Summary: "the first shape" + burr, Type: sdk.Number, Range: sdk.Between(0.1, 1e6)},
		{Name: "burr_kappa", Summary: "the second shape" + burr, Type: sdk.Number, Range: upTo(1e6)},
		{Name: "burr_gamma", Summary: "the location (the least beta)" + burr, Type: sdk.Number, Range: sdk.Between(0, mostBeta)},
		{Name: "burr_delta", Summary: "the scale" + burr, Type: sdk.Number, Range: upTo(1e6)},
		{Name: "ig_shape", Summary: "the shape" + ig, Type: sdk.Number, Range: upTo(1e9)},
		{Name: "ig_scale", Summary: "the scale" + ig, Type: sdk.Number, Range: upTo(1e9)},
		{Name: "kernel", Summary: "the kernel of the kernel prior", Type: sdk.Choice, Default: kernels[0], Choices: kernels},
	}
}

func upTo(most float64) *sdk.Range { return &sdk.Range{Max: most, MinExcluded: true} }

// idleOptions returns a note for each group of options that is set to no effect.
func idleOptions(o sdk.Options) []string {
	var notes []string
	if o["prior"] != "burr" && given(o, burrOptions) > 0 {
		notes = append(notes, "the burr options have no effect without prior=burr")
	}
	if o["prior"] != "inverse-gamma" && given(o, inverseGammaOptions) > 0 {
		notes = append(notes, "the ig options have no effect without prior=inverse-gamma")
	}
	if o["prior"] != "kernel" && o["kernel"] != "epanechnikov" {
		notes = append(notes, "the kernel has no effect without prior=kernel")
	}
	if o["loss"] == "squared" && (o.Number("f1") != 1 || o.Number("f2") != 1) {
		notes = append(notes, "f1 and f2 have no effect without loss=higgins-tsokos")
	}
	return notes
}

var (
	burrOptions         = []string{"burr_alpha", "burr_kappa", "burr_gamma", "burr_delta"}
	inverseGammaOptions = []string{"ig_shape", "ig_scale"}
)

// given counts the named options that are set.
func given(o sdk.Options, names []string) int {
	count := 0
	for _, name := range names {
		if o.Has(name) {
			count++
		}
	}
	return count
}
