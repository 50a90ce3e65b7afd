// Package config gathers the settings of a run. Flags beat SRGM_* variables,
// which beat the project's srgm.yaml, which beats the user's.
//
// Each setting is declared once, as a field with tags; see Setting.
package config

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/internal/suggest"
)

// Version is the format of srgm.yaml.
const Version = 1

// The names of the files that a project keeps.
const (
	FileName = "srgm.yaml"
	LockName = "srgm.lock"
)

// Config is the content of srgm.yaml. Results record it, apart from the
// settings that belong to one machine.
type Config struct {
	Version int `yaml:"version" json:"version" rule:"own"`

	// Extends names the files whose settings hold unless this one says otherwise.
	Extends List `yaml:"extends,omitempty" json:"-" rule:"own"`

	Models []Model `yaml:"models,omitempty" json:"models,omitempty" flag:"model" group:"models" rule:"own commas" help:"the {NAMES} of models, each PLUGIN/MODEL or a glob, with commas between (default: all but the optional ones)"`

	Exclude []string `yaml:"exclude,omitempty" json:"exclude,omitempty" group:"fit" rule:"commas" help:"leave out the models with these {NAMES}"`

	Set []string `yaml:"set,omitempty" json:"set,omitempty" group:"models" rule:"own" help:"set an option, {KEY=VALUE}, on the chosen models that have it; repeatable"`

	Selection Selection `yaml:"selection,omitempty" json:"selection,omitzero" group:"release"`

	Horizon string `yaml:"horizon,omitempty" json:"horizon,omitempty" group:"fit" help:"how far ahead to look; {H} is a span such as 30d, a date or a number (default: a fifth of the history)"`

	Level float64 `yaml:"level" json:"level" group:"fit" also:"demonstration" help:"the chance {P} that an interval holds the truth (default 0.9)"`

	Seed uint64 `yaml:"seed" json:"seed" group:"models" help:"the seed {N} for random numbers (default 1)"`

	Format string `yaml:"format,omitempty" json:"-" group:"format" choices:"text json csv markdown junit latex" help:"the {FORMAT} of the output: text (default), json, csv or markdown; junit for check; latex for fit, compare and study"`

	Accept []string `yaml:"accept,omitempty" json:"accept,omitempty" group:"release" rule:"commas" help:"take these {DOUBTS} about the export as settled"`

	Criteria      []Criterion   `yaml:"criteria,omitempty" json:"criteria,omitempty" rule:"own"`
	Input         Input         `yaml:"input,omitempty" json:"input,omitzero" group:"input"`
	Release       Release       `yaml:"release,omitempty" json:"release,omitzero" group:"release"`
	Gate          Gate          `yaml:"gate,omitempty" json:"gate,omitzero" group:"release"`
	Demonstration Demonstration `yaml:"demonstration,omitempty" json:"demonstration,omitzero" group:"demonstration"`
	Plugins       Plugins       `yaml:"plugins,omitempty" json:"-" group:"plugins" rule:"own"`
	Sandbox       Sandbox       `yaml:"sandbox,omitempty" json:"-" group:"plugins" rule:"own widens"`
}

// Model is an entry of the list of candidates: a name alone, or a mapping.
type Model struct {
	// Name is plugin/model, a glob, a plugin's name, or "default".
	Name    string            `yaml:"name" json:"name"`
	Label   string            `yaml:"label,omitempty" json:"label,omitempty"`
	Options map[string]string `yaml:"options,omitempty" json:"options,omitempty"`
}

// UnmarshalYAML accepts a name alone.
func (m *Model) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		return node.Decode(&m.Name)
	}
	type fields Model
	return node.Decode((*fields)(m))
}

// The formats that only some commands have.
const (
	JUnit = "junit"
	LaTeX = "latex"
)

// The criteria of selection.
const (
	Combined = "combined"
	Backtest = "backtest"
	AIC      = "aic"
	BIC      = "bic"
)

// Selection says how the candidates become one forecast.
type Selection struct {
	Criterion string `yaml:"criterion,omitempty" json:"criterion,omitempty" choices:"combined backtest aic bic" help:"the {RULE} for choosing models: combined (default), backtest, aic or bic"`

	// SkipLimit leaves out fits whose optimum lies on a boundary.
	SkipLimit bool `yaml:"skip_limit,omitempty" json:"skip_limit,omitempty"`

	// MaxError leaves out models whose backtest error is larger.
	MaxError float64 `yaml:"max_error,omitempty" json:"max_error,omitempty"`

	DriftWeight *float64 `yaml:"drift_weight,omitempty" json:"drift_weight,omitempty" help:"the {SHARE} with which the drifting rate starts, beside the models (default 0.7)"`
}

// Drift returns DriftWeight, or its default.
func (s Selection) Drift() float64 { return *cmp.Or(s.DriftWeight, new(0.7)) }

// Default returns the settings of a run with no config and no flags.
func Default() Config {
	return Config{
		Version:   Version,
		Level:     0.9,
		Seed:      1,
		Format:    "text",
		Selection: Selection{Criterion: Combined},
		Sandbox:   Sandbox{MemoryMiB: 1024, Timeout: "30s"},
	}
}

// Check returns the first fault that shows without data or plugins.
func (c *Config) Check() error {
	drift := c.Selection.Drift()
	hasNoName := func(m Model) bool { return strings.TrimSpace(m.Name) == "" }
	switch {
	case !(c.Level >= 0.01 && c.Level <= 0.9999):
		return Errorf("level", "--level cannot be %g; give a probability such as 0.9", c.Level)
	case !(drift >= 0 && drift <= 1):
		return Errorf("selection.drift_weight", "--drift-weight cannot be %g; give a share from 0 to 1", drift)
	case slices.ContainsFunc(c.Models, hasNoName):
		return Errorf("models", "a model has no name; `srgm models` lists them")
	}
	return cmp.Or(
		c.Demonstration.check(),
		c.checkEach(),
		checkAccepted(c.Accept),
		c.Input.Statuses.check(),
		c.Release.check(),
		c.Gate.check(c.Release.Mission),
		checkCriteria(c.Criteria, c.Release.Mission),
	)
}

// checkEach holds every setting to what its declaration allows. No number is negative.
func (c *Config) checkEach() error {
	for _, s := range settings() {
		if !s.isLayered() {
			continue
		}
		value, name := s.in(*c), s.Key
		if s.Flag != "" {
			name = AsFlag(s)
		}
		if isNegative(value) {
			return Errorf(s.Key, "%s cannot be %v; give a number that is not negative", name, value)
		}
		isLeftOpen := len(s.choices) == 0 || value.IsZero() && s.in(Default()).IsZero()
		if !isLeftOpen && !slices.Contains(s.choices, value.String()) {
			return Errorf(s.Key, "%s cannot be %q; %s", name, value, suggest.Hint(value.String(), s.choices))
		}
	}
	return nil
}

// isNegative is also true of a number that is not finite.
func isNegative(value reflect.Value) bool {
	if value.CanFloat() {
		return !(value.Float() >= 0) || math.IsInf(value.Float(), 1)
	}
	return value.CanInt() && value.Int() < 0
}

// Portable returns the settings that decide a result, as a project would keep them.
func (c Config) Portable() Config {
	c.Format = ""
	c.Extends = nil
	c.Plugins = Plugins{}
	c.Sandbox = Sandbox{}
	return c
}
