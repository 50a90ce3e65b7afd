package boost

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/plugins/rboost/internal/svr"
)

// Ensemble is the rounds that boosting kept: at least one.
type Ensemble struct {
	Rounds []Round
	Stop   Stop
}

// Stop says how boosting ended.
type Stop int

// The ways to end. After the last two, one round stands alone with a vote of 1.
const (
	// Completed is after all rounds, or before one with an error over a half.
	Completed Stop = iota
	// Perfect is at a round that fits every example that has weight.
	Perfect
	// WeakStart is at a first round with an error over a half.
	WeakStart
)

// Round is one regression, with its vote αₜ and its weighted error.
type Round struct {
	Vote, Error float64
	beta        []float64
	bias        float64
}

func (e *Ensemble) add(vote, loss float64, s *svr.Solver) {
	e.Rounds = slices.Grow(e.Rounds, 1)[:len(e.Rounds)+1]
	r := &e.Rounds[len(e.Rounds)-1]
	*r = Round{Vote: vote, Error: loss, beta: append(r.beta[:0], s.Beta...), bias: s.Bias}
}

// Predictor returns the estimate at an input whose kernel values against the
// examples are given. It is not safe for concurrent use.
type Predictor func(kernelRow []float64) float64

// Mean combines the rounds by their mean, weighted by their votes. They share
// a kernel, so that is one regression with the mean coefficients.
func (e *Ensemble) Mean() Predictor {
	beta, bias, votes := make([]float64, len(e.Rounds[0].beta)), 0.0, 0.0
	for _, r := range e.Rounds {
		floats.AddScaled(beta, r.Vote, r.beta)
		bias, votes = bias+r.Vote*r.bias, votes+r.Vote
	}
	return func(row []float64) float64 { return (floats.Dot(beta, row) + bias) / votes }
}

// Median combines the rounds by the least estimate that has half of the votes
// at or below it.
func (e *Ensemble) Median() Predictor {
	type ballot struct{ estimate, vote float64 }
	ballots := make([]ballot, len(e.Rounds))
	return func(row []float64) float64 {
		wanted := 0.0
		for i, r := range e.Rounds {
			ballots[i] = ballot{floats.Dot(r.beta, row) + r.bias, r.Vote}
			wanted += r.Vote / 2
		}
		slices.SortFunc(ballots, func(a, b ballot) int { return cmp.Compare(a.estimate, b.estimate) })
		i := 0
		for ; i < len(ballots)-1 && ballots[i].vote < wanted; i++ {
			wanted -= ballots[i].vote
		}
		return ballots[i].estimate
	}
}
