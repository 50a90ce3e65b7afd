package boost

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// matrix writes out the extreme points.
func matrix(s WeightSet) [][]float64 {
	var rows [][]float64
	for _, p := range s.points {
		rows = append(rows, slices.Concat(
			slices.Repeat([]float64{s.low}, int(p.from)),
			slices.Repeat([]float64{p.weight}, int(p.to-p.from)),
			slices.Repeat([]float64{s.high}, s.n-int(p.to))))
	}
	return rows
}

func TestThePapersExamples(t *testing.T) {
	const third = 1.0 / 3
	for _, c := range []struct {
		name string
		set  WeightSet
		want [][]float64
	}{
		{"ϑ = 0.8", bounded(3, 0.8), [][]float64{{0, 0.2, 0.8}, {0.1, 0.1, 0.8}, {0, 0.5, 0.5}, {third, third, third}}},
		// The paper prints k = 2 and (0.1, 0.1, 0.8), which exceeds ϑ.
		{"ϑ = 0.4", bounded(3, 0.4), [][]float64{{0.2, 0.4, 0.4}, {0.3, 0.3, 0.4}, {third, third, third}}},
		{"d = 1/6, so ϑ = 0.4", Kolmogorov(3, 1.0/6), [][]float64{{0.2, 0.4, 0.4}, {0.3, 0.3, 0.4}, {third, third, third}}},
		{"ε = 1", Contaminated(3, 1), [][]float64{{third, third, third}, {0, 0.5, 0.5}, {0, 0, 1}}},
	} {
		if got := matrix(c.set); !slices.EqualFunc(got, c.want, func(a, b []float64) bool { return floats.EqualApprox(a, b, 1e-12) }) {
			t.Errorf("%s: points = %v, want %v", c.name, got, c.want)
		}
	}
}

func TestPointsAreTheVerticesOfTheirSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		n, share := 2+rng.IntN(20), 0.01+0.98*rng.Float64()
		checkVertices(t, Contaminated(n, share), n, (1-share)/float64(n), 2)
		theta := 1 / (1 + share*float64(n-1))
		k := 1
		for theta > 1/float64(n-k) { // (12)
			k++
		}
		checkVertices(t, bounded(n, theta), k*(n-k+1), 0, theta)
	}
}

// checkVertices tests for count different vertices of the set with low ≤ w₁ ≤ … ≤
// wₙ ≤ high and Σw = 1. At a vertex, n − 1 of those inequalities are tight.
func checkVertices(t *testing.T, s WeightSet, count int, low, high float64) {
	t.Helper()
	points := matrix(s)
	if len(points) != count {
		t.Fatalf("n = %d: %d points, want %d", s.n, len(points), count)
	}
	for k, w := range points {
		chain, tight := slices.Concat([]float64{low}, w, []float64{high}), 0
		for i := range s.n + 1 {
			if rise := chain[i+1] - chain[i]; rise < -1e-12 {
				t.Fatalf("%v is not in order within [%g, %g]", w, low, high)
			} else if rise < 1e-12 {
				tight++
			}
		}
		repeated := slices.ContainsFunc(points[:k], func(v []float64) bool { return floats.EqualApprox(v, w, 1e-12) })
		if tight < s.n-1 || math.Abs(floats.Sum(w)-1) > 1e-12 || repeated {
			t.Fatalf("%v is not a new vertex within [%g, %g]", w, low, high)
		}
	}
}
