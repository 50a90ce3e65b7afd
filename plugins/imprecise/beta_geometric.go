package imprecise

import (
	"context"
	"slices"

	"github.com/srgm/srgm/plugins/imprecise/internal/betageom"
	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
	"github.com/srgm/srgm/sdk"
)

func betaGeometric() sdk.Model {
	return sdk.Model{
		Name:           "beta-geometric",
		Summary:        "each run fails with a chance that has a whole set of priors and moves with every fix",
		Citation:       citation,
		Kinds:          []sdk.Kind{sdk.Runs},
		Options:        sharedOptions("hidden runs, which may all have failed or all have passed", "runs to failure"),
		PreciseOptions: sdk.Options{"s": noCaution},
		Fit:            fitBetaGeometric,
	}
}

func fitBetaGeometric(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	const leastFailures = 3
	h, runs := r.History, r.History.Gaps()
	switch {
	case len(runs) < leastFailures:
		return nil, sdk.Unsuited("needs at least %d failures", leastFailures)
	case slices.Min(runs) < 1:
		return nil, sdk.Unsuited("needs every failure in a run of its own")
	}
	record := betageom.Record{Runs: runs, Quiet: h.End - h.Times[len(runs)-1], S: r.Options.Number("s"), Dependence: dependence(r.Options)}
	phi, peak, err := record.Fit(ctx)
	if err != nil {
		return nil, err
	}
	soon, late := record.Next(phi)
	fit := runForecast(soon, late, phi, r.Options.Number("gamma"))
	fit.Likelihood = &sdk.Likelihood{Log: peak.Log, Params: 1}
	switch peak.Place {
	case likelihood.LowEdge:
		fit.Limit = "the runs show no growth, and phi is as low as the model allows"
	case likelihood.HighEdge:
		return nil, sdk.Unsuited("the runs put no upper limit on the growth phi")
	case likelihood.Inside:
	}
	return fit, nil
}

func runForecast(soon, late betageom.Runs, phi, gamma float64) *sdk.Fit {
	failures := func(r betageom.Runs) func(float64) float64 {
		return sdk.StepForward(func(failures int, _ float64) float64 { return r.MeanAfter(failures, phi) })
	}
	many, few := failures(soon), failures(late)
	return &sdk.Fit{
		Params: []sdk.Quantity{{Name: "phi", Value: phi}},
		// gamma weighs the fewer runs to failure, and so the more failures.
		Expected:       func(horizon float64) float64 { return mix(gamma, many(horizon), few(horizon)) },
		ExpectedBounds: func(horizon, _ float64) sdk.Bounds { return between(few(horizon), many(horizon)) },
		NextGap: func(float64) (sdk.Estimate, bool) {
			lower, upper := soon.MeanAfter(0, phi), late.MeanAfter(0, phi)
			return sdk.Estimate{Value: mix(gamma, lower, upper), Bounds: between(lower, upper)}, true
		},
		Details: func(float64) sdk.Details {
			return predictive("Chance of a failure within so many runs", "runs", 1, func(m int) (float64, float64) {
				upper := soon.CDF(float64(m))
				return min(late.CDF(float64(m)), upper), upper
			})
		},
	}
}
