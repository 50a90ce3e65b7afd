package recurrent

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// Prediction is the distribution of the failures to come: a mixture of negative
// binomials.
type Prediction struct {
	// Mean is the forecast of the fitted curve.
	Mean  float64
	parts []part
}

type part struct{ mean, size, weight float64 }

// Distribution returns P(N ≤ k) and ln P(N = k).
func (p Prediction) Distribution(k int) (cdf, logProb float64) {
	logProbs := make([]float64, len(p.parts))
	for i, part := range p.parts {
		below, logAt := numeric.NegativeBinomial(part.mean, part.size, k)
		cdf += part.weight * below
		logProbs[i] = math.Log(part.weight) + logAt
	}
	return min(1, cdf), floats.LogSumExp(logProbs)
}

// Predict takes the span through which each system will run: first those of the
// fitted fleet, in order, and then any that have not been observed.
//
// Let each system's rate be the fleet's times a lasting factor of variance φ,
// and its counts scatter D times as much as Poisson counts. A factor raises the
// system's share fₖ of the future, but also the forecast F, on which the system
// has the weight cₖ. So only fₖ − cₖ is at stake, and φΣcₖ² must come out of the
// robust variance R of ln F. With P the model's variance of ln F, the error of
// the forecast has the variance
//
//	DF + F²·max(DP, R − φΣcₖ²) + F²·φΣ(fₖ − cₖ)².
//
// A forecast that rests on quiet systems can be too low many times over, so on
// average the count is 1 + φΣcₖ(cₖ − fₖ) times F, and the distribution moves up.
// Few systems say little about φ, so the prediction mixes several values of it.
func (p PowerLaw) Predict(spans []Span, scatter Scatter) Prediction {
	mean := p.Expected(spans)
	if mean == 0 {
		return Prediction{parts: []part{{size: 1, weight: 1}}}
	}
	shares, byBeta := make([]float64, len(spans)), -p.centre
	for k, s := range spans {
		if s.To > s.From {
			w := newWindow(s, p.oldest)
			shares[k] = p.rate * w.mass(p.Beta) / mean
			byBeta += shares[k] * w.mean(p.Beta)
		}
	}
	var mismatch, bias float64
	for k, share := range shares {
		weight := 0.0
		if k < len(p.members) {
			weight = p.weight(p.members[k], 1, byBeta)
		}
		mismatch += (share - weight) * (share - weight)
		bias += weight * (weight - share)
	}
	dispersion := p.dispersion()
	e := p.standardError(1, byBeta)
	estimation := dispersion * e.Model * e.Model
	if len(p.members) >= ManySystems {
		lasting := max(0, scatter.Total-dispersion*scatter.Noise)
		estimation = max(estimation, e.Robust*e.Robust-lasting*e.sensitivity)
	}
	prediction := Prediction{Mean: mean}
	for _, c := range scatter.candidates(dispersion) {
		excess := (dispersion-1)/mean + estimation + c.lasting*mismatch
		shift := 1 + c.lasting*max(0, bias)
		prediction.parts = append(prediction.parts, part{mean: mean * shift, size: 1 / excess, weight: c.weight})
	}
	return prediction
}

// dispersion estimates D from where each system's failures fall in its window,
// which a lasting factor does not affect and bursts do.
func (p PowerLaw) dispersion() float64 {
	if len(p.members) < ManySystems {
		return 1
	}
	var observed, expected float64
	for _, m := range p.members {
		miss := m.shapeScore - (m.failures-m.expected)*m.offset
		observed += miss * miss
		expected += m.failures * m.variance
	}
	return max(1, observed/expected)
}
