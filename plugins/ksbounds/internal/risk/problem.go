// Package risk fits a growth curve by minimising the upper or the lower risk
// over a Kolmogorov-Smirnov band around the distribution of its residuals, after
// Utkin and Coolen, "On Reliability Growth Models Using Kolmogorov-Smirnov
// Bounds" (2011). Risks leave out the constant terms of the band's two tails.
package risk

import (
	"context"
	"math"
	"slices"

	"github.com/srgm/srgm/plugins/ksbounds/internal/growth"
)

// Loss is the cost of a residual.
type Loss int

// The losses.
const (
	Squared Loss = iota
	Absolute
)

func (l Loss) of(residual float64) float64 {
	if l == Squared {
		return residual * residual
	}
	return math.Abs(residual)
}

// Problem is a set of points and what to fit to them.
type Problem struct {
	// U holds times in [0, 1], in order; Y the cumulative failures at each.
	U, Y   []float64
	Family *growth.Family
	Loss   Loss
	// Nu is the half-width of the band, in [0, 0.5).
	Nu float64
}

// Boundary says whether an optimum lies at an end of the range of shapes.
type Boundary int

// The places where an optimum can lie.
const (
	Interior Boundary = iota
	ZeroShape
	MaxShape
)

// Solution is a fitted curve.
type Solution struct {
	Curve    growth.Curve
	Boundary Boundary
	// Weights holds each point's share of the risk, 1 for a whole point.
	Weights []float64
	// Risk is the weighted sum of the losses, divided by the number of points.
	Risk float64
	// Perfect says that the curve passes through every point that has weight.
	Perfect bool
	// Ambiguous says that curves of other shapes are known to have the same risk.
	Ambiguous bool
}

// trial is a curve and its weighted sum of losses.
type trial struct {
	scale, shape, loss float64
	// isolated says that the loss is known to rise on both sides of the shape.
	isolated bool
}

// noTrial is worse than any curve.
var noTrial = trial{loss: math.Inf(1)}

// sample is a set of points with the room to try curves on them.
type sample struct {
	Problem
	// ctx cuts searches short; the exported solvers then discard their result.
	ctx                   context.Context
	maxShape, maxPosition float64
	// negligible is the loss of a residual too small for the searches to resolve.
	negligible float64

	weights []float64
	// The residuals at the current shape are target − scale·basis.
	basis, target []float64
	residuals     []float64
	scratch       []float64
	// marks tell subsets apart, once a search needs them.
	marks []float64
}

func newSample(ctx context.Context, p Problem) *sample {
	gap, previous := 1.0, 0.0
	for _, u := range p.U {
		if u > previous && u-previous < gap {
			gap = u - previous
		}
		previous = u
	}
	failures := slices.Max(p.Y)
	// The floor on the gap keeps the squares of every basis within range.
	s := &sample{Problem: p, ctx: ctx, maxShape: p.Family.MaxShape(max(gap, 1e-30), failures), negligible: p.Loss.of(1e-8 * failures)}
	s.maxPosition = math.Log1p(s.maxShape)
	return s.on(p.U, p.Y)
}

// on returns the same problem on other points, all of weight 1.
func (s *sample) on(u, y []float64) *sample {
	other, n := *s, len(u)
	room := make([]float64, 5*n)
	part := func(i int) []float64 { return room[i*n : (i+1)*n : (i+1)*n] }
	other.U, other.Y, other.weights, other.marks = u, y, part(0), nil
	other.basis, other.target, other.residuals, other.scratch = part(1), part(2), part(3), part(4)
	for i := range n {
		other.weights[i], other.target[i] = 1, y[i]
	}
	return &other
}

// thinned returns at most size of the points, evenly spread.
func (s *sample) thinned(size int) *sample {
	if len(s.U) <= size {
		return s
	}
	u, y := make([]float64, size), make([]float64, size)
	for i := range size {
		j := i * (len(s.U) - 1) / (size - 1)
		u[i], y[i] = s.U[j], s.Y[j]
	}
	return s.on(u, y)
}

func (s *sample) setShape(shape float64) {
	s.Family.Basis(shape, s.U, s.basis)
	if tilt := s.Family.Tilt * shape; s.Family.Tilt != 0 {
		for i, u := range s.U {
			s.target[i] = s.Y[i] - tilt*u
		}
	}
}

// beats reports whether one loss is lower than another by more than the error
// of the searches. Ties thus go to the first found, whatever the rounding.
func (s *sample) beats(loss, other float64) bool { return loss < other*(1-1e-9)-s.negligible }

// solution describes a trial, with the weights that the rule gives it.
func (s *sample) solution(t trial, rule weighting) (Solution, error) {
	s.setShape(t.shape)
	loss := s.supportAt(t.scale, rule).value
	solution := Solution{
		Curve:   growth.Curve{Family: s.Family, Scale: t.scale, Shape: t.shape},
		Weights: s.weights,
		Risk:    loss / float64(len(s.U)),
		Perfect: !s.beats(0, loss),
	}
	switch t.shape {
	case 0:
		solution.Boundary = ZeroShape
	case s.maxShape:
		solution.Boundary = MaxShape
	}
	return solution, s.ctx.Err()
}
