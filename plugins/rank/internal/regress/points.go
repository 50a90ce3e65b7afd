// Package regress regresses the gaps between failures on the failure times, as
// in Mostafa and Ramachandran, "Ranked based regression methods to software
// reliability models". Equation numbers are the paper's.
package regress

import (
	"math"
	"sync"
)

// Points are failure times X, in order, and the gaps Y that end at them, both
// as they are or both as natural logarithms.
type Points struct {
	X, Y []float64
	// Failure numbers each point's failure in the history, from 1.
	Failure []int32
	Log     bool

	timeRanks, gapRanks func() ranking
}

// NewPoints returns the points of a history. On the log scale it leaves out
// the gaps of zero. On the linear scale it shares the times, and never changes them.
func NewPoints(times []float64, log bool) *Points {
	if log {
		return logPoints(times)
	}
	gaps, failures := make([]float64, len(times)), make([]int32, len(times))
	previous := 0.0
	for i, t := range times {
		gaps[i] = t - previous
		failures[i] = int32(i + 1)
		previous = t
	}
	p := newPoints(0, false)
	p.X, p.Y, p.Failure = times, gaps, failures
	return p
}

func logPoints(times []float64) *Points {
	p := newPoints(len(times), true)
	previous := 0.0
	for i, t := range times {
		if t > previous {
			p.add(math.Log(t), math.Log(t-previous), int32(i+1))
		}
		previous = t
	}
	return p
}

func newPoints(capacity int, log bool) *Points {
	p := &Points{X: make([]float64, 0, capacity), Y: make([]float64, 0, capacity), Failure: make([]int32, 0, capacity), Log: log}
	p.timeRanks = sync.OnceValue(func() ranking { return rankOrdered(p.X) })
	p.gapRanks = sync.OnceValue(func() ranking { return rank(p.Y, p.blur, p.widestBlur()) })
	return p
}

func (p *Points) add(x, y float64, failure int32) {
	p.X, p.Y, p.Failure = append(p.X, x), append(p.Y, y), append(p.Failure, failure)
}

// blur bounds the rounding error in Y[i]. A gap is the difference of two times,
// so gaps that were written alike, as 0.1, differ in the last bits of the times.
func (p *Points) blur(i int32) float64 {
	const ulps = 0x1p-51
	if p.Log {
		return ulps * (math.Exp(p.X[i]-p.Y[i]) + math.Abs(p.Y[i]))
	}
	return ulps * p.X[i]
}

func (p *Points) widestBlur() float64 {
	last := int32(len(p.X) - 1)
	if !p.Log {
		return p.blur(last)
	}
	widest := 0.0
	for i := range last + 1 {
		widest = max(widest, p.blur(i))
	}
	return widest
}

// Sufficient reports whether the points fix a line and leave a residual.
func (p *Points) Sufficient() bool { return len(p.X) >= 3 && p.X[0] < p.X[len(p.X)-1] }

// Without returns the points less those of a group, which is in order.
func (p *Points) Without(group []Flagged) *Points {
	rest := newPoints(len(p.X)-len(group), p.Log)
	for i := range p.X {
		if len(group) > 0 && group[0].Index == i {
			group = group[1:]
			continue
		}
		rest.add(p.X[i], p.Y[i], p.Failure[i])
	}
	return rest
}

// Unscale turns a value of X or Y back into the history's unit of time.
func (p *Points) Unscale(v float64) float64 {
	if p.Log {
		return math.Exp(v)
	}
	return v
}
