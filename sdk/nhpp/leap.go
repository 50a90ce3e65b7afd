package nhpp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/srgm/srgm/sdk"
)

// With a change point just before the last failure, a curve can leap there, and the
// likelihood of failure times has no bound. Such a fit says nothing about the process.

// leapWidth is the share of the last failure's time within which a rise counts as a leap.
const leapWidth = 4 * halfStep

// leapingChange returns the parameter that sets off a leap at the last failure, or -1.
func (m Model) leapingChange(fit *sdk.Fit, h sdk.History) int {
	if h.Kind == sdk.Counts || fit.Likelihood == nil {
		return -1
	}
	const steep = 5
	last := h.Times[len(h.Times)-1]
	width := leapWidth * last
	before := (fit.Mean(last-width) - fit.Mean(last-2*width)) / width
	if !(fit.Intensity(last*(1-1e-9)) > steep*before) {
		return -1
	}
	return slices.IndexFunc(m.Params, func(p Param) bool {
		return slices.ContainsFunc(fit.Params, func(q sdk.Quantity) bool {
			return q.Name == p.Name && math.Abs(q.Value-last) <= width
		})
	})
}

// fitWithEarlierChange keeps a change point a few failures away from the end.
func (m Model) fitWithEarlierChange(ctx context.Context, r sdk.Request, change int) (*sdk.Fit, error) {
	const leastAfter = 3
	m.Params = slices.Clone(m.Params)
	p := &m.Params[change]
	times := slices.Compact(slices.Clone(r.History.Times))
	latest := min(times[max(len(times)-leastAfter, 0)], times[len(times)-1]*(1-2*leapWidth))
	narrowed := sdk.Between(math.Inf(-1), latest)
	if p.Range != nil {
		narrowed.Min, narrowed.MinExcluded = p.Range.Min, p.Range.MinExcluded
	}
	p.Unit, p.Range, p.Start = Duration, narrowed, 0
	if p.check() != nil {
		return nil, sdk.Unsuited("there is no best fit with %s at the last failure; allow it earlier values", p.Name)
	}
	fit, err := m.estimate(ctx, r)
	if err != nil {
		return nil, err
	}
	fit.Notes = append(fit.Notes, fmt.Sprintf(
		"%s is kept at or below %.6g, since the likelihood has no maximum with it at the last failure", p.Name, latest))
	return fit, nil
}
