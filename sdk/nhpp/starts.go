package nhpp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/sdk"
)

// scatter spreads points around the origin, always in the same way. Those that
// fall outside an axis are reflected into it.
func (c chart) scatter(spread float64) []likelihood.Point {
	rng := rand.New(rand.NewPCG(1, 1))
	perAxis := 30
	if slices.ContainsFunc(c.free, func(p param) bool { return p.unknown }) {
		perAxis = 200 // most will have a wrong unit
	}
	points := make([]likelihood.Point, 1+perAxis*len(c.axes))
	for i := range points {
		for j, a := range c.axes {
			x := 0.0
			if i > 0 {
				x = spread * rng.NormFloat64() * float64(1+i%3)
			}
			if p := &c.free[j]; p.unknown {
				x = p.guessed(x, c.guessedUnits()[rng.IntN(3)])
			}
			if x < a.Low || x > a.High {
				x = a.Low + math.Abs(math.Remainder(x-a.Low, 2*(a.High-a.Low)))
			}
			points[i][j] = x
		}
	}
	return points
}

// guesses returns the points that the author's starting values make, with a few
// values for any parameter that has none.
func (c chart) guesses() []likelihood.Point {
	unset := func(p param) bool { return p.Start == 0 }
	given := len(slices.DeleteFunc(slices.Clone(c.free), unset))
	if given == 0 {
		return nil
	}
	points := c.scatter(1)[:1+3*(len(c.free)-given)]
	for j, p := range c.free {
		for i := 0; i < len(points) && !unset(p); i++ {
			points[i][j] = p.coordinate(p.Start)
		}
	}
	return points
}

// stations returns the coordinates at which a parameter's profile is traced: a
// grid that widens away from the origin and, for a duration, the moments and
// periods at which the likelihood may have a kink or a peak.
func (c chart) stations(p param, a likelihood.Axis, h sdk.History) []float64 {
	const steps, widening = 24, 3
	low, high := math.Asinh(max(a.Low, min(-12, a.High-6))/widening), math.Asinh(min(a.High, max(12, a.Low+6))/widening)
	var stations []float64
	for i := range steps + 1 {
		stations = append(stations, min(max(widening*math.Sinh(low+(high-low)*float64(i)/steps), a.Low), a.High))
	}
	if p.unknown {
		for _, unit := range c.guessedUnits() {
			for x := -4.0; x <= 4; x++ {
				stations = append(stations, min(max(p.guessed(x, unit), a.Low), a.High))
			}
		}
	}
	if p.mayBeMoment() {
		for _, t := range slices.Concat(moments(h), periods(h)) {
			if x := p.coordinate(t); x > a.Low && x < a.High {
				stations = append(stations, x)
			}
		}
	}
	slices.Sort(stations)
	return slices.Compact(stations)
}

// moments returns the middle and the end of each interval, or the times just
// before and just after each failure.
func moments(h sdk.History) []float64 {
	const most = 2000
	var moments []float64
	previous := 0.0
	for _, t := range numeric.Thin(h.Times, most) {
		if h.Kind == sdk.Counts {
			moments = append(moments, (previous+t)/2, t)
		} else {
			moments = append(moments, t*(1-halfStep), t*(1+halfStep))
		}
		previous = t
	}
	return moments
}

// periods returns those that fit into the history a whole number of half times, and
// are too short for the moments to tell apart.
func periods(h sdk.History) []float64 {
	const most = 500
	var periods []float64
	n := float64(min(len(h.Times), most))
	for halves := math.Floor(math.Sqrt(2*n)) + 1; halves <= n; halves++ {
		periods = append(periods, 2*h.End/halves)
	}
	return periods
}
