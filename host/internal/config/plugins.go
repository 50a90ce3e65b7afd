package config

import (
	"cmp"
	"slices"
	"strings"
)

// Plugins says where plugins are and which versions will do.
type Plugins struct {
	Dirs []string `yaml:"dirs,omitempty" flag:"plugin-dir" help:"look for plugins in {DIR} first; repeatable"`

	Require []Requirement `yaml:"require,omitempty"`

	// TokenHosts come from a flag or the user's own file alone: a project could name any host.
	TokenHosts []string `yaml:"token_hosts,omitempty" flag:"token-host" group:"sync" rule:"widens" help:"send the token in SRGM_PLUGIN_TOKEN to the source on this {HOST}; repeatable"`
}

// Requirement constrains one plugin's version, as in ">=1.2, <2".
type Requirement struct {
	Name    string `yaml:"name"`
	Version string `yaml:"version"`
	// Source is the folder or the address from which `srgm plugin sync` gets it.
	Source string `yaml:"source,omitempty"`
}

// gatherPlugins searches the nearest source's directories first. The user's own requirements
// hold beside the project's.
func (l *Loaded) gatherPlugins() {
	for _, f := range l.files() {
		l.Plugins.Dirs = slices.Concat(f.resolve(f.Plugins.Dirs), l.Plugins.Dirs)
	}
	l.Plugins.Dirs = slices.Concat(l.values("plugin-dir"), l.Plugins.Dirs)
	l.Plugins.TokenHosts = slices.Concat(l.values("token-host"), l.user.Plugins.TokenHosts)

	var required []Requirement
	for _, f := range l.project {
		required = joinRequirements(required, f.requirements())
		if len(f.Plugins.TokenHosts) > 0 && f.path != l.user.path {
			l.warnf("%s has plugins.token_hosts, which is ignored; only a flag or your own config says where a token goes", f.path)
		}
	}
	l.Plugins.Require = slices.Concat(l.user.requirements(), required)
}

// requirements returns the file's own, with each local source taken from its directory.
func (f file) requirements() []Requirement {
	own := slices.Clone(f.Plugins.Require)
	for i, r := range own {
		if r.Source != "" && !strings.Contains(r.Source, "://") {
			own[i].Source = f.resolve([]string{r.Source})[0]
		}
	}
	return own
}

// joinRequirements lets a nearer file say what it wishes of a plugin, and keeps the rest.
func joinRequirements(farther, nearer []Requirement) []Requirement {
	var kept []Requirement
	for _, far := range farther {
		i := slices.IndexFunc(nearer, func(near Requirement) bool { return near.Name == far.Name })
		if i < 0 {
			kept = append(kept, far)
			continue
		}
		nearer[i].Version = cmp.Or(nearer[i].Version, far.Version)
		nearer[i].Source = cmp.Or(nearer[i].Source, far.Source)
	}
	return append(kept, nearer...)
}
