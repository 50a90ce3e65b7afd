package runner

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/internal/protocol"
)

// FilePrefix begins the name of every plugin's file.
const FilePrefix = protocol.FilePrefix

// Binary is a file or a folder that may be a plugin.
type Binary struct {
	Name string
	Path string
	// Version is known, without starting the binary, only if it was installed.
	Version string
}

var scriptSuffixes = []string{".py", ".R", ".r"}

// suffixes are those of a plugin's file on this system, in order of preference.
func suffixes() []string {
	if runtime.GOOS == "windows" {
		return append([]string{".exe", wasm.Suffix, ""}, scriptSuffixes...)
	}
	return append([]string{"", wasm.Suffix}, scriptSuffixes...)
}

// pluginName returns the NAME in a file's name, and what follows it.
func pluginName(file string) (name, suffix string, ok bool) {
	name, ok = strings.CutPrefix(file, FilePrefix)
	suffix = filepath.Ext(name)
	name = strings.TrimSuffix(name, suffix)
	return name, suffix, ok && protocol.ValidName(name)
}

// Discover lists the binaries in dirs, in order of preference. A directory may
// hold srgm-plugin-NAME itself, or NAME/VERSION/srgm-plugin-NAME for several
// versions, of which the highest is preferred.
func Discover(dirs []string) []Binary {
	var found []Binary
	seen := map[string]bool{}
	for _, dir := range dirs {
		resolved, err := filepath.EvalSymlinks(dir)
		if err != nil || seen[resolved] {
			continue // the default directories need not exist
		}
		seen[resolved] = true
		entries, _ := os.ReadDir(resolved)
		var installed []Binary
		for _, entry := range entries {
			name, suffix, ok := pluginName(entry.Name())
			switch path := filepath.Join(resolved, entry.Name()); {
			case ok && slices.Contains(suffixes(), suffix) && !isDir(path):
				found = append(found, Binary{Name: name, Path: path})
			case ok && (isPluginFolder(path) || holdsScripts(path)):
				installed = append(installed, Binary{Name: name, Path: path})
			case entry.IsDir() && protocol.ValidName(entry.Name()):
				installed = append(installed, installedVersions(resolved, entry.Name())...)
			}
		}
		found = append(found, installed...)
	}
	return found
}

func installedVersions(dir, name string) []Binary {
	var versions []Binary
	entries, _ := os.ReadDir(filepath.Join(dir, name))
	for _, entry := range entries {
		if _, err := semver.NewVersion(entry.Name()); err != nil || !protocol.ValidVersion(entry.Name()) {
			continue
		}
		for _, suffix := range suffixes() {
			path := filepath.Join(dir, name, entry.Name(), FilePrefix+name+suffix)
			if _, err := os.Stat(path); err == nil {
				versions = append(versions, Binary{Name: name, Path: path, Version: entry.Name()})
			}
		}
	}
	slices.SortStableFunc(versions, func(a, b Binary) int { return semver.MustParse(b.Version).Compare(semver.MustParse(a.Version)) })
	return versions
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
