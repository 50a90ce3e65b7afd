package host

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/show/view"
)

// Result is the analysis of one history.
type Result struct {
	// Name is that of the file, with the sheet and the group if there are any.
	Name string
	// Expected is the number of failures to come in the Horizon, and Lower and Upper are the ends
	// of its interval. The horizon is in the data's unit, which is days where there are dates.
	Expected, Lower, Upper, Horizon float64
	// Ready is true only if there is a target or a gate, and all of them are met.
	Ready bool
	// Summary is the decision in words, and Warnings are the reasons to trust it less.
	Summary  string
	Warnings []string
	// JSON is all that is known, as `srgm analyze --format json` prints it.
	JSON []byte
}

// ErrNoForecast is the error of an analysis in which no model could be used.
var ErrNoForecast = errors.New("no model gave a result")

// Error is the refusal of a setting or of the data.
type Error struct {
	// Setting is the key of srgm.yaml that is at fault, such as input.until, or "" if no one key is.
	Setting string

	cause error
}

// Error says what is wrong, and how to put it right.
func (e *Error) Error() string { return e.cause.Error() }

// public turns one of the engine's errors into one of this package.
func public(err error) error {
	refusal, isRefusal := errors.AsType[*analysis.Error](err)
	switch {
	case !isRefusal:
		return err
	case refusal.LacksModels:
		return fmt.Errorf("%w: %w", ErrNoForecast, refusal)
	}
	return &Error{Setting: refusal.Setting, cause: refusal}
}

func resultOf(o analysis.Outcome, notes []string) (Result, error) {
	if o.Err != nil {
		return Result{}, public(o.Err)
	}
	if o.Forecast == nil {
		return Result{}, fmt.Errorf("%w. %s", ErrNoForecast, strings.Join(view.Failures(o.Result), "; "))
	}
	whole, err := json.Marshal(o.Result)
	return Result{
		Name:     o.Data.Name(),
		Expected: o.Forecast.Expected,
		Lower:    o.Forecast.Lower,
		Upper:    o.Forecast.Upper,
		Horizon:  o.Forecast.Horizon,
		Ready:    o.Decision.Ready,
		Summary:  o.Decision.Summary,
		Warnings: slices.Concat(o.Decision.Warnings, notes),
		JSON:     whole,
	}, err
}
