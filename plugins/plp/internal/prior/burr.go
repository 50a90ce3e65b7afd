package prior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
)

// Burr is the Burr type XII density (11), with shapes Alpha and Kappa > 0,
// location Gamma ≥ 0 and scale Delta > 0.
type Burr struct {
	Alpha, Kappa, Gamma, Delta float64
	logConstant                float64
}

// NewBurr returns the prior with the given parameters.
func NewBurr(alpha, kappa, gamma, delta float64) Burr {
	return Burr{alpha, kappa, gamma, delta, math.Log(alpha * kappa / delta)}
}

// Floor implements Prior.
func (b Burr) Floor() float64 { return b.Gamma }

// LogDensity implements Prior.
func (b Burr) LogDensity(excess float64) float64 {
	logZ := math.Log(excess / b.Delta)
	return b.logConstant + (b.Alpha-1)*logZ - (b.Kappa+1)*softplus(b.Alpha*logZ)
}

// Peaks implements Prior. It returns the mode of ln(β − γ).
func (b Burr) Peaks() []float64 { return []float64{b.Delta * math.Pow(b.Kappa, -1/b.Alpha)} }

// Roughness returns R(f″) = ∫f″² of equation (47), which is finite for α > 2.5.
//
// With z = (β − γ)/δ and p = z^α/(1 + z^α), f″ is f/(δz)² times a quadratic in
// p, so the integral is a sum of beta functions.
func (b Burr) Roughness() float64 {
	rise, fall := b.Alpha-1, b.Alpha*(b.Kappa+1)
	quadratic := [3]float64{rise * (rise - 1), -fall * (2*rise - 1 + b.Alpha), fall * (fall + b.Alpha)}
	sum := 0.0
	for i, left := range quadratic {
		for j, right := range quadratic {
			sum += left * right * mathext.Beta(2-5/b.Alpha+float64(i+j), 2*b.Kappa+5/b.Alpha)
		}
	}
	return b.Alpha * b.Kappa * b.Kappa * sum / math.Pow(b.Delta, 5)
}

// The likelihood is unbounded for α < 1 as γ nears the least value, and often
// creeps up for ever towards a Pareto (α → ∞) or a Weibull (κ → ∞) density.
const (
	leastAlpha = 1
	mostAlpha  = 1000
	mostKappa  = 1000
)

// FitBurr returns the maximum likelihood fit to positive values. It reports
// false if they are all but equal.
func FitBurr(values []float64) (Burr, bool) {
	least := slices.Min(values)
	spread := numeric.Median(slices.Clone(values)) - least
	if !(spread > 1e-9*least) {
		return Burr{}, false
	}
	located := func(logRoom float64) (Burr, float64) { return fitBurrAt(values, max(0, least-math.Exp(logRoom))) }
	logRoom := argMax(located, math.Log(1e-4*min(spread, least)), math.Log(min(100*spread, least)))
	b, _ := located(logRoom)
	return b, true
}

// fitBurrAt returns the best density with location γ, and its log-likelihood.
func fitBurrAt(values []float64, gamma float64) (Burr, float64) {
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = math.Log(value - gamma)
	}
	low, high := slices.Min(logs), slices.Max(logs)
	shaped := func(logAlpha float64) (Burr, float64) {
		alpha := math.Exp(logAlpha)
		scaled := func(logDelta float64) (Burr, float64) { return profileBurr(logs, alpha, gamma, logDelta) }
		return scaled(argMax(scaled, low-1/alpha, high+math.Log(mostKappa)/alpha))
	}
	return shaped(argMax(shaped, math.Log(leastAlpha), math.Log(mostAlpha)))
}

// profileBurr takes the values as ln(β − γ). The best κ has a closed form.
func profileBurr(logs []float64, alpha, gamma, logDelta float64) (Burr, float64) {
	var sum, tails float64
	for _, log := range logs {
		sum += log - logDelta
		tails += softplus(alpha * (log - logDelta))
	}
	n := float64(len(logs))
	b := NewBurr(alpha, min(n/tails, mostKappa), gamma, math.Exp(logDelta))
	return b, n*b.logConstant + (alpha-1)*sum - (b.Kappa+1)*tails
}

// argMax returns the argument that gives the highest log-likelihood.
func argMax(fit func(float64) (Burr, float64), low, high float64) float64 {
	x, _ := numeric.Minimize(func(x float64) float64 {
		_, logLikelihood := fit(x)
		return -logLikelihood
	}, low, high, 1e-4*(high-low))
	return x
}

// softplus returns ln(1 + eˣ) without overflow.
func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }
