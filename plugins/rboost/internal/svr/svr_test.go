package svr

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func gaussian(x []float64, sigma float64) [][]float64 {
	kernel := make([][]float64, len(x))
	for i, a := range x {
		for _, b := range x {
			kernel[i] = append(kernel[i], math.Exp(-(a-b)*(a-b)/(sigma*sigma)))
		}
	}
	return kernel
}

// problem draws inputs and targets that are tied in every third problem each.
func problem(rng *rand.Rand, n int) (kernel [][]float64, y []float64) {
	x, y := make([]float64, n), make([]float64, n)
	tiedX, tiedY := rng.IntN(3) == 0, rng.IntN(3) == 0
	for i := range x {
		x[i], y[i] = float64(i), rng.ExpFloat64()
		if tiedX {
			x[i] = float64(rng.IntN(6))
		}
		if tiedY {
			y[i] = math.Floor(y[i])
		}
	}
	return gaussian(x, math.Exp2(float64(rng.IntN(20)-4))), y
}

// boxes draws equal, uneven or mostly empty boxes.
func boxes(rng *rand.Rand, n int) []float64 {
	box, kind := slices.Repeat([]float64{1}, n), rng.IntN(3)
	for i := 1; i < n && kind > 0; i++ {
		box[i] = math.Exp(3 * rng.NormFloat64())
		if kind == 2 && rng.IntN(3) > 0 {
			box[i] = 0
		}
	}
	floats.Scale(math.Pow(10, 7*rng.Float64()-2)/floats.Sum(box), box)
	return box
}

func TestSolutionsMeetTheOptimalityConditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 1500 {
		kernel, y := problem(rng, 1+rng.IntN(60))
		s := New(kernel, y)
		for call := range 8 { // all but the first start warm
			box := boxes(rng, len(y))
			if err := s.Solve(t.Context(), box); err != nil {
				t.Fatalf("trial %d, call %d: %v", trial, call, err)
			}
			if fault := violation(s, kernel, y, box); fault != "" {
				t.Fatalf("trial %d, call %d: %s", trial, call, fault)
			}
		}
	}
}

func violation(s *Solver, kernel [][]float64, y, box []float64) string {
	c := floats.Sum(box)
	slack := 1e-9 + 1e-11*c
	if math.Abs(floats.Sum(s.Beta)) > 1e-9*c {
		return "the coefficients do not add up to 0"
	}
	for i, beta := range s.Beta {
		residual := y[i] - floats.Dot(kernel[i], s.Beta) - s.Bias
		switch {
		case !(math.Abs(beta) <= box[i]*(1+1e-12)):
			return "a coefficient is outside its box"
		case !(math.Abs(residual-s.Residual(i)) <= slack):
			return "a residual is misreported"
		case residual > slack && beta < box[i]-1e-11*c:
			return "a point above the curve is not at its upper bound"
		case residual < -slack && beta > -box[i]+1e-11*c:
			return "a point below the curve is not at its lower bound"
		}
	}
	return ""
}

func TestANegligibleCostGivesTheWeightedMedian(t *testing.T) {
	y := []float64{3, 10, 1, 4}
	for _, c := range []struct {
		weights []float64
		want    float64
	}{{[]float64{1, 1, 1, 1}, 3.5}, {[]float64{1, 4, 1, 1}, 10}, {[]float64{1, 1, 2, 0}, 2}} {
		s := New(gaussian([]float64{1, 2, 3, 4}, 1), y)
		floats.Scale(1e-9, c.weights)
		if err := s.Solve(t.Context(), c.weights); err != nil || math.Abs(s.Bias-c.want) > 1e-7 {
			t.Errorf("boxes %v: bias = %v (%v), want %v", c.weights, s.Bias, err, c.want)
		}
	}
}

func TestCancellation(t *testing.T) {
	const n = 200
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	x := floats.Span(make([]float64, n), 0, 1)
	if err := New(gaussian(x, 1e-3), x).Solve(ctx, slices.Repeat([]float64{10}, n)); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want cancellation", err)
	}
}
