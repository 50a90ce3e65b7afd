package protocol

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/srgm/srgm/internal/suggest"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// FindOption returns the model's option of that name, or nil.
func FindOption(model *pb.Model, name string) *pb.Option {
	for _, option := range model.GetOptions() {
		if option.GetName() == name {
			return option
		}
	}
	return nil
}

// OptionNames lists the model's options.
func OptionNames(model *pb.Model) []string {
	names := make([]string, len(model.GetOptions()))
	for i, option := range model.GetOptions() {
		names[i] = option.GetName()
	}
	return names
}

// ResolveOptions checks the given values and returns them with the defaults.
func ResolveOptions(model *pb.Model, given map[string]string) (map[string]string, error) {
	resolved := make(map[string]string, len(model.GetOptions()))
	used := 0
	for _, option := range model.GetOptions() {
		value, ok := given[option.GetName()]
		if ok {
			used++
			if err := checkValue(option, value); err != nil {
				return nil, err
			}
		} else {
			value = option.GetDefaultValue()
		}
		if value != "" {
			resolved[option.GetName()] = value
		}
	}
	if used < len(given) {
		for _, name := range slices.Sorted(maps.Keys(given)) {
			if FindOption(model, name) == nil {
				return nil, fmt.Errorf("unknown option %q; %s", name, suggest.Hint(name, OptionNames(model)))
			}
		}
	}
	return resolved, nil
}

func checkValue(option *pb.Option, value string) error {
	switch option.GetType() {
	case pb.OptionType_OPTION_TYPE_CHOICE:
		if !slices.Contains(option.GetChoices(), value) {
			return fmt.Errorf("option %s cannot be %q; %s", option.GetName(), value, suggest.Hint(value, option.GetChoices()))
		}
		return nil
	case pb.OptionType_OPTION_TYPE_FLAG:
		if value == "true" || value == "false" {
			return nil
		}
	case pb.OptionType_OPTION_TYPE_TEXT:
		return checkText(option.GetName(), value)
	default:
		if x, err := strconv.ParseFloat(value, 64); err == nil && allows(option, x) {
			return nil
		}
	}
	return fmt.Errorf("option %s cannot be %q; it must be %s", option.GetName(), value, Allowed(option))
}

// checkText keeps a text fit to be shown and stored. A config may break it over lines.
func checkText(option, text string) error {
	if len(text) > maxText {
		return fmt.Errorf("option %s is %d bytes long; shorten it to %d", option, len(text), maxText)
	}
	for i, r := range []rune(text) {
		if r == utf8.RuneError || !unicode.IsPrint(r) && !unicode.IsSpace(r) {
			return fmt.Errorf("option %s has the unprintable character %U at position %d; remove it", option, r, i+1)
		}
	}
	return nil
}

func allows(o *pb.Option, x float64) bool {
	switch {
	case !finite(x):
		return false
	case o.GetType() == pb.OptionType_OPTION_TYPE_INTEGER && (x != math.Trunc(x) || math.Abs(x) > 1<<53):
		return false
	case o.Min != nil && (x < o.GetMin() || x == o.GetMin() && o.GetMinExcluded()):
		return false
	}
	return o.Max == nil || x < o.GetMax() || x == o.GetMax() && !o.GetMaxExcluded()
}

// Allowed describes an option's values, such as "a number > 0".
func Allowed(o *pb.Option) string {
	text := "a number"
	switch o.GetType() {
	case pb.OptionType_OPTION_TYPE_CHOICE:
		return strings.Join(o.GetChoices(), ", ")
	case pb.OptionType_OPTION_TYPE_FLAG:
		return "true or false"
	case pb.OptionType_OPTION_TYPE_TEXT:
		if o.GetExample() != "" {
			return "text, such as " + o.GetExample()
		}
		return "text"
	case pb.OptionType_OPTION_TYPE_INTEGER:
		text = "a whole number"
	default:
	}
	var limits []string
	limit := func(end *float64, excluded bool, strict, loose string) {
		if end == nil {
			return
		}
		if excluded {
			loose = strict
		}
		limits = append(limits, fmt.Sprintf(" %s %g", loose, *end))
	}
	limit(o.Min, o.GetMinExcluded(), ">", "≥")
	limit(o.Max, o.GetMaxExcluded(), "<", "≤")
	return text + strings.Join(limits, " and")
}

// CheckSimulationParams checks that params are exactly those the model needs, as
// far as its description tells.
func CheckSimulationParams(model *pb.Model, params map[string]float64) error {
	switch {
	case model.GetSimulationParamsVary():
		return nil
	case len(model.GetSimulationParams()) == 0:
		return fmt.Errorf("model %s cannot simulate", model.GetName())
	}
	return CheckParams(model.GetSimulationParams(), params)
}

// CheckParams checks that params has a number for each of the names, and no other.
func CheckParams(names []string, params map[string]float64) error {
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("unknown parameter %q; %s", name, suggest.Hint(name, names))
		}
	}
	for _, name := range names {
		if value, ok := params[name]; !ok || !finite(value) {
			return fmt.Errorf("parameter %s needs a value; the model takes %s", name, strings.Join(names, ", "))
		}
	}
	return nil
}
