package fuzzy

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// gap is an observation, with the value there of the shape being tried.
type gap struct{ index, length, shape float64 }

// band holds the gaps that can be farthest from a monotone curve: above it, those
// longer than all on their low side, and below it, those shorter than all on their
// high side. Among n random gaps there are only about ln n of each.
type band struct {
	long, short []gap
	length      float64
	grows       bool
}

func newBand(gaps []float64, grows bool) band {
	n := len(gaps)
	b := band{length: float64(n), grows: grows}
	for step := range n {
		up, down := step, n-1-step
		if !grows {
			up, down = down, up
		}
		if step == 0 || gaps[up] > b.long[len(b.long)-1].length {
			b.long = append(b.long, gap{index: float64(up + 1), length: gaps[up]})
		}
		if step == 0 || gaps[down] < b.short[len(b.short)-1].length {
			b.short = append(b.short, gap{index: float64(down + 1), length: gaps[down]})
		}
	}
	return b
}

func (b band) leastFloor() float64 {
	if b.grows {
		return 0
	}
	return leastFloor
}

// trial is the best floor for one height, with its miss and that miss's slope.
type trial struct{ height, floor, miss, slope float64 }

// fit returns the best floor and height for one shape. The miss is convex and
// piecewise linear in the height, so crossing its tangents soon ends at the corner.
func (b band) fit(distance, alpha float64) Result {
	c, floor := Curve{Pole: b.length + distance, Distance: distance, Alpha: alpha}, b.leastFloor()
	if !b.grows {
		c.Pole = 1 - distance
	}
	c.shapes(b.long, b.short)
	// The shape reaches 1, so a height of twice the longest gap misses by too much.
	low, high := b.try(0, floor), b.try(2*b.long[len(b.long)-1].length, floor)
	best := low
	for step := 0; step < 60 && low.slope < 0 && high.slope > 0; step++ {
		height := (high.miss - low.miss + low.slope*low.height - high.slope*high.height) / (low.slope - high.slope)
		best = b.try(max(0, height), floor)
		if best.miss <= low.miss+low.slope*(height-low.height)+1e-12 {
			break
		}
		if best.slope < 0 {
			low = best
		} else {
			high = best
		}
	}
	c.Floor, c.Height = best.floor, best.height
	return Result{Curve: c, Miss: best.miss, AtLimit: c.Height == 0 || c.Floor <= floor+1e-9}
}

// shapes sets the shape at every gap. All the logarithms come before the exponentials,
// so that the processor can work on several at once.
func (c Curve) shapes(lists ...[]gap) {
	for _, gaps := range lists {
		for i := range gaps {
			gaps[i].shape = c.logShape(gaps[i].index)
		}
	}
	for _, gaps := range lists {
		for i := range gaps {
			gaps[i].shape = numeric.Exp(gaps[i].shape)
		}
	}
}

func (b band) try(height, leastFloor float64) trial {
	top, bottom := math.Inf(-1), math.Inf(1)
	var topShape, bottomShape float64
	for _, g := range b.long {
		if residual := g.length - height*g.shape; residual > top {
			top, topShape = residual, g.shape
		}
	}
	for _, g := range b.short {
		if residual := g.length - height*g.shape; residual < bottom {
			bottom, bottomShape = residual, g.shape
		}
	}
	if middle := (top + bottom) / 2; middle >= leastFloor {
		return trial{height, middle, (top - bottom) / 2, (bottomShape - topShape) / 2}
	}
	return trial{height, leastFloor, leastFloor - bottom, bottomShape}
}
