package ksbounds

import (
	"math"
	"slices"

	"github.com/srgm/srgm/plugins/ksbounds/internal/growth"
	"github.com/srgm/srgm/sdk"
)

const (
	straightLimit = "the fitted points show no slowing, so b runs to 0 and a has no bound: the curve is a straight line"
	flatLimit     = "the fitted points do not rise, so b has no bound: the curve is flat"
)

// curve is a value of the option of that name.
type curve struct {
	name   string
	family *growth.Family
	// params converts a scale and shape to the usual parameters, for a history of
	// length end.
	params func(scale, shape, end float64) []sdk.Quantity
	// atZero and atMax describe the limits of the shape. Without atMax, that end
	// gives no forecast.
	atZero, atMax string
	// levelsOff says that a is the total number of faults.
	levelsOff bool
}

var curves = []curve{
	{
		name: "goel-okumoto", family: growth.GoelOkumoto, levelsOff: true,
		params: func(scale, shape, end float64) []sdk.Quantity { return ab(scale/shape, shape/end) },
		atZero: straightLimit, atMax: flatLimit,
	},
	{
		name: "linear", family: growth.Line,
		params: func(scale, shape, end float64) []sdk.Quantity {
			return []sdk.Quantity{{Name: "slope", Value: shape / end}, {Name: "intercept", Value: scale}}
		},
		atZero: "the fitted points do not rise, so the slope is 0",
	},
	{
		name: "musa-okumoto", family: growth.MusaOkumoto,
		params: func(scale, shape, end float64) []sdk.Quantity { return ab(scale/shape, math.Expm1(shape)/end) },
		atZero: straightLimit, atMax: flatLimit,
	},
	{
		name: "duane", family: growth.Duane,
		params: func(scale, shape, end float64) []sdk.Quantity { return ab(scale/math.Pow(end, shape), shape) },
		atZero: "the fitted points do not rise, so b is 0: the curve is flat",
	},
	{
		name: "delayed-s", family: growth.DelayedS, levelsOff: true,
		params: func(scale, shape, end float64) []sdk.Quantity { return ab(scale/(shape*shape), shape/end) },
		atZero: "the fitted points show no slowing, so b runs to 0 and a has no bound: the curve is a parabola",
		atMax:  flatLimit,
	},
}

func ab(a, b float64) []sdk.Quantity {
	return []sdk.Quantity{{Name: "a", Value: a}, {Name: "b", Value: b}}
}

func curveNames() []string {
	names := make([]string, len(curves))
	for i, c := range curves {
		names[i] = c.name
	}
	return names
}

func curveNamed(name string) curve { return curves[slices.Index(curveNames(), name)] }
