package betageom

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
)

// Runs is the distribution of the runs up to and including the next failure,
// when the chance that a run fails has the beta distribution (Alpha, Beta).
type Runs struct {
	Alpha, Beta float64
}

// CDF returns the probability of a failure within m runs.
func (r Runs) CDF(m float64) float64 { return -math.Expm1(r.logSurvival(m)) }

// logSurvival returns ln(Beta(α + β, m)/Beta(β, m)). The large terms of the four
// log gamma functions are cancelled by hand, as β may count billions of runs.
func (r Runs) logSurvival(m float64) float64 {
	a, b := r.Alpha, r.Beta
	switch {
	case m == 0 || a == 0:
		return 0
	case b <= 0:
		return math.Inf(-1)
	}
	return min(0, (b-0.5)*math.Log1p(a/b)-(b+m-0.5)*math.Log1p(a/(b+m))-a*math.Log1p(m/(a+b))+
		stirlingError(a+b)-stirlingError(b)-stirlingError(a+b+m)+stirlingError(b+m))
}

// stirlingError returns ln Γ(x) less Stirling's approximation of it.
func stirlingError(x float64) float64 {
	if x < 20 {
		return numeric.LogGamma(x) - (x-0.5)*math.Log(x) + x - math.Log(2*math.Pi)/2
	}
	y := 1 / (x * x)
	return (1.0/12 - y*(1.0/360-y*(1.0/1260-y/1680))) / x
}

// MeanAfter returns the expected runs to failure once the given number of further
// failures have each come when expected; Alpha must exceed 1. Such a failure
// adds φ/α to the mean, so the sum is a difference of digamma functions.
func (r Runs) MeanAfter(failures int, phi float64) float64 {
	growth := phi * (mathext.Digamma(r.Alpha+float64(failures)) - mathext.Digamma(r.Alpha))
	return 1 + max(0, r.Beta/(r.Alpha-1)+growth)
}
