package kolmogorov

import (
	"fmt"
	"math"
	"testing"
)

func TestCriticalMatchesKnownValues(t *testing.T) {
	for _, c := range []struct {
		n                int
		confidence, want float64
	}{
		{8, 0.8, 0.358286}, {8, 0.9, 0.409622}, {10, 0.9, 0.368662},
		// From scipy.stats.kstwo.ppf.
		{27, 0.05, 0.09468754},
		{100, 0.95, 0.13402792},
		{136, 0.999, 0.16556439},
		{831, 0.5, 0.02851002},
		{10000, 0.99, 0.01625928},
		{1000000, 0.9, 0.00122368},
	} {
		if got := Critical(c.n, c.confidence); !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("Critical(%d, %g) = %.8f, want %g", c.n, c.confidence, got, c.want)
		}
	}
}

// P(D ≤ d) is n!(2d − 1/n)ⁿ up to d = 1/n, and 1 − 2(1 − d)ⁿ from d = 1 − 1/n.
func TestCriticalInvertsClosedForms(t *testing.T) {
	for n := 1; n <= 8; n++ {
		size := float64(n)
		low, high := 0.8/size, 1-0.4/size
		for d, confidence := range map[float64]float64{
			low:  math.Gamma(size+1) * math.Pow(2*low-1/size, size),
			high: 1 - 2*math.Pow(1-high, size),
		} {
			if got := Critical(n, confidence); !(math.Abs(got-d) < 1e-7) {
				t.Errorf("Critical(%d, %g) = %g, want %g", n, confidence, got, d)
			}
		}
	}
}

func TestApproximationsHoldWhereTheyTakeOver(t *testing.T) {
	check := func(n int, confidence float64, excess func(d float64) float64) {
		t.Helper()
		if d := Critical(n, confidence); !(excess(d-1e-6) < 0 && excess(d+1e-6) > 0) {
			t.Errorf("Critical(%d, %g) = %g is more than 1e-6 out", n, confidence, d)
		}
	}
	for _, n := range []int{5, seriesFrom, seriesFrom + 1, 1000} {
		for _, confidence := range []float64{1e-6, thinTail, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.9949, 0.9951, 0.999999} {
			check(n, confidence, func(d float64) float64 { return exact(n, d) - confidence })
		}
	}
	const n, tail = seriesInTailsFrom + 1, 1e-9
	check(n, tail, func(d float64) float64 { return exact(n, d) - tail })
	check(n, 1-tail, func(d float64) float64 { return tail - 2*oneSidedTail(n, d) })
}

func TestCriticalAtTheEdges(t *testing.T) {
	if low, high := Critical(4, 0), Critical(4, 1); low != 0.125 || high != 1 {
		t.Errorf("the range for 4 draws is [%g, %g], want [0.125, 1]", low, high)
	}
	for _, q := range []query{{0, 0.9}, {5, -0.1}, {5, 1.1}, {5, math.NaN()}} {
		if got := Critical(q.n, q.confidence); !math.IsNaN(got) {
			t.Errorf("Critical(%d, %g) = %g, want NaN", q.n, q.confidence, got)
		}
	}
}

func BenchmarkFirstCall(b *testing.B) {
	for _, n := range []int{10, seriesFrom, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				known.Clear()
				Critical(n, 0.9)
			}
		})
	}
}
