package boost

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/plugins/rboost/internal/svr"
)

func indexKernel(n int, sigma float64) [][]float64 {
	kernel := make([][]float64, n)
	for i := range n {
		for j := range n {
			kernel[i] = append(kernel[i], math.Exp(-float64((i-j)*(i-j))/(sigma*sigma)))
		}
	}
	return kernel
}

// algorithm2 follows the paper line by line, on the matrix of extreme points and
// with a new solver every round. It returns each round's vote and fitted values.
func algorithm2(t *testing.T, kernel [][]float64, y []float64, q [][]float64, c float64, rounds int) (votes []float64, fits [][]float64) {
	lambda := slices.Repeat([]float64{1 / float64(len(q))}, len(q))
	for range rounds {
		box, e, f, means := make([]float64, len(y)), make([]float64, len(y)), make([]float64, len(y)), make([]float64, len(q))
		for k := range q {
			floats.AddScaled(box, c*lambda[k], q[k])
		}
		s := svr.New(kernel, y)
		if err := s.Solve(t.Context(), box); err != nil {
			t.Fatal(err)
		}
		for i := range y {
			f[i] = floats.Dot(kernel[i], s.Beta) + s.Bias
			e[i] = math.Abs(y[i] - f[i])
		}
		floats.Scale(1/floats.Max(e), e)
		for k := range q {
			means[k] = floats.Dot(e, q[k])
		}
		loss := floats.Dot(means, lambda)
		if loss > 0.5 {
			break
		}
		alpha := math.Log((1 - loss) / loss)
		votes, fits = append(votes, alpha), append(fits, f)
		for k := range q {
			lambda[k] *= math.Exp(-alpha * (1 - means[k]))
		}
		floats.Scale(1/floats.Sum(lambda), lambda)
	}
	return votes, fits
}

func TestBoostingEqualsTheExplicitMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		n := 15 + rng.IntN(25)
		kernel, y := indexKernel(n, 3+10*rng.Float64()), make([]float64, n)
		for i := range y {
			y[i] = rng.ExpFloat64() * (0.2 + float64(i)/float64(n))
		}
		booster := New(kernel, y)
		for _, set := range []WeightSet{Simplex(n), Contaminated(n, rng.Float64()), Kolmogorov(n, 0.1+0.3*rng.Float64())} {
			c := 1 + 50*rng.Float64()
			e, err := booster.Run(t.Context(), set, c, 6)
			votes, fits := algorithm2(t, kernel, y, matrix(set), c, 6)
			if err != nil || len(e.Rounds) != len(votes) {
				t.Fatalf("trial %d: %v (%v), want %d rounds", trial, e, err, len(votes))
			}
			mean := make([]float64, n)
			for round, vote := range votes {
				floats.AddScaled(mean, vote/floats.Sum(votes), fits[round])
				if got := e.Rounds[round].Vote; math.Abs(got-vote) > 1e-7 {
					t.Errorf("trial %d, round %d: vote = %v, want %v", trial, round, got, vote)
				}
			}
			if got := e.Mean()(kernel[n-1]); math.Abs(got-mean[n-1]) > 1e-7 {
				t.Errorf("trial %d: last estimate = %v, want %v", trial, got, mean[n-1])
			}
		}
	}
}

func TestRoundsThatStandAlone(t *testing.T) {
	y := []float64{1, -1, 1, -1, 1, -1}
	for _, c := range []struct {
		cost  float64
		stop  Stop
		first float64
	}{{1000, Perfect, 1}, {0.6, WeakStart, 0.1}} {
		kernel := indexKernel(len(y), 0.01)
		e, err := New(kernel, y).Run(t.Context(), Simplex(len(y)), c.cost, 10)
		if err != nil || e.Stop != c.stop || len(e.Rounds) != 1 || math.Abs(e.Mean()(kernel[0])-c.first) > 1e-9 {
			t.Errorf("cost %g: %+v (%v), want one round, stop %d and f = %g", c.cost, e, err, c.stop, c.first)
		}
	}
}

func TestMedianHasHalfOfTheVotes(t *testing.T) {
	for want, votes := range map[float64][3]float64{5: {1, 1, 1}, 9: {3, 1, 1}, 2: {1, 2, 1}} {
		e := Ensemble{Rounds: []Round{{Vote: votes[0], bias: 9}, {Vote: votes[1], bias: 2}, {Vote: votes[2], bias: 5}}}
		if got := e.Median()(nil); got != want {
			t.Errorf("votes %v: median = %v, want %v", votes, got, want)
		}
	}
}
