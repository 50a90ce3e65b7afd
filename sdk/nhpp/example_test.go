package nhpp_test

import (
	"context"
	"fmt"
	"math"

	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
	"github.com/srgm/srgm/sdk/sdktest"
)

// The first 26 failures of the Naval Tactical Data System, in days (Jelinski and
// Moranda 1972).
var ntds = sdk.History{Kind: sdk.Times, End: 250, Times: []float64{
	9, 21, 32, 36, 43, 45, 50, 58, 63, 70, 71, 77, 78, 87, 91, 92, 95, 98, 104, 105, 116, 149, 156, 247, 249, 250,
}}

func Example() {
	model := nhpp.New(nhpp.Model{
		Name:    "exponential",
		Summary: "a finite number of faults, each found at the same rate",
		Params:  []nhpp.Param{{Name: "a", Unit: nhpp.Faults}, {Name: "b", Unit: nhpp.Rate}},
		Mean: func(t float64, p []float64) float64 {
			a, b := p[0], p[1]
			return a * (1 - math.Exp(-b*t))
		},
	})

	// A plugin would pass the model to sdk.Serve.
	fit, err := sdktest.Fit(context.Background(), model, ntds, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, p := range fit.Params {
		fmt.Printf("%s = %.4g\n", p.Name, p.Value)
	}
	fmt.Printf("%.1f failures in the next 100 days\n", fit.Expected(100))
	// Output:
	// a = 33.99
	// b = 0.00579
	// 3.5 failures in the next 100 days
}

// A detection rate of b²t/(1 + bt) gives the delayed S-shaped curve.
func Example_equation() {
	model := nhpp.New(nhpp.Model{
		Name:      "learning",
		Summary:   "a finite number of faults, found faster as testers learn",
		Params:    []nhpp.Param{{Name: "a", Unit: nhpp.Faults}, {Name: "b", Unit: nhpp.Rate}},
		Content:   func(_ float64, p []float64) float64 { return p[0] },
		Detection: func(t float64, p []float64) float64 { return p[1] * p[1] * t / (1 + p[1]*t) },
	})

	fit, err := sdktest.Fit(context.Background(), model, ntds, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.1f faults remain\n", fit.Remaining(0).Value)
	// Output: 1.5 faults remain
}
