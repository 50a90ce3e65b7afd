// Package nhpp builds a whole model from the mean value function m(t) of a
// non-homogeneous Poisson process.
//
// The model fits failure times and counts by maximum likelihood. It needs no start
// values and no units, and gives the same forecasts in any unit of time. It has
// profile-likelihood intervals for the parameters, the expected failures and the
// faults remaining; the intensity; the next gap; distributions of the count and
// the gap; goodness-of-fit statistics; and simulation.
//
// The search is global. It traces the profile likelihood of every parameter, and
// tries a duration at each moment of the history, so it finds a change point
// among the many local optima that one makes.
//
// If the likelihood keeps rising as a parameter runs to 0 or to infinity, the fit
// has the status "limit". It then forecasts from the curve at the edge of the
// search, and leaves out the parameters that have not settled.
//
// With the option method=least-squares, the curve is fitted to the running totals
// instead. That fit has no likelihood, and none of the intervals that come from one.
//
// Write structs of this package with field names: releases may add fields.
package nhpp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/sdk"
)

// Model defines a process by Mean, or else by Content and Detection.
type Model struct {
	// Name, Summary and Citation are those of [sdk.Model].
	Name, Summary, Citation string
	// Params lists from one to eight parameters.
	Params []Param
	// Options are settings that the user may give and that are not estimated. Their
	// values follow the parameters in the p of each [Func]: a number as it is, a flag
	// as 0 or 1, a choice as its place in the list from 0, and NaN if unset or a text.
	// [New] adds the option "method", unless one of these has that name.
	Options []sdk.Option

	// Mean is m(t), the failures expected up to time t. It must not fall, and a
	// fit or a simulation in which it does is refused.
	Mean Func
	// Intensity is the slope of Mean. It is optional, but is faster and more
	// accurate than the differences that otherwise stand in for it.
	Intensity Func

	// Content and Detection are a(t) and b(t) in the equation of Pham, Nordmann and
	// Zhang, m′ = b(t)·(a(t) − m) with m(0) = 0: the faults present or already
	// found, and the rate at which each is found. It is solved numerically.
	Content, Detection Func
}

// Func is a function of the time t ≥ 0 and the parameters p, which come in the
// order of [Model.Params], before any options. Both are in the user's unit of time. It is called
// concurrently and must not change p. It may return NaN for parameters that the
// model does not allow.
type Func func(t float64, p []float64) float64

// Param is a parameter to estimate.
type Param struct {
	// Name has letters, digits and underscores.
	Name string
	// Unit may be left out.
	Unit Unit
	// Signed lets the parameter be zero or negative; otherwise it is positive.
	Signed bool
	// Range, if set, narrows the values allowed, in the user's unit of time. A fit
	// that stops at one of its ends has the status "limit".
	Range *sdk.Range
	// Start, unless it is 0, is a value from which to search, in the user's unit of
	// time. It adds to the global search and does not confine it.
	Start float64
}

// Unit says what a parameter measures, which tells the search where to look.
// A parameter that multiplies the whole of m(t) is solved for exactly, whatever
// its unit.
type Unit int

// The units.
const (
	// Number leaves the unit to be worked out, from how m(t) answers a change in the
	// unit of time. It may be a pure number, such as an exponent.
	Number Unit = iota
	// Faults is a number of faults or failures.
	Faults
	// Rate is a number per unit of time.
	Rate
	// Duration is a length of time or a moment.
	Duration
	// Fraction is a pure number between 0 and 1.
	Fraction
)

// New returns the full model, whose fields the caller may go on to change. If the
// definition is incomplete, every fit fails and says why.
func New(m Model) sdk.Model {
	fault := m.check()
	simulation := &sdk.Simulation{New: func(params map[string]float64, options sdk.Options) (sdk.Process, error) {
		if fault != nil {
			return sdk.Process{}, fault
		}
		return m.process(params, m.settings(options))
	}}
	for _, p := range m.Params {
		simulation.Params = append(simulation.Params, p.Name)
	}
	return sdk.Model{
		Name: m.Name, Summary: m.Summary, Citation: m.Citation,
		Kinds:      []sdk.Kind{sdk.Times, sdk.Counts},
		Options:    m.allOptions(),
		Simulation: simulation,
		Fit: func(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
			if fault != nil {
				return nil, fault
			}
			return m.fit(ctx, r)
		},
	}
}

// offersMethods is false for a model that has its own use for the option's name.
func (m Model) offersMethods() bool {
	return !slices.ContainsFunc(m.Options, func(o sdk.Option) bool { return o.Name == poisson.MethodOption().Name })
}

func (m Model) allOptions() []sdk.Option {
	if !m.offersMethods() {
		return m.Options
	}
	return append(slices.Clip(m.Options), poisson.MethodOption())
}

// estimate returns the best curve by the method that the options choose.
func (m Model) estimate(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	family := m.family(r.History, m.settings(r.Options))
	if m.offersMethods() {
		return family.Fit(ctx, r)
	}
	return family.MaximumLikelihood(ctx, r.History)
}

func (m Model) fit(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	fit, err := m.estimate(ctx, r)
	if errors.Is(err, poisson.ErrNeverRises) {
		return nil, fmt.Errorf("%w; %s", err, mustNotFall)
	}
	if err != nil {
		return nil, err
	}
	if change := m.leapingChange(fit, r.History); change >= 0 {
		if fit, err = m.fitWithEarlierChange(ctx, r, change); err != nil {
			return nil, err
		}
	}
	if from, to, falls := fall(fit.Mean, r.History.End); falls {
		fault := fmt.Errorf("the best curve falls between t = %.4g and %.4g; %s", from, to, mustNotFall)
		if to > r.History.End { // with other data it may not
			return nil, sdk.Unsuited("%v", fault)
		}
		return nil, fault
	}
	// If rounding hides the last failure, it may also have held the search back.
	h := r.History
	usesDifferences := fit.Likelihood != nil && (m.Intensity == nil || h.Kind == sdk.Counts)
	if from, to := lastFailure(h); usesDifferences && fit.Mean(to)-fit.Mean(from) < 1e-12*fit.Mean(to) {
		return nil, sdk.Unsuited("the curve levels off, to within rounding error, before the last failure")
	}
	return fit, nil
}

// settings returns the options as the numbers that follow the parameters.
func (m Model) settings(options sdk.Options) []float64 {
	values := make([]float64, len(m.Options))
	for i, o := range m.Options {
		switch {
		case !options.Has(o.Name) || o.Type == sdk.Text:
			values[i] = math.NaN()
		case o.Type == sdk.Choice:
			values[i] = float64(slices.Index(o.Choices, options[o.Name]))
		case o.Type != sdk.Flag:
			values[i] = options.Number(o.Name)
		case options.Flag(o.Name):
			values[i] = 1
		}
	}
	return values
}

// lastFailure returns the stretch of time over which m(t) must rise to explain it.
func lastFailure(h sdk.History) (from, to float64) {
	last := len(h.Times) - 1
	if h.Kind != sdk.Counts {
		return h.Times[last] * (1 - 2*halfStep), h.Times[last]
	}
	for h.Counts[last] == 0 {
		last--
	}
	return h.Times[last-1], h.Times[last] // a fit needs failures in two intervals
}

func (m Model) check() error {
	byMean := m.Mean != nil && m.Content == nil && m.Detection == nil
	byEquation := m.Mean == nil && m.Intensity == nil && m.Content != nil && m.Detection != nil
	if !byMean && !byEquation {
		return errors.New("an nhpp.Model needs either Mean, or both Content and Detection")
	}
	if len(m.Params) == 0 || len(m.Params) > likelihood.MaxAxes {
		return fmt.Errorf("an nhpp.Model needs from 1 to %d parameters", likelihood.MaxAxes)
	}
	for _, p := range m.Params {
		if err := p.check(); err != nil {
			return err
		}
	}
	return nil
}
