package runner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/srgm/srgm/host/internal/plugin/source"
	"github.com/srgm/srgm/internal/suggest"
)

// Sync installs the plugins that a project requires, as its lock pins them.
type Sync struct {
	Settings
	// Dir is where they are installed.
	Dir    string
	Client *source.Client
	// Upgrade names the plugins whose pins move to the highest version in range.
	Upgrade []string
}

// Synced is what a sync has done.
type Synced struct {
	// Lock is nil if the project's is as it should be.
	Lock *Lock
	// Changes says each in a line.
	Changes []string
}

// Run changes nothing until all that is needed has been fetched and checked.
func (s Sync) Run(ctx context.Context) (Synced, error) {
	if err := s.check(); err != nil {
		return Synced{}, err
	}
	lock, changes := s.withoutUnwanted()
	needed := slices.DeleteFunc(slices.Sorted(maps.Keys(s.Sources)), s.isInPlace)
	if len(needed) > 0 || len(workrooms(s.Dir)) > 0 {
		fetched, err := s.install(ctx, needed)
		if err != nil {
			return Synced{}, err
		}
		for _, f := range fetched {
			changes = append(changes, f.change(s.Lock.pin(f.pin.Name)))
			lock.put(f.pin)
		}
	}
	if reflect.DeepEqual(lock, s.Lock) || s.Lock == nil && len(lock.Plugins) == 0 {
		lock = nil
	}
	return Synced{Lock: lock, Changes: changes}, nil
}

func (s Sync) check() error {
	sourced := slices.Sorted(maps.Keys(s.Sources))
	for _, name := range s.Upgrade {
		if s.Sources[name] == "" {
			return fmt.Errorf("%s has no source under plugins.require; %s", name, suggest.Hint(name, sourced))
		}
	}
	if len(s.Constraints) == 0 && s.Lock == nil {
		return errors.New("no plugin is required; list them, each with its source, under plugins.require in srgm.yaml")
	}
	return nil
}

// withoutUnwanted returns a copy of the lock without the synced plugins that are no longer required.
func (s Sync) withoutUnwanted() (lock *Lock, changes []string) {
	if len(s.Lock.pins()) == 0 { // there is no lock, or it was emptied
		return &Lock{Version: LockVersion, Bundled: true}, nil
	}
	lock = new(*s.Lock)
	lock.Version = LockVersion
	lock.Plugins = slices.DeleteFunc(slices.Clone(lock.Plugins), func(pin Pin) bool {
		isUnwanted := pin.isSynced() && s.Constraints[pin.Name] == nil
		if isUnwanted {
			changes = append(changes, fmt.Sprintf("unpinned %s %s, which is no longer required", pin.Name, pin.Version))
		}
		return isUnwanted
	})
	return lock, changes
}

// isInPlace reports whether what the lock pins is here, and is to stay.
func (s Sync) isInPlace(name string) bool {
	pin := s.Lock.pin(name)
	if pin == nil || slices.Contains(s.Upgrade, name) || !s.Constraints[name].allows(pin.Version) {
		return false
	}
	isPinned := func(b Binary) bool { return b.Name == name && s.Lock.checkPin(name, b.Path) == nil }
	return slices.ContainsFunc(Discover(s.Dirs), isPinned)
}

func (s Sync) install(ctx context.Context, names []string) (all []fetched, err error) {
	room, closeRoom, err := openWorkroom(s.Dir)
	if err != nil {
		return nil, err
	}
	defer closeRoom()
	for _, name := range names {
		f := fetcher{Sync: s, name: name, from: source.Source{Address: s.Sources[name], Client: s.Client}, room: room}
		got, err := f.fetch(ctx)
		if err != nil {
			return nil, fmt.Errorf("plugin %s: %w", name, err)
		}
		all = append(all, got)
	}
	for _, got := range all {
		if err := got.putIn(s.Dir); err != nil {
			return nil, err
		}
	}
	return all, nil
}
