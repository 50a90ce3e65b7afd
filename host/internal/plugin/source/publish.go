package source

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// Publish adds an archive to a local source, and reports whether it is new there. What is
// published is never replaced, since other people's locks pin it.
func Publish(dir string, archive Archive, content []byte) (isNew bool, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return false, err
	}
	sums, err := lockedfile.OpenFile(filepath.Join(dir, sumsName), os.O_RDWR|os.O_CREATE, 0o644)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, sums.Close()) }()
	list, err := io.ReadAll(sums)
	if err != nil {
		return false, err
	}
	listed, err := parseSums(archive.Plugin, list)
	if err != nil {
		return false, fmt.Errorf("%s: %w", sums.Name(), err)
	}

	hash := sha256.Sum256(content)
	sum := hex.EncodeToString(hash[:])
	listed = slices.DeleteFunc(listed, func(other Archive) bool { return !other.competesWith(archive) })
	path := filepath.Join(dir, archive.File)
	present, err := os.ReadFile(path)
	isPresent := !errors.Is(err, fs.ErrNotExist)
	differs := func(other Archive) bool { return other.SHA256 != sum }
	if slices.ContainsFunc(listed, differs) || isPresent && !bytes.Equal(present, content) {
		return false, fmt.Errorf("%s already has another %s %s for %s, and what is published is never replaced; raise the version",
			dir, archive.Plugin, archive.Version, archive.Platform)
	}
	// The archive comes first, so that the list never names a file that is not whole.
	if !isPresent {
		if err := writeWhole(path, content); err != nil {
			return false, err
		}
	}
	if len(listed) > 0 {
		return !isPresent, nil
	}
	line := sum + "  " + archive.File + "\n"
	if len(list) > 0 && !bytes.HasSuffix(list, []byte("\n")) {
		line = "\n" + line
	}
	_, err = sums.WriteString(line)
	return true, err
}

// competesWith reports whether some machine could be given either of two archives.
func (a Archive) competesWith(other Archive) bool {
	overlaps := a.Platform == other.Platform || a.Platform == AnyPlatform || other.Platform == AnyPlatform
	return a.Version == other.Version && overlaps
}

func writeWhole(path string, content []byte) error {
	partial := filepath.Join(filepath.Dir(path), ".partial")
	if err := os.WriteFile(partial, content, 0o644); err != nil {
		return err
	}
	return os.Rename(partial, path)
}
