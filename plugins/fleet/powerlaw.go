package fleet

import (
	"context"
	"math"
	"slices"

	"github.com/srgm/srgm/plugins/fleet/internal/recurrent"
	"github.com/srgm/srgm/sdk"
)

const (
	leastFailures = 3
	// mostBeta keeps forecasts finite.
	mostBeta = 100
)

// powerLaw is a fit, with what its details need.
type powerLaw struct {
	recurrent.PowerLaw
	scatter recurrent.Scatter
	sample  sample
	use     use
	unit    string
	// misfit says how the latest ages contradict the curve. It is empty if they do not.
	misfit string
}

func fitPowerLaw(_ context.Context, r sdk.Request) (*sdk.Fit, error) {
	s := readSample(r.History)
	if s.fleet.Failures() < leastFailures {
		return nil, sdk.Unsuited("needs at least %d failures after the systems' starts", leastFailures)
	}
	law, ok := s.fleet.PowerLaw(mostBeta)
	if !ok {
		return nil, sdk.Unsuited("the failures crowd at the greatest age, which would take a shape beta above %d", mostBeta)
	}
	p := powerLaw{PowerLaw: law, scatter: s.fleet.Scatter(s.fleet.MCF()), sample: s, use: readUse(s, r), unit: r.History.Unit}
	surge, hasSurge := law.Surge(s.fleet)
	if hasSurge {
		p.misfit = surgeWords(surge, s.fleet.Oldest(), p.unit)
	}
	fit := &sdk.Fit{
		Expected: func(horizon float64) float64 { return law.Expected(p.use.within(horizon)) },
		ExpectedBounds: func(horizon, level float64) sdk.Bounds {
			return predictionBounds(p.predict(horizon), level)
		},
		CountDistribution: func(horizon float64, k int) (float64, float64) {
			return p.predict(horizon).Distribution(k)
		},
		Notes:      slices.Concat(s.notes(), p.use.notes(), p.notes()),
		Params:     []sdk.Quantity{{Name: "beta", Value: law.Beta}},
		Likelihood: &sdk.Likelihood{Log: law.LogLikelihood, Params: 2, Comparable: s.atStart == 0},
		Intensity:  law.Intensity,
		Details:    p.details,
	}
	if law.Beta == 0 {
		if slices.ContainsFunc(p.use, func(s recurrent.Span) bool { return s.From == 0 && s.To > 0 }) {
			return nil, sdk.Unsuited("the rate falls too steeply with age to forecast a system of age 0")
		}
		fit.Limit = "beta is 0: the rate falls as 1/age or faster, and no system was observed from age 0"
		return fit, nil
	}
	fit.Mean, fit.ParamBounds = law.Mean, p.paramBounds
	if p.hasTheta() {
		fit.Params = append(fit.Params, sdk.Quantity{Name: "theta", Value: law.Theta()})
	}
	return fit, nil
}

func (p powerLaw) predict(horizon float64) recurrent.Prediction {
	return p.Predict(p.use.within(horizon), p.scatter)
}

// hasTheta reports false where a β near 0 puts θ out of range.
func (p powerLaw) hasTheta() bool {
	return p.Beta > 0 && p.Theta() > 1e-300 && p.Theta() < 1e300
}

func (p powerLaw) betaBounds(level float64) sdk.Bounds {
	return rootBounds(p.Beta, p.scatter.Confidence(level).Margin(p.BetaError()))
}

func (p powerLaw) paramBounds(level float64) map[string]sdk.Bounds {
	bounds := map[string]sdk.Bounds{"beta": p.betaBounds(level)}
	if p.hasTheta() {
		bounds["theta"] = logBounds(p.Theta(), p.scatter.Confidence(level).Margin(p.LogThetaError()))
	}
	return bounds
}

func (p powerLaw) notes() []string {
	var notes []string
	if p.misfit != "" {
		notes = append(notes, "the forecast and its bounds are probably too low, as "+p.misfit)
	}
	notes = append(notes, boundsNotes(p.sample.fleet, p.scatter)...)
	late := p.sample.lateStarters()
	if len(late) > 0 {
		notes = append(notes, "the test of a common shape leaves out the systems not observed from age 0: "+list(late))
	}
	return notes
}

func (p powerLaw) details(float64) sdk.Details {
	stats := slices.Concat(p.use.stats(), p.errorStats())
	shape, hasShape := p.sample.fleet.CommonShape()
	if hasShape {
		stats = append(stats,
			sdk.Quantity{Name: "common_shape_k", Value: float64(shape.Systems)},
			sdk.Quantity{Name: "common_shape_lr", Value: shape.LR},
			sdk.Quantity{Name: "common_shape_factor", Value: shape.Factor},
			sdk.Quantity{Name: "common_shape_p", Value: shape.P})
	}
	findings := []string{p.trendFinding()}
	rate, hasRate := p.CommonRate()
	if hasRate {
		stats = append(stats,
			sdk.Quantity{Name: "rate_spread", Value: math.Sqrt(rate.Variance)},
			sdk.Quantity{Name: "common_rate_p", Value: rate.P})
		findings = append(findings, alikeFinding(rate.P < significance, hasShape && shape.P < significance, hasShape))
	}
	return sdk.Details{Findings: findings, Stats: stats}
}

func (p powerLaw) errorStats() []sdk.Quantity {
	var stats []sdk.Quantity
	add := func(name string, e recurrent.StandardError, scale float64) {
		stats = append(stats, sdk.Quantity{Name: name + "_se", Value: scale * e.Model})
		if len(p.sample.fleet) > 1 { // the score of a lone system is 0
			stats = append(stats, sdk.Quantity{Name: name + "_se_robust", Value: scale * e.Robust})
		}
	}
	if p.Beta > 0 {
		add("beta", p.BetaError(), 1)
	}
	if p.hasTheta() {
		add("theta", p.LogThetaError(), p.Theta())
	}
	return stats
}
