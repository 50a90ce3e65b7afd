package runner

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A plugin may be a folder named srgm-plugin-NAME that holds a program of that name,
// and the program's own files. It may read that folder, which is installed and pinned
// as a whole. A program that is found or named alone gets no folder, wherever it lies.

// programIn returns the program of a plugin that is a folder.
func programIn(folder string) (string, error) {
	resolved, err := filepath.EvalSymlinks(folder) // a link must not lend the name to another folder
	if err != nil {
		return "", err
	}
	base := filepath.Base(resolved)
	if _, suffix, ok := pluginName(base); !ok || suffix != "" {
		return "", fmt.Errorf("%s is a directory, and only one named %sNAME can be a plugin; rename it, or give the program in it", resolved, FilePrefix)
	}
	for _, suffix := range suffixes() {
		program := filepath.Join(resolved, base+suffix)
		info, err := os.Lstat(program)
		if err == nil && info.Mode().IsRegular() {
			return program, nil
		}
	}
	return "", fmt.Errorf("the directory %s holds no program named %s; build or rename it", resolved, base)
}

func isPluginFolder(path string) bool {
	_, err := programIn(path)
	return err == nil
}

// hashPlugin returns the SHA-256 of a file or, for a folder, that of a list of its
// files' hashes and names. Hidden directories, such as .git, are no part of it: no interpreter
// loads code from one unasked.
func hashPlugin(path string) (string, error) {
	if !isDir(path) {
		return hashFile(path)
	}
	list := sha256.New()
	err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err == nil && name != "." && isHiddenDir(entry):
			return fs.SkipDir
		case err != nil || entry.IsDir():
			return err
		case !entry.Type().IsRegular():
			return fmt.Errorf("%s is a link, which cannot be pinned; install the plugin, and pin the installed copy", filepath.Join(path, name))
		}
		sum, err := hashFile(filepath.Join(path, name))
		_, _ = fmt.Fprintf(list, "%s %q\n", sum, name) // a hash never fails
		return err
	})
	return hex.EncodeToString(list.Sum(nil)), err
}

// eachInFolder visits a folder's files under the names that an archive of it would give them.
// It passes over what tools leave there, which is no part of the plugin.
func eachInFolder(folder string, visit visitor, passOver func(name string)) error {
	return filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, err := filepath.Rel(filepath.Dir(folder), path)
		_, noVenv := os.Stat(filepath.Join(path, "pyvenv.cfg"))
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (noVenv == nil || isHiddenDir(entry) || entry.Name() == "__pycache__"):
			passOver(name)
			return fs.SkipDir
		case entry.IsDir():
			return nil
		case !entry.Type().IsRegular():
			return fmt.Errorf("%s is a link or a device; put a copy of the file in its place", path)
		}
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // only read
		return visit(name, file)
	})
}

func isHiddenDir(entry fs.DirEntry) bool {
	return entry.IsDir() && strings.HasPrefix(entry.Name(), ".")
}

// holdsScripts tells a plugin's folder whose program is misnamed from the source of one in Go.
func holdsScripts(folder string) bool {
	entries, _ := os.ReadDir(folder)
	isScript := func(entry fs.DirEntry) bool { return slices.Contains(scriptSuffixes, filepath.Ext(entry.Name())) }
	return slices.ContainsFunc(entries, isScript)
}
