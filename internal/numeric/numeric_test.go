package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRootFindsKnownZeros(t *testing.T) {
	for name, c := range map[string]struct {
		f          func(float64) float64
		a, b, want float64
	}{
		"square":   {func(x float64) float64 { return x*x - 2 }, 0, 9, math.Sqrt2},
		"infinite": {math.Log, 0, 50, 1},
		"step":     {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 1, -1, 0.3},
	} {
		if got, ok := Root(c.f, c.a, c.b, 1e-12); !ok || math.Abs(got-c.want) > 1e-11 {
			t.Errorf("%s: got %v, %v; want %v", name, got, ok, c.want)
		}
	}
	if _, ok := Root(math.Exp, 0, 1, 1e-9); ok {
		t.Error("found a zero of exp")
	}
}

func TestSearchesFindKnownMinima(t *testing.T) {
	if x, _ := Minimize(func(x float64) float64 { return math.Exp(x) - 2*x }, -5, 5, 1e-9); math.Abs(x-math.Ln2) > 1e-7 {
		t.Errorf("smooth: got %v, want ln 2", x)
	}
	if x, _ := Minimize(func(x float64) float64 { return max(3*(x-1), 1-x) }, -5, 5, 1e-10); math.Abs(x-1) > 1e-9 {
		t.Errorf("kink: got %v, want 1", x)
	}
	twoDips := func(x float64) float64 { return min((x+3)*(x+3), (x-4.1)*(x-4.1)-1) }
	if x, _ := Scan(twoDips, -5, 5, 20, 1e-9); math.Abs(x-4.1) > 1e-6 {
		t.Errorf("two dips: got %v, want 4.1", x)
	}
	if x, _ := Scan(math.Exp, -5, 5, 20, 1e-9); x != -5 {
		t.Errorf("edge: got %v, want -5", x)
	}
}

func TestSelectEqualsSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		values := make([]float64, 1+rng.IntN(200))
		for i := range values {
			values[i] = float64(rng.IntN(40))
		}
		sorted, n := slices.Sorted(slices.Values(values)), len(values)
		k := rng.IntN(n)
		if got := Select(values, k); got != sorted[k] || slices.Max(values[:k+1]) != got || slices.Min(values[k:]) != got {
			t.Fatalf("rank %d: got %v, want %v", k, got, sorted[k])
		}
		if got, want := Median(values), (sorted[(n-1)/2]+sorted[n/2])/2; got != want {
			t.Fatalf("median: got %v, want %v", got, want)
		}
	}
}

func TestCountDistributionsMatchClosedForms(t *testing.T) {
	if cdf, logProb := Poisson(2, 1); math.Abs(cdf-3*math.Exp(-2)) > 1e-14 || math.Abs(logProb-(math.Ln2-2)) > 1e-14 {
		t.Errorf("Poisson(2, 1) = %v, %v", cdf, logProb)
	}
	for _, mean := range []float64{0.25, 3} { // size 1 is the geometric distribution
		q := mean / (1 + mean)
		cdf, logProb := NegativeBinomial(mean, 1, 4)
		if math.Abs(cdf-(1-math.Pow(q, 5))) > 1e-13 || math.Abs(math.Exp(logProb)-(1-q)*math.Pow(q, 4)) > 1e-13 {
			t.Errorf("NegativeBinomial(%v, 1, 4) = %v, %v", mean, cdf, logProb)
		}
	}
	if k := CountQuantile(func(k int) float64 { return 1 - math.Pow(0.5, float64(k+1)) }, 0.95); k != 4 {
		t.Errorf("quantile = %v, want 4", k)
	}
}
