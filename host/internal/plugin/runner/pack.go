package runner

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/host/internal/plugin/source"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/internal/protocol"
)

// Pack returns the archive of a program, a module or a plugin's folder: the same bytes each time.
// A program for another platform cannot be started, so said must give its version and,
// unless it is written in Go, its platform. passOver is told of what is left out of a folder.
func Pack(ctx context.Context, path string, said source.Archive, limits Limits, passOver func(name string)) (source.Archive, []byte, error) {
	path = absolute([]string{path})[0]
	program, err := programToPack(path)
	if err != nil {
		return said, nil, err
	}
	archive, err := identify(ctx, path, program, said, limits)
	if err != nil {
		return said, nil, fmt.Errorf("%s was not packed: %w", path, err)
	}
	archive.File = source.FileName(archive.Plugin, archive.Version, archive.Platform)

	var content bytes.Buffer
	compressed := gzip.NewWriter(&content)
	entries := tarWriter{tar.NewWriter(compressed)}
	if isDir(path) {
		err = eachInFolder(path, withoutPrivate(entries.add, passOver), passOver)
	} else {
		err = entries.addFile(FilePrefix+archive.Plugin+packedSuffix(path, archive.Platform), path)
	}
	err = errors.Join(err, entries.Close(), compressed.Close())
	return archive, content.Bytes(), err
}

// withoutPrivate passes over hidden files, such as .env, and editors' backups: what is published stays so.
func withoutPrivate(visit visitor, passOver func(name string)) visitor {
	return func(name string, content io.Reader) error {
		if base := filepath.Base(name); strings.HasPrefix(base, ".") || strings.HasSuffix(base, "~") {
			passOver(name)
			return nil
		}
		return visit(name, content)
	}
}

// IsWithin reports whether a path is a folder, or lies below it.
func IsWithin(path, folder string) bool {
	resolved := absolute([]string{folder, path})
	below, err := filepath.Rel(resolved[0], resolved[1])
	return err == nil && filepath.IsLocal(below)
}

func programToPack(path string) (string, error) {
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%s: there is no such file; give the plugin's program or its folder", path)
	}
	if !isDir(path) {
		return path, nil
	}
	program, err := programIn(path)
	forWindows := filepath.Join(path, filepath.Base(path)+".exe")
	if _, missing := os.Stat(forWindows); err != nil && missing == nil {
		return forWindows, nil
	}
	return program, err
}

// identify learns a plugin's name, version and platform.
func identify(ctx context.Context, path, program string, said source.Archive, limits Limits) (source.Archive, error) {
	built := builtFor(program)
	found := source.Archive{Version: said.Version, Platform: cmp.Or(built, said.Platform, thisPlatform)}
	switch {
	case said.Platform != "" && !source.ValidPlatform(said.Platform):
		return found, fmt.Errorf("--platform cannot be %q; give one such as darwin/arm64", said.Platform)
	case said.Platform != "" && said.Platform != found.Platform:
		return found, fmt.Errorf("it is built for %s, not %s; leave --platform out", found.Platform, said.Platform)
	case found.Platform != thisPlatform && built != source.AnyPlatform:
		return identifyUnstarted(program, found)
	}
	c, err := connect(ctx, path, limits)
	if err != nil {
		return found, err
	}
	c.close()
	found.Plugin = c.description.GetName()
	found.Version = c.description.GetVersion()
	if said.Version != "" && said.Version != found.Version {
		return found, fmt.Errorf("it calls itself version %s, not %s; leave --version out", found.Version, said.Version)
	}
	return found, checkFolderName(path, found.Plugin)
}

func identifyUnstarted(program string, found source.Archive) (source.Archive, error) {
	name, _, isNamed := pluginName(filepath.Base(program))
	found.Plugin = name
	switch {
	case !isNamed:
		return found, fmt.Errorf("it is for %s, so it cannot be asked for its name; call the file %sNAME", found.Platform, FilePrefix)
	case !protocol.ValidVersion(found.Version):
		return found, fmt.Errorf("it is for %s, so it cannot be asked for its version; give that, as in --version 1.0.0", found.Platform)
	}
	return found, nil
}

// builtFor returns "" for a native program that was not built by Go.
func builtFor(program string) string {
	if wasm.IsModule(program) || sandbox.IsScript(program) {
		return source.AnyPlatform
	}
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return ""
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	if platform := settings["GOOS"] + "/" + settings["GOARCH"]; source.ValidPlatform(platform) {
		return platform
	}
	return ""
}

func packedSuffix(path, platform string) string {
	switch {
	case wasm.IsModule(path):
		return wasm.Suffix
	case strings.HasPrefix(platform, "windows/"):
		return ".exe"
	}
	return ""
}

// tarWriter records no time, owner or mode, which differ between machines.
type tarWriter struct{ *tar.Writer }

func (w tarWriter) add(name string, content io.Reader) error {
	whole, err := io.ReadAll(io.LimitReader(content, mostBinaryBytes+1))
	if err != nil {
		return err
	}
	if len(whole) > mostBinaryBytes {
		return fmt.Errorf("%s is larger than %d MiB", name, mostBinaryBytes>>20)
	}
	header := tar.Header{
		Name:    filepath.ToSlash(name),
		Size:    int64(len(whole)),
		Mode:    0o755,
		ModTime: time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC),
	}
	if err := w.WriteHeader(&header); err != nil {
		return err
	}
	_, err = w.Write(whole)
	return err
}

func (w tarWriter) addFile(name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(w.add(name, file), file.Close())
}
