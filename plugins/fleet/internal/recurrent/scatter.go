package recurrent

import (
	"gonum.org/v1/gonum/stat/distuv"
)

// Scatter measures how much the systems' rates differ, assuming no curve. Let
// each rate be the fleet's times a lasting factor of variance φ. Then Total is
// distributed roughly as (φ + Noise)·χ²/Degrees.
//
// Total is 0 if no failure came at an age at which two systems were observed.
type Scatter struct {
	Total float64
	// Noise is what Poisson counts alone would give.
	Noise   float64
	Degrees float64
}

// Scatter compares each system with the others of its age, given the fleet's MCF.
// System k has the log-rank residual uₖ = Σⱼ (dₖⱼ − dⱼ/Yⱼ), whose variance is
// vₖ = Σⱼ (dⱼ/Yⱼ)(1 − 1/Yⱼ) if the systems are alike, and about φvₖ²·K/(K − 1)
// more if not. K is Satterthwaite's count, in which a short record counts little.
func (f Fleet) Scatter(steps []Step) Scatter {
	var residuals, sum, squares, fourths float64
	for _, s := range f {
		first, last := stepAt(steps, s.Start), stepAt(steps, s.End)
		expected := last.Mean - first.Mean
		u := float64(len(s.Times)) - expected
		v := expected - (last.poisson - first.poisson)
		residuals += u * u
		sum += v
		squares += v * v
		fourths += v * v * v * v
	}
	// One failure among two systems or more adds at least a half to the sum.
	if sum < 0.25 {
		return Scatter{Degrees: 1}
	}
	systems := max(2, squares*squares/fourths)
	scale := squares * systems / (systems - 1)
	return Scatter{Total: residuals / scale, Noise: sum / scale, Degrees: systems - 1}
}

// Measured reports whether the records allow the systems to be compared.
func (s Scatter) Measured() bool { return s.Noise > 0 }

// candidate is one value that φ may have, and the weight that it deserves.
type candidate struct{ lasting, weight float64 }

// candidates spreads φ over the values that could have given Total, for counts
// that scatter dispersion times as much as Poisson counts. It is the five-point
// Gauss-Hermite rule on the normal score of the χ².
func (s Scatter) candidates(dispersion float64) []candidate {
	// Past this φ a gamma factor is nearly always 0, and its upper quantiles fall.
	const mostLasting = 4
	rule := []struct{ score, weight float64 }{
		{-2.856970013872806, 0.011257411327720691},
		{-1.355626179974266, 0.2220759220056126},
		{0, 8.0 / 15},
		{1.355626179974266, 0.2220759220056126},
		{2.856970013872806, 0.011257411327720691},
	}
	most := max(mostLasting, s.Total-dispersion*s.Noise)
	candidates := make([]candidate, len(rule))
	for i, node := range rule {
		chiSquared := distuv.ChiSquared{K: s.Degrees}.Quantile(distuv.UnitNormal.CDF(node.score))
		lasting := s.Total*s.Degrees/chiSquared - dispersion*s.Noise
		candidates[i] = candidate{lasting: min(max(0, lasting), most), weight: node.weight}
	}
	return candidates
}
