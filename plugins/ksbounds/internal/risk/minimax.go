package risk

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/combin"
)

// Empirical minimises the mean loss: the case ν = 0, whatever p.Nu is.
func Empirical(ctx context.Context, p Problem) (Solution, error) {
	return newSample(ctx, p).optimum(fixed)
}

// Minimax minimises the upper risk, equation 3.
func Minimax(ctx context.Context, p Problem) (Solution, error) {
	return newSample(ctx, p).optimum(UpperMass)
}

// SubsetFits returns the number of fits that Subsets makes; it may be +Inf.
func SubsetFits(n int, nu float64) float64 {
	m := UpperMass(n, nu)
	subsets := math.Round(combin.GeneralizedBinomial(float64(n), float64(m.Points())))
	return subsets * float64(max(1, m.Partial*m.Points()))
}

// Subsets follows the recipe of section 5.1: it fits every way of placing the
// weights and keeps the fit whose risk is largest. That is a max-min, so it also
// returns the upper risk of its curve, which Minimax would have made least.
func Subsets(ctx context.Context, p Problem) (solution Solution, upperRisk float64, err error) {
	s, n := newSample(ctx, p), len(p.U)
	mass := UpperMass(n, p.Nu)
	worst, weights := trial{loss: -1}, make([]float64, n)
	subset, members := s.emptySubset(), make([]int, mass.Points())
	for choices := combin.NewCombinationGenerator(n, mass.Points()); choices.Next() && ctx.Err() == nil; {
		choices.Combination(members)
		for partial := range max(1, mass.Partial*mass.Points()) {
			subset.truncate(0)
			for _, i := range members {
				subset.add(i, 1)
			}
			if mass.Partial > 0 {
				subset.weights[partial] = mass.Fraction
			}
			if t := subset.minimize(fixed); s.beats(worst.loss, t.loss) {
				worst = t
				subset.spread(weights)
			}
		}
	}
	upper, _ := s.solution(worst, UpperMass) // the next call reports cancellation
	s.weights = weights
	solution, err = s.solution(worst, fixed)
	return solution, upper.Risk, err
}
