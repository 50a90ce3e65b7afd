package fuzzy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// No curve drawn at random from those allowed may miss by less than the fit.
func TestFitBeatsRandomSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	for range 30 {
		gaps, trend := make([]float64, 5+rng.IntN(20)), between(0.1, 10)
		n := float64(len(gaps))
		for i := range gaps {
			gaps[i] = rng.ExpFloat64() * math.Pow(trend, float64(i)/n)
		}
		fitted, _ := Fit(t.Context(), gaps)
		longest, floor := slices.Max(gaps), leastFloor*stat.Mean(gaps, nil)
		for i := range 5000 {
			c := Curve{Floor: between(floor, longest), Height: longest * rng.Float64(), Distance: 2 + n*between(nearestPole, farthestPole), Alpha: between(leastAlpha, mostAlpha)}
			c.Pole = []float64{n + c.Distance, 1 - c.Distance}[i%2]
			miss := 0.0
			for j, gap := range gaps {
				miss = max(miss, math.Abs(gap-c.Centre(j+1)))
			}
			if miss < fitted.Miss*(1-1e-4) {
				t.Fatalf("%+v misses by %g, but the fit is %+v", c, miss, fitted)
			}
		}
	}
}

func TestCoefficients(t *testing.T) {
	for _, pole := range []float64{-4, 15} {
		c := Curve{Floor: 2, Height: 7, Pole: pole, Distance: 5, Alpha: 1.5}
		a, b := c.Coefficients()
		if want := math.Pow(a+b*3, -c.Alpha) + c.Floor; math.Abs(c.Centre(3)-want) > 1e-12 {
			t.Errorf("pole %g: centre %g, want %g", pole, c.Centre(3), want)
		}
	}
}
