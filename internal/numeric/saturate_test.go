package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSaturateEqualsExpm1(t *testing.T) {
	const rate, height = 0.37, 3.0
	rng := rand.New(rand.NewPCG(1, 2))
	x := []float64{0, 1e-300, 1e300, math.Inf(1)}
	for range 100_000 {
		x = append(x, math.Exp(6-20*rng.Float64()))
	}
	got := make([]float64, len(x))
	Saturate(got, x, rate, height)
	for i := range x {
		want := -height * math.Expm1(-rate*x[i])
		if !(math.Abs(got[i]-want) <= 2e-15*want) {
			t.Fatalf("at %g: %v, want %v", x[i], got[i], want)
		}
	}
}
