package imprecise

import (
	"context"
	"fmt"
	"slices"

	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
	"github.com/srgm/srgm/plugins/imprecise/internal/negbinom"
	"github.com/srgm/srgm/sdk"
)

// curveNames is in the order of negbinom's curves.
var curveNames = []string{"goel-okumoto", "musa-okumoto", "duane", "constant"}

// mostIntervals keeps a fit to a few seconds.
const mostIntervals = 250_000

func negativeBinomial() sdk.Model {
	return sdk.Model{
		Name:     "negative-binomial",
		Summary:  "counts follow a growth curve whose scale has a whole set of priors",
		Citation: citation,
		Kinds:    []sdk.Kind{sdk.Counts},
		Options: slices.Concat(
			[]sdk.Option{{Name: "curve", Summary: "the shape of the growth", Type: sdk.Choice, Default: curveNames[0], Choices: curveNames}},
			sharedOptions("the value of both s1 and s2", "count"),
			[]sdk.Option{
				{Name: "s1", Summary: "the hidden failures, which raise the upper count; if unset, s", Type: sdk.Number, Range: sdk.Between(0, mostCaution)},
				{Name: "s2", Summary: "the hidden testing in units of the curve, which lowers the lower count; if unset, s", Type: sdk.Number, Range: sdk.Between(0, mostCaution)},
			},
		),
		PreciseOptions: sdk.Options{"s": noCaution, "s1": noCaution, "s2": noCaution},
		Fit:            fitNegativeBinomial,
	}
}

func fitNegativeBinomial(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	h, o := r.History, r.Options
	caution := func(name string) float64 {
		if o.Has(name) {
			return o.Number(name)
		}
		return o.Number("s")
	}
	m := negbinom.Model{
		Curve:    negbinom.Curve(slices.Index(curveNames, o["curve"])),
		Failures: float64(h.Failures()), End: h.End, S1: caution("s1"), S2: caution("s2"),
	}
	switch {
	case m.Failures == 0:
		return nil, sdk.Unsuited("needs at least one failure")
	case len(h.Counts) > mostIntervals:
		return nil, sdk.Unsuited("takes at most %d intervals, and there are %d; try longer ones", mostIntervals, len(h.Counts))
	case m.Curve != negbinom.Constant && (m.Failures < 2 || len(h.Counts) < 2):
		return nil, sdk.Unsuited("needs at least 2 failures and 2 intervals; try curve=constant")
	}
	record := negbinom.Record{Ends: h.Times, Counts: h.Counts, Dependence: dependence(o)}
	m, peak, err := record.Fit(ctx, m)
	if err != nil {
		return nil, err
	}
	maximised := &sdk.Likelihood{Log: peak.Log}
	var limit string
	switch {
	case peak.Place == likelihood.Inside:
	case peak.Place == likelihood.LowEdge && m.Curve.Scaled():
		maximised = nil
		if m, limit, err = leaveLowEdge(ctx, record, m); err != nil {
			return nil, err
		}
	case peak.Place == likelihood.HighEdge && m.Curve == negbinom.Duane:
		return nil, sdk.Unsuited("the failures crowd at the very end, which would take a power b above %.0f", m.B())
	default:
		limit = "b lies at the end of its range, as the failures crowd at the very start"
	}
	fit := countForecast(m, o.Number("gamma"), h)
	fit.Limit, fit.Likelihood = limit, maximised
	if maximised != nil {
		maximised.Params = len(fit.Params)
	}
	return fit, nil
}

// leaveLowEdge finds a usable curve when b → 0 maximises the likelihood. That
// edge wins by saying nothing: τ vanishes beside s₂, so the upper CDF is 1 and the
// lower count is 0, whatever the data. The precise likelihood has no such edge.
func leaveLowEdge(ctx context.Context, record negbinom.Record, m negbinom.Model) (usable negbinom.Model, limit string, err error) {
	precise := m
	precise.S1, precise.S2 = 0, 0
	precise, peak, err := record.Fit(ctx, precise)
	if peak.Place == likelihood.LowEdge {
		m.Curve = negbinom.Constant
		return m, "the counts show no growth (b tends to 0), so the rate is taken as constant", err
	}
	m.Rate = precise.Rate
	return m, "the likelihood is highest as b tends to 0, where the caution swamps the data, so b is estimated without caution", err
}

func countForecast(m negbinom.Model, gamma float64, h sdk.History) *sdk.Fit {
	lower, upper := m.Scale()
	scale := mix(gamma, lower, upper)
	expected := func(horizon float64) float64 { return scale * m.Share(m.End, horizon) }
	fit := &sdk.Fit{
		Expected: expected,
		ExpectedBounds: func(horizon, _ float64) sdk.Bounds {
			share := m.Share(m.End, horizon)
			return between(lower*share, upper*share)
		},
		// Caution concerns the future: the past is drawn through the failures seen.
		Mean: func(t float64) float64 {
			if t < m.End {
				return m.Failures * m.Share(0, t)
			}
			return m.Failures + expected(t-m.End)
		},
		Intensity: func(t float64) float64 {
			if t < m.End {
				return m.Failures * m.ShareRate(t)
			}
			return scale * m.ShareRate(t)
		},
	}
	if m.Curve != negbinom.Constant {
		fit.Params = []sdk.Quantity{{Name: "b", Value: m.B()}}
	}
	fit.Details = func(float64) sdk.Details {
		period := h.Gaps()[len(h.Times)-1]
		details := predictive(fmt.Sprintf("Chance of at most so many failures in one more interval of %.6g", period), "failures", 0,
			func(k int) (float64, float64) { return m.CDF(period, k) })
		details.Stats = []sdk.Quantity{{Name: "next_interval_failures", Value: expected(period), Bounds: fit.ExpectedBounds(period, 0)}}
		return details
	}
	return fit
}
