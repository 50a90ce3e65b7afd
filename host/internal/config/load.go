package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/go-viper/mapstructure/v2"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/srgm/srgm/host/internal/config/yamlfile"
)

// Loaded is a checked config and where it came from.
type Loaded struct {
	Config
	// Dir holds the project's srgm.yaml and srgm.lock, or would.
	Dir      string
	Warnings []string
	// TrackerURL is where tokens go, so no file can set it.
	TrackerURL string

	flags *pflag.FlagSet
}

// file is one srgm.yaml; the zero value stands for one that does not exist.
type file struct {
	Config
	path string
	tree *yaml.Node
}

// Load merges the files, the environment and the flags that were given.
func Load(flags *pflag.FlagSet) (*Loaded, error) {
	user, err := readFile(userFile(), false)
	if err != nil {
		return nil, err
	}
	path, named := FileName, false
	if chosen := list(flags, "config"); len(chosen) > 0 {
		path, named = chosen[0], true
	}
	project, err := readFile(path, named)
	if err != nil {
		return nil, err
	}
	loaded := &Loaded{Config: Default(), Dir: filepath.Dir(path), flags: flags}
	if err := loaded.checkGiven(user, project); err != nil {
		return nil, err
	}
	if err := loaded.override(flags, user, project); err != nil {
		return nil, err
	}
	loaded.Gate.Groups = project.Gate.Groups
	if loaded.Gate.Groups == nil {
		loaded.Gate.Groups = user.Gate.Groups
	}
	loaded.chooseModels(flags, user, project)
	loaded.TrackerURL = cmp.Or(append(given(flags, "tracker-url"), os.Getenv(variable("tracker-url")))...)
	loaded.Plugins = Plugins{
		Dirs:    slices.Concat(list(flags, "plugin-dir"), project.resolve(project.Plugins.Dirs), user.resolve(user.Plugins.Dirs)),
		Require: slices.Concat(user.Plugins.Require, project.Plugins.Require),
	}
	if err := loaded.confine(flags, user, project); err != nil {
		return nil, err
	}
	return loaded, loaded.Check()
}

func readFile(path string, required bool) (file, error) {
	config, tree, err := yamlfile.Read[Config](path, Version)
	if !required && (errors.Is(err, fs.ErrNotExist) || path == "") {
		return file{}, nil
	}
	return file{Config: config, path: path, tree: tree}, err
}

// resolve makes the paths in a file relative to that file.
func (f file) resolve(paths []string) []string {
	resolved := slices.Clone(paths)
	for i, path := range paths {
		if rest, ok := strings.CutPrefix(path, "~/"); ok {
			home, _ := os.UserHomeDir()
			resolved[i] = filepath.Join(home, rest)
		} else if !filepath.IsAbs(path) {
			resolved[i] = filepath.Join(filepath.Dir(f.path), path)
		}
	}
	return resolved
}

// find returns the node at a dotted key, or nil.
func (f file) find(key string) *yaml.Node {
	node := f.tree
	for name := range strings.SplitSeq(key, ".") {
		parent := node
		node = nil
		for i := 0; parent != nil && i+1 < len(parent.Content); i += 2 {
			if parent.Content[i].Value == name && parent.Content[i+1].Tag != "!!null" {
				node = parent.Content[i+1]
			}
		}
	}
	return node
}

// override applies the settings of which the highest source simply wins. The
// files reach viper as text: it would turn a date into a time and 2.9 into 2.
func (l *Loaded) override(flags *pflag.FlagSet, user, project file) error {
	v := viper.New()
	overridden := overriddenTargets(flags, user, project)
	for _, s := range settings() {
		if s.key == "" || slices.Contains(overridden, s.flag) {
			continue
		}
		for _, f := range []file{user, project} {
			node := f.find(s.key)
			var items []string
			if node != nil && node.Decode(&items) == nil {
				v.SetDefault(s.key, items)
			} else if node != nil {
				v.SetDefault(s.key, node.Value)
			}
		}
		if err := errors.Join(checkVariable(s), v.BindEnv(s.key, variable(s.flag))); err != nil {
			return err
		}
		if value := os.Getenv(variable(s.flag)); s.kind == whole && value != "" {
			v.Set(s.key, yamlfile.Decimal(value))
		}
		if values := given(flags, s.flag); s.kind >= repeated && values != nil {
			v.Set(s.key, values)
		} else if len(values) > 0 {
			v.Set(s.key, values[0])
		}
	}
	for _, key := range []string{"selection.skip_limit", "selection.max_error"} { // these have no flag
		for _, f := range []file{user, project} {
			if node := f.find(key); node != nil {
				v.SetDefault(key, node.Value)
			}
		}
	}
	return v.Unmarshal(&l.Config, func(c *mapstructure.DecoderConfig) { c.TagName = "yaml" })
}

func checkVariable(s setting) (err error) {
	value := os.Getenv(variable(s.flag))
	switch {
	case value == "":
	case s.kind == number:
		_, err = strconv.ParseFloat(value, 64)
	case s.kind == whole:
		_, err = strconv.ParseUint(value, 10, 64)
	case s.kind == toggle:
		_, err = strconv.ParseBool(value)
	}
	if err != nil {
		return fmt.Errorf("%s cannot be %q; it takes what --%s takes", variable(s.flag), value, s.flag)
	}
	return nil
}

// given returns the values of a flag, or nil if it is not on the command line.
func given(flags *pflag.FlagSet, name string) []string {
	if !flags.Changed(name) {
		return nil
	}
	if slice, ok := flags.Lookup(name).Value.(pflag.SliceValue); ok {
		return slice.GetSlice()
	}
	return []string{flags.Lookup(name).Value.String()}
}

// list returns the values of a flag or, failing that, of its variable.
func list(flags *pflag.FlagSet, name string) []string {
	if value := os.Getenv(variable(name)); value != "" && !flags.Changed(name) {
		if name == "config" {
			return []string{value}
		}
		return strings.Split(value, ",")
	}
	return given(flags, name)
}

// chooseModels lets --model replace the list of candidates. A name that the
// file also lists, or uses as a label, keeps the options that it has there.
func (l *Loaded) chooseModels(flags *pflag.FlagSet, user, project file) {
	l.Set = slices.Concat(user.Set, project.Set, list(flags, "set"))
	if l.Models = project.Models; len(l.Models) == 0 {
		l.Models = user.Models
	}
	names := list(flags, "model")
	if len(names) == 0 {
		return
	}
	listed := l.Models
	l.Models = nil
	// The files' options and exclusions were meant for the files' models.
	l.Set, l.Exclude = list(flags, "set"), list(flags, "exclude")
	for _, name := range names {
		entry := Model{Name: strings.TrimSpace(name)}
		for _, m := range listed {
			if m.Label == entry.Name && m.Label != "" || m.Label == "" && m.Name == entry.Name {
				entry = m
				break
			}
		}
		l.Models = append(l.Models, entry)
	}
}
