// Package poisson fits non-homogeneous Poisson processes. It serves both
// sdk/nhpp, which knows only a mean value function, and the classic plugin,
// which knows each model's limiting curves.
//
// Time is scaled so that observation ends at 1. The likelihood is then that of
// the number of failures, which fixes the curve's height, times that of their
// places in (0, 1], which fixes its shape. Only the shape needs a search.
package poisson

import (
	"math"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/internal/numeric"
)

// Curve is an intensity, up to a constant factor, on its family's Clock.
type Curve interface {
	// LogRate returns the logarithm of the intensity at x.
	LogRate(x float64) float64
	// LogMass returns the logarithm of its integral, for from < to ≤ +Inf.
	LogMass(from, to float64) float64
}

// Clock says how a family reads scaled time u.
type Clock int

// The clocks.
const (
	// Linear curves take x = u.
	Linear Clock = iota
	// Steep curves take x = u, but may change on ever finer scales towards 0.
	Steep
	// Logarithmic curves take x = ln u, and are intensities per unit of x.
	Logarithmic
)

func (c Clock) read(u float64) float64 {
	switch {
	case c != Logarithmic:
		return u
	case u == 0: // the two ends of the history are read most often
		return math.Inf(-1)
	case u == 1:
		return 0
	}
	return numeric.Log(u)
}

// Frame says where the failures of a history lie. A family measures its
// coordinates against it, so that one set of starts serves every history.
type Frame struct {
	// First, Last, Centre and Spread (the mean and standard deviation) are on the
	// family's clock. First and Last are at least Spread away from Centre.
	First, Last, Centre, Spread float64
	// MeanTime is the mean of the scaled failure times.
	MeanTime float64
	// End is the length of the history in the user's unit.
	End      float64
	Observed float64 // the number of failures
}

// Points are failure times on a family's clock, with their weights.
type Points struct {
	X, Weights []float64
	// Total is the sum of the weights.
	Total float64
}

// Sum returns Σ weight·f(x).
func (p Points) Sum(f func(x float64) float64) float64 {
	sum := 0.0
	for i, x := range p.X {
		sum += p.Weights[i] * f(x)
	}
	return sum
}

// Counts are intervals on a family's clock, with the failures in each as its weight.
type Counts struct {
	From, To, Weights []float64
	// Total is the sum of the weights.
	Total float64
}

// Family is a set of curves with coordinates in a box.
type Family struct {
	Clock  Clock
	Axes   []likelihood.Axis
	Starts []likelihood.Point
	// Climbs is how many of the best starts to climb from; 0 means one.
	Climbs int
	// Guesses are starts that are always climbed from. Stations lists, in order, the
	// values of each axis at which to look for further peaks. Only a family without
	// a Limit has either.
	Guesses  []likelihood.Point
	Stations [][]float64
	Curve    func(theta likelihood.Point, f *Frame) Curve
	// OfTimes, if set, is a quicker way to the likelihood of failure times. It returns
	// the function Σ weight·(LogRate(x) − LogMass of the whole history) of the Curve.
	OfTimes func(p Points, f *Frame) func(theta likelihood.Point) float64
	// OfCounts, if set, is the same for counts, with LogMass(from, to) for LogRate(x).
	OfCounts func(c Counts, f *Frame) func(theta likelihood.Point) float64
	// Direct is the most failure times on which OfTimes is as quick as on a condensed
	// history. It is math.MaxInt if a few sums over them are all that it needs.
	Direct int
	// Pieces is how finely a history must be condensed to show every peak; 0 means one.
	Pieces int
	Params []Param
	// Limit names the limiting curve if the estimate lies on a closed face. It is
	// nil for a family whose limits are unknown, which is searched as a rough surface.
	Limit func(Estimate) string
	// Absolute says that the curves are intensities as they stand: the model has no
	// multiplier.
	Absolute bool
	// Singular says that the intensity at time 0 is zero or infinite, as it is on
	// a Logarithmic clock.
	Singular bool
}

func (f Family) rough() bool { return f.Limit == nil }

// Param is a parameter as the user knows it.
type Param struct {
	Name string
	// Value is in the user's unit of time. Where the parameter does not exist it is
	// infinite, NaN or, for a Positive one, 0.
	Value func(Estimate) float64
	Sign  Sign
	// Stopped, if set, reports whether a rough family's estimate is at a bound that
	// the model puts on the parameter.
	Stopped func(Estimate) bool
}

// Sign is the range of a parameter.
type Sign int

// The ranges.
const (
	Positive Sign = iota
	NonNegative
	Signed
)

// Estimate is one member of a family, with its height.
type Estimate struct {
	*Frame
	Theta likelihood.Point
	Curve Curve
	// LogHeight is the logarithm of the factor that turns Curve into failures.
	LogHeight float64
	Clock     Clock
}

// logFailures returns the logarithm of the failures expected between two scaled times.
func (e Estimate) logFailures(from, to float64) float64 {
	if !(to > from) {
		return math.Inf(-1)
	}
	return e.LogHeight + e.Curve.LogMass(e.Clock.read(from), e.Clock.read(to))
}

// Failures returns the failures expected between two scaled times.
func (e Estimate) Failures(from, to float64) float64 { return numeric.Exp(e.logFailures(from, to)) }

// Total returns the failures expected in all time, which may be +Inf.
func (e Estimate) Total() float64 { return e.Failures(0, math.Inf(1)) }

// LogIntensity returns the logarithm of the failures per unit of the user's time,
// at scaled time u.
func (e Estimate) LogIntensity(u float64) float64 {
	if e.Clock != Logarithmic {
		return e.LogHeight + e.Curve.LogRate(u) - numeric.Log(e.End)
	}
	x := numeric.Log(max(u, 1e-300))
	return e.LogHeight + e.Curve.LogRate(x) - x - numeric.Log(e.End)
}
