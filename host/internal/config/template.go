package config

import (
	"bytes"
	_ "embed"
	"errors"
	"strings"

	"go.yaml.in/yaml/v3"
)

//go:embed template.yaml
var template string

// Template returns the commented srgm.yaml that `srgm init` writes. A starter's criteria and
// input, if it has any, take the place of the examples.
func Template(starter Config) (string, error) {
	if len(starter.Criteria) == 0 {
		return template, nil
	}
	criteria, criteriaErr := inLines(Config{Criteria: starter.Criteria}, "criteria")
	input, inputErr := inLines(Config{Input: starter.Input}, "input")
	return withBlock(withBlock(template, "criteria", criteria), "input", input), errors.Join(criteriaErr, inputErr)
}

// inLines encodes one key of a config, with each of its items on a line. It is "" if the key has no value.
func inLines(c Config, key string) (string, error) {
	var tree yaml.Node
	if err := tree.Encode(c); err != nil {
		return "", err
	}
	value := valueOf(&tree, key)
	if value == nil {
		return "", nil
	}
	for _, item := range value.Content {
		if item.Kind != yaml.ScalarNode {
			item.Style = yaml.FlowStyle
		}
	}
	var lines bytes.Buffer
	encoder := yaml.NewEncoder(&lines)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(map[string]*yaml.Node{key: value}), encoder.Close())
	return lines.String(), err
}

// withBlock puts some lines in the place of a key's example, which runs to the next empty line.
func withBlock(text, key, lines string) string {
	before, rest, found := strings.Cut(text, "# "+key+":\n")
	if !found || lines == "" {
		return text
	}
	_, after, _ := strings.Cut(rest, "\n\n")
	return before + lines + "\n" + after
}
