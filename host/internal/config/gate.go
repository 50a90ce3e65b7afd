package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Limits has a field for each metric, under the key that the metric has in package criterion.
// A span is a string and anything else a pointer, so that a field that is empty or nil sets no limit.
type Limits struct {
	MaxFailures *float64 `yaml:"max_failures,omitempty" json:"max_failures,omitempty" help:"gate: fail if more than {N} failures may come in the horizon"`

	MinMTBF string `yaml:"min_mtbf,omitempty" json:"min_mtbf,omitempty" help:"gate: fail if the MTBF may be shorter than this {SPAN}"`

	MaxIntensity *float64 `yaml:"max_intensity,omitempty" json:"max_intensity,omitempty" help:"gate: fail if the failure rate may be above this {RATE}"`

	MinReliability *float64 `yaml:"min_reliability,omitempty" json:"min_reliability,omitempty" rule:"percent" help:"gate: fail if the chance of no failure in the mission may be under {P}, such as 99.9%"`

	RequireGrowth *bool `yaml:"require_growth,omitempty" json:"require_growth,omitempty" help:"gate: fail unless failures are coming more slowly"`

	MaxOpen *int `yaml:"max_open,omitempty" json:"max_open,omitempty" help:"gate: fail if more than {N} bugs are open now"`
}

// Given returns the limits that are set, by their keys, as they would be written.
func (l Limits) Given() map[string]string {
	given := map[string]string{}
	for field, value := range reflect.ValueOf(l).Fields() {
		if !value.IsZero() {
			given[keyOf(field)] = fmt.Sprint(reflect.Indirect(value))
		}
	}
	return given
}

func keyOf(field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
	return key
}

func limitKeys() (keys []string) {
	for field := range reflect.TypeFor[Limits]().Fields() {
		keys = append(keys, keyOf(field))
	}
	return keys
}

// check returns a fault in words that do not depend on where the limits stand.
func (l Limits) check(mission string) error {
	for field, value := range reflect.ValueOf(l).Fields() {
		if number := reflect.Indirect(value); isNegative(number) {
			return fmt.Errorf("%s cannot be %v; give a number that is not negative", keyOf(field), number)
		}
	}
	switch {
	case l.MinReliability == nil:
	case mission == "":
		return Errorf("gate.min_reliability", "--min-reliability needs a mission time; give --mission")
	case *l.MinReliability > 1:
		return Errorf("gate.min_reliability", "--min-reliability cannot be %g; give a probability such as 0.95", *l.MinReliability)
	}
	return nil
}

// Gate holds limits, each judged on the cautious end of its interval.
type Gate struct {
	Limits `yaml:",inline"`
	// Groups holds the limits that differ for a group of --by, by its name.
	Groups map[string]Gate `yaml:"groups,omitempty" json:"groups,omitempty"`
}

// For returns the limits of a group, as Given does. Letter case does not matter.
func (g Gate) For(group string) map[string]string {
	limits := g.Given()
	for name, own := range g.Groups {
		if strings.EqualFold(name, group) {
			maps.Copy(limits, own.Given())
		}
	}
	return limits
}

// Overrules reports whether some group has a limit of its own in place of a flag's.
func (g Gate) Overrules(flag string) bool {
	s, _ := WithFlag(flag)
	for _, own := range g.Groups {
		if _, isSet := own.Given()[strings.TrimPrefix(s.Key, "gate.")]; isSet {
			return true
		}
	}
	return false
}

func (g Gate) check(mission string) error {
	seen := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(g.Groups)) {
		own := g.Groups[name]
		if seen[strings.ToLower(name)] || len(own.Groups) > 0 {
			return Errorf("gate.groups", "the gate of group %q: give each group once, with no groups within it", name)
		}
		if err := own.Limits.check(mission); err != nil {
			return Errorf("gate.groups", "the gate of group %q: %w", name, err)
		}
		seen[strings.ToLower(name)] = true
	}
	return g.Limits.check(mission)
}
