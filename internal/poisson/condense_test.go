package poisson

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCondensingKeepsPolynomialSums(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	places := make([]float64, 5000)
	for i := range places {
		places[i] = math.Pow(rng.Float64(), 3)
	}
	slices.Sort(places)
	var cells []cell
	for _, u := range places {
		cells = append(cells, cell{u, u, float64(1 + rng.IntN(3))})
	}
	moment := func(cells []cell, degree int) (sum float64) {
		for _, c := range cells {
			sum += c.weight * math.Pow(c.to, float64(degree))
		}
		return sum
	}
	for _, pieces := range []int{1, 4} {
		condensed := condense(cells, places, false, pieces)
		if len(condensed) > 2*pieces*ruleSize {
			t.Errorf("%d pieces have %d cells", pieces, len(condensed))
		}
		for degree := range 2 * ruleSize {
			if got, want := moment(condensed, degree), moment(cells, degree); math.Abs(got/want-1) > 1e-10 {
				t.Errorf("%d pieces, degree %d: sum %.12g, want %.12g", pieces, degree, got, want)
			}
		}
	}
}
