package config

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// withExtended returns a project's file and all that it extends, the farthest first.
func withExtended(project file) ([]file, error) {
	var all []file
	var add func(f file, nearer []file) error
	add = func(f file, nearer []file) error {
		chain := append(slices.Clip(nearer), f)
		for _, named := range f.Extends {
			base, err := f.readExtended(named)
			switch {
			case err != nil:
				return err
			case slices.ContainsFunc(chain, base.isSame):
				return f.extendsError("%s extends this file in turn, which makes a circle; remove one of the two", base.path)
			case slices.ContainsFunc(all, base.isSame):
				continue
			}
			if err := add(base, chain); err != nil {
				return err
			}
		}
		all = append(all, f)
		return nil
	}
	err := add(project, nil)
	return all, err
}

func (f file) readExtended(named string) (file, error) {
	if strings.Contains(named, "://") {
		return file{}, f.extendsError("%s is not a local file; check it out beside this one, and give its path", named)
	}
	path := f.resolve([]string{named})[0]
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return file{}, f.extendsError("there is no file %s; give a path from this file's directory", path)
	}
	return readFile(path)
}

func (f file) extendsError(format, path string) error {
	return Errorf("extends", "%s: line %d: extends: "+format, f.path, f.find("extends").Line, path)
}

func (f file) isSame(other file) bool {
	own, ownErr := os.Stat(f.path)
	others, otherErr := os.Stat(other.path)
	return ownErr == nil && otherErr == nil && os.SameFile(own, others)
}
