package expression

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mathext"

	"github.com/srgm/srgm/internal/numeric"
	"github.com/srgm/srgm/internal/suggest"
)

// unary holds the functions of one argument.
var unary = map[string]func(float64) float64{
	"exp": math.Exp, "expm1": math.Expm1, "sqrt": math.Sqrt, "abs": math.Abs,
	"log": math.Log, "log1p": math.Log1p, "log2": math.Log2, "log10": math.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "atan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	"erf": math.Erf, "erfc": math.Erfc, "gamma": math.Gamma, "lgamma": numeric.LogGamma,
	"pnorm": normal,
}

// binary holds the functions of two. Those with a space in the name cannot be typed.
var binary = map[string]func(x, y float64) float64{
	"min":         func(x, y float64) float64 { return min(x, y) },
	"max":         func(x, y float64) float64 { return max(x, y) },
	"pgamma":      lowerGamma,
	gammaTail:     upperGamma,
	normalBetween: normalDifference,
	expBetween:    expDifference,
	powerLessOne:  powm1,
}

const (
	gammaTail     = "gamma tail"
	normalBetween = "normal between"
	expBetween    = "exp between"
	powerLessOne  = "power less one"
)

var synonyms = map[string]string{"ln": "log", "Phi": "pnorm", "normcdf": "pnorm"}

func functionNames() []string {
	others := []string{"min", "max", "pgamma", "pow", "pi"}
	names := slices.Concat(slices.Collect(maps.Keys(unary)), slices.Collect(maps.Keys(synonyms)), others)
	slices.Sort(names)
	return names
}

func isFunction(name string) bool { return slices.Contains(functionNames(), name) }

// unknownFunction words the remedy for a name that stands before a bracket.
func unknownFunction(name string) string {
	asProduct := fmt.Sprintf("for a product, write %s*(…)", name)
	nearest, found := suggest.Nearest(name, functionNames())
	if lower := strings.ToLower(name); strings.Contains(lower, "gam") && strings.ContainsAny(lower, "ci") {
		nearest, found = "pgamma", true // gammainc and gamcdf order their arguments in other ways
	}
	if isShort := len(name) <= 2 && !strings.EqualFold(name, nearest); !found || isShort {
		return fmt.Sprintf("there is no function %s; %s", name, asProduct)
	}
	return fmt.Sprintf("there is no function %s; did you mean %s? Or, %s", name, nearest, asProduct)
}

// expand writes a call in terms of the unary and binary functions. It returns nil, and
// how the function is used, if the arguments are too many or too few.
func expand(typed string, args []*node) (n *node, usage string) {
	name := typed
	if usual, isSynonym := synonyms[typed]; isSynonym {
		name = usual
	}
	switch name {
	case "pi":
		if len(args) == 0 {
			n = number(math.Pi)
		}
		return n, "pi()"
	case "pow":
		if len(args) == 2 {
			n = operation(power, args...)
		}
		return n, "pow(x, y)"
	case "min", "max":
		if len(args) >= 2 {
			n = args[0]
			for _, arg := range args[1:] {
				n = apply(name, n, arg)
			}
		}
		return n, name + "(x, y, …)"
	case "pgamma":
		if len(args) == 3 {
			args = []*node{operation(product, args[0], args[2]), args[1]}
		}
		if len(args) == 2 {
			n = apply(name, args...)
		}
		return n, "pgamma(x, shape) or pgamma(x, shape, rate)"
	case "pnorm":
		if len(args) == 3 {
			args = []*node{operation(quotient, operation(difference, args[0], args[1]), args[2])}
		}
		usage = fmt.Sprintf(" or %s(x, mean, sd)", typed)
	}
	if len(args) == 1 {
		n = apply(name, args...)
	}
	return n, typed + "(x)" + usage
}

// divide has no value where underflow has eaten the divisor's digits. A search would
// take the noise in such a quotient for a better fit.
func divide(x, y float64) float64 {
	if y != 0 && math.Abs(y) < 1e-300 {
		return math.NaN()
	}
	return x / y
}

// expDifference is e^x − e^y.
func expDifference(x, y float64) float64 {
	if math.Abs(x-y) < 1 {
		return math.Exp(y) * math.Expm1(x-y)
	}
	return math.Exp(x) - math.Exp(y)
}

func normal(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// normalDifference is Φ(x) − Φ(y), taken in the tail where both are small.
func normalDifference(x, y float64) float64 {
	if x+y > 0 {
		return normal(-y) - normal(-x)
	}
	return normal(x) - normal(y)
}

// powm1 is x^y − 1.
func powm1(x, y float64) float64 {
	if x > 0 {
		return math.Expm1(y * math.Log(x))
	}
	return math.Pow(x, y) - 1
}

func lowerGamma(x, shape float64) float64 {
	if p, settled := gammaAtEdge(x, shape); settled {
		return p
	}
	return mathext.GammaIncReg(shape, x)
}

func upperGamma(x, shape float64) float64 {
	if p, settled := gammaAtEdge(x, shape); settled {
		return 1 - p
	}
	return mathext.GammaIncRegComp(shape, x)
}

// gammaAtEdge gives the distribution function at the arguments on which gonum panics.
func gammaAtEdge(x, shape float64) (p float64, settled bool) {
	switch {
	case !(shape > 0) || math.IsInf(shape, 1) || math.IsNaN(x):
		return math.NaN(), true
	case x <= 0:
		return 0, true
	}
	return 1, math.IsInf(x, 1)
}
