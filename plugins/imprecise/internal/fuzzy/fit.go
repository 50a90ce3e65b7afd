package fuzzy

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/srgm/srgm/internal/numeric"
)

// Without limits the best curve often runs off to a spike at one extreme gap.
const (
	leastAlpha, mostAlpha = 0.1, 10
	// The pole lies two gaps, plus this many lengths of the record, outside it.
	nearestPole, farthestPole = 0.1, 100
	// Shrinking gaps level off no lower than this share of the mean gap, or else
	// infinitely many failures could come in a finite time.
	leastFloor = 0.01
)

// Result is a fitted curve.
type Result struct {
	Curve Curve
	// Miss is the largest distance of a gap from its centre.
	Miss float64
	// AtLimit says that a parameter lies at the end of its range.
	AtLimit bool
}

// Fit takes gaps with a positive mean.
func Fit(ctx context.Context, gaps []float64) (Result, error) {
	// The largest miss can be flat in the parameters. Rounding the scaled gaps
	// keeps the last bits of a change of unit from choosing among equal curves.
	unit := stat.Mean(gaps, nil)
	scaled := make([]float64, len(gaps))
	for i, gap := range gaps {
		scaled[i] = float64(float32(gap / unit))
	}
	best := newBand(scaled, true).search(ctx)
	if shrinking := newBand(scaled, false).search(ctx); shrinking.Miss < best.Miss {
		best = shrinking
	}
	best.Curve.Floor *= unit
	best.Curve.Height *= unit
	best.Miss = 0
	for i, gap := range gaps {
		best.Miss = max(best.Miss, math.Abs(gap-best.Curve.Centre(i+1)))
	}
	return best, ctx.Err()
}

// search tries the pole and α; the other two parameters enter linearly.
func (b band) search(ctx context.Context) Result {
	const steps, tolerance = 6, 1e-4
	best := Result{Miss: math.Inf(1)}
	poles := [2]float64{math.Log(nearestPole), math.Log(farthestPole)}
	alphas := [2]float64{math.Log(leastAlpha), math.Log(mostAlpha)}
	atEnd := func(x float64, ends [2]float64) bool { return min(x-ends[0], ends[1]-x) < 10*tolerance }
	// Every shape is monotone, so if one cannot improve on a constant then none can.
	flat := b.fit(2+b.length*numeric.Exp(poles[1]), numeric.Exp(alphas[1]))
	if b.try(0, b.leastFloor()).slope >= 0 {
		return flat
	}
	numeric.Scan(func(logAlpha float64) float64 {
		_, miss := numeric.Scan(func(logPole float64) float64 {
			if ctx.Err() != nil {
				return 0
			}
			r := b.fit(2+b.length*numeric.Exp(logPole), numeric.Exp(logAlpha))
			if r.Miss < best.Miss {
				best = r
				best.AtLimit = r.AtLimit || atEnd(logPole, poles) || atEnd(logAlpha, alphas)
			}
			return r.Miss
		}, poles[0], poles[1], steps, tolerance)
		return miss
	}, alphas[0], alphas[1], steps, tolerance)
	return best
}
