package config

import (
	"os"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/internal/suggest"
)

// Every rule that is written is judged, or the run stops. This file finds those that would
// be dropped in silence.

// ruleKeys head the parts of a file in which a value that is left out changes a verdict.
var ruleKeys = []string{"gate", "criteria", "release", "input"}

// checkRules refuses a rule that has no value, as a template leaves one whose variable was not set.
func (f file) checkRules() error {
	for _, key := range ruleKeys {
		section := f.find(key)
		// A heading over lines that are all commented out says nothing.
		if section == nil || section.Tag == "!!null" {
			continue
		}
		if name, node := firstEmpty(section, key); node != nil {
			return Errorf(key, "%s: line %d: %s has no value; give it one, or remove it", f.path, node.Line, name)
		}
	}
	if node := f.find("extends"); node != nil && (len(f.Extends) == 0 || slices.Contains(f.Extends, "")) {
		return Errorf("extends", "%s: line %d: extends has no value; give it one, or remove it", f.path, node.Line)
	}
	if groups := f.find("gate.groups"); groups != nil {
		for i := 0; i < len(groups.Content); i += 2 {
			if name := groups.Content[i]; len(groups.Content[i+1].Content) == 0 {
				return Errorf("gate.groups", "%s: line %d: the group %q has no limit; give it one, or remove it", f.path, name.Line, name.Value)
			}
		}
	}
	return nil
}

// firstEmpty returns the first value within a node that is null or blank, and its key.
func firstEmpty(node *yaml.Node, key string) (string, *yaml.Node) {
	isBlank := node.Kind == yaml.ScalarNode && strings.TrimSpace(node.Value) == ""
	// Under input and release, "" has always stood for the default. A limit or a filter has none.
	hasDefault := node.Tag != "!!null" && !slices.Contains(limitKeys(), key) && key != "where" && !strings.HasPrefix(key, "target_")
	if node.Tag == "!!null" || isBlank && !hasDefault {
		return key, node
	}
	for i, child := range node.Content {
		name := key
		if node.Kind == yaml.MappingNode {
			if i%2 == 0 {
				continue
			}
			name = node.Content[i-1].Value
		}
		if name, empty := firstEmpty(child, name); empty != nil {
			return name, empty
		}
	}
	return "", nil
}

// checkGroupsColumn refuses groups that were written for another column than the run's.
func (l *Loaded) checkGroupsColumn() error {
	for _, f := range slices.Backward(l.files()) {
		if f.find("gate.groups") == nil {
			continue
		}
		if own := f.Input.By; own != "" && len(f.Gate.Groups) > 0 && !strings.EqualFold(own, l.Input.By) {
			return Errorf("input.by", "%s has gate.groups for the values of %q, so they cannot be judged with --by %q; use another config for this run", f.path, own, l.Input.By)
		}
		break
	}
	return nil
}

// otherVariables are those of srgm that give no setting.
var otherVariables = []string{"SRGM_PLUGIN_PATH", "SRGM_PLUGIN_TOKEN", "SRGM_TEST_DATA"}

// warnOfVariables names those that look like settings, and are none or are empty.
func (l *Loaded) warnOfVariables() {
	var known []string
	for _, s := range settings() {
		if s.Variable() != "" {
			known = append(known, s.Variable())
		}
	}
	for _, assignment := range slices.Sorted(slices.Values(os.Environ())) {
		name, value, _ := strings.Cut(assignment, "=")
		switch {
		case !l.hasVariables || !strings.HasPrefix(name, variablePrefix) || slices.Contains(otherVariables, name):
		case slices.Contains(known, name) && value == "":
			l.warnf("%s is empty, so it sets nothing", name)
		case !slices.Contains(known, name):
			advice := ""
			if nearest, ok := suggest.Nearest(strings.TrimPrefix(name, variablePrefix), trimmed(known)); ok {
				advice = "; did you mean " + variablePrefix + nearest + "?"
			}
			l.warnf("%s is no variable that srgm reads, so it sets nothing%s", name, advice)
		}
	}
}

func trimmed(variables []string) (names []string) {
	for _, variable := range variables {
		names = append(names, strings.TrimPrefix(variable, variablePrefix))
	}
	return names
}
