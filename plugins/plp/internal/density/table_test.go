package density

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestNormalsFarFromTheGuess(t *testing.T) {
	for _, normal := range []distuv.Normal{{Mu: 0, Sigma: 1}, {Mu: 300, Sigma: 1e-5}, {Mu: -5, Sigma: 1e4}} {
		table, ok := Tabulate(normal.LogProb, Search{Reach: 1, Cells: 128})
		if !ok || math.Abs(table.LogMass) > 1e-8 {
			t.Fatalf("%v: %+v", normal, table)
		}
		for _, p := range []float64{0.001, 0.05, 0.5, 0.95} {
			if got := normal.CDF(table.Quantile(p)); math.Abs(got-p) > 1e-6 {
				t.Errorf("%v: quantile %g has probability %g", normal, p, got)
			}
		}
	}
}

func TestLandmarkFindsASecondPeak(t *testing.T) {
	wide, narrow := distuv.UnitNormal, distuv.Normal{Mu: 21.3, Sigma: 0.02}
	table, ok := Tabulate(func(x float64) float64 { return math.Log(wide.Prob(x) + 3*narrow.Prob(x)) }, Search{Reach: 8, Landmarks: []float64{21.3}})
	if !ok || math.Abs(table.CDF(10)-0.25) > 1e-6 {
		t.Errorf("found %t, with %g of the mass in the first peak", ok, table.CDF(10))
	}
}

func TestNoMass(t *testing.T) {
	for _, log := range []float64{math.Inf(-1), math.NaN(), 0} {
		if _, ok := Tabulate(func(float64) float64 { return log }, Search{Reach: 1}); ok {
			t.Errorf("a constant log density of %g was integrated", log)
		}
	}
}
