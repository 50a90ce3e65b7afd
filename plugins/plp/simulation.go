package plp

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/srgm/srgm/plugins/plp/internal/powerlaw"
	"github.com/srgm/srgm/sdk"
)

func simulation() *sdk.Simulation {
	return &sdk.Simulation{Params: []string{"beta", "theta"}, New: newProcess}
}

func newProcess(params map[string]float64, _ sdk.Options) (sdk.Process, error) {
	beta, theta := params["beta"], params["theta"]
	if beta <= 0 || theta <= 0 {
		return sdk.Process{}, fmt.Errorf("beta and theta must be positive, not %g and %g", beta, theta)
	}
	return sdk.Process{
		// Inverts equation (7): the mean value function grows by exponential steps.
		Next: func(rng *rand.Rand, _ int, last float64) float64 {
			mean := math.Exp(beta*math.Log(last/theta)) + rng.ExpFloat64()
			return max(last, theta*math.Exp(math.Log(mean)/beta))
		},
		Intensity: powerlaw.Curve{Beta: beta, Count: 1, End: theta}.Intensity,
	}, nil
}
