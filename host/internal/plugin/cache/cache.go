// Package cache keeps, in the user's own directory, what can be made again.
package cache

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Dir returns the cache of one kind of thing, in the temporary directory for a user with no
// home. Whoever can write to it can run code as this user, so it must be this user's alone.
func Dir(kind string) (string, error) {
	root, err := os.UserCacheDir()
	dir := filepath.Join(root, "srgm", kind)
	if err == nil && makePrivate(dir) == nil {
		return dir, nil
	}
	dir = filepath.Join(os.TempDir(), fmt.Sprint("srgm-", kind, "-", os.Getuid()))
	return dir, makePrivate(dir)
}

func makePrivate(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	info, err := os.Lstat(dir)
	if err == nil && (!info.IsDir() || !isPrivate(info)) {
		err = fmt.Errorf("others can reach %s", dir)
	}
	return err
}

// Size returns the bytes in a file, or in all the files of a directory.
func Size(path string) (bytes int64) {
	_ = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error { // what cannot be read counts for nothing
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}

// Touch marks an entry as used now.
func Touch(entry string) { _ = os.Chtimes(entry, time.Time{}, time.Now()) }

// Trim removes the entries beside a new one, the longest unused first, until all fit in
// mostBytes. The new one always stays. An entry that cannot be removed is left for next time.
func Trim(entry string, mostBytes int64) {
	dir := filepath.Dir(entry)
	entries, _ := os.ReadDir(dir)
	var others []fs.FileInfo
	for _, other := range entries {
		info, err := other.Info()
		if err == nil && other.Name() != filepath.Base(entry) {
			others = append(others, info)
		}
	}
	slices.SortFunc(others, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	total := Size(entry)
	for _, other := range others {
		path := filepath.Join(dir, other.Name())
		total += Size(path)
		if total > mostBytes {
			_ = os.RemoveAll(path)
		}
	}
}
