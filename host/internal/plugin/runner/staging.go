package runner

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

const (
	mostUnpackedBytes = 1 << 30
	mostUnpackedFiles = 10_000
	mostInArchive     = 16
)

// staging is the private place in which what is to be installed is unpacked.
type staging struct {
	dir string
	// names are those of the files unpacked so far, each of which is stored under its index.
	names   []string
	bytes   int64
	leftOut []string
	// isStrict refuses the entries that would be passed over as unsafe.
	isStrict bool
}

func (s *staging) stored(i int) string {
	return filepath.Join(s.dir, strconv.Itoa(i)+".unpacked")
}

// startable returns a name under which a file can be started, whatever it holds.
func startable(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}

func isProgram(name string) bool {
	_, suffix, ok := pluginName(path.Base(name))
	return ok && slices.Contains(append(suffixes(), ".exe"), suffix)
}

// needsFolder reports whether a program lies in a folder of its own name, with files that it may need.
// Documents and other plugins do not count, so a program with only those is pinned as one file.
func (s *staging) needsFolder(program string) bool {
	plugin, _, _ := pluginName(path.Base(program))
	folder := path.Dir(program)
	return path.Base(folder) == FilePrefix+plugin && slices.ContainsFunc(s.names, func(name string) bool {
		stem, _, _ := strings.Cut(strings.ToLower(path.Base(name)), ".")
		isDocument := slices.Contains([]string{"readme", "license", "licence", "copying", "notice", "notices", "changelog"}, stem)
		return strings.HasPrefix(name, folder+"/") && !isDocument && !isProgram(name)
	})
}

func (s *staging) passOver(name string) { s.leftOut = append(s.leftOut, name) }

func (s *staging) add(name string, content io.Reader) error {
	if len(s.names)+len(s.leftOut) == mostUnpackedFiles {
		return fmt.Errorf("it holds more than %d files", mostUnpackedFiles)
	}
	// Some archivers on Windows write its separator.
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if s.isStrict && (content == nil || !fs.ValidPath(name) || strings.Contains(name, ":")) {
		return fmt.Errorf("its entry %.100q is a link, or leaves the folder", name)
	}
	if content == nil {
		s.passOver(name + " (a link)")
		return nil
	}
	written, err := writeBinary(s.stored(len(s.names)), content)
	s.names = append(s.names, name)
	s.bytes += written
	if s.bytes > mostUnpackedBytes {
		return fmt.Errorf("it unpacks to more than %d MiB", mostUnpackedBytes>>20)
	}
	return err
}

// plugins sorts the files into programs that stand alone, and folders.
func (s *staging) plugins() (staged []string, err error) {
	taken := make([]bool, len(s.names))
	for i, name := range s.names {
		if taken[i] || !isProgram(name) {
			continue
		}
		if len(staged) == mostInArchive {
			return nil, fmt.Errorf("it holds more than %d plugins", mostInArchive)
		}
		own, folder := filepath.Join(s.dir, strconv.Itoa(i)), path.Dir(name)
		place := filepath.Join(own, startable(path.Base(name)))
		if s.needsFolder(name) {
			place = filepath.Join(own, path.Base(folder))
			err = errors.Join(err, s.gather(folder+"/", place, taken))
		} else {
			err = errors.Join(err, os.Mkdir(own, 0o755), os.Rename(s.stored(i), place))
		}
		staged, taken[i] = append(staged, place), true
	}
	for i, name := range s.names {
		if !taken[i] {
			s.passOver(name)
		}
	}
	if len(staged) == 0 {
		return nil, fmt.Errorf("it holds no file named %sNAME", FilePrefix)
	}
	return staged, err
}

// gather moves the files whose names have a prefix into a folder. No name leads out of it.
func (s *staging) gather(prefix, folder string, taken []bool) error {
	for i, name := range s.names {
		inner, inside := strings.CutPrefix(name, prefix)
		if !inside || taken[i] {
			continue
		}
		local, err := filepath.Localize(inner)
		if err != nil {
			return fmt.Errorf("%q cannot name a file here", name)
		}
		place := filepath.Join(folder, local)
		if err := errors.Join(os.MkdirAll(filepath.Dir(place), 0o755), os.Rename(s.stored(i), place)); err != nil {
			return err
		}
		taken[i] = true
	}
	return nil
}
