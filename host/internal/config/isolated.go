package config

import (
	"slices"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/host/internal/config/yamlfile"
)

// This file has the ways to give the settings of one analysis apart from those of a machine.

// machineKeys say which programs run, and how.
var machineKeys = []string{"plugins", "sandbox"}

// With returns the config with some lines of YAML laid over it. They can name no path and no program.
func (l *Loaded) With(lines string) (*Loaded, error) {
	s, err := l.with(lines)
	if err != nil {
		return nil, err
	}
	return s.merge(l.Path)
}

// FromLines is With for a config that has no other source.
func FromLines(lines string) (*Loaded, error) {
	return (&Loaded{sources: sources{flags: &pflag.FlagSet{}}}).With(lines)
}

func (s sources) with(lines string) (sources, error) {
	const name = "the settings"
	config, tree, err := yamlfile.Decode[Config](name, []byte(lines), Version)
	if err != nil {
		return s, err
	}
	top := file{Config: config, path: name, tree: tree}
	for _, key := range slices.Concat(machineKeys, []string{"extends", "input.usage"}) {
		if top.find(key) != nil {
			return s, Errorf(key, "%s cannot be set for one analysis, since it names a path or a program; keep it in a config file", key)
		}
	}
	s.project = append(slices.Clip(s.project), top)
	return s, nil
}

func (s sources) isIsolated() bool {
	return s.flags.Changed("isolated") && s.flags.Lookup("isolated").Value.String() == "true"
}

// isolated leaves the files that the command line does not name no say in a result.
func (s sources) isolated() sources {
	s.user = s.user.machineOnly()
	if s.flags.Changed("config") {
		return s
	}
	for i, f := range s.project {
		s.project[i] = f.machineOnly()
	}
	return s
}

func (f file) machineOnly() file {
	kept := file{Config: Config{Plugins: f.Plugins, Sandbox: f.Sandbox}, path: f.path, tree: &yaml.Node{Kind: yaml.MappingNode}}
	for _, key := range machineKeys {
		if value := f.find(key); value != nil {
			kept.tree.Content = append(kept.tree.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, value)
		}
	}
	return kept
}
