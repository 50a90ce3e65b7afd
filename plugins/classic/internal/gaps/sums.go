package gaps

import (
	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/internal/numeric"
)

// logFalling returns Σ ln(1 − i·step) for i from 0 to n − 1, where (n − 1)·step < 1.
// All but the last terms are summed by the Euler-Maclaurin formula.
func logFalling(n int, step float64) float64 {
	const direct = 64
	if step == 0 {
		return 0
	}
	smooth, sum := max(n-direct, 0), 0.0
	if smooth > 0 {
		primitive := func(i float64) float64 {
			y := i * step
			slope := step / (1 - y)
			return -((1-y)*numeric.Log1p(-y)+y)/step + slope/24 - 7*slope*slope*slope/2880
		}
		sum = primitive(float64(smooth)-0.5) - primitive(-0.5)
	}
	last := logProduct{product: 1}
	for i := smooth; i < n; i++ {
		last = last.times(1 - float64(i)*step)
	}
	return sum + last.log()
}

// logProduct sums logarithms at the cost of a multiplication each. It starts with
// a product of 1, and its factors lie between 1e-100 and 1e100.
type logProduct struct{ sum, product float64 }

func (l logProduct) times(factor float64) logProduct {
	if l.product *= factor; l.product > 1e200 || l.product < 1e-200 {
		return logProduct{l.log(), 1}
	}
	return l
}

func (l logProduct) log() float64 { return l.sum + numeric.Log(l.product) }

// discounted returns Σ xᵢ·e^(−decay·i). Every block of terms shares one list of factors.
func discounted(x []float64, decay float64) float64 {
	const blockSize = 128
	// With 1 − ratio, because the ratio itself is too near 1.
	factor, loss := 1.0, -numeric.Expm1(-decay)
	sum := 0.0
	if len(x) <= blockSize {
		for _, term := range x {
			sum += term * factor
			factor -= loss * factor
		}
		return sum
	}
	factors := make([]float64, blockSize)
	for i := range factors {
		factors[i] = factor
		factor -= loss * factor
	}
	for start := 0; start < len(x); start += blockSize {
		block := x[start:min(start+blockSize, len(x))]
		sum += numeric.Exp(-decay*float64(start)) * floats.Dot(block, factors[:len(block)])
	}
	return sum
}
