package regress

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/rank/internal/slopes"
)

// Theil fits the median of the pairwise slopes (6.5). Its interval holds the
// slopes at which Kendall's test finds no trend in the residuals.
func Theil(ctx context.Context, p *Points) (*Regression, error) {
	set := slopes.New(p.X, p.Y, false)
	return medianSlope(ctx, p, set, func(z float64) (lower, upper float64) {
		half := z * math.Sqrt(kendallVariance(float64(len(p.X)), p.timeRanks().ties, p.gapRanks().ties)) / 2
		return math.RoundToEven(set.Weight()/2 - half), math.RoundToEven(set.Weight()/2+half) + 1
	})
}

// Jaeckel fits the slope with the least dispersion D (2.2). By Theorem 2 that is
// the median of the pairwise slopes, each weighted by its difference in time.
// Its interval holds the slopes at which the derivative of D is within z
// standard deviations of 0, the residuals being in random order.
func Jaeckel(ctx context.Context, p *Points) (*Regression, error) {
	set := slopes.New(p.X, p.Y, true)
	return medianSlope(ctx, p, set, func(z float64) (lower, upper float64) {
		n := float64(len(p.X))
		half := z * math.Sqrt(n*(n+1)/12*sumOfSquares(p.X))
		return set.Weight()/2 - half, set.Weight()/2 + half
	})
}

// medianSlope passes a line with the median slope through the median residual.
// limits returns the weights of slopes below the two ends of the interval.
func medianSlope(ctx context.Context, p *Points, set *slopes.Set, limits func(z float64) (lower, upper float64)) (*Regression, error) {
	slope, err := set.Median(ctx)
	if err != nil {
		return nil, err
	}
	residuals := floats.AddScaledTo(make([]float64, len(p.X)), p.Y, -slope, p.X)
	line := Line{Intercept: numeric.Median(residuals), Slope: slope}
	return &Regression{Line: line, Fitted: line.along(p.X), SlopeInterval: func(level float64) (lower, upper float64, err error) {
		lower, upper = limits(distuv.UnitNormal.Quantile((1 + level) / 2))
		if lower, err = set.Quantile(ctx, lower); err == nil {
			upper, err = set.Quantile(ctx, upper)
		}
		return min(lower, slope), max(upper, slope), err
	}}, nil
}

// kendallVariance returns the variance of Kendall's S for n independent pairs,
// given the sizes of the groups of ties in each variable.
func kendallVariance(n float64, xTies, yTies []float64) float64 {
	// Without its ties, a variable has these numbers of ordered pairs and triples.
	untied := func(ties []float64) (pairs, triples float64) {
		pairs, triples = n*(n-1), n*(n-1)*(n-2)
		for _, t := range ties {
			pairs, triples = pairs-t*(t-1), triples-t*(t-1)*(t-2)
		}
		return pairs, triples
	}
	xPairs, xTriples := untied(xTies)
	yPairs, yTriples := untied(yTies)
	return xTriples*yTriples/(9*n*(n-1)*(n-2)) + xPairs*yPairs/(2*n*(n-1))
}
