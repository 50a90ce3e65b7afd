package risk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/ksbounds/internal/growth"
)

func weightsBySorting(residuals []float64, m Mass) []float64 {
	order := make([]int, len(residuals))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		if m.largest {
			i, j = j, i
		}
		return cmp.Compare(math.Abs(residuals[i]), math.Abs(residuals[j]))
	})
	weights := make([]float64, len(residuals))
	for _, i := range order[:m.Points()] {
		weights[i] = m.Fraction
	}
	for _, i := range order[:m.Whole] {
		weights[i] = 1
	}
	return weights
}

func TestWeightsEqualThoseOfSorting(t *testing.T) {
	const long = 8 * pollSize
	rng := rand.New(rand.NewPCG(1, 2))
	patterns := map[string]func(i int) float64{
		"random": func(int) float64 { return rng.NormFloat64() },
		"tied":   func(int) float64 { return float64(rng.IntN(5) - 2) },
		"smooth": func(i int) float64 { return float64(i - 3000) },
		// Every point that a poll of the long sample sees is unlike the rest.
		"misleading": func(i int) float64 { return rng.Float64() + float64(min(i%8, 1)) },
	}
	for name, residual := range patterns {
		for _, n := range []int{16, 63, 64, long} {
			s := newSample(t.Context(), randomProblem(0, n))
			for _, nu := range []float64{0, 0.004, 0.125, 0.2, 0.37} {
				for i := range s.residuals {
					s.residuals[i] = residual(i)
				}
				for _, m := range []Mass{UpperMass(n, nu), LowerMass(n, nu)} {
					s.weigh(m)
					if !slices.Equal(s.weights, weightsBySorting(s.residuals, m)) {
						t.Errorf("%d %s residuals, %+v: the weights differ", n, name, m)
					}
				}
			}
		}
	}
}

func TestGlidingEndsWhereASearchDoes(t *testing.T) {
	glided := 0
	for seed := range 60 {
		p := randomProblem(10*seed, 10+seed*seed) // goel-okumoto, with squared loss
		for _, rule := range []weighting{fixed, UpperMass} {
			s := newSample(t.Context(), p)
			loss := func(position float64) float64 { return s.profile(s.shapeAt(position), rule).loss }
			position, least := numeric.Scan(loss, 0, s.maxPosition, 40, 1e-10)
			got, ok := s.glide(position+0.05, 0.4, rule)
			if !ok {
				continue
			}
			glided++
			if math.Abs(got.loss-least) > 1e-9*least {
				t.Errorf("%s: loss %.12g, but a search finds %.12g", describe(seed, p), got.loss, least)
			}
		}
	}
	if glided < 40 {
		t.Errorf("only %d of 120 valleys took the short cut", glided)
	}
}

func TestTabulatedCurvesPassThroughTheirPairs(t *testing.T) {
	for _, family := range families {
		truth := growth.Curve{Family: family, Scale: 40, Shape: 1.7}
		p := Problem{Family: family}
		for i := range 12 {
			u := float64(i+1) / 12
			p.U, p.Y = append(p.U, u), append(p.Y, truth.At(u))
		}
		table := newSample(t.Context(), p).tabulate()
		for j := range p.U {
			for i := range j {
				got := table.interpolate(i, j)
				if math.Abs(got.shape/truth.Shape-1) > 1e-4 || math.Abs(got.scale/truth.Scale-1) > 1e-4 {
					t.Errorf("points %d and %d: %+v, want %+v", i, j, got, truth)
				}
			}
		}
	}
}
