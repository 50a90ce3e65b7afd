// Package source reads and adds to a source of plugins: a plain folder, local or behind a
// static server, with one archive for each plugin, version and platform, and one SHA256SUMS.
package source

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/srgm/srgm/internal/protocol"
)

const (
	sumsName = "SHA256SUMS"
	// AnyPlatform is that of scripts and WebAssembly.
	AnyPlatform = "any"
	// VersionMark stands for the version in an address.
	VersionMark = "{version}"

	mostSumsBytes    = 8 << 20
	mostArchiveBytes = 512 << 20
)

// Archive is one plugin, in one version, for one platform such as linux/amd64.
type Archive struct {
	Plugin, Version, Platform string
	// File is its name in the source.
	File   string
	SHA256 string
}

// FileName returns the name under which `plugin pack` publishes an archive.
func FileName(plugin, version, platform string) string {
	return protocol.FilePrefix + plugin + "_" + version + "_" + strings.ReplaceAll(platform, "/", "_") + ".tar.gz"
}

// ParseName reports false for a file that is no archive of the plugin.
func ParseName(plugin, file string) (Archive, bool) {
	rest, isOwn := strings.CutPrefix(file, protocol.FilePrefix+plugin+"_")
	rest, isArchive := strings.CutSuffix(rest, ".tar.gz")
	if !isArchive {
		rest, isArchive = strings.CutSuffix(rest, ".zip")
	}
	version, platform, _ := strings.Cut(rest, "_")
	platform = strings.ReplaceAll(platform, "_", "/")
	archive := Archive{Plugin: plugin, Version: version, Platform: platform, File: file}
	return archive, isOwn && isArchive && protocol.ValidVersion(version) && ValidPlatform(platform)
}

// ValidPlatform accepts "any", and OS/ARCH.
func ValidPlatform(platform string) bool {
	isWord := func(text string) bool {
		return text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyz0123456789") == ""
	}
	system, architecture, _ := strings.Cut(platform, "/")
	return platform == AnyPlatform || isWord(system) && isWord(architecture)
}

// parseSums returns the plugin's archives in a list that sha256sum could have written.
func parseSums(plugin string, content []byte) (archives []Archive, err error) {
	lines := bufio.NewScanner(bytes.NewReader(content))
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimSpace(lines.Text())
		if line == "" {
			continue
		}
		sum, file, _ := strings.Cut(line, " ")
		if decoded, err := hex.DecodeString(sum); err != nil || len(decoded) != sha256.Size {
			return nil, fmt.Errorf("line %d is not a SHA-256 and a file's name; is this the folder that `srgm plugin pack` wrote?", number)
		}
		file = strings.TrimPrefix(strings.TrimLeft(file, " *"), "./")
		if archive, ok := ParseName(plugin, file); ok {
			archive.SHA256 = strings.ToLower(sum)
			archives = append(archives, archive)
		}
	}
	return archives, lines.Err()
}

// Source is one folder of archives.
type Source struct {
	// Address is a URL or a path.
	Address string
	Client  *Client
}

// At returns the source of one version, where the address depends on that.
func (s Source) At(version string) Source {
	s.Address = strings.ReplaceAll(s.Address, VersionMark, version)
	return s
}

// List returns the archives of a plugin.
func (s Source) List(ctx context.Context, plugin string) ([]Archive, error) {
	var sums bytes.Buffer
	if err := s.copy(ctx, sumsName, &sums, mostSumsBytes); err != nil {
		return nil, err
	}
	archives, err := parseSums(plugin, sums.Bytes())
	if err != nil {
		return nil, fmt.Errorf("%s of %s: %w", sumsName, s.Address, err)
	}
	return archives, nil
}

// Fetch saves an archive as a new file, and fails unless it has the archive's hash.
func (s Source) Fetch(ctx context.Context, archive Archive, path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	hash := sha256.New()
	err = s.copy(ctx, archive.File, io.MultiWriter(file, hash), mostArchiveBytes)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	if actual := hex.EncodeToString(hash.Sum(nil)); !strings.EqualFold(actual, archive.SHA256) {
		return fmt.Errorf("%s of %s has the SHA-256 %s, not %s, so it was not unpacked; ask its publisher why it has changed",
			archive.File, s.Address, actual, archive.SHA256)
	}
	return nil
}

func (s Source) copy(ctx context.Context, name string, to io.Writer, mostBytes int64) error {
	content, err := s.open(ctx, name)
	if err != nil {
		return fmt.Errorf("cannot get %s from %s: %w", name, s.Address, err)
	}
	defer func() { _ = content.Close() }() // only read
	written, err := io.Copy(to, io.LimitReader(content, mostBytes+1))
	switch {
	case err != nil:
		return fmt.Errorf("the download of %s from %s broke off (%w); try again", name, s.Address, err)
	case written > mostBytes:
		return fmt.Errorf("%s of %s is larger than %d MiB", name, s.Address, mostBytes>>20)
	}
	return nil
}

func (s Source) open(ctx context.Context, name string) (io.ReadCloser, error) {
	if strings.Contains(s.Address, "://") {
		return s.Client.get(ctx, s.Address, name)
	}
	path := filepath.Join(s.Address, name)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, errors.New("there is no such file; check the source under plugins.require")
	}
	return os.Open(path)
}
