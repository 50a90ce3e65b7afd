// Package config gathers the settings of a run. Flags beat SRGM_* variables,
// which beat the project's srgm.yaml, which beats the user's.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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
	Version       int           `yaml:"version" json:"version"`
	Models        []Model       `yaml:"models,omitempty" json:"models,omitempty"`
	Exclude       []string      `yaml:"exclude,omitempty" json:"exclude,omitempty"`
	Set           []string      `yaml:"set,omitempty" json:"set,omitempty"`
	Selection     Selection     `yaml:"selection,omitempty" json:"selection,omitzero"`
	Horizon       string        `yaml:"horizon,omitempty" json:"horizon,omitempty"`
	Level         float64       `yaml:"level" json:"level"`
	Seed          uint64        `yaml:"seed" json:"seed"`
	Format        string        `yaml:"format,omitempty" json:"-"`
	Input         Input         `yaml:"input,omitempty" json:"input,omitzero"`
	Release       Release       `yaml:"release,omitempty" json:"release,omitzero"`
	Gate          Gate          `yaml:"gate,omitempty" json:"gate,omitzero"`
	Demonstration Demonstration `yaml:"demonstration,omitempty" json:"demonstration,omitzero"`
	Plugins       Plugins       `yaml:"plugins,omitempty" json:"-"`
	Sandbox       Sandbox       `yaml:"sandbox,omitempty" json:"-"`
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

// The criteria of selection.
const (
	Combined = "combined"
	Backtest = "backtest"
	AIC      = "aic"
	BIC      = "bic"
)

// The values that settings may take.
var (
	Criteria = []string{Combined, Backtest, AIC, BIC}
	Formats  = []string{"text", "json", "csv", "markdown"}
)

// Selection says how the candidates become one forecast.
type Selection struct {
	Criterion string `yaml:"criterion,omitempty" json:"criterion,omitempty"`
	// SkipLimit leaves out fits whose optimum lies on a boundary.
	SkipLimit bool `yaml:"skip_limit,omitempty" json:"skip_limit,omitempty"`
	// MaxError leaves out models whose backtest error is larger.
	MaxError float64 `yaml:"max_error,omitempty" json:"max_error,omitempty"`
	// DriftWeight is the drifting rate's share before the backtest moves it.
	DriftWeight *float64 `yaml:"drift_weight,omitempty" json:"drift_weight,omitempty"`
}

// Drift returns DriftWeight, or its default.
func (s Selection) Drift() float64 { return *cmp.Or(s.DriftWeight, new(0.7)) }

// Release holds the questions of a release meeting. Mission and TargetMTBF are
// spans; the rest are per unit of the data's time, or per failure.
type Release struct {
	Mission         string  `yaml:"mission,omitempty" json:"mission,omitempty"`
	TargetMTBF      string  `yaml:"target_mtbf,omitempty" json:"target_mtbf,omitempty"`
	TargetIntensity float64 `yaml:"target_intensity,omitempty" json:"target_intensity,omitempty"`
	// TargetReliability is a chance of no failure in the mission.
	TargetReliability float64 `yaml:"target_reliability,omitempty" json:"target_reliability,omitempty"`
	// TargetOpen is the most bugs that may be open.
	TargetOpen    *int    `yaml:"target_open,omitempty" json:"target_open,omitempty"`
	NextFailures  int     `yaml:"next_failures,omitempty" json:"next_failures,omitempty"`
	CostTesting   float64 `yaml:"cost_testing,omitempty" json:"cost_testing,omitempty"`
	CostFixBefore float64 `yaml:"cost_fix_before,omitempty" json:"cost_fix_before,omitempty"`
	CostFixAfter  float64 `yaml:"cost_fix_after,omitempty" json:"cost_fix_after,omitempty"`
}

// Plugins says where plugins are and which versions will do.
type Plugins struct {
	Dirs    []string      `yaml:"dirs,omitempty"`
	Require []Requirement `yaml:"require,omitempty"`
}

// Requirement constrains one plugin's version, as in ">=1.2, <2".
type Requirement struct {
	Name    string `yaml:"name"`
	Version string `yaml:"version"`
}

// Sandbox limits plugins. A project's file can only tighten it.
type Sandbox struct {
	Off       bool     `yaml:"off,omitempty"`
	MemoryMiB int      `yaml:"memory_mib,omitempty"`
	Timeout   string   `yaml:"timeout,omitempty"`
	Read      []string `yaml:"read,omitempty"`
	Trust     []string `yaml:"trust,omitempty"`
}

// Default returns the settings of a run with no config and no flags.
func Default() Config {
	return Config{
		Version: Version, Level: 0.9, Seed: 1, Format: "text",
		Selection: Selection{Criterion: Combined},
		Sandbox:   Sandbox{MemoryMiB: 1024, Timeout: "30s"},
	}
}

// Check returns the first fault that shows without data or plugins.
func (c *Config) Check() error {
	r := c.Release
	switch {
	case !(c.Level >= 0.01 && c.Level <= 0.9999):
		return fmt.Errorf("level cannot be %g; give a probability such as 0.9", c.Level)
	case r.TargetMTBF != "" && r.TargetIntensity != 0:
		return errors.New("give a target MTBF or a target intensity, not both")
	case r.TargetReliability != 0 && (r.TargetMTBF != "" || r.TargetIntensity != 0):
		return errors.New("give one target: a reliability, an MTBF or an intensity")
	case !(r.TargetReliability >= 0 && r.TargetReliability < 1):
		return fmt.Errorf("--target-reliability cannot be %g; give a probability below 1, such as 0.95", r.TargetReliability)
	case r.TargetReliability > 0 && r.Mission == "":
		return errors.New("--target-reliability needs a mission time; give --mission")
	case r.NextFailures < 0 || r.NextFailures > 1e9:
		return fmt.Errorf("--next-failures cannot be %d; give a number of failures such as 10", r.NextFailures)
	case !(c.Selection.Drift() >= 0 && c.Selection.Drift() <= 1):
		return fmt.Errorf("--drift-weight cannot be %g; give a share from 0 to 1", c.Selection.Drift())
	case (r.CostTesting != 0 || r.CostFixBefore != 0 || r.CostFixAfter != 0) && (r.CostTesting == 0 || r.CostFixAfter == 0):
		return errors.New("the cost-optimal release needs --cost-testing and --cost-fix-after above 0 (and --cost-fix-before, unless it is 0)")
	case r.TargetOpen != nil && *r.TargetOpen < 0:
		return fmt.Errorf("--target-open cannot be %d; give a number of bugs", *r.TargetOpen)
	case slices.ContainsFunc(c.Models, func(m Model) bool { return strings.TrimSpace(m.Name) == "" }):
		return errors.New("a model has no name; `srgm models` lists them")
	}
	return cmp.Or(
		oneOf("format", c.Format, Formats),
		oneOf("criterion", c.Selection.Criterion, Criteria),
		notNegative("max_error", &c.Selection.MaxError),
		notNegative("the target intensity", &r.TargetIntensity),
		notNegative("the cost of testing", &r.CostTesting),
		notNegative("the cost of a fix before release", &r.CostFixBefore),
		notNegative("the cost of a fix after release", &r.CostFixAfter),
		c.Gate.check(r.Mission),
		c.Input.check(),
		c.Demonstration.check(),
	)
}

func oneOf(name, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s cannot be %q; %s", name, value, suggest.Hint(value, choices))
}

func notNegative(name string, x *float64) error {
	if x == nil || *x >= 0 && !math.IsInf(*x, 1) {
		return nil
	}
	return fmt.Errorf("%s cannot be %g; give a number that is not negative", name, *x)
}

// Portable returns the settings that decide a result, as a project would keep them.
func (c Config) Portable() Config {
	c.Format, c.Plugins, c.Sandbox = "", Plugins{}, Sandbox{}
	return c
}
