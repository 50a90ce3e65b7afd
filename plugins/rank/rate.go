package rank

import (
	"math"

	"github.com/srgm/srgm/plugins/rank/internal/regress"
)

// rate is a positive mean gap at every time, with the integral of its reciprocal.
type rate interface {
	MeanGap(t float64) float64
	Failures(from, to float64) float64
}

// lineRate is a line in t, or on the log scale a power of t, held at a floor.
type lineRate struct {
	line  regress.Line
	log   bool
	floor float64
	// The line is above the floor from start to end.
	start, end float64
}

func newLineRate(line regress.Line, log bool, stretch, floor float64) lineRate {
	r := lineRate{log: log, floor: floor, end: math.Inf(1)}
	var crossing float64
	if log {
		r.line = regress.Line{Intercept: line.Intercept + math.Log(stretch), Slope: line.Slope}
		crossing = math.Exp((math.Log(floor) - r.line.Intercept) / r.line.Slope)
	} else {
		r.line = regress.Line{Intercept: line.Intercept * stretch, Slope: line.Slope * stretch}
		crossing = (floor - r.line.Intercept) / r.line.Slope
	}
	switch {
	case line.Slope > 0:
		r.start = crossing
	case line.Slope < 0:
		r.end = crossing
	}
	return r
}

func (r lineRate) MeanGap(t float64) float64 {
	if r.log {
		return max(math.Exp(r.line.At(math.Log(t))), r.floor)
	}
	return max(r.line.At(t), r.floor)
}

func (r lineRate) Failures(from, to float64) float64 {
	a, b := max(from, r.start), min(to, r.end)
	if a >= b {
		return (to - from) / r.floor
	}
	return ((a-from)+(to-b))/r.floor + r.alongLine(a, b)
}

// alongLine integrates 1/MeanGap over a stretch that is above the floor. Each
// form starts from the end that adds most, so that none can overflow.
func (r lineRate) alongLine(a, b float64) float64 {
	if !r.log {
		least, rise := min(r.MeanGap(a), r.MeanGap(b)), math.Abs(r.line.Slope)
		if rise == 0 {
			return (b - a) / least
		}
		return math.Log1p(rise*(b-a)/least) / rise
	}
	power, span, from := 1-r.line.Slope, math.Log1p((b-a)/a), a
	if power == 0 {
		return b / r.MeanGap(b) * span
	}
	if power > 0 {
		from = b
	}
	return from / r.MeanGap(from) * -math.Expm1(-math.Abs(power)*span) / math.Abs(power)
}
