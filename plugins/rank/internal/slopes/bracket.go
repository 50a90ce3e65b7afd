package slopes

import (
	"context"
	"math"
)

// bracket holds the pairs between two cuts.
type bracket struct{ low, high cut }

func (b bracket) pairs() int64 { return b.high.pairs - b.low.pairs }

func (b bracket) holds(c cut) bool { return b.low.before(c) && c.before(b.high) }

// share returns how far through the bracket's weight the target lies.
func (b bracket) share(target float64) float64 {
	return (target - b.low.weight) / (b.high.weight - b.low.weight)
}

// split returns the side of a placed cut that has the target.
func (b bracket) split(c cut, target float64) bracket {
	if c.weight < target {
		return bracket{c, b.high}
	}
	return bracket{b.low, c}
}

// isolated reports whether a bracket's pairs are few, or differ only by rounding.
func (s *Set) isolated(b bracket) bool {
	width := b.high.slope - b.low.slope
	return s.few(b) || !math.IsInf(width, 1) && width <= 4*rounding*math.Abs(b.low.slope)
}

// pick returns the quantile from the pairs drawn from an isolated bracket.
func (s *Set) pick(b bracket, pairs []pair, target float64) float64 {
	if s.few(b) {
		return s.reach(pairs, target-b.low.weight)
	}
	return s.reach(pairs, b.share(target)*totalWeight(pairs))
}

// isolate returns an isolated bracket round the target.
func (s *Set) isolate(ctx context.Context, target float64) (bracket, error) {
	b := s.whole
	if !s.isolated(b) && ctx.Err() == nil {
		b = s.secant(target)
	}
	for !s.isolated(b) {
		if err := ctx.Err(); err != nil {
			return b, err
		}
		before, sample := b.pairs(), s.draw(b, len(s.x))
		// The margin is about three standard errors of a sample quantile.
		share, margin, weight := b.share(target), 1.6/math.Sqrt(float64(len(sample))), totalWeight(sample)
		b = s.narrow(b, target, s.reach(sample, (share-margin)*weight), s.reach(sample, (share+margin)*weight))
		if !s.isolated(b) && b.pairs() > before/2 {
			// Ties or uneven weights are in the way. Cutting on both sides of a
			// random slope makes progress whatever they are, as in quickselect.
			pivot := sample[s.random.Uint64()%uint64(len(sample))].slope
			b = s.narrow(b, target, pivot, pivot)
		}
	}
	return b, nil
}

// narrow cuts a bracket just outside two slopes and keeps the target's part.
func (s *Set) narrow(b bracket, target, from, to float64) bracket {
	for _, c := range []cut{under(from), over(to)} {
		if b.holds(c) {
			b = b.split(s.place(c), target)
		}
	}
	return b
}

// secant is the short cut for slopes that are spread smoothly, which a few steps
// isolate. It gives up, with the bracket it has, as soon as a step disappoints.
func (s *Set) secant(target float64) bracket {
	const mostSteps = 10
	if s.anchor.order == nil {
		s.setAnchor(target)
	}
	c, spacing := s.anchor, s.spacing
	b := s.whole.split(c, target)
	near := float64(len(s.x)) * s.Weight() / float64(s.whole.pairs()) // the weight of n pairs
	for step := 0; step < mostSteps && !s.isolated(b); step++ {
		miss := target - c.weight
		aim, closing := miss, math.Abs(miss) < near
		if closing { // overshoot, to close the bracket
			aim = 1.25*miss + math.Copysign(near/64, miss)
		}
		next := cut{slope: c.slope + aim*spacing}
		if !b.holds(next) {
			break
		}
		if closing {
			next = s.nudge(next, c)
		} else {
			next = s.place(next)
		}
		b, spacing = b.split(next, target), (next.slope-c.slope)/(next.weight-c.weight)
		if step == 0 && !closing {
			s.spacing = spacing // measured over many more pairs than the sample's
		}
		c = next
		if math.Abs(target-c.weight) > max(near, 0.75*math.Abs(miss)) {
			break
		}
	}
	if middle := s.Weight() / 2; math.Abs(c.weight-middle) < math.Abs(s.anchor.weight-middle) {
		s.anchor = c
	}
	return b
}

// setAnchor estimates the anchor and the spacing from a small sample.
func (s *Set) setAnchor(target float64) {
	sample := s.draw(s.whole, len(s.x)/4)
	share, margin, weight := s.whole.share(target), 1.6/math.Sqrt(float64(len(sample))), totalWeight(sample)
	s.spacing = (s.reach(sample, (share+margin)*weight) - s.reach(sample, (share-margin)*weight)) / (2 * margin * s.Weight())
	s.anchor = s.place(under(s.reach(sample, share*weight)))
}
