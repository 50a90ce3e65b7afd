package poisson

import (
	"context"

	"github.com/srgm/srgm/sdk"
)

const methodOption, byLeastSquares = "method", "least-squares"

// MethodOption is the option that chooses how a family is fitted. It has no default,
// so that a result lists it only where the user gave it.
func MethodOption() sdk.Option {
	return sdk.Option{
		Name:    methodOption,
		Summary: "how the curve is fitted; if unset, by likelihood",
		Type:    sdk.Choice,
		Choices: []string{"likelihood", byLeastSquares},
	}
}

// Fit is the Fit of an sdk.Model that has the MethodOption.
func (family Family) Fit(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	if r.Options[methodOption] == byLeastSquares {
		return family.leastSquares(ctx, r.History)
	}
	return family.MaximumLikelihood(ctx, r.History)
}
