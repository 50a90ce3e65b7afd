package config

import (
	"cmp"
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/go-viper/mapstructure/v2"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/srgm/srgm/host/internal/config/yamlfile"
)

// Loaded is a checked config, the settings that no file can give, and where they all came from.
type Loaded struct {
	Config `yaml:",inline"`

	// TrackerURL is where tokens go, so no file can set it.
	TrackerURL string `flag:"tracker-url" group:"input" help:"the base {URL} of the API of github:OWNER/REPO, gitlab:GROUP/PROJECT or jira:KEY"`

	Path string `flag:"config" group:"plugins" help:"the project's config {FILE} (default: ./srgm.yaml, if there is one)"`

	Lines string `flag:"settings" group:"plugins" rule:"widens" help:"lay this {YAML}, written as in srgm.yaml, over the config files"`

	Isolated bool `flag:"isolated" group:"plugins" rule:"widens" help:"take only plugins and the sandbox from variables, and from files that --config does not name"`

	Verbose bool `flag:"verbose" group:"plugins" rule:"widens" help:"show what plugins print to standard error"`

	Warnings []string

	sources
}

// sources are where settings come from.
type sources struct {
	// flags is empty, and hasVariables false, for a program that uses srgm as a library.
	flags        *pflag.FlagSet
	hasVariables bool
	user         file
	// project holds the project's files, the nearest last.
	project []file
}

// files returns them all, from the lowest source to the highest.
func (s sources) files() []file { return append([]file{s.user}, s.project...) }

// Load merges the files, the environment and the flags that were given.
func Load(flags *pflag.FlagSet) (*Loaded, error) {
	from := sources{flags: flags, hasVariables: true}
	if named := from.values("config"); len(named) > 0 {
		return from.load(named[0], readFile)
	}
	return from.load(FileName, readIfThere)
}

// LoadFile merges the user's own file and, unless path is empty, a project's. It heeds
// neither the environment nor the working directory.
func LoadFile(path string) (*Loaded, error) {
	from := sources{flags: &pflag.FlagSet{}}
	if path == "" {
		return from.load("", readIfThere)
	}
	return from.load(path, readFile)
}

func (s sources) load(path string, read func(string) (file, error)) (*Loaded, error) {
	user, userErr := readIfThere(userFile())
	project, projectErr := read(path)
	if err := cmp.Or(userErr, projectErr); err != nil {
		return nil, err
	}
	if len(user.Extends) > 0 {
		return nil, Errorf("extends", "%s: only a project's file can extend another; move extends there", user.path)
	}
	extended, err := withExtended(project)
	if err != nil {
		return nil, err
	}
	s.user = user
	s.project = extended
	if s.isIsolated() {
		s = s.isolated()
	}
	if lines := s.values("settings"); len(lines) > 0 {
		if s, err = s.with(lines[0]); err != nil {
			return nil, err
		}
	}
	return s.merge(path)
}

func (s sources) merge(path string) (*Loaded, error) {
	l := &Loaded{Config: Default(), Path: path, sources: s}
	if err := l.checkGiven(); err != nil {
		return nil, err
	}
	for _, f := range s.files() {
		if err := f.checkRules(); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(l.layer(), l.checkGroupsColumn()); err != nil {
		return nil, err
	}
	l.warnOfVariables()
	l.warnOfLostFilters()
	l.TrackerURL = cmp.Or(s.values("tracker-url")...)
	l.Verbose = cmp.Or(s.values("verbose")...) == "true"
	if l.Input.HasUsage() {
		l.Release.Mission = cmp.Or(l.Release.Mission, "1")
	}
	l.chooseModels()
	l.joinCriteria()
	l.gatherPlugins()
	if err := l.confine(); err != nil {
		return nil, err
	}
	return l, l.Check()
}

// layer applies the settings of which the highest source simply wins.
func (l *Loaded) layer() error {
	layered := slices.DeleteFunc(slices.Clone(settings()), func(s Setting) bool {
		return !s.isLayered() || l.isOverriddenTarget(s)
	})
	v := viper.New()
	var errs []error
	for _, f := range l.files() {
		errs = append(errs, f.mergeInto(v, layered))
	}
	for _, s := range layered {
		if l.variable(s) != "" {
			errs = append(errs, v.BindEnv(s.Key, s.Variable()))
		}
		if l.flags.Changed(s.Flag) {
			errs = append(errs, v.BindPFlag(s.Key, l.flags.Lookup(s.Flag)))
		}
	}
	errs = append(errs, v.Unmarshal(&l.Config, func(c *mapstructure.DecoderConfig) {
		c.TagName = "yaml"
		c.Squash = true
		c.DecodeHook = mapstructure.ComposeDecodeHookFunc(variableAsNumber, c.DecodeHook)
	}))
	return errors.Join(errs...)
}

// warnOfLostFilters tells a user who meant to add a filter that it has replaced a file's.
func (l *Loaded) warnOfLostFilters() {
	if !l.flags.Changed("where") {
		return
	}
	for _, f := range l.files() {
		for _, filter := range f.Input.Where {
			if !slices.Contains(l.Input.Where, filter) {
				l.warnf("--where replaces the filter %s of %s; to keep that, give it with --where too", filter, f.path)
			}
		}
	}
}

// variableAsNumber reads a percentage, and keeps a leading zero from making a whole number octal.
func variableAsNumber(from, to reflect.Value) (any, error) {
	if from.Kind() == reflect.String && (to.CanInt() || to.CanUint()) {
		return yamlfile.Decimal(from.String()), nil
	}
	if from.Kind() == reflect.String && to.CanFloat() { // checkVariable has refused a percentage that is none
		return yamlfile.Fraction(from.String()), nil
	}
	return from.Interface(), nil
}

// chooseModels lets --model replace the list of candidates. A name that the
// file also lists, or uses as a label, keeps the options that it has there.
func (l *Loaded) chooseModels() {
	for _, f := range l.files() {
		l.Set = append(l.Set, f.Set...)
		if len(f.Models) > 0 {
			l.Models = f.Models
		}
	}
	names := l.values("model")
	if len(names) == 0 {
		l.Set = append(l.Set, l.values("set")...)
		return
	}
	// The files' options and exclusions were meant for the files' models.
	l.Set = l.values("set")
	l.Exclude = l.values("exclude")
	listed := l.Models
	l.Models = nil
	for _, name := range names {
		entry := Model{Name: strings.TrimSpace(name)}
		isEntry := func(m Model) bool { return cmp.Or(m.Label, m.Name) == entry.Name }
		if i := slices.IndexFunc(listed, isEntry); i >= 0 {
			entry = listed[i]
		}
		l.Models = append(l.Models, entry)
	}
}

// LockPath returns where the project's lock is, or would be. Without a project it is "".
func (l *Loaded) LockPath() string {
	if l.Path == "" && !l.hasVariables {
		return ""
	}
	return filepath.Join(filepath.Dir(l.Path), LockName)
}
