package regress

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Flagged is a point that stands out under least squares.
type Flagged struct {
	Index int
	// Leverage is h of (4.1).
	Leverage float64
	// Studentised is the residual in standard deviations of the fit without this
	// point. It is NaN where that fit does not exist or has no residual.
	Studentised float64
}

// Influence returns, in order, the points with leverage of at least 6/n and the
// outliers. An outlier's studentised residual is significant at 5% after
// Bonferroni's correction for looking at all n.
func (p *Points) Influence() (leverage, outliers []Flagged) {
	const significance = 0.05
	n := float64(len(p.X))
	line := leastSquares(p.X, p.Y)
	mean, spread, squaredError := stat.Mean(p.X, nil), sumOfSquares(p.X), line.squaredError(p.X, p.Y)
	// What rounding alone leaves of a perfect fit is not to be studentised.
	blur := p.widestBlur()
	noise := max(16*blur*blur, 1e-14*squaredError/n)
	critical := math.Inf(1)
	if n > 3 {
		critical = -student(n - 3).Quantile(significance / (2 * n))
	}
	for i, x := range p.X {
		point := Flagged{Index: i, Leverage: 1/n + (x-mean)*(x-mean)/spread, Studentised: math.NaN()}
		if free := 1 - point.Leverage; n > 3 && free > 1e-12 {
			residual := p.Y[i] - line.Fitted[i]
			variance := (squaredError - residual*residual/free) / (n - 3)
			point.Studentised = residual / math.Sqrt(max(variance, noise)*free)
		}
		if point.Leverage >= 6/n {
			leverage = append(leverage, point)
		}
		if math.Abs(point.Studentised) > critical {
			outliers = append(outliers, point)
		}
	}
	return leverage, outliers
}
