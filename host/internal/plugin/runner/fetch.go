package runner

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

	"github.com/srgm/srgm/host/internal/plugin/source"
)

// fetcher gets one plugin from its source into a workroom.
type fetcher struct {
	Sync
	name string
	from source.Source
	room string
}

// fetched is a plugin that has been checked, and waits to be put in place.
type fetched struct {
	pin    Pin
	staged string
}

func (f fetcher) fetch(ctx context.Context) (fetched, error) {
	old := f.Lock.pin(f.name)
	switch {
	case old == nil || slices.Contains(f.Upgrade, f.name):
		return f.pinAnew(ctx, f.Constraints[f.name])
	case !f.Constraints[f.name].allows(old.Version):
		return fetched{}, fmt.Errorf("srgm.lock pins version %s, but the config requires %s; run `srgm plugin sync --upgrade %s`",
			old.Version, f.Constraints[f.name], f.name)
	case !old.isSynced():
		return f.pinAnew(ctx, exactly(old.Version))
	}
	return f.fetchPinned(ctx, *old)
}

// fetchPinned trusts the lock alone, whatever the source lists now.
func (f fetcher) fetchPinned(ctx context.Context, pin Pin) (fetched, error) {
	platform, ok := platformHere(slices.Collect(maps.Keys(pin.Archives)))
	if !ok {
		return fetched{}, fmt.Errorf("srgm.lock has no build of version %s for %s; once one is published, run `srgm plugin sync --upgrade %s`",
			pin.Version, thisPlatform, f.name)
	}
	pinned := pin.Archives[platform]
	archive, ok := source.ParseName(f.name, pinned.File)
	if !ok || archive.Version != pin.Version {
		return fetched{}, fmt.Errorf("srgm.lock names %q, which is no archive of version %s; restore the lock", pinned.File, pin.Version)
	}
	archive.SHA256 = pinned.SHA256
	staged, sum, err := f.unpacked(ctx, archive)
	if err == nil && !strings.EqualFold(sum, pin.SHA256[platform]) {
		err = errRepublished(pin.Version, platform)
	}
	return fetched{pin: pin, staged: staged}, err
}

// pinAnew takes the highest version in range. It fetches the builds for all platforms, since
// the lock must hold what each unpacks to.
func (f fetcher) pinAnew(ctx context.Context, wanted Constraint) (fetched, error) {
	builds, err := f.highest(ctx, wanted)
	if err != nil {
		return fetched{}, err
	}
	here, _ := platformHere(slices.Collect(maps.Keys(builds)))
	pin := Pin{Name: f.name, Version: builds[here].Version, SHA256: map[string]string{}, Archives: map[string]PinnedArchive{}}
	got := fetched{pin: pin}
	for _, platform := range slices.Sorted(maps.Keys(builds)) {
		archive := builds[platform]
		staged, sum, err := f.unpacked(ctx, archive)
		if err != nil {
			return got, err
		}
		pin.SHA256[platform] = sum
		pin.Archives[platform] = PinnedArchive{File: archive.File, SHA256: archive.SHA256}
		if platform == here {
			got.staged = staged
		}
	}
	if err := pin.keepHashesOf(f.Lock.pin(f.name)); err != nil {
		return got, err
	}
	return got, f.checkStarts(ctx, got)
}

// keepHashesOf holds a version to what an earlier pin of it says.
func (p Pin) keepHashesOf(old *Pin) error {
	if old == nil || old.Version != p.Version {
		return nil
	}
	for platform, sum := range old.SHA256 {
		switch now := cmp.Or(p.SHA256[platform], p.SHA256[source.AnyPlatform]); {
		case now == "":
			p.SHA256[platform] = sum
		case !strings.EqualFold(now, sum):
			return errRepublished(p.Version, platform)
		}
	}
	return nil
}

func errRepublished(version, platform string) error {
	return fmt.Errorf("the source's version %s for %s differs from the one in srgm.lock (SHA-256); ask its publisher for a new version", version, platform)
}

// highest returns, by platform, the archives of the highest version in range that runs here.
func (f fetcher) highest(ctx context.Context, wanted Constraint) (map[string]source.Archive, error) {
	exact := wanted.exact()
	if exact == "" && strings.Contains(f.from.Address, source.VersionMark) {
		return nil, fmt.Errorf("a source with %s cannot be searched; require one version, such as \"1.2.0\"", source.VersionMark)
	}
	listed, err := f.from.At(exact).List(ctx, f.name)
	if err != nil {
		return nil, err
	}
	byVersion := map[string]map[string]source.Archive{}
	for _, archive := range listed {
		if _, err := semver.NewVersion(archive.Version); err != nil {
			continue
		}
		if byVersion[archive.Version] == nil {
			byVersion[archive.Version] = map[string]source.Archive{}
		}
		byVersion[archive.Version][archive.Platform] = archive
	}
	var offered []string
	for _, version := range slices.SortedFunc(maps.Keys(byVersion), newestFirst) {
		platforms := slices.Sorted(maps.Keys(byVersion[version]))
		if _, runsHere := platformHere(platforms); runsHere && wanted.allows(version) {
			return byVersion[version], nil
		}
		offered = append(offered, fmt.Sprintf("%s (%s)", version, strings.Join(platforms, ", ")))
	}
	return nil, fmt.Errorf("%s has no version %s for %s; it has %.300s",
		f.from.Address, wanted, thisPlatform, cmp.Or(strings.Join(offered, ", "), "no plugin of this name"))
}

func newestFirst(a, b string) int {
	return cmp.Or(semver.MustParse(b).Compare(semver.MustParse(a)), strings.Compare(b, a))
}

// platformHere returns the one of some platforms whose build runs on this machine.
func platformHere(platforms []string) (string, bool) {
	if slices.Contains(platforms, thisPlatform) {
		return thisPlatform, true
	}
	return source.AnyPlatform, slices.Contains(platforms, source.AnyPlatform)
}

// unpacked returns where an archive's plugin lies, and its hash.
func (f fetcher) unpacked(ctx context.Context, archive source.Archive) (staged, sum string, err error) {
	dir, err := os.MkdirTemp(f.room, "")
	if err != nil {
		return "", "", err
	}
	download := filepath.Join(dir, "archive")
	if err := f.from.At(archive.Version).Fetch(ctx, archive, download); err != nil {
		return "", "", err
	}
	plugins, err := unpack(download, &staging{dir: dir, isStrict: true})
	if err != nil {
		return "", "", fmt.Errorf("%s: %w", archive.File, err)
	}
	stem, _, _ := strings.Cut(filepath.Base(plugins[0]), ".")
	if len(plugins) > 1 || stem != FilePrefix+f.name {
		return "", "", fmt.Errorf("%s is not an archive of %s alone; make it with `srgm plugin pack`", archive.File, FilePrefix+f.name)
	}
	sum, err = hashPlugin(plugins[0])
	return plugins[0], sum, err
}

// checkStarts keeps a broken or misnamed plugin out of the lock. Where there is no sandbox
// it is not started, and its first use will tell.
func (f fetcher) checkStarts(ctx context.Context, got fetched) error {
	limits := f.Limits
	limits.Sandbox.Trust = nil
	if _, refusal := limits.Mode(got.staged); refusal != nil {
		return nil //nolint:nilerr // a refusal only means that it cannot be tried here
	}
	c, err := connect(ctx, got.staged, limits)
	if err != nil {
		return fmt.Errorf("version %s does not start: %w", got.pin.Version, err)
	}
	c.close()
	name, version := c.description.GetName(), c.description.GetVersion()
	if name != f.name || version != got.pin.Version {
		return fmt.Errorf("the archive of version %s holds %s %s; tell its publisher", got.pin.Version, name, version)
	}
	return nil
}

// putIn installs the plugin, in place of any copy that has been changed.
func (f fetched) putIn(dir string) error {
	path := installedPath(dir, f.pin.Name, f.pin.Version, f.staged)
	present, _ := hashPlugin(path)
	if incoming, _ := hashPlugin(f.staged); present == incoming {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	// A rename replaces no folder. The old copy goes with the workroom.
	if err := os.Rename(path, f.staged+".replaced"); err != nil && !os.IsNotExist(err) {
		return err
	}
	return os.Rename(f.staged, path)
}

func (f fetched) change(old *Pin) string {
	if old != nil && old.Version != f.pin.Version {
		return fmt.Sprintf("moved %s from %s to %s", f.pin.Name, old.Version, f.pin.Version)
	}
	return fmt.Sprintf("installed %s %s", f.pin.Name, f.pin.Version)
}
