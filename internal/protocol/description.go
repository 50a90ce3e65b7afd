package protocol

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/mod/semver"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

const (
	maxModels  = 200
	maxOptions = 64
)

// ValidVersion reports whether version is a full semantic version, with no "v".
func ValidVersion(version string) bool {
	v := "v" + version
	return len(version) <= maxName && semver.Canonical(v)+semver.Build(v) == v
}

// CheckDescription returns the first fault in a plugin's description.
func CheckDescription(d *pb.Description) error {
	switch {
	case !ValidName(d.GetName()):
		return badName("plugin", d.GetName())
	case !ValidVersion(d.GetVersion()):
		return fmt.Errorf("version %.64q is not a semantic version such as 1.0.0", d.GetVersion())
	case len(d.GetModels()) == 0 || len(d.GetModels()) > maxModels:
		return fmt.Errorf("a plugin needs between 1 and %d models", maxModels)
	}
	seen := map[string]bool{}
	for _, model := range d.GetModels() {
		if !ValidName(model.GetName()) {
			return badName("model", model.GetName())
		}
		if seen[model.GetName()] {
			return fmt.Errorf("two models are named %s", model.GetName())
		}
		seen[model.GetName()] = true
		if err := checkModel(model); err != nil {
			return fmt.Errorf("model %s: %w", model.GetName(), err)
		}
	}
	return checkTexts(d.GetSummary())
}

func badName(what, name string) error {
	return fmt.Errorf("%s name %.64q must start with a letter and have only lower-case letters, digits and hyphens", what, name)
}

func checkModel(m *pb.Model) error {
	switch {
	case m.GetSummary() == "":
		return errors.New("it has no summary")
	case len(m.GetKinds()) == 0 || slices.Contains(m.GetKinds(), pb.Kind_KIND_UNSPECIFIED):
		return errors.New("it must list the kinds of history that it accepts: times, counts, runs or fleet")
	case len(m.GetOptions()) > maxOptions || len(m.GetSimulationParams()) > maxOptions:
		return fmt.Errorf("it has more than %d options or parameters", maxOptions)
	}
	for _, name := range m.GetSimulationParams() {
		if !validWord(name, "_") {
			return fmt.Errorf("parameter name %.64q must have only letters, digits and underscores", name)
		}
	}
	for _, option := range m.GetOptions() {
		if err := checkOption(option); err != nil {
			return err
		}
		if FindOption(m, option.GetName()) != option {
			return fmt.Errorf("two options are named %s", option.GetName())
		}
	}
	if _, err := ResolveOptions(m, m.GetPreciseOptions()); err != nil {
		return fmt.Errorf("precise options: %w", err)
	}
	return checkTexts(m.GetSummary(), m.GetCitation())
}

func checkOption(o *pb.Option) error {
	name := o.GetName()
	shown := strings.Join(o.GetChoices(), "") + o.GetDefaultValue() + o.GetExample()
	switch {
	case !validWord(name, "_") || name != strings.ToLower(name):
		return fmt.Errorf("option name %.64q must have only lower-case letters, digits and underscores", name)
	case o.GetType() == pb.OptionType_OPTION_TYPE_UNSPECIFIED:
		return fmt.Errorf("option %s has no type", name)
	case (o.GetType() == pb.OptionType_OPTION_TYPE_CHOICE) != (len(o.GetChoices()) > 0) || len(o.GetChoices()) > maxOptions:
		return fmt.Errorf("option %s: a choice, and only a choice, lists between 1 and %d values", name, maxOptions)
	case strings.ContainsFunc(shown, func(r rune) bool { return !unicode.IsPrint(r) }):
		return fmt.Errorf("option %s has a value that cannot be typed", name)
	case !finite(o.GetMin()) || !finite(o.GetMax()):
		return fmt.Errorf("option %s has a range that is not a pair of numbers", name)
	}
	if o.GetDefaultValue() != "" {
		if err := checkValue(o, o.GetDefaultValue()); err != nil {
			return fmt.Errorf("bad default: %w", err)
		}
	}
	if o.GetExample() != "" {
		if err := checkValue(o, o.GetExample()); err != nil {
			return fmt.Errorf("bad example: %w", err)
		}
	}
	texts := append([]string{o.GetSummary(), o.GetDefaultValue(), o.GetExample()}, o.GetChoices()...)
	return checkTexts(texts...)
}

func checkTexts(texts ...string) error {
	for _, text := range texts {
		if len(text) > maxText {
			return fmt.Errorf("a text is longer than %d bytes: %.40q", maxText, text)
		}
	}
	return nil
}
