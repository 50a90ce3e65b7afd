package ksbounds

import (
	"context"
	"fmt"

	"github.com/srgm/srgm/plugins/ksbounds/internal/risk"
	"github.com/srgm/srgm/sdk"
)

const (
	// Every curve has two parameters, and so can pass through any two points.
	parameters = 2
	// maxSubsetFits keeps the paper's recipe to a few seconds.
	maxSubsetFits = 100_000

	narrowTheBand = "try a lower confidence or nu"
)

// strategy chooses a curve, and may have notes on how.
type strategy func(context.Context, risk.Problem, sdk.Options) (risk.Solution, []string, error)

func leastSquares(ctx context.Context, p risk.Problem, _ sdk.Options) (risk.Solution, []string, error) {
	solution, err := risk.Empirical(ctx, p)
	return solution, nil, err
}

func minimax(ctx context.Context, p risk.Problem, options sdk.Options) (risk.Solution, []string, error) {
	if options["solver"] == "subsets" {
		return subsets(ctx, p)
	}
	solution, err := risk.Minimax(ctx, p)
	return solution, nil, err
}

func subsets(ctx context.Context, p risk.Problem) (risk.Solution, []string, error) {
	if risk.UpperMass(len(p.U), p.Nu).Points() <= parameters {
		return risk.Solution{}, nil, tooFewKept(p)
	}
	if risk.SubsetFits(len(p.U), p.Nu) > maxSubsetFits {
		return risk.Solution{}, nil, sdk.Unsuited("%d points have more than %d subsets to fit; try solver=exact", len(p.U), maxSubsetFits)
	}
	solution, upperRisk, err := risk.Subsets(ctx, p)
	if err != nil {
		return solution, nil, err
	}
	note := fmt.Sprintf("the risk is that of the chosen subset; this curve's worst-case risk, which solver=exact minimises, is %.6g", upperRisk)
	return solution, []string{note}, checkDetermined(p, solution)
}

func minimin(ctx context.Context, p risk.Problem, _ sdk.Options) (risk.Solution, []string, error) {
	if risk.LowerMass(len(p.U), p.Nu).Points() <= parameters {
		return risk.Solution{}, nil, tooFewKept(p)
	}
	solution, err := risk.Minimin(ctx, p)
	if err != nil {
		return solution, nil, err
	}
	notes := []string{"found by an exact search of the subsets of points"}
	if len(p.U) > risk.ExactUpTo {
		notes[0] = "found by concentration steps from many starts, which may miss the best subset of points"
	}
	if solution.Perfect && p.Nu > 0 {
		notes = append(notes, "the points kept lie exactly on the curve; other points may lie exactly on another")
	}
	return solution, notes, nil
}

func tooFewKept(p risk.Problem) error {
	return sdk.Unsuited("a band of half-width %.3g keeps no more of the %d points than the curve has parameters; %s", p.Nu, len(p.U), narrowTheBand)
}

// checkDetermined declines a fit to tied failures alone, which any shape suits.
func checkDetermined(p risk.Problem, solution risk.Solution) error {
	var kept []float64
	for i, weight := range solution.Weights {
		if weight > 0 {
			kept = append(kept, p.U[i])
		}
	}
	if distinctTimes(kept) < parameters {
		return sdk.Unsuited("the points kept fall at too few different times to fix a curve; %s", narrowTheBand)
	}
	return nil
}
