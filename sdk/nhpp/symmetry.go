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
//	t·∂m/∂t + Σ (timeᵢ·pᵢ + shiftᵢ)·∂m/∂pᵢ = 0,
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
	wanted := len(times) * len(invariants) * (3*len(m.Params) + 2)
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

// term is one unknown of the equations: a constant or a slope, in a power or a shift.
type term struct {
	param int
	shift bool
	// of is the parameter whose slope it is, or -1 for the constant.
	of int
}

func (s sensitivity) coefficient(t term) float64 {
	coefficient := s.byParam[t.param]
	if !t.shift {
		coefficient *= s.params[t.param]
	}
	if t.of >= 0 {
		coefficient *= s.params[t.of]
	}
	return coefficient
}

// dimensions tries constant powers first, so that it finds the simplest rule.
func (sample sensitivities) dimensions(params []Param) []dimension {
	powers, all := terms(params)
	found := make([]dimension, len(params))
	againstTime := func(s sensitivity) float64 { return -s.byTime }
	used := powers
	solution, solved := sample.solve(used, againstTime)
	if !solved {
		used = all
		solution, solved = sample.solve(used, againstTime)
	}
	for k, value := range solution {
		found[used[k].param].set(used[k], value, len(params))
	}
	faults, _ := sample.solve(powers, func(s sensitivity) float64 { return s.byFaults })
	for i, power := range faults {
		found[i].faults = power
	}
	solved = solved && restOnTimeless(found)
	for i := range found {
		if !solved || !sample.affects(i) {
			found[i] = dimension{faults: found[i].faults, unknown: true}
		}
	}
	return found
}

// terms lists the constant powers, and then all the unknowns. Only a signed parameter can shift.
func terms(params []Param) (powers, all []term) {
	for i, p := range params {
		powers = append(powers, term{param: i, of: -1})
		for of := -1; of < len(params); of++ {
			if of == i {
				continue
			}
			all = append(all, term{param: i, of: of})
			if p.Signed {
				all = append(all, term{param: i, shift: true, of: of})
			}
		}
	}
	return powers, all
}

func (d *dimension) set(t term, value float64, params int) {
	l := &d.time
	if t.shift {
		l = &d.shift
	}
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

// restOnTimeless reports whether the rule for a small change also holds for a large
// one: no parameter both scales and shifts, and none that sets another's dimension changes.
func restOnTimeless(dimensions []dimension) bool {
	for _, d := range dimensions {
		if !d.time.zero() && !d.shift.zero() {
			return false
		}
		for _, l := range []linear{d.time, d.shift} {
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

// solve returns the values of the terms at which every equation holds, if there are any. Where
// there are many, as for a product of two parameters, it returns the smallest.
func (sample sensitivities) solve(terms []term, right func(sensitivity) float64) ([]float64, bool) {
	// The differences are good to about 1e-6, and a wrong rule misses by about 0.1.
	const negligible, tolerance = 1e-6, 1e-3
	if len(sample) < 2*len(terms) {
		return nil, false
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
		return nil, false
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
		return nil, false
	}
	return solution, true
}

// rounded returns the simple fraction that x stands for, if there is one.
func rounded(x float64) float64 {
	const denominator = 60
	if fraction := math.Round(x*denominator) / denominator; math.Abs(x-fraction) < 1e-3 {
		return fraction
	}
	return x
}
