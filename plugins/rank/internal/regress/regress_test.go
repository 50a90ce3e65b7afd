package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func points(x, y []float64) *Points {
	p := newPoints(len(x), false)
	for i := range x {
		p.add(x[i], y[i], int32(i+1))
	}
	return p
}

func mustFit(t *testing.T, method Method, p *Points) *Regression {
	t.Helper()
	r, err := method(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestErrorsByHand(t *testing.T) {
	// The residuals are −1, −2, 4 and 3.
	e := points([]float64{1, 2, 3, 4}, []float64{0, 2, 4, 6}).Errors([]float64{1, 4, 0, 3})
	got := []float64{e.MSE, e.MAVD, e.MMRE, e.MMER, e.MdAR, e.Dispersion}
	if want := []float64{7.5, 2.5, 2.5 / 3, 2.5 / 3, 2.5, 3 + 0.5 + 1.5 + 6}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("errors = %v, want %v", got, want)
	}
	e = points([]float64{1, 2}, []float64{2, 5}).Errors([]float64{-4, 4})
	if got, want := []float64{e.MMRE, e.MMER}, []float64{1.6, 0.875}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("relative errors = %v, want %v", got, want)
	}
}

func TestNoSlopeHasLessDispersionThanJaeckels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		times := make([]float64, 8+rng.IntN(15))
		for i := range times {
			times[i] = float64(rng.IntN(40))
		}
		slices.Sort(times)
		p := NewPoints(times, false)
		least := p.Errors(mustFit(t, Jaeckel, p).Fitted).Dispersion
		for j := range p.X {
			for i := 0; p.X[i] < p.X[j]; i++ {
				line := Line{Slope: (p.Y[j] - p.Y[i]) / (p.X[j] - p.X[i])}
				if d := p.Errors(line.along(p.X)).Dispersion; d < least-1e-9 {
					t.Fatalf("times %v: slope %v has dispersion %v, below %v", times, line.Slope, d, least)
				}
			}
		}
	}
}

func TestIntervalsCoverTheSlope(t *testing.T) {
	const trials = 1500
	for name, method := range map[string]Method{"least squares": LeastSquares, "theil": Theil, "jaeckel": Jaeckel} {
		rng, covered := rand.New(rand.NewPCG(2, 2)), 0.0
		for range trials {
			x, y := make([]float64, 30), make([]float64, 30)
			for i := range x {
				x[i] = float64(i * i)
				y[i] = 2*x[i] + rng.ExpFloat64()
			}
			if lower, upper, _ := mustFit(t, method, points(x, y)).SlopeInterval(0.9); lower <= 2 && 2 <= upper {
				covered++
			}
		}
		if share := covered / trials; math.Abs(share-0.9) > 0.025 {
			t.Errorf("%s: the 90%% interval covers %.3f", name, share)
		}
	}
}

func TestThreePointsDoNotBoundARankSlope(t *testing.T) {
	for _, method := range []Method{Theil, Jaeckel} {
		lower, upper, err := mustFit(t, method, points([]float64{1, 2, 3}, []float64{1, 5, 2})).SlopeInterval(0.9)
		if err != nil || !math.IsInf(lower, -1) || !math.IsInf(upper, 1) {
			t.Errorf("interval = %v to %v (%v), want no bounds", lower, upper, err)
		}
	}
}

func TestMonotoneCurveByHand(t *testing.T) {
	// The ranks of y are 2, 1, 4, 3 and 5, so the line is 0.6 + 0.8·rank.
	x, y := mustFit(t, Monotone, points([]float64{10, 20, 30, 50, 90}, []float64{2, 1, 8, 4, 18})).Curve()
	wantX, wantY := []float64{10, 17.5, 30, 60, 90}, []float64{1.4, 2, 4, 8, 14}
	if !floats.EqualApprox(x, wantX, 1e-12) || !floats.EqualApprox(y, wantY, 1e-12) {
		t.Errorf("curve = %v, %v, want %v, %v", x, y, wantX, wantY)
	}
}

func TestGapsWrittenAlikeAreTied(t *testing.T) {
	for _, log := range []bool{false, true} {
		got := NewPoints([]float64{0.1, 0.2, 0.3, 0.8, 0.9}, log).gapRanks().ranks
		if want := []float64{2.5, 2.5, 2.5, 5, 2.5}; !slices.Equal(got, want) {
			t.Errorf("log %t: ranks = %v, want %v", log, got, want)
		}
	}
}

func TestAPerfectLineHasOnlyThePlantedOutlier(t *testing.T) {
	x := floats.Span(make([]float64, 50), 0.1, 5)
	y := Line{Intercept: 0.07, Slope: 0.3}.along(x)
	if _, outliers := points(x, y).Influence(); len(outliers) != 0 {
		t.Errorf("outliers = %v, want none", outliers)
	}
	y[20]++
	if _, outliers := points(x, y).Influence(); len(outliers) != 1 || outliers[0].Index != 20 || math.IsInf(outliers[0].Studentised, 0) {
		t.Errorf("outliers = %v, want point 20 with a finite residual", outliers)
	}
}
