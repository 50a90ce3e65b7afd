package runner

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/plugin/wasm"
)

// LockVersion is the format of srgm.lock.
const LockVersion = 1

// platformOf names the system for which a binary was built. A module is the same on all.
func platformOf(path string) string {
	if wasm.IsModule(path) {
		return "wasip1/wasm"
	}
	return runtime.GOOS + "/" + runtime.GOARCH
}

// Lock is the content of srgm.lock.
type Lock struct {
	Version int   `yaml:"version"`
	Plugins []Pin `yaml:"plugins"`
}

// Pin fixes one plugin.
type Pin struct {
	Name    string `yaml:"name"`
	Version string `yaml:"version"`
	// SHA256 holds the hash of the binary for each platform, such as linux/amd64.
	SHA256 map[string]string `yaml:"sha256"`
}

func (l *Lock) pin(name string) *Pin {
	if l == nil {
		return nil
	}
	if i := slices.IndexFunc(l.Plugins, func(pin Pin) bool { return pin.Name == name }); i >= 0 {
		return &l.Plugins[i]
	}
	return nil
}

// verify returns nil if there is no lock or the binary is the one pinned.
func (l *Lock) verify(name, path string) error {
	const remedy = "if the change is meant, run `srgm plugin lock`"
	if l == nil {
		return nil
	}
	pin, platform := l.pin(name), platformOf(path)
	switch {
	case pin == nil:
		return fmt.Errorf("it is not in srgm.lock, so it was not started; %s", remedy)
	case pin.SHA256[platform] == "":
		return fmt.Errorf("srgm.lock has no hash of it for %s, so it was not started; `srgm plugin lock` adds one", platform)
	}
	sum, err := hashPlugin(path)
	if err == nil && !strings.EqualFold(sum, pin.SHA256[platform]) {
		return fmt.Errorf("%s differs from version %s in srgm.lock (SHA-256), so it was not started; %s", path, pin.Version, remedy)
	}
	return err
}

// NewLock pins the loaded plugins. It keeps the hashes that previous, which may
// be nil, has of the same versions on other platforms.
func NewLock(loaded []*Plugin, previous *Lock) (*Lock, error) {
	lock := &Lock{Version: LockVersion}
	for _, p := range loaded {
		if p.Err != nil {
			return nil, fmt.Errorf("plugin %s: %w", p.Name, p.Err)
		}
		pin := Pin{Name: p.Name, Version: p.Version, SHA256: map[string]string{}}
		if old := previous.pin(p.Name); old != nil && old.Version == p.Version {
			maps.Copy(pin.SHA256, old.SHA256)
		}
		var err error
		if pin.SHA256[platformOf(p.Path)], err = hashPlugin(p.Path); err != nil {
			return nil, err
		}
		lock.Plugins = append(lock.Plugins, pin)
	}
	return lock, nil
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
	return err == nil && filepath.Dir(path) == dir && slices.Contains(bundledNames, name)
}

// Unlisted reports whether a plugin came with the host but is not in the lock, as
// a new one is not after an upgrade.
func (pool *Pool) Unlisted(name string) bool {
	_, bundled := pool.plugins[name].besideHost()
	return bundled && pool.lock != nil && pool.lock.pin(name) == nil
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
			if pool.lock.verify(name, path) == nil {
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
