package plp

import (
	"context"
	"math"
	"slices"

	"github.com/srgm/srgm/plugins/plp/internal/powerlaw"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
	"github.com/srgm/srgm/sdk"
)

func fitBayes(_ context.Context, r sdk.Request) (*sdk.Fit, error) {
	s, notes, err := readSample(r.History)
	if err != nil {
		return nil, err
	}
	chosen, err := choosePrior(r.Options, s)
	if err != nil {
		return nil, err
	}
	posterior, err := fixedScalePosterior(s, chosen.density, r.Options)
	if err != nil {
		return nil, err
	}
	beta := posterior.Mean()
	if r.Options["loss"] == "higgins-tsokos" {
		beta = posterior.HigginsTsokos(r.Options.Number("f1"), r.Options.Number("f2"))
	}
	if !(beta > 0 && beta <= mostBeta) {
		return nil, sdk.Unsuited("these options put the shape beta outside the range from 0 to %d", mostBeta)
	}
	e := newEstimate(s.Curve(beta), sdk.Credible, func() (powerlaw.Uncertainty, bool) { return credible(s, chosen, r.Options) })
	fit := e.fit()
	fit.Notes = slices.Concat(notes, chosen.notes, boundsNotes(chosen, r.Options), idleOptions(r.Options))
	fit.Details = func(level float64) sdk.Details {
		return sdk.Details{
			Stats: slices.Concat(
				[]sdk.Quantity{{Name: "beta_mle", Value: s.MLE()}},
				curveStats(e.curve, e.mtbfBounds(level)),
				sampleStats(s, e.curve, r.Seed),
				chosen.fitted,
			),
			Charts: []sdk.Chart{posteriorChart(chosen.density, posterior, e.uncertainty().Beta)},
		}
	}
	return fit, nil
}

// fixedScalePosterior is the paper's posterior (15): θ is given, or else its MLE.
func fixedScalePosterior(s powerlaw.Sample, p prior.Prior, o sdk.Options) (powerlaw.Posterior, error) {
	logSpan := math.Log(float64(len(s.Times))) / s.MLE()
	if o.Has("theta") {
		if logSpan = math.Log(s.End / o.Number("theta")); logSpan <= 0 {
			return powerlaw.Posterior{}, sdk.Unsuited("theta is the time by which one failure is expected, so it must lie before the end at %g", s.End)
		}
	}
	posterior, ok := powerlaw.NewPosterior(s.GivenScale(logSpan), p, 0)
	if !ok {
		return posterior, sdk.Unsuited("the prior rules out every beta that could explain these failures")
	}
	return posterior, nil
}

// credible returns the distribution behind the bounds. It avoids the two steps
// that would use the data twice: fixing θ at its MLE, and a fitted prior.
func credible(s powerlaw.Sample, chosen chosenPrior, o sdk.Options) (powerlaw.Uncertainty, bool) {
	p := chosen.density
	if chosen.fitted != nil {
		p = prior.Jeffreys{}
	}
	if o.Has("theta") {
		return powerlaw.KnownScale(s, p, o.Number("theta"))
	}
	return powerlaw.UnknownScale(s.Marginal(), p, s.End)
}

func boundsNotes(chosen chosenPrior, o sdk.Options) []string {
	switch {
	case chosen.fitted != nil:
		return []string{"the prior was fitted to these same failures, so the bounds use Jeffreys' prior instead"}
	case o["prior"] != "jeffreys" && !o.Has("theta"):
		return []string{"the estimate takes theta as known and the bounds do not, so the prior moves the bounds more"}
	}
	return nil
}
