// Package goodness says how closely a curve follows the running totals of failures, by the
// criteria that papers on growth models report.
package goodness

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/srgm/srgm/host/internal/result"
)

// Of judges a curve with some free parameters. It was fitted to the first n totals, and the rest were held out.
func Of(totals, fitted []float64, n, params int) *result.FitCriteria {
	mean := stat.Mean(totals[:n], nil)
	var errors, spread, size, predictiveRisk, predictivePower float64
	for i, y := range totals[:n] {
		miss := fitted[i] - y
		errors += square(miss)
		spread += square(y - mean)
		size += square(y)
		// A ratio has no meaning before the first failure, unless the curve has left 0.
		if miss != 0 {
			predictiveRisk += square(miss / fitted[i])
		}
		if y > 0 {
			predictivePower += square(miss / y)
		}
	}
	criteria := &result.FitCriteria{
		R2:    result.Finite(1 - errors/spread),
		PRR:   result.Finite(predictiveRisk),
		PP:    result.Finite(predictivePower),
		Theil: result.Finite(100 * math.Sqrt(errors/size)),
	}
	if n > params {
		criteria.MSE = result.Finite(errors / float64(n-params))
	}
	if heldOut := totals[n:]; len(heldOut) > 0 {
		var heldErrors float64
		for i, y := range heldOut {
			heldErrors += square(fitted[n+i] - y)
		}
		criteria.HoldoutMSE = result.Finite(heldErrors / float64(len(heldOut)))
	}
	return criteria
}

func square(x float64) float64 { return x * x }
