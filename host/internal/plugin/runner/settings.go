package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/Masterminds/semver/v3"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/config/yamlfile"
	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/internal/protocol"
)

// Limits confine a plugin.
type Limits struct {
	Sandbox sandbox.Policy
	// Timeout is how long one fit may take, for each 100,000 entries of history.
	Timeout time.Duration
	// Tell, if set, is told of slow work, from any goroutine.
	Tell func(string)
	// Verbose has Tell told each line that a plugin prints, too.
	Verbose bool
}

// Settings say which binaries may run, and how.
type Settings struct {
	Limits
	// Dirs are searched in order.
	Dirs []string
	// Constraints limit the versions of the plugins named.
	Constraints map[string]Constraint
	// Sources say where `plugin sync` gets the plugins named.
	Sources map[string]string
	// Lock, if not nil, lists the only binaries that may start.
	Lock *Lock
	// Remember lets a binary that has described itself before wait until it has work.
	Remember bool
}

// Constraint is all that the config files require of one plugin's version.
type Constraint []*semver.Constraints

func (c Constraint) allows(version string) bool {
	parsed, err := semver.NewVersion(version)
	return !slices.ContainsFunc(c, func(one *semver.Constraints) bool { return err != nil || !one.Check(parsed) })
}

func exactly(version string) Constraint {
	only, err := semver.NewConstraint("=" + version)
	if err != nil {
		only, _ = semver.NewConstraint("<0.0.0") // what is no version matches none
	}
	return Constraint{only}
}

// exact returns the one version that is allowed, or "" for a range.
func (c Constraint) exact() string {
	for _, one := range c {
		if version := strings.TrimLeft(one.String(), "=v "); protocol.ValidVersion(version) {
			return version
		}
	}
	return ""
}

func (c Constraint) String() string {
	texts := make([]string, len(c))
	for i, one := range c {
		texts[i] = one.String()
	}
	return strings.Join(texts, " and ")
}

// NewLimits returns the confinement that the config asks for. host is as in sandbox.Policy.
func NewLimits(l *config.Loaded, host string) Limits {
	policy := sandbox.Policy{
		Host:      host,
		Off:       l.Sandbox.Off,
		MemoryMiB: l.Sandbox.MemoryMiB,
		Read:      absolute(l.Sandbox.Read),
		Trust:     absolute(l.Sandbox.Trust),
		Python:    sandbox.ActivatedPython(),
	}
	return Limits{Timeout: l.Sandbox.FitTimeout(), Sandbox: policy, Verbose: l.Verbose}
}

// NewSettings returns the search path, the constraints and the lock.
func NewSettings(l *config.Loaded, host string) (Settings, error) {
	s := Settings{Limits: NewLimits(l, host), Dirs: slices.Clone(l.Plugins.Dirs), Constraints: map[string]Constraint{}, Sources: map[string]string{}}
	for _, dir := range s.Dirs {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return s, config.Errorf("plugins.dirs", "the plugin directory %q does not exist; correct --plugin-dir or plugins.dirs", dir)
		}
	}
	// An empty entry would mean the current directory, which is never searched unasked.
	s.Dirs = append(s.Dirs, slices.DeleteFunc(filepath.SplitList(os.Getenv("SRGM_PLUGIN_PATH")), func(dir string) bool { return dir == "" })...)
	if dir, err := UserDir(); err == nil {
		s.Dirs = append(s.Dirs, dir)
	}
	if dir, err := s.Sandbox.HostDir(); err == nil {
		s.Dirs = append(s.Dirs, dir)
	}
	s.Dirs = absolute(s.Dirs)
	for _, r := range l.Plugins.Require {
		constraint, err := semver.NewConstraint(cmp.Or(r.Version, "*"))
		if err != nil || !protocol.ValidName(r.Name) {
			return s, config.Errorf("plugins.require",
				`plugins.require: %q with version %q must be a plugin's name and a constraint such as ">=1.2, <2"`, r.Name, r.Version)
		}
		constraint.IncludePrerelease = constraint.String() == "*"
		s.Constraints[r.Name] = append(s.Constraints[r.Name], constraint)
		if r.Source != "" {
			s.Sources[r.Name] = r.Source
		}
	}
	lock, _, err := yamlfile.Read[Lock](l.LockPath(), LockVersion)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	for _, pin := range lock.Plugins {
		// A sync makes a path of these two.
		if !protocol.ValidName(pin.Name) || pin.isSynced() && !protocol.ValidVersion(pin.Version) {
			return s, fmt.Errorf("%s: %q with version %q is no plugin; restore the file", l.LockPath(), pin.Name, pin.Version)
		}
	}
	s.Lock = &lock
	return s, err
}

func absolute(paths []string) []string {
	resolved := make([]string, len(paths))
	for i, path := range paths {
		resolved[i], _ = filepath.Abs(path) // fails only without a working directory
		if target, err := filepath.EvalSymlinks(resolved[i]); err == nil {
			resolved[i] = target
		}
	}
	return resolved
}

// UserDir returns the directory into which plugins are installed.
func UserDir() (string, error) {
	dir, err := os.UserConfigDir()
	if runtime.GOOS == "linux" {
		if dir, err = os.Getenv("XDG_DATA_HOME"), nil; !filepath.IsAbs(dir) {
			dir, err = os.UserHomeDir()
			dir = filepath.Join(dir, ".local", "share")
		}
	}
	return filepath.Join(dir, "srgm", "plugins"), err
}

// Mode says how the plugin at path would be confined, or why it may not run.
func (l Limits) Mode(path string) (string, error) {
	if program, err := programIn(path); err == nil {
		path = program
	}
	switch {
	case !wasm.IsModule(path):
		return l.Sandbox.Mode(path)
	case l.Sandbox.Confines():
		return "wasm+landlock+seccomp", nil
	}
	return "wasm", nil
}
