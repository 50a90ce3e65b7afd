package regress

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Method is a way to fit points that are Sufficient.
type Method func(context.Context, *Points) (*Regression, error)

// Regression is a fitted method.
type Regression struct {
	Line
	// Fitted holds the estimate of each point's Y.
	Fitted []float64
	// SlopeInterval returns a confidence interval, whose ends may be infinite.
	SlopeInterval func(level float64) (lower, upper float64, err error)
	// Curve is nil unless the Line relates ranks. It then returns the corners of
	// the regression of Y on X.
	Curve func() (x, y []float64)
}

// Line is y = Intercept + Slope·x.
type Line struct{ Intercept, Slope float64 }

// At returns the line's height at x.
func (l Line) At(x float64) float64 { return l.Intercept + l.Slope*x }

func (l Line) along(x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = l.At(x[i])
	}
	return y
}

// LeastSquares fits the line of (6.3), with Student's interval for its slope.
func LeastSquares(_ context.Context, p *Points) (*Regression, error) {
	return leastSquares(p.X, p.Y), nil
}

func leastSquares(x, y []float64) *Regression {
	var line Line
	line.Intercept, line.Slope = stat.LinearRegression(x, y, nil, false)
	return &Regression{Line: line, Fitted: line.along(x), SlopeInterval: func(level float64) (float64, float64, error) {
		freedom := float64(len(x) - 2)
		half := student(freedom).Quantile((1+level)/2) * math.Sqrt(line.squaredError(x, y)/freedom/sumOfSquares(x))
		return line.Slope - half, line.Slope + half, nil
	}}
}

func (l Line) squaredError(x, y []float64) float64 {
	sum := 0.0
	for i := range x {
		residual := y[i] - l.At(x[i])
		sum += residual * residual
	}
	return sum
}

// sumOfSquares returns Σ(x − x̄)².
func sumOfSquares(x []float64) float64 { return stat.Variance(x, nil) * float64(len(x)-1) }

func student(freedom float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: freedom} }
