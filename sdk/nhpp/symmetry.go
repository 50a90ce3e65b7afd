package nhpp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A change in the unit of time leaves m(t) as it was, if each parameter changes as
// its dimension says. For a small change that reads
//
//	t·∂m/∂t + Σ (timeᵢ·pᵢ + shiftᵢ + logTimeᵢ·pᵢ·ln pᵢ)·∂m/∂pᵢ = 0,
//
// at every t and p. Likewise, for the unit of failures, Σ faultsᵢ·pᵢ·∂m/∂pᵢ = m.
// Both are linear in the dimensions, which a sample of t and p therefore gives.

// sensitivity is one of a model's functions at one time and one set of parameters.
type sensitivity struct {
	params []float64
	// byParam holds each ∂m/∂pᵢ, byTime is t·∂m/∂t, and byFaults what the function
	// gains with the unit of failures. All are divided by one number, to be of order 1.
	byParam          []float64
	byTime, byFaults float64
}

type sensitivities []sensitivity

// sensitivities samples the model on a chart of length 1, where all units are alike.
func (m Model) sensitivities(c chart) sensitivities {
	// Each function is one that the unit of time does not affect, with its power of failures.
	type invariant struct {
		Func
		faults float64
	}
	invariants := []invariant{{m.Mean, 1}}
	if m.Mean == nil {
		exposure := func(t float64, p []float64) float64 { return t * m.Detection(t, p) }
		invariants = []invariant{{m.Content, 1}, {exposure, 0}}
	}
	times := []float64{0.13, 0.29, 0.53, 0.83, 1.3, 2.1, 3.7}
	wanted := len(times) * len(invariants) * (5*len(m.Params) + 2)
	var sample sensitivities
	for _, theta := range c.scatter(0.3)[1:] {
		p := c.params(theta)
		for _, f := range invariants {
			for _, t := range times {
				if s, ok := differentiate(f.Func, f.faults, t, p, len(m.Params)); ok {
					sample = append(sample, s)
				}
			}
		}
		if len(sample) >= wanted {
			break
		}
	}
	return sample
}

// differentiate reports false where f is undefined, or so small that it may be rounding error.
func differentiate(f Func, faults, t float64, p []float64, params int) (sensitivity, bool) {
	const step, smallest = 1e-5, 1e-5
	value := f(t, p)
	s := sensitivity{
		params:   p,
		byParam:  make([]float64, params),
		byTime:   (f(t*(1+step), p) - f(t*(1-step), p)) / (2 * step),
		byFaults: faults * value,
	}
	size := math.Abs(value) + math.Abs(s.byTime)
	for i, x := range p[:params] {
		p[i] = x * (1 + step)
		above := f(t, p)
		p[i] = x * (1 - step)
		below := f(t, p)
		p[i] = x
		s.byParam[i] = (above - below) / (2 * step * x)
		size += math.Abs(s.byParam[i] * x)
	}
	floats.Scale(1/size, s.byParam)
	s.byTime /= size
	s.byFaults /= size
	return s, math.Abs(value) > smallest && size < math.Inf(1)
}

// rule is a way in which a parameter may change with the unit of time.
type rule int

const (
	scales rule = iota
	shifts
	scalesLogarithm
)

// term is one unknown of the equations: the constant or a slope of one parameter's rule.
type term struct {
	param int
	rule  rule
	// of is the parameter whose slope it is, or -1 for the constant.
	of int
}

func (s sensitivity) coefficient(t term) float64 {
	coefficient, p := s.byParam[t.param], s.params[t.param]
	switch t.rule {
	case scales:
		coefficient *= p
	case scalesLogarithm:
		coefficient *= p * math.Log(p)
	case shifts:
	}
	if t.of >= 0 {
		coefficient *= s.params[t.of]
	}
	return coefficient
}

// dimensions returns the simplest dimensions that the sample bears out.
func (sample sensitivities) dimensions(params []Param) []dimension {
	found, tiers := make([]dimension, len(params)), termTiers(params)
	solved := false
	for _, terms := range tiers {
		solution := sample.solve(terms, func(s sensitivity) float64 { return -s.byTime })
		for k, value := range solution {
			found[terms[k].param].set(terms[k], value, len(params))
		}
		if solution != nil {
			solved = holdForLargeChanges(found)
			break
		}
	}
	for i := range found {
		if !solved || !sample.affects(i) {
			found[i] = dimension{unknown: true}
		}
	}
	for i, power := range sample.solve(tiers[0], func(s sensitivity) float64 { return s.byFaults }) {
		if found[i].logTime.zero() {
			found[i].faults = power
		}
	}
	return found
}

// termTiers returns ever larger sets of unknowns: a constant power for each parameter; then
// slopes, and shifts of those that are signed; then the logarithms of the others.
func termTiers(params []Param) [3][]term {
	var powers, sloped, logarithms []term
	for i, p := range params {
		powers = append(powers, term{param: i, rule: scales, of: -1})
		for of := -1; of < len(params); of++ {
			if of == i {
				continue
			}
			sloped = append(sloped, term{param: i, rule: scales, of: of})
			if p.Signed {
				sloped = append(sloped, term{param: i, rule: shifts, of: of})
			} else {
				logarithms = append(logarithms, term{param: i, rule: scalesLogarithm, of: of})
			}
		}
	}
	return [...][]term{powers, sloped, slices.Concat(sloped, logarithms)}
}

func (d *dimension) set(t term, value float64, params int) {
	l := [...]*linear{scales: &d.time, shifts: &d.shift, scalesLogarithm: &d.logTime}[t.rule]
	switch {
	case value == 0:
	case t.of < 0:
		l.constant = value
	default:
		if l.slopes == nil {
			l.slopes = make([]float64, params)
		}
		l.slopes[t.of] = value
	}
}

// holdForLargeChanges reports whether no parameter follows two rules, and none that sets
// another's dimension changes itself. The equations only speak of small changes.
func holdForLargeChanges(dimensions []dimension) bool {
	for _, d := range dimensions {
		rules := d.rules()
		if len(rules) > 1 {
			return false
		}
		for _, l := range rules {
			for of, slope := range l.slopes {
				if slope != 0 && !dimensions[of].timeless() {
					return false
				}
			}
		}
	}
	return true
}

// affects reports whether the sample shows the effect of a parameter.
func (sample sensitivities) affects(param int) bool {
	return slices.ContainsFunc(sample, func(s sensitivity) bool {
		return math.Abs(s.byParam[param]*s.params[param]) > 1e-4
	})
}

// solve returns the values of the terms at which every equation holds, or nil. Where
// there are many, as for a product of two parameters, it returns the smallest.
func (sample sensitivities) solve(terms []term, right func(sensitivity) float64) []float64 {
	// The differences are good to about 1e-6, and a wrong rule misses by about 0.1.
	const negligible, tolerance = 1e-6, 1e-3
	if len(sample) < 2*len(terms) {
		return nil
	}
	system, target := mat.NewDense(len(sample), len(terms), nil), mat.NewVecDense(len(sample), nil)
	for row, s := range sample {
		target.SetVec(row, right(s))
		for column, t := range terms {
			system.Set(row, column, s.coefficient(t))
		}
	}
	var svd mat.SVD
	if !svd.Factorize(system, mat.SVDThin) || svd.Rank(negligible) == 0 {
		return nil
	}
	solution := make([]float64, len(terms))
	x := mat.NewVecDense(len(terms), solution)
	svd.SolveVecTo(x, target, svd.Rank(negligible))
	for i, value := range solution {
		solution[i] = rounded(value)
	}
	var residual mat.VecDense
	residual.MulVec(system, x)
	residual.SubVec(&residual, target)
	if !(residual.Norm(math.Inf(1)) < tolerance) {
		return nil
	}
	return solution
}

// rounded returns the simple fraction that x stands for, if there is one.
func rounded(x float64) float64 {
	const denominator = 60
	if fraction := math.Round(x*denominator) / denominator; math.Abs(x-fraction) < 1e-3 {
		return fraction
	}
	return x
}
