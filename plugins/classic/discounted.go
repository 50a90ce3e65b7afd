package classic

import (
	"context"
	"math"

	"github.com/srgm/srgm/sdk"
)

func discountedRate() sdk.Model {
	return sdk.Model{
		Name:     "discounted-rate",
		Summary:  "the failure rate continues, with older failures counting for less",
		Kinds:    []sdk.Kind{sdk.Times, sdk.Counts},
		Baseline: true,
		// By default half the weight lies in the last eighth, as for recent-rate.
		Options: []sdk.Option{{
			Name: "half_life", Type: sdk.Number, Default: "0.125", Range: sdk.Between(0.001, 1000),
			Summary: "the age, as a fraction of the history, at which a failure counts half",
		}},
		Fit: func(_ context.Context, r sdk.Request) (*sdk.Fit, error) {
			failures, time := discount(r.History, math.Ln2/r.Options.Number("half_life"))
			rate := failures / time
			fit := steadyFit(rate)
			fit.Notes = endNotes(r.History, failures, "half_life")
			if rate == 0 {
				fit.Limit = "no failure has any weight, so the best fit is a rate of 0"
			}
			return fit, nil
		},
	}
}

// discount returns the weighted failures and the weighted time, where a moment's
// weight is exp(−decay·age) and age is a fraction of the history.
func discount(h sdk.History, decay float64) (failures, time float64) {
	// meanWeight is that of a span which ends at the given age.
	meanWeight := func(age, length float64) float64 {
		return math.Exp(-decay*age) * -math.Expm1(-decay*length) / (decay * length)
	}
	previous := 0.0
	for i, t := range h.Times {
		if age := 1 - t/h.End; h.Kind == sdk.Counts {
			failures += float64(h.Counts[i]) * meanWeight(age, (t-previous)/h.End)
		} else {
			failures += math.Exp(-decay * age)
		}
		previous = t
	}
	return failures, meanWeight(0, 1) * h.End
}
