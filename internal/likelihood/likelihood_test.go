package likelihood

import (
	"math"
	"testing"
)

// z90 is the 95th percentile of the standard normal distribution.
const z90 = 1.6448536269514722

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g", what, got, want)
	}
}

func regionOf(s Surface, start Point) *Region {
	return &Region{Surface: s, Peaks: s.Search([]Point{start}, 1)}
}

// The profile of x₀ in this curved valley is a standard normal's, centred on 1.
func banana(x Point) float64 {
	along, across := x[0]-1, x[1]-x[0]*x[0]
	return -along*along/2 - 50*across*across
}

func TestCurvedValley(t *testing.T) {
	wide := Axis{Low: -20, High: 20}
	r := regionOf(Surface{Log: banana, Axes: []Axis{wide, wide}}, Point{-2, 3})
	near(t, "x₀", r.Peaks[0].At[0], 1, 1e-5)
	low, high := r.Interval(func(x Point) float64 { return x[0] }, 0.9)
	near(t, "lower", low.Value, 1-z90, 0.02)
	near(t, "upper", high.Value, 1+z90, 0.02)
}

func TestPeakOnAFace(t *testing.T) {
	s := Surface{
		Log:  func(x Point) float64 { return -((x[0]+1)*(x[0]+1) + (x[1]-x[0])*(x[1]-x[0])) / 2 },
		Axes: []Axis{{High: 9, LowClosed: true}, {Low: -9, High: 9}},
	}
	r := regionOf(s, Point{4, -3})
	if top := r.Peaks[0]; top.At[0] != 0 || s.CutOff(top.At) {
		t.Errorf("the peak is at %v", top.At)
	}
	low, high := r.Interval(func(x Point) float64 { return x[0] }, 0.9)
	near(t, "lower", low.Value, 0, 0)
	near(t, "upper", high.Value, math.Sqrt(1+z90*z90)-1, 1e-3)
	_, high = r.Interval(func(x Point) float64 { return 1 / x[0] }, 0.9)
	near(t, "upper of the reciprocal", high.Value, math.Inf(1), 0)
}

func TestMultiplier(t *testing.T) {
	const n = 7
	r := regionOf(Surface{Log: func(Point) float64 { return 0 }}, Point{}).WithMultiplier(n)
	low, high := r.Interval(func(x Point) float64 { return n * math.Exp(x[0]) }, 0.9)
	for _, mean := range []float64{low.Value, high.Value} {
		near(t, "Poisson deviance", 2*(mean-n+n*math.Log(n/mean)), z90*z90, 1e-3)
	}
}

func TestRoughSurfaceWithAKink(t *testing.T) {
	wide := Axis{Low: -9, High: 9}
	kinked := func(x Point) float64 { return -10*math.Abs(x[0]-x[1]) - math.Abs(x[0]+x[1]-3) }
	near(t, "top", regionOf(Surface{Log: kinked, Axes: []Axis{wide, wide}, Rough: true}, Point{-1, 0}).Peaks[0].Log, 0, 1e-5)
}
