// Package negbinom is Utkin's imprecise negative binomial growth model: a Poisson
// process with mean a·τ(t, b), and a set of gamma priors for a.
package negbinom

import (
	"context"
	"math"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/imprecise/internal/likelihood"
)

// Model is the predictive distribution after Failures failures by End.
type Model struct {
	Curve Curve
	// Rate is the curve's parameter c.
	Rate          float64
	Failures, End float64
	// S1 is the hidden number of failures, and S2 the hidden testing in units of τ.
	S1, S2 float64
}

// B returns the slides' parameter b.
func (m Model) B() float64 {
	if m.Curve.Scaled() {
		return m.Rate / m.End
	}
	return m.Rate
}

func (m Model) logTotal() float64 { return m.Curve.logGain(m.Rate, 0, 1) }

// Share returns the gain in τ over (from, from + length], divided by τ(End).
func (m Model) Share(from, length float64) float64 {
	if length == 0 {
		return 0
	}
	return math.Exp(m.Curve.logGain(m.Rate, from/m.End, length/m.End) - m.logTotal())
}

// ShareRate returns the slope of Share at time t.
func (m Model) ShareRate(t float64) float64 {
	return m.Curve.slope(m.Rate, t/m.End) / math.Exp(m.logTotal()) / m.End
}

// dilution returns (s₂ + τ(End))/τ(End).
func (m Model) dilution() float64 {
	if m.Curve.Scaled() {
		return 1 + m.S2/math.Exp(m.logTotal())
	}
	return 1 + m.S2/m.Failures
}

// Scale returns the lower and upper expected failures for a Share of 1.
func (m Model) Scale() (lower, upper float64) { return m.Failures / m.dilution(), m.Failures + m.S1 }

// CDF returns the lower and upper probability of at most k failures in a horizon.
func (m Model) CDF(horizon float64, k int) (lower, upper float64) {
	share := m.Share(m.End, horizon)
	few, many := m.Scale()
	lower, _ = numeric.NegativeBinomial(many*share, m.Failures+m.S1, k)
	upper, _ = numeric.NegativeBinomial(few*share, m.Failures, k)
	return min(lower, upper), upper
}

// Record is the failures per interval.
type Record struct {
	Ends       []float64
	Counts     []int
	Dependence likelihood.Dependence
}

// LogLikelihood returns the log-likelihood as a function of the rate c. As on the
// slides, every factor uses the failures and the τ of the whole record.
func (r Record) LogLikelihood(m Model) func(rate float64) float64 {
	ways := make([][2]float64, len(r.Counts))
	for i, k := range r.Counts {
		ways[i] = [2]float64{logWays(m.Failures, float64(k)), logWays(m.Failures+m.S1, float64(k))}
	}
	return func(rate float64) float64 {
		m.Rate = rate
		logTotal, dilution := m.logTotal(), m.dilution()
		logDilution := numeric.Log(dilution)
		total, from := 0.0, 0.0
		for i, to := range r.Ends {
			logShare := m.Curve.logGain(rate, from/m.End, (to-from)/m.End) - logTotal
			k, share := float64(r.Counts[i]), numeric.Exp(logShare)
			few := newCount(m.Failures, k, ways[i][0], share/dilution, logShare-logDilution)
			many := newCount(m.Failures+m.S1, k, ways[i][1], share, logShare)
			total, from = r.Dependence.Join(total, logFactor(few, many)), to
		}
		return total
	}
}

// Fit returns the model with the rate that maximises the likelihood.
func (r Record) Fit(ctx context.Context, m Model) (Model, likelihood.Peak, error) {
	logLikelihood := r.LogLikelihood(m)
	if m.Curve == Constant {
		return m, likelihood.Peak{Log: logLikelihood(0)}, nil
	}
	low, high := math.Log(leastRate), math.Log(m.Curve.mostRate(r.Ends[0]/m.End))
	peak, err := likelihood.Maximise(ctx, func(x float64) float64 { return logLikelihood(math.Exp(x)) }, low, high)
	m.Rate = math.Exp(peak.X)
	return m, peak, err
}
