package powerlaw

import (
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/plp/internal/density"
	"github.com/srgm/srgm/plugins/plp/internal/prior"
)

// Likelihood is a likelihood of β, with a hint of where it peaks and how sharply.
type Likelihood struct {
	// Log may leave out a constant.
	Log             func(beta float64) float64
	Guess, Failures float64
}

// Posterior is the distribution (15) of β. It is tabulated in ln(β − floor),
// where the priors' edges become smooth tails.
type Posterior struct {
	likelihood Likelihood
	prior      prior.Prior
	table      *density.Table
	betas      []float64 // at the table's points
}

// NewPosterior tabulates on at least the given number of cells. It reports false
// if the prior leaves no room for the data.
func NewPosterior(l Likelihood, p prior.Prior, cells int) (Posterior, bool) {
	posterior := Posterior{likelihood: l, prior: p}
	table, ok := posterior.tabulate(0, cells)
	if !ok {
		return posterior, false
	}
	posterior.table, posterior.betas = table, make([]float64, len(table.Weights))
	for i := range posterior.betas {
		posterior.betas[i] = p.Floor() + numeric.Exp(table.X(i))
	}
	return posterior, true
}

// tabulate integrates prior × likelihood × exp(tilt·β).
func (p Posterior) tabulate(tilt float64, cells int) (*density.Table, bool) {
	floor, spread := p.prior.Floor(), p.likelihood.Guess/math.Sqrt(p.likelihood.Failures)
	excess := max(p.likelihood.Guess-floor, spread)
	search := density.Search{Centre: numeric.Log(excess), Reach: 8 * spread / excess, Cells: cells}
	for _, peak := range p.prior.Peaks() {
		search.Landmarks = append(search.Landmarks, numeric.Log(peak))
	}
	return density.Tabulate(func(x float64) float64 {
		excess := numeric.Exp(x)
		return x + p.prior.LogDensity(excess) + p.likelihood.Log(floor+excess) + tilt*(floor+excess)
	}, search)
}

// Density returns the posterior density at β.
func (p Posterior) Density(beta float64) float64 {
	if beta <= p.prior.Floor() {
		return 0
	}
	return math.Exp(p.prior.LogDensity(beta-p.prior.Floor()) + p.likelihood.Log(beta) - p.table.LogMass)
}

// Quantile returns the β below which the given probability lies.
func (p Posterior) Quantile(probability float64) float64 {
	return p.prior.Floor() + math.Exp(p.table.Quantile(probability))
}

// expect returns the posterior mean of f(β).
func (p Posterior) expect(f func(beta float64) float64) float64 {
	sum := 0.0
	for i, weight := range p.table.Weights {
		sum += weight * f(p.betas[i])
	}
	return sum
}

// Mean is the Bayes estimate (14) under squared error loss.
func (p Posterior) Mean() float64 { return p.expect(func(beta float64) float64 { return beta }) }

// HigginsTsokos is the Bayes estimate (19) under the loss (17).
func (p Posterior) HigginsTsokos(f1, f2 float64) float64 {
	mean := p.Mean()
	return mean + (p.cumulant(f1, mean)-p.cumulant(-f2, mean))/(f1+f2)
}

// cumulant returns ln E exp(tilt·(β − mean)), or +Inf if it cannot be found.
func (p Posterior) cumulant(tilt, mean float64) float64 {
	// A tilt that lifts the cut-off tail by more than this needs its own table.
	const mostLift = 8
	if max(tilt*(p.betas[0]-mean), tilt*(p.betas[len(p.betas)-1]-mean)) < mostLift {
		return math.Log1p(p.expect(func(beta float64) float64 { return math.Expm1(tilt * (beta - mean)) }))
	}
	tilted, ok := p.tabulate(tilt, 0)
	if !ok {
		return math.Inf(1)
	}
	return tilted.LogMass - p.table.LogMass - tilt*mean
}
