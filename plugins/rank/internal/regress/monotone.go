package regress

import (
	"context"
	"slices"
)

// Monotone is Iman and Conover's regression: least squares on the ranks (5.1),
// with each fitted rank turned back into a gap (5.7).
func Monotone(_ context.Context, p *Points) (*Regression, error) {
	times, gaps := p.timeRanks(), p.gapRanks()
	r := leastSquares(times.ranks, gaps.ranks)
	gaps.toValues(r.Fitted)
	r.Curve = func() (x, y []float64) {
		// Between the ends, each observed gap has a corner at the time whose rank
		// the line takes to that gap's rank: (5.8) and (5.9).
		for i, level := range gaps.levels {
			if at := (level - r.Intercept) / r.Slope; at > times.levels[0] && at < times.levels[len(times.levels)-1] {
				x, y = append(x, at), append(y, gaps.distinct[i])
			}
		}
		times.toValues(x)
		if r.Slope < 0 {
			slices.Reverse(x)
			slices.Reverse(y)
		}
		last := len(p.X) - 1
		return slices.Concat(p.X[:1], x, p.X[last:]), slices.Concat(r.Fitted[:1], y, r.Fitted[last:])
	}
	return r, nil
}
