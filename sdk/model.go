// Package sdk is what the author of an srgm plugin imports.
//
// A plugin is a program whose main function calls [Serve] with its models. A
// [Model] describes itself and turns a [History] into a [Fit]. A Fit must
// answer one question, how many failures come in a horizon; its other fields
// are optional capabilities. Package nhpp builds a whole Model from a mean
// value function, and package sdktest checks a plugin.
//
// Write structs of this package with field names: releases may add fields.
package sdk

import (
	"context"
	"fmt"
	"math/rand/v2"
)

// Plugin is a set of models that is built and versioned as one program.
type Plugin struct {
	// Name is the NAME of the executable srgm-plugin-NAME: lower-case letters,
	// digits and hyphens.
	Name string
	// Version is the plugin's own semantic version, such as "1.2.0".
	Version string
	Summary string
	Models  []Model
}

// Model describes a method and fits it.
type Model struct {
	// Name is unique in the plugin: lower-case letters, digits and hyphens.
	Name string
	// Summary says in one line what the model assumes.
	Summary  string
	Citation string
	// Kinds lists the histories that Fit accepts. Where it must, the host reads
	// runs as times and bins times into counts. It never invents times.
	Kinds   []Kind
	Options []Option
	// OptIn keeps the model out of runs that do not ask for it.
	OptIn bool
	// UsesCovariates keeps the model out of such runs only if the history has none.
	UsesCovariates bool
	// Baseline marks a model that assumes no trend. It is shown as one, and earns
	// its weight like any other.
	Baseline bool
	// PreciseOptions, for a model with Imprecise bounds, are the options that
	// turn it into its precise counterpart. A backtest scores both.
	PreciseOptions Options

	// Fit estimates the model. Calls run concurrently, must give the same answer
	// to the same request, and should return soon after ctx ends. An error made
	// by Unsuited gives the status "unsuited"; any other, or a panic, "failed".
	Fit func(ctx context.Context, r Request) (*Fit, error)

	// Simulation is optional. It enables `srgm simulate` and `srgm study`.
	Simulation *Simulation
}

// Request is the input of one fit.
type Request struct {
	History History
	// Options have been checked against Model.Options and hold its defaults.
	Options Options
	// Seed must be the only source of a fit's randomness.
	Seed uint64
}

// Simulation is a model's ability to produce failure times.
type Simulation struct {
	// Params names the parameters that New needs, as Fit.Params names them.
	Params []string
	// ParamsVary says that the options decide which parameters there are. Params is
	// then empty, and New must refuse a name that is unknown or missing.
	ParamsVary bool
	// New returns the process with the given parameters, all of them present, or
	// an error that says which is out of range.
	New func(params map[string]float64, options Options) (Process, error)
}

// Process is one run of a model whose parameters are known.
type Process struct {
	// Next draws the time of the next failure, after the given number of
	// failures of which the last came at time last (0 at the start). It returns
	// +Inf when no further failure occurs.
	Next func(rng *rand.Rand, failures int, last float64) float64
	// Intensity, if the process has a deterministic one, is its value at time t.
	Intensity func(t float64) float64
}

// Unsuited returns the error by which a model declines a history: there is too
// little of it, too much, or it does not fit the options. The text should say
// which, and what would help.
func Unsuited(format string, args ...any) error {
	return unsuitedError(fmt.Sprintf(format, args...))
}

type unsuitedError string

func (e unsuitedError) Error() string { return string(e) }
