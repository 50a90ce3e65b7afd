package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/internal/suggest"
)

// Install copies the plugins in source, a binary, a folder or a .tar.gz or .zip archive,
// to dir/NAME/VERSION. If sum is not empty, source must have that SHA-256.
//
// Each plugin is started first, to learn its name and version, and nothing is
// installed unless all start. A binary then appears whole, by a rename.
func Install(ctx context.Context, source, sum, dir string, limits Limits) ([]Binary, error) {
	private, closeRoom, err := openWorkroom(dir)
	if err != nil {
		return nil, err
	}
	defer closeRoom()
	unpacked := &staging{dir: private}
	staged, err := stage(source, sum, unpacked)
	if err != nil {
		return nil, err
	}
	if limits.Sandbox.Trusts(absolute([]string{source})[0]) {
		limits.Sandbox.Trust = []string{private}
	}
	if left := unpacked.leftOut; len(left) > 0 && limits.Tell != nil {
		limits.Tell(fmt.Sprintf("note: not installed: %.200s; to install a plugin with its files, give a folder named %sNAME, or an archive of one", strings.Join(left, ", "), FilePrefix))
	}
	binaries := make([]Binary, len(staged))
	for i, path := range staged {
		if binaries[i], err = destination(ctx, path, dir, limits); err != nil {
			if untrusted := (*sandbox.UntrustedError)(nil); errors.As(err, &untrusted) {
				untrusted.Path = source // the copy that was started is gone by now
			}
			return nil, fmt.Errorf("%s was not installed: %w", source, err)
		}
	}
	for i, binary := range binaries {
		if err := os.MkdirAll(filepath.Dir(binary.Path), 0o755); err != nil {
			return nil, err
		}
		if isDir(binary.Path) {
			continue // the same folder is there already
		}
		if err := os.Rename(staged[i], binary.Path); err != nil {
			return nil, err
		}
	}
	return binaries, nil
}

// stage hashes and unpacks a private copy, which cannot change in between.
func stage(source, sum string, to *staging) ([]string, error) {
	if isDir(source) {
		return stageFolder(source, sum, to)
	}
	file, err := os.Open(source)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	if folder := filepath.Dir(source); isPluginFolder(folder) && sandbox.IsScript(source) {
		if entries, _ := os.ReadDir(folder); len(entries) > 1 {
			to.passOver("the other files in " + folder)
		}
	}
	private := filepath.Join(to.dir, "source", startable(filepath.Base(source)))
	if err := os.Mkdir(filepath.Dir(private), 0o755); err != nil {
		return nil, err
	}
	if _, err := writeBinary(private, file); err != nil {
		return nil, err
	}
	actual, err := hashFile(private)
	if err != nil {
		return nil, err
	}
	if sum != "" && !strings.EqualFold(sum, actual) {
		return nil, fmt.Errorf("%s was not installed: its SHA-256 is %s, not %s; fetch it again", source, actual, sum)
	}
	return unpack(private, to)
}

func stageFolder(source, sum string, to *staging) ([]string, error) {
	if sum != "" {
		return nil, errors.New("--sha256 checks one file; give an archive of the folder")
	}
	program, err := programIn(source)
	if err != nil {
		return nil, err
	}
	if err := eachInFolder(filepath.Dir(program), to.add, to.passOver); err != nil {
		return nil, err
	}
	return to.plugins()
}

func destination(ctx context.Context, staged, dir string, limits Limits) (Binary, error) {
	c, err := connect(ctx, staged, limits)
	if err != nil {
		return Binary{}, err
	}
	c.close()
	name, version := c.description.GetName(), c.description.GetVersion()
	binary := Binary{Name: name, Version: version, Path: installedPath(dir, name, version, staged)}
	if err := checkFolderName(staged, name); err != nil {
		return binary, err
	}
	present, err := hashPlugin(binary.Path)
	if errors.Is(err, os.ErrNotExist) {
		return binary, nil
	}
	if incoming, _ := hashPlugin(staged); err == nil && incoming != present {
		err = fmt.Errorf("a different binary is installed as %s %s; raise the version, or run `srgm plugin remove %s@%s` first", name, version, name, version)
	}
	return binary, err
}

func installedPath(dir, name, version, staged string) string {
	return filepath.Join(dir, name, version, FilePrefix+name+suffixOf(staged))
}

func checkFolderName(path, name string) error {
	if isDir(path) && filepath.Base(path) != FilePrefix+name {
		return fmt.Errorf("it calls itself %s, so its folder and its program must be named %s", name, FilePrefix+name)
	}
	return nil
}

// suffixOf tells the kind of a plugin by its content.
func suffixOf(path string) string {
	if wasm.IsModule(path) {
		return wasm.Suffix
	}
	if runtime.GOOS == "windows" && !isDir(path) && !sandbox.IsScript(path) {
		return ".exe"
	}
	return ""
}

// Remove deletes the installed versions that spec names: NAME or NAME@VERSION.
func Remove(spec, dir string) ([]Binary, error) {
	name, version, one := strings.Cut(spec, "@")
	var removed []Binary
	var installed []string
	for _, binary := range Discover([]string{dir}) {
		installed = append(installed, binary.Name+"@"+binary.Version)
		authorsOwn := binary.Version == "" && isDir(binary.Path) // srgm did not put it there
		if binary.Name != name || one && binary.Version != version || authorsOwn {
			continue
		}
		if err := os.RemoveAll(binary.Path); err != nil {
			return removed, err
		}
		// These fail, rightly, while anything else is in the directories.
		_ = os.Remove(filepath.Join(dir, name, binary.Version))
		_ = os.Remove(filepath.Join(dir, name))
		removed = append(removed, binary)
	}
	if len(removed) == 0 {
		return nil, fmt.Errorf("%s is not installed in %s; %s", spec, dir, suggest.Hint(spec, installed))
	}
	return removed, nil
}
