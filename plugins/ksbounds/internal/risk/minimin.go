package risk

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// ExactUpTo is the most points on which Minimin is sure of the optimum.
const ExactUpTo = 16

// Minimin minimises the lower risk of section 5.2, a trimmed loss, for which
// LowerMass must keep at least three points. It searches by concentration
// steps, and up to ExactUpTo points goes on to rule out every other subset.
func Minimin(ctx context.Context, p Problem) (Solution, error) {
	s := newSample(ctx, p)
	best := s.searchTrimmed()
	if len(p.U) <= ExactUpTo {
		best = s.proveTrimmed(best)
	}
	return s.solution(best, LowerMass)
}

// proveTrimmed returns the best fit to any subset, by branch and bound: adding
// a point never lowers the least loss, so once a few points cost as much as the
// best known subset, none that contains them need be fitted.
func (s *sample) proveTrimmed(known trial) trial {
	s.trimmed(known.scale, known.shape)
	tree := subsetTree{subset: s.emptySubset(), mass: LowerMass(len(s.U), s.Nu), best: known}
	for i := range s.U {
		tree.order = append(tree.order, i)
	}
	// Points that fit badly end a branch soonest, so they go nearest the root.
	slices.SortStableFunc(tree.order, func(i, j int) int {
		return cmp.Compare(math.Abs(s.residuals[j]), math.Abs(s.residuals[i]))
	})
	tree.branch(0, known)
	return tree.best
}

// subsetTree walks the subsets: first the whole points, then the partial ones.
type subsetTree struct {
	*subset
	mass  Mass
	order []int
	best  trial
}

// branch extends the subset with each point from order[from] on. The hint is a
// curve that fits the subset so far.
func (t *subsetTree) branch(from int, hint trial) {
	size := len(t.members)
	weight, wanted := 1.0, t.mass.Whole-size
	if size >= t.mass.Whole {
		weight, wanted = t.mass.Fraction, t.mass.Points()-size
	}
	if size == t.mass.Whole {
		from = 0
	}
	for next := from; next+wanted <= len(t.order); next++ {
		if t.truncate(size); slices.Contains(t.members, t.order[next]) {
			continue
		}
		t.add(t.order[next], weight)
		complete := size+1 == t.mass.Points()
		// If the hint's shape already beats the best, no bound can end this branch.
		fit := t.profile(hint.shape, fixed)
		if complete || !t.beats(fit.loss, t.best.loss) {
			fit = t.minimize(fixed)
		}
		switch {
		case !t.beats(fit.loss, t.best.loss):
		case complete:
			t.best = fit
		default:
			t.branch(next+1, fit)
		}
	}
}
