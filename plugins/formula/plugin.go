// Package formula is the plugin that fits a Poisson process whose curve the user
// types as an option.
package formula

import (
	"context"
	"errors"

	"github.com/srgm/srgm/internal/poisson"
	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

const version = "1.0.0"

// Plugin returns the plugin and its model.
func Plugin() sdk.Plugin {
	return sdk.Plugin{
		Name:    "formula",
		Version: version,
		Summary: "a curve of your own, typed as a formula",
		Models: []sdk.Model{{
			Name:       "curve",
			Summary:    "a Poisson process with the mean value function that you type",
			Kinds:      []sdk.Kind{sdk.Times, sdk.Counts},
			Options:    options(),
			OptIn:      true,
			Fit:        fit,
			Simulation: &sdk.Simulation{ParamsVary: true, New: simulate},
		}},
	}
}

func options() []sdk.Option {
	text := func(name, summary string) sdk.Option { return sdk.Option{Name: name, Summary: summary, Type: sdk.Text} }
	mean := text("mean", "m(t), the failures expected up to time t; every other name is a parameter")
	mean.Example = exampleMean
	return []sdk.Option{
		mean,
		text("content", "in place of mean, a(t) in m′ = b(t)·(a(t) − m): the faults present or found"),
		text("detection", "with content, b(t): the rate at which each fault is found"),
		text("ranges", "limits on parameters, as in 0<p<1, tau>=10"),
		text("signed", "the parameters that may be negative, as in b, c"),
		text("starts", "values from which to search as well, as in tau=40, c=2"),
		poisson.MethodOption(),
	}
}

func fit(ctx context.Context, r sdk.Request) (*sdk.Fit, error) {
	model, err := define(r.Options)
	if err != nil {
		return nil, err
	}
	fitted, err := nhpp.New(model).Fit(ctx, r)
	if errors.Is(err, poisson.ErrNeverRises) {
		// That is a mistake in the formula, which must not pass for data that do not suit it.
		return nil, errors.New(err.Error())
	}
	return fitted, err
}

func simulate(params map[string]float64, options sdk.Options) (sdk.Process, error) {
	model, err := define(options)
	if err != nil {
		return sdk.Process{}, err
	}
	for i, p := range model.Params {
		// A fit only approaches 0, but a range such as b>=0 lets it be the truth.
		if p.Range != nil && p.Range.Min == 0 {
			model.Params[i].Signed = true
		}
	}
	simulation := nhpp.New(model).Simulation
	if err := protocol.CheckParams(simulation.Params, params); err != nil {
		return sdk.Process{}, err
	}
	return simulation.New(params, options)
}
