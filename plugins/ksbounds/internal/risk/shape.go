package risk

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
)

// Shapes are searched by position, ln(1 + shape), which is linear near the
// boundary at 0 and logarithmic far from it.
const (
	positionTolerance = 1e-10
	// rounding is the relative error of a loss that profile returns.
	rounding = 1e-12
	// probe is how far from a minimum the loss must have risen, for it to be unique.
	probe = 1e-3
	// surveySize points are enough to show where the valleys of a risk lie.
	surveySize = 512
)

func (s *sample) shapeAt(position float64) float64 {
	if position >= s.maxPosition {
		return s.maxShape
	}
	return numeric.Expm1(max(0, position))
}

// minimize returns the best curve of all, under fixed or worst-case weights.
// The loss need not have one valley in the shape, so it descends into each.
func (s *sample) minimize(rule weighting) trial {
	survey, stride := s.thinned(surveySize), s.Family.Stride
	valleys := survey.valleys(0, s.maxPosition, stride, rule)
	if s.Loss == Absolute || rule != nil { // kinks can split a valley in two
		var narrow []float64
		for _, position := range valleys {
			narrow = append(narrow, survey.valleys(max(0, position-stride), min(position+stride, s.maxPosition), stride/8, rule)...)
		}
		valleys, stride = narrow, stride/8
	}
	best := noTrial
	for _, position := range valleys {
		if t := s.descend(position, stride, rule); s.beats(t.loss, best.loss) {
			best = t
		}
	}
	return s.preferBoundary(best, rule)
}

// valleys returns the local minima of the loss on a grid of positions.
func (s *sample) valleys(low, high, stride float64, rule weighting) []float64 {
	var found []float64
	previous, falling := math.Inf(1), false
	for i := range int(math.Ceil((high-low)/stride)) + 1 {
		position := min(low+float64(i)*stride, high)
		loss := s.profile(s.shapeAt(position), rule).loss
		fell := s.beats(loss, previous)
		if fell && falling {
			found[len(found)-1] = position
		} else if fell {
			found = append(found, position)
		}
		previous, falling = loss, fell
	}
	return found
}

// descend returns the local minimum that lies downhill from a position, which
// is expected within about a step of it.
func (s *sample) descend(position, step float64, rule weighting) trial {
	if t, ok := s.glide(position, step, rule); ok {
		return t
	}
	best := noTrial
	loss := func(position float64) float64 {
		t := s.profile(s.shapeAt(position), rule)
		if t.loss < best.loss {
			best = t
		}
		return t.loss
	}
	here := loss(position)
	for _, direction := range []float64{1, -1} {
		for {
			next := min(max(position+direction*step, 0), s.maxPosition)
			there := loss(next)
			if !s.beats(there, here) {
				break
			}
			position, here, step = next, there, min(2*step, s.Family.Stride)
		}
	}
	// Mirroring the loss in the boundaries keeps the best point in mid-bracket.
	mirrored := func(p float64) float64 { return loss(min(math.Abs(p), 2*s.maxPosition-p)) }
	numeric.Scan(mirrored, position-step, position+step, 2, s.tolerance())
	return best
}

// long reports whether the sample has more points than a survey needs.
func (s *sample) long() bool { return len(s.U) > surveySize }

// tolerance returns how closely to find the position of a minimum.
func (s *sample) tolerance() float64 {
	if s.long() { // the floor of a valley is then flat to rounding
		return 1e-7
	}
	return positionTolerance
}

// preferBoundary returns a limiting curve if it is as good as the trial. The
// loss levels off towards a limit, so a search stops short at a meaningless shape.
func (s *sample) preferBoundary(t trial, rule weighting) trial {
	for _, shape := range []float64{0, s.maxShape} {
		if limit := s.profile(shape, rule); !s.beats(t.loss, limit.loss) {
			return limit
		}
	}
	return t
}

// optimum returns the solution under fixed or worst-case weights. Where a range
// of shapes shares the least loss, it takes the middle, not one chosen by rounding.
func (s *sample) optimum(rule weighting) (Solution, error) {
	best := s.minimize(rule)
	position, floor := math.Log1p(best.shape), best.loss*(1+rounding)
	excess := func(position float64) float64 { return s.profile(s.shapeAt(position), rule).loss - floor }
	// The loss is always level on the way to maxShape, as the curves all but coincide.
	mayBeLevel := best.shape < s.maxShape && !best.isolated
	ambiguous := mayBeLevel && (excess(position+probe) <= 0 || position > probe && excess(position-probe) <= 0)
	if ambiguous && position > 0 {
		low, _ := numeric.Root(excess, 0, position, positionTolerance)
		high, _ := numeric.Root(excess, position, s.maxPosition, positionTolerance)
		if middle := (low + high) / 2; !math.IsNaN(middle) && excess(middle) <= 0 {
			best = s.profile(s.shapeAt(middle), rule)
		}
	}
	solution, err := s.solution(best, rule)
	solution.Ambiguous = ambiguous
	return solution, err
}
