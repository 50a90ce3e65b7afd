package expression

import (
	"math"
	"slices"
)

// function is a formula of the time and the parameters.
type function = func(t float64, p []float64) float64

// Compile returns the expression as a function whose parameters come in the given order,
// which must have them all. The function may be called concurrently.
func (e *Expression) Compile(params []string) func(t float64, p []float64) float64 {
	return compile(precise(e.root), params)
}

// compile nests closures. The library's own evaluator passes every number as an
// interface value, and a fit evaluates the formula millions of times.
func compile(n *node, params []string) function {
	switch {
	case n.kind == constant:
		value := n.value
		return func(float64, []float64) float64 { return value }
	case n.isName(timeName):
		return func(t float64, _ []float64) float64 { return t }
	case n.kind == variable:
		i := slices.Index(params, n.name)
		return func(_ float64, p []float64) float64 { return p[i] }
	}
	x := compile(n.args[0], params)
	switch {
	case n.kind == negation:
		return func(t float64, p []float64) float64 { return -x(t, p) }
	case len(n.args) == 1:
		f := unary[n.name]
		return func(t float64, p []float64) float64 { return f(x(t, p)) }
	}
	return combine(n, x, compile(n.args[1], params))
}

func combine(n *node, x, y function) function {
	switch n.kind {
	case sum:
		return func(t float64, p []float64) float64 { return x(t, p) + y(t, p) }
	case difference:
		return func(t float64, p []float64) float64 { return x(t, p) - y(t, p) }
	case product:
		return func(t float64, p []float64) float64 { return x(t, p) * y(t, p) }
	case quotient:
		return func(t float64, p []float64) float64 { return divide(x(t, p), y(t, p)) }
	case power:
		return func(t float64, p []float64) float64 { return math.Pow(x(t, p), y(t, p)) }
	}
	f := binary[n.name]
	return func(t float64, p []float64) float64 { return f(x(t, p), y(t, p)) }
}
