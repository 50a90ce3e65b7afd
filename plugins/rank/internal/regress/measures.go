package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/plugins/rank/internal/slopes"
)

// Errors are the measures of the paper's section 3, on the scale of the fit.
// One that does not exist for the data is NaN.
type Errors struct {
	MSE, MAVD, MMRE, MMER, MdAR float64
	// Dispersion is D of (3.6).
	Dispersion float64
}

// Errors measures fitted values against the points. A relative error leaves out
// the points at which it would divide by zero.
func (p *Points) Errors(fitted []float64) Errors {
	n := float64(len(p.Y))
	residuals := floats.SubTo(make([]float64, len(p.Y)), p.Y, fitted)
	e := Errors{MSE: floats.Dot(residuals, residuals) / n}
	for place, i := range slopes.Order(residuals) {
		e.Dispersion += (float64(place) - (n-1)/2) * residuals[i]
	}
	for i, r := range residuals {
		residuals[i] = math.Abs(r)
	}
	e.MAVD, e.MMRE, e.MMER = floats.Sum(residuals)/n, p.meanRatio(residuals, p.Y), p.meanRatio(residuals, fitted)
	e.MdAR = numeric.Median(residuals)
	return e
}

func (p *Points) meanRatio(errors, sizes []float64) float64 {
	var sum, count float64
	for i, size := range sizes {
		if size = math.Abs(size); size > p.blur(int32(i)) {
			sum, count = sum+errors[i]/size, count+1
		}
	}
	return sum / count
}

// level reports whether all gaps are the same, which leaves nothing to explain.
func (p *Points) level() bool { return len(p.gapRanks().distinct) == 1 }

// RSquared returns the share of the variance of Y that a fit with this mean
// squared error explains, or NaN if Y does not vary.
func (p *Points) RSquared(mse float64) float64 {
	if p.level() {
		return math.NaN()
	}
	return 1 - mse/stat.PopVariance(p.Y, nil)
}

// Correlation is a coefficient with the two-sided p-value of its t test.
type Correlation struct{ R, P float64 }

// Correlations returns those of X and Y, which are NaN if Y does not vary.
func (p *Points) Correlations() (pearson, spearman Correlation) {
	if p.level() {
		none := Correlation{math.NaN(), math.NaN()}
		return none, none
	}
	return correlate(p.X, p.Y), correlate(p.timeRanks().ranks, p.gapRanks().ranks)
}

func correlate(x, y []float64) Correlation {
	r, freedom := min(max(stat.Correlation(x, y, nil), -1), 1), float64(len(x)-2)
	return Correlation{R: r, P: 2 * student(freedom).CDF(-math.Abs(r)*math.Sqrt(freedom/(1-r*r)))}
}
