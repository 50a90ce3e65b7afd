package runner

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/plugin/source"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
)

// LockVersion is the format of srgm.lock.
const LockVersion = 1

const (
	thisPlatform = runtime.GOOS + "/" + runtime.GOARCH
	wasmPlatform = "wasip1/wasm"
)

// platformOf names the system for which a binary was built. A module is the same on all.
func platformOf(path string) string {
	if wasm.IsModule(path) {
		return wasmPlatform
	}
	return thisPlatform
}

// Lock is the content of srgm.lock.
type Lock struct {
	Version int `yaml:"version"`
	// Bundled lets the plugins that come with srgm run unpinned, since they differ by platform.
	Bundled bool  `yaml:"bundled,omitempty"`
	Plugins []Pin `yaml:"plugins"`
}

// Pin fixes one plugin.
type Pin struct {
	Name    string `yaml:"name"`
	Version string `yaml:"version"`
	// SHA256 holds the hash of the binary for each platform, such as linux/amd64 or any.
	SHA256 map[string]string `yaml:"sha256"`
	// Archives are those in its source, by platform, if it was synced.
	Archives map[string]PinnedArchive `yaml:"archives,omitempty"`
}

// PinnedArchive lets a download be checked before it is unpacked.
type PinnedArchive struct {
	File   string `yaml:"file"`
	SHA256 string `yaml:"sha256"`
}

func (p Pin) isSynced() bool { return len(p.Archives) > 0 }

func (l *Lock) pins() []Pin {
	if l == nil {
		return nil
	}
	return l.Plugins
}

func (l *Lock) pin(name string) *Pin {
	if i := slices.IndexFunc(l.pins(), func(pin Pin) bool { return pin.Name == name }); i >= 0 {
		return &l.Plugins[i]
	}
	return nil
}

// put adds a pin, or replaces its namesake.
func (l *Lock) put(pin Pin) {
	l.Plugins = slices.DeleteFunc(l.Plugins, func(old Pin) bool { return old.Name == pin.Name })
	l.Plugins = append(l.Plugins, pin)
	slices.SortStableFunc(l.Plugins, func(a, b Pin) int { return strings.Compare(a.Name, b.Name) })
}

// checkPin returns nil if there is no lock or the binary is the one pinned.
func (l *Lock) checkPin(name, path string) error {
	if l == nil {
		return nil
	}
	pin := l.pin(name)
	if pin == nil {
		return errors.New("it is not in srgm.lock, so it was not started; `srgm plugin lock` pins a plugin that has no source, and `srgm plugin sync` one that has")
	}
	remedy := "if the change is meant, run `srgm plugin lock`; if not, restore it, as `srgm plugin sync` does where it has a source"
	if pin.isSynced() {
		remedy = "`srgm plugin sync` installs that one"
	}
	platform := platformOf(path)
	pinned := cmp.Or(pin.SHA256[platform], pin.SHA256[source.AnyPlatform])
	if pinned == "" {
		return fmt.Errorf("srgm.lock has no hash of it for %s, so it was not started; `srgm plugin lock` adds one, or `srgm plugin sync` if it has a source", platform)
	}
	sum, err := hashPlugin(path)
	if err == nil && !strings.EqualFold(sum, pinned) {
		return fmt.Errorf("%s differs from version %s in srgm.lock (SHA-256), so it was not started; %s", path, pin.Version, remedy)
	}
	return err
}

// verify says whether the lock lets one of the plugin's binaries start.
func (p *Plugin) verify(path string) error {
	lock := p.settings.Lock
	if lock != nil && lock.Bundled && lock.pin(p.Name) == nil && p.settings.isBundled(path) {
		return nil
	}
	return lock.checkPin(p.Name, path)
}

func hashFile(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // only read
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// besideHost returns the binary that came with the host, if that is the only one.
func (p *Plugin) besideHost() (path string, ok bool) {
	dir, err := p.settings.Sandbox.HostDir()
	if err != nil || len(p.binaries) != 1 || filepath.Dir(p.binaries[0].Path) != dir {
		return "", false
	}
	return p.binaries[0].Path, true
}

// Bundled reports whether the binary in use came with the host.
func (p *Plugin) Bundled() bool { return p.bundled }

// bundledNames keeps a stranger's plugin that is put beside the host from passing as its own.
var bundledNames = []string{
	"classic", "covariate", "fleet", "formula", "imprecise", "ksbounds", "plp", "rank", "rboost",
}

// IsBundledName reports whether a plugin of this name comes with the host.
func IsBundledName(name string) bool { return slices.Contains(bundledNames, name) }

// onRequestNames are the bundled plugins that have no model until the user defines one
// in a text option. Knowing them saves starting each only to be told so.
var onRequestNames = []string{"formula"}

// OnRequest reports whether a plugin came with the host and has no model in the default set.
func (pool *Pool) OnRequest(name string) bool {
	_, bundled := pool.plugins[name].besideHost()
	return bundled && slices.Contains(onRequestNames, name)
}

func (l Limits) isBundled(path string) bool {
	dir, err := l.Sandbox.HostDir()
	name, _, _ := pluginName(filepath.Base(path))
	return err == nil && filepath.Dir(path) == dir && IsBundledName(name)
}

func (p *Plugin) isOnlyBundled() bool {
	path, isBeside := p.besideHost()
	return isBeside && p.settings.isBundled(path)
}

// isProjects reports whether a binary of the plugin lies in a directory that was named for this
// project or this run. The others are shared by all of a user's projects.
func (p *Plugin) isProjects() bool {
	userDir, _ := UserDir() // without one, no plugin is there
	hostDir, _ := p.settings.Sandbox.HostDir()
	return slices.ContainsFunc(p.binaries, func(b Binary) bool {
		return !IsWithin(b.Path, userDir) && filepath.Dir(b.Path) != hostDir
	})
}

// Unlisted reports whether a plugin is here, but is no concern of the project's lock. So is
// a bundled one that is newer than the lock and, beside a synced lock, one of another project.
func (pool *Pool) Unlisted(name string) bool {
	p := pool.plugins[name]
	if pool.lock == nil || pool.lock.pin(name) != nil {
		return false
	}
	if pool.lock.Bundled {
		isAllowed := func(b Binary) bool { return p.verify(b.Path) == nil }
		return !pool.CountsOn(name) && !slices.ContainsFunc(p.binaries, isAllowed)
	}
	_, isBeside := p.besideHost()
	return isBeside
}

// ErrUpgraded is the error of a lock that another release of srgm wrote.
var ErrUpgraded = errors.New("srgm.lock pins other builds of the bundled plugins")

// CheckUpgrade fails if every bundled plugin that the lock pins has changed. One
// that differs alone is no upgrade, and is reported when it is needed.
func (pool *Pool) CheckUpgrade() error {
	var stale []string
	for _, name := range pool.names {
		path, bundled := pool.plugins[name].besideHost()
		if pin := pool.lock.pin(name); bundled && pin != nil && pin.SHA256[platformOf(path)] != "" {
			if pool.lock.checkPin(name, path) == nil {
				return nil
			}
			stale = append(stale, name)
		}
	}
	if len(stale) == 0 {
		return nil
	}
	return fmt.Errorf("%w (%s); if you have upgraded srgm, run `srgm plugin lock`", ErrUpgraded, strings.Join(stale, ", "))
}
