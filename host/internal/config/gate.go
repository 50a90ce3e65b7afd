package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Gate holds thresholds, each judged on the cautious end of its interval.
type Gate struct {
	MaxFailures    *float64 `yaml:"max_failures,omitempty" json:"max_failures,omitempty"`
	MinMTBF        string   `yaml:"min_mtbf,omitempty" json:"min_mtbf,omitempty"`
	MaxIntensity   *float64 `yaml:"max_intensity,omitempty" json:"max_intensity,omitempty"`
	MinReliability *float64 `yaml:"min_reliability,omitempty" json:"min_reliability,omitempty"`
	RequireGrowth  bool     `yaml:"require_growth,omitempty" json:"require_growth,omitempty"`
	MaxOpen        *int     `yaml:"max_open,omitempty" json:"max_open,omitempty"`
	// Groups holds the thresholds that differ for a group of --by, by its name.
	Groups map[string]Gate `yaml:"groups,omitempty" json:"groups,omitempty"`
}

// For returns the gate of a group. Letter case does not matter.
func (g Gate) For(group string) Gate {
	for name, own := range g.Groups {
		if strings.EqualFold(name, group) {
			return Gate{
				MaxFailures: cmp.Or(own.MaxFailures, g.MaxFailures), MinMTBF: cmp.Or(own.MinMTBF, g.MinMTBF), MaxIntensity: cmp.Or(own.MaxIntensity, g.MaxIntensity),
				MinReliability: cmp.Or(own.MinReliability, g.MinReliability), RequireGrowth: own.RequireGrowth || g.RequireGrowth, MaxOpen: cmp.Or(own.MaxOpen, g.MaxOpen),
			}
		}
	}
	return g
}

// Overruled returns the flags of the limits that some group replaces with its own.
func (g Gate) Overruled() map[string]bool {
	flags := map[string]bool{}
	for _, own := range g.Groups {
		for flag, isSet := range map[string]bool{
			"max-failures": own.MaxFailures != nil, "min-mtbf": own.MinMTBF != "", "max-intensity": own.MaxIntensity != nil,
			"min-reliability": own.MinReliability != nil, "max-open": own.MaxOpen != nil,
		} {
			flags[flag] = flags[flag] || isSet
		}
	}
	return flags
}

func (g Gate) check(mission string) error {
	switch {
	case g.MinReliability != nil && mission == "":
		return errors.New("--min-reliability needs a mission time; give --mission")
	case g.MinReliability != nil && *g.MinReliability > 1:
		return fmt.Errorf("--min-reliability cannot be %g; give a probability such as 0.95", *g.MinReliability)
	case g.MaxOpen != nil && *g.MaxOpen < 0:
		return fmt.Errorf("--max-open cannot be %d; give a number of bugs", *g.MaxOpen)
	}
	seen := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(g.Groups)) {
		err := g.Groups[name].check(mission)
		if seen[strings.ToLower(name)] || len(g.Groups[name].Groups) > 0 {
			err = errors.New("give each group once, with no groups within it")
		}
		if err != nil {
			return fmt.Errorf("the gate of group %q: %w", name, err)
		}
		seen[strings.ToLower(name)] = true
	}
	return cmp.Or(notNegative("the most failures", g.MaxFailures), notNegative("the highest intensity", g.MaxIntensity), notNegative("the least reliability", g.MinReliability))
}
