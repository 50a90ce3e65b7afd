package powerlaw

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Sample is a record of positive failure times, with its sufficient statistic.
type Sample struct {
	Times []float64
	End   float64
	// LogSum is S = Σ ln(End/tᵢ).
	LogSum float64
}

// NewSample takes at least one time; they are positive, sorted and at most end.
func NewSample(times []float64, end float64) Sample {
	s := Sample{Times: times, End: end}
	for _, t := range times {
		s.LogSum += math.Log(end / t)
	}
	return s
}

// EndsAtFailure reports whether observation stopped at the last failure.
func (s Sample) EndsAtFailure() bool { return s.Times[len(s.Times)-1] == s.End }

// Free returns the number m of times that were free to fall anywhere before
// End. Whatever θ is, βS has the gamma distribution with shape m.
func (s Sample) Free() int {
	if s.EndsAtFailure() {
		return len(s.Times) - 1
	}
	return len(s.Times)
}

// Curve returns the process with the given shape that expects as many failures
// by End as there were.
func (s Sample) Curve(beta float64) Curve {
	return Curve{Beta: beta, Count: float64(len(s.Times)), End: s.End}
}

// MLE is equation (9).
func (s Sample) MLE() float64 { return float64(len(s.Times)) / s.LogSum }

// Unbiased returns the estimate of β whose mean is β.
func (s Sample) Unbiased() float64 { return float64(s.Free()-1) / s.LogSum }

// BetaQuantile returns the exact upper confidence bound on β at level p.
func (s Sample) BetaQuantile(p float64) float64 {
	return mathext.GammaIncRegInv(float64(s.Free()), p) / s.LogSum
}

// MaxLogLikelihood is the logarithm of equation (3) at the MLE.
func (s Sample) MaxLogLikelihood() float64 {
	n, beta := float64(len(s.Times)), s.MLE()
	return n*math.Log(n*beta/s.End) - (beta-1)*s.LogSum - n
}

// GivenScale returns the likelihood (8) of β when ln(End/θ) is known.
func (s Sample) GivenScale(logSpan float64) Likelihood {
	n := float64(len(s.Times))
	slope := n*logSpan - s.LogSum
	return s.likelihood(func(beta float64) float64 { return n*math.Log(beta) + beta*slope - math.Exp(beta*logSpan) })
}

// Marginal returns the likelihood of β with the scale integrated out. It is
// also the density of the ratios tᵢ/End, which does not involve θ.
func (s Sample) Marginal() Likelihood {
	m := float64(s.Free())
	return s.likelihood(func(beta float64) float64 { return m*math.Log(beta) - beta*s.LogSum })
}

func (s Sample) likelihood(log func(float64) float64) Likelihood {
	return Likelihood{Log: log, Guess: s.MLE(), Failures: float64(len(s.Times))}
}

const (
	// firstRunning is the fewest failures behind a running MLE. With fewer, the
	// estimate has no finite mean.
	firstRunning = 3
	mostRunning  = 500
)

// RunningMLEs returns the MLE of β as it stood at each failure from the third
// on or, in a long record, at 500 evenly spaced failures that include the last.
func (s Sample) RunningMLEs() []float64 {
	var estimates []float64
	logSum := 0.0
	for i := 1; i < len(s.Times); i++ {
		logSum += float64(i) * math.Log(s.Times[i]/s.Times[i-1])
		if i+1 >= firstRunning && logSum > 0 {
			estimates = append(estimates, float64(i+1)/logSum)
		}
	}
	if len(estimates) <= mostRunning {
		return estimates
	}
	thinned := make([]float64, mostRunning)
	for i := range thinned {
		thinned[i] = estimates[(i+1)*len(estimates)/mostRunning-1]
	}
	return thinned
}
