package ksbounds

import (
	"slices"

	"github.com/srgm/srgm/internal/kolmogorov"
	"github.com/srgm/srgm/plugins/ksbounds/internal/risk"
	"github.com/srgm/srgm/sdk"
)

// cumulative returns the points of the regression: the failures so far at each
// failure or end of an interval, and at the end of any failure-free time.
func cumulative(h sdk.History) (times, failures []float64) {
	times, failures = slices.Clip(h.Times), make([]float64, len(h.Times), len(h.Times)+1)
	total := 0.0
	for i := range times {
		if h.Kind == sdk.Counts {
			total += float64(h.Counts[i])
		} else {
			total++
		}
		failures[i] = total
	}
	if len(times) > 0 && times[len(times)-1] < h.End {
		return append(times, h.End), append(failures, total)
	}
	return times, failures
}

// newProblem poses the regression that a request asks for.
func newProblem(r sdk.Request, c curve) (risk.Problem, error) {
	times, failures := cumulative(r.History)
	p := risk.Problem{U: make([]float64, len(times)), Y: failures, Family: c.family}
	for i, t := range times {
		p.U[i] = t / r.History.End
	}
	switch {
	case r.History.Failures() == 0:
		return p, sdk.Unsuited("needs at least one failure")
	case distinctTimes(p.U) <= parameters:
		return p, sdk.Unsuited("needs observations at %d or more different times after 0", parameters+1)
	}
	if r.Options["loss"] == "absolute" {
		p.Loss = risk.Absolute
	}
	if r.Options.Has("nu") {
		p.Nu = r.Options.Number("nu")
	} else if r.Options.Has("confidence") {
		p.Nu = kolmogorov.Critical(len(times), r.Options.Number("confidence"))
	}
	if p.Nu >= 0.5 {
		return p, sdk.Unsuited("a band of half-width %.3g leaves none of the %d points any weight; %s", p.Nu, len(times), narrowTheBand)
	}
	return p, nil
}

// distinctTimes counts the different positive values among ordered times.
func distinctTimes(times []float64) int {
	count, previous := 0, 0.0
	for _, t := range times {
		if t > previous {
			count, previous = count+1, t
		}
	}
	return count
}
