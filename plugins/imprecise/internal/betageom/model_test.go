package betageom

import (
	"math"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
)

// survival multiplies the chances that each of m runs passes.
func survival(alpha, beta, m float64) float64 {
	product := 1.0
	for i := 0.0; i < m; i++ {
		product *= (beta + i) / (alpha + beta + i)
	}
	return product
}

func TestLikelihoodByProducts(t *testing.T) {
	r := Record{Runs: []float64{9, 1, 30, 4, 200}, Quiet: 50, S: 1.5}
	for _, phi := range []float64{-2, 0, 7} {
		product, least, d := 1.0, 1.0, 0.0
		for j, k := range r.Runs {
			factor := survival(float64(j), d+r.S, k-1) - survival(float64(j)+r.S, d, k)
			product, least, d = product*factor, min(least, factor), d+k-1+phi
		}
		quiet := survival(5, d+r.S, r.Quiet)
		r.Dependence = likelihood.Independent
		plugintest.Near(t, "product", r.LogLikelihood(phi), math.Log(product*quiet), 1e-11)
		r.Dependence = likelihood.Unknown
		plugintest.Near(t, "least", r.LogLikelihood(phi), math.Log(min(least, quiet)), 1e-11)
		soon, _ := r.Next(phi)
		plugintest.Near(t, "after the quiet runs", 1-soon.CDF(10), survival(5+r.S, d, 60)/survival(5+r.S, d, 50), 1e-11)
	}
}

func TestBillionsOfRuns(t *testing.T) {
	// With α = 2 the product telescopes.
	b, m := 3e12, 5e11
	plugintest.Near(t, "CDF", Runs{2, b}.CDF(m), 1-b*(b+1)/((b+m)*(b+m+1)), 1e-12)
}

func TestMeanAfterUpdatesOneFailureAtATime(t *testing.T) {
	const phi = 2.5
	start := Runs{7.5, 100}
	r := start
	for failures := range 50 {
		mean := (r.Alpha + r.Beta - 1) / (r.Alpha - 1)
		plugintest.Near(t, "mean", start.MeanAfter(failures, phi), mean, 1e-9)
		r = Runs{r.Alpha + 1, r.Beta + mean - 1 + phi}
	}
}

func TestDecayGivesNegativePhi(t *testing.T) {
	r := Record{Runs: []float64{90, 70, 80, 40, 30, 35, 10, 12, 5, 3}, S: 1}
	phi, peak, _ := r.Fit(t.Context())
	for trial := r.leastPhi(); trial < 100; trial += 0.25 {
		if log := r.LogLikelihood(trial); log > peak.Log+1e-9 {
			t.Fatalf("φ = %g gives %g, but %g gives %g", phi, peak.Log, trial, log)
		}
	}
	if phi >= 0 {
		t.Errorf("φ = %g", phi)
	}
}
