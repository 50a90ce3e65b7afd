package config

import (
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Arguments returns the flags of some groups that make these settings. It reports
// false if the settings have something that only a file can say.
func (c Config) Arguments(groups ...Group) (args []string, ok bool) {
	own, usual := file{tree: &yaml.Node{}}, file{tree: &yaml.Node{}}
	ok = errors.Join(own.tree.Encode(c.Portable()), usual.tree.Encode(Default())) == nil && !c.Selection.SkipLimit && c.Selection.MaxError == 0 && len(c.Gate.Groups) == 0
	for _, s := range settings() {
		node, def := own.find(s.key), usual.find(s.key)
		switch {
		case node == nil || def != nil && def.Value == node.Value || !slices.ContainsFunc(groups, func(g Group) bool { return g.has(s) }):
		case s.kind == toggle:
			args = append(args, "--"+s.flag)
		case s.kind == commas:
			var items []string
			ok = node.Decode(&items) == nil && ok
			args = append(args, "--"+s.flag, strings.Join(items, ","))
		case s.kind == repeated:
			for _, item := range node.Content {
				args = append(args, "--"+s.flag, item.Value)
			}
		default:
			args = append(args, "--"+s.flag, node.Value)
		}
	}
	if !slices.Contains(groups, ModelFlags) {
		return args, ok
	}
	var names []string
	for _, m := range c.Models {
		names, ok = append(names, m.Name), ok && m.Label == "" && len(m.Options) == 0
	}
	if list := strings.Join(names, ","); list != "" && list != "default" {
		args = append(args, "--model", list)
	}
	for _, assignment := range c.Set {
		args = append(args, "--set", assignment)
	}
	return args, ok
}
