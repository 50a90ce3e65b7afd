package runner

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/host/internal/plugin/source"
)

// Relock pins the plugins that are here, and says which pins have moved. It leaves alone those
// that a sync has made. Unless upgrade is set, a pin from another platform keeps its version.
func Relock(ctx context.Context, settings Settings, upgrade bool) (lock *Lock, changes []string, err error) {
	previous := settings.Lock
	lock = &Lock{Version: LockVersion, Bundled: previous != nil && previous.Bundled}
	settings.Lock = nil
	settings.Constraints = maps.Clone(settings.Constraints)
	var held []string
	for _, pin := range previous.pins() {
		switch {
		case pin.isSynced():
			lock.put(pin)
		case !upgrade && pin.isOnlyForOthers():
			settings.Constraints[pin.Name] = slices.Concat(settings.Constraints[pin.Name], exactly(pin.Version))
			held = append(held, pin.Name)
		}
	}
	pool := NewPool(settings)
	defer pool.Close()
	names := slices.DeleteFunc(slices.Clone(pool.names), func(name string) bool {
		return lock.pin(name) != nil || lock.Bundled && pool.plugins[name].isOnlyBundled()
	})
	for _, p := range pool.Load(ctx, names) {
		old := previous.pin(p.Name)
		if p.Err != nil && slices.Contains(held, p.Name) {
			return nil, nil, fmt.Errorf("plugin %s: it pins version %s for other platforms; install that version, or give --upgrade to drop them (%w)",
				p.Name, old.Version, p.Err)
		}
		pin, err := p.newPin(old)
		if err != nil {
			return nil, nil, fmt.Errorf("plugin %s: %w", p.Name, err)
		}
		lock.put(pin)
		if old != nil && old.Version != pin.Version {
			changes = append(changes, pin.movedFrom(*old))
		}
	}
	return lock, changes, nil
}

// isOnlyForOthers reports whether the pin has no hash for this platform.
func (p Pin) isOnlyForOthers() bool {
	return p.SHA256[thisPlatform]+p.SHA256[source.AnyPlatform]+p.SHA256[wasmPlatform] == ""
}

// newPin keeps the hashes that an old pin, which may be nil, has of the same version.
func (p *Plugin) newPin(old *Pin) (Pin, error) {
	pin := Pin{Name: p.Name, Version: p.Version, SHA256: map[string]string{}}
	if p.Err != nil {
		return pin, p.Err
	}
	platform := platformOf(p.Path)
	program, _ := programIn(p.Path)
	switch {
	case sandbox.IsScript(p.Path) || sandbox.IsScript(program):
		platform = source.AnyPlatform
	case old != nil && old.Version == p.Version:
		maps.Copy(pin.SHA256, old.SHA256)
	}
	sum, err := hashPlugin(p.Path)
	pin.SHA256[platform] = sum
	return pin, err
}

func (p Pin) movedFrom(old Pin) string {
	change := fmt.Sprintf("moved %s from %s to %s", p.Name, old.Version, p.Version)
	dropped := slices.DeleteFunc(slices.Sorted(maps.Keys(old.SHA256)), func(platform string) bool {
		return p.SHA256[platform]+p.SHA256[source.AnyPlatform] != ""
	})
	if len(dropped) > 0 {
		change += "; run `srgm plugin lock` on " + strings.Join(dropped, ", ") + " too"
	}
	return change
}
