package fleet

import (
	"fmt"
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/fleet/internal/recurrent"
	"github.com/srgm/srgm/sdk"
)

// logBounds surrounds a positive value, given a margin on its logarithm.
func logBounds(value, margin float64) sdk.Bounds {
	factor := math.Exp(margin)
	return sdk.Bounds{Kind: sdk.Confidence, Lower: value / factor, Upper: value * factor}
}

// rootBounds surrounds a positive value symmetrically in its square root, given a
// margin on the value. For β that is close to the exact χ² bounds of one system.
func rootBounds(value, margin float64) sdk.Bounds {
	root := math.Sqrt(value)
	lower := max(0, root-margin/(2*root))
	upper := root + margin/(2*root)
	return sdk.Bounds{Kind: sdk.Confidence, Lower: lower * lower, Upper: upper * upper}
}

// stepBounds surrounds the mean cumulative function from a step to the next.
func stepBounds(s recurrent.Step, c recurrent.Confidence) sdk.Bounds {
	if c.Level == 0 {
		return sdk.Bounds{}
	}
	// Two systems and a high level could overflow, and a chart must be finite.
	const mostFactor = 1e6
	margin := c.Margin(s.Error()) / s.Mean
	bounds := logBounds(s.Mean, min(margin, math.Log(mostFactor)))
	bounds.Upper += s.Unseen()
	return bounds
}

func predictionBounds(p recurrent.Prediction, level float64) sdk.Bounds {
	// Further on, a quantile's search would run out of whole numbers.
	const mostMean = 1e15
	if !(p.Mean < mostMean) {
		return sdk.Bounds{}
	}
	cdf := func(k int) float64 {
		below, _ := p.Distribution(k)
		return below
	}
	return sdk.Bounds{Kind: sdk.Prediction, Lower: numeric.CountQuantile(cdf, (1-level)/2), Upper: numeric.CountQuantile(cdf, (1+level)/2)}
}

// boundsNotes says what the bounds of either model cannot allow for.
func boundsNotes(f recurrent.Fleet, scatter recurrent.Scatter) []string {
	var notes []string
	if len(f) < recurrent.ManySystems {
		notes = append(notes, fmt.Sprintf("with fewer than %d systems, the bounds can be too narrow if failures come in bursts", recurrent.ManySystems))
	}
	if !scatter.Measured() {
		notes = append(notes, "no failure came at an age at which two systems were observed, so the bounds assume that all systems behave alike")
	}
	return notes
}
