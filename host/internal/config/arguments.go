package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Arguments returns the flags of some groups that make these settings. It reports
// false if the settings have something that only a file can say.
func (c Config) Arguments(groups ...Group) (args []string, ok bool) {
	ok = len(c.Criteria) == 0
	for _, s := range settings() {
		if !s.isLayered() || !c.departs(s) {
			continue
		}
		if s.Flag == "" || s.has(commas) && hasComma(s.in(c)) {
			ok = false
		}
		if slices.ContainsFunc(groups, func(g Group) bool { return g.has(s) }) {
			args = append(args, s.arguments(s.in(c))...)
		}
	}
	if !slices.Contains(groups, ModelFlags) {
		return args, ok
	}
	var names []string
	for _, m := range c.Models {
		names = append(names, m.Name)
		ok = ok && m.Label == "" && len(m.Options) == 0
	}
	if list := strings.Join(names, ","); list != "" && list != "default" {
		args = append(args, "--model", list)
	}
	for _, assignment := range c.Set {
		args = append(args, "--set", assignment)
	}
	return args, ok
}

// hasComma reports whether a list has an item that a flag with commas would not keep whole.
func hasComma(list reflect.Value) bool {
	items, _ := reflect.TypeAssert[[]string](list)
	return strings.ContainsAny(strings.Join(items, ""), ",\"\n")
}

// ArgumentsOrLines is Arguments. Where those cannot say it all, it gives --settings.
func (c Config) ArgumentsOrLines(groups ...Group) []string {
	if args, ok := c.Arguments(groups...); ok {
		return args
	}
	var tree yaml.Node
	_ = tree.Encode(c.Portable()) // it holds only numbers and text
	tree.Style = yaml.FlowStyle
	line, _ := yaml.Marshal(&tree)
	return []string{"--settings", strings.TrimSpace(string(line))}
}

// Outside returns the keys of the settings that are given, and that belong to none of some groups.
func (c Config) Outside(groups ...Group) (keys []string) {
	for _, s := range settings() {
		if s.Key == "" || len(s.groups) == 0 {
			continue
		}
		isInside := slices.ContainsFunc(groups, func(g Group) bool { return slices.Contains(s.groups, g) })
		if !isInside && c.departs(s) {
			keys = append(keys, s.Key)
		}
	}
	return keys
}

// departs reports whether a setting has another value than its default.
func (c Config) departs(s Setting) bool {
	value, usual := s.in(c), s.in(Default())
	switch {
	case !value.IsValid():
		return false
	case s.kind == reflect.Slice || s.kind == reflect.Map:
		return value.Len() > 0
	case s.kind == reflect.Bool || s.kind == reflect.String && value.IsZero():
		return !value.IsZero()
	}
	return !usual.IsValid() || !reflect.DeepEqual(value.Interface(), usual.Interface())
}

func (s Setting) arguments(value reflect.Value) (args []string) {
	flag := AsFlag(s)
	items, isList := reflect.TypeAssert[[]string](value)
	switch {
	case s.kind == reflect.Bool:
		return []string{flag}
	case !isList:
		return []string{flag, fmt.Sprint(value)}
	case s.has(commas):
		return []string{flag, strings.Join(items, ",")}
	}
	for _, item := range items {
		args = append(args, flag, item)
	}
	return args
}
