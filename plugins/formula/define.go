package formula

import (
	"errors"
	"fmt"
	"strings"

	"github.com/srgm/srgm/internal/likelihood"
	"github.com/srgm/srgm/plugins/formula/internal/expression"
	"github.com/srgm/srgm/sdk"
	"github.com/srgm/srgm/sdk/nhpp"
)

const exampleMean = "a*(1-exp(-b*t))"

// define returns the model that the options describe.
func define(options sdk.Options) (nhpp.Model, error) {
	keys, err := curveOptions(options)
	if err != nil {
		return nhpp.Model{}, err
	}
	formulas := make([]*expression.Expression, len(keys))
	for i, key := range keys {
		if formulas[i], err = expression.Parse(options[key]); err != nil {
			return nhpp.Model{}, fmt.Errorf("option %s: %w", key, err)
		}
	}
	names := expression.Params(formulas...)
	if err := checkNames(names, keys, formulas); err != nil {
		return nhpp.Model{}, err
	}
	var model nhpp.Model
	for _, name := range names {
		model.Params = append(model.Params, nhpp.Param{Name: name, Signed: expression.IsLocation(name, formulas...)})
	}
	if err := applyHints(model.Params, options); err != nil {
		return nhpp.Model{}, err
	}
	if len(formulas) == 1 {
		model.Mean = formulas[0].Compile(names)
	} else {
		model.Content, model.Detection = formulas[0].Compile(names), formulas[1].Compile(names)
	}
	return model, nil
}

// curveOptions returns the names of the options that hold the curve.
func curveOptions(options sdk.Options) ([]string, error) {
	mean, content, detection := options.Has("mean"), options.Has("content"), options.Has("detection")
	switch {
	case mean && (content || detection):
		return nil, errors.New("give either the option mean, or content and detection, but not both")
	case mean:
		return []string{"mean"}, nil
	case content && detection:
		return []string{"content", "detection"}, nil
	case content || detection:
		return nil, errors.New("the options content and detection go together; give both, or mean alone")
	}
	return nil, fmt.Errorf("there is no formula; give the option mean, as in mean=%s", exampleMean)
}

func checkNames(names, keys []string, formulas []*expression.Expression) error {
	for i, formula := range formulas {
		// Constant faults, found at a constant rate, still make a curve that rises.
		needsTime := keys[i] == "mean"
		if err := formula.CheckTime(names, needsTime); err != nil {
			return fmt.Errorf("option %s: %w", keys[i], err)
		}
	}
	switch {
	case len(names) == 0:
		return errors.New("the formula has no parameter to estimate; put a name, such as a, in place of a number")
	case len(names) > likelihood.MaxAxes:
		return fmt.Errorf("the formula has %d parameters (%s), and the most is %d; put numbers in place of some",
			len(names), strings.Join(names, ", "), likelihood.MaxAxes)
	}
	return nil
}
