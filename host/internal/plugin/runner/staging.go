package runner

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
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
}

func (s *staging) stored(i int) string {
	return filepath.Join(s.dir, strconv.Itoa(i)+".exe") // Windows starts only such names
}

func (s *staging) passOver(name string) { s.leftOut = append(s.leftOut, name) }

func (s *staging) add(name string, content io.Reader) error {
	if len(s.names) == mostUnpackedFiles {
		return fmt.Errorf("it holds more than %d files", mostUnpackedFiles)
	}
	written, err := writeBinary(s.stored(len(s.names)), content)
	// Some archivers on Windows write its separator.
	s.names = append(s.names, path.Clean(strings.ReplaceAll(name, `\`, "/")))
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
		plugin, suffix, ok := pluginName(path.Base(name))
		if taken[i] || !ok || !slices.Contains(append(suffixes(), ".exe"), suffix) {
			continue
		}
		if len(staged) == mostInArchive {
			return nil, fmt.Errorf("it holds more than %d plugins", mostInArchive)
		}
		place, folder := s.stored(i), path.Dir(name)
		if path.Base(folder) == FilePrefix+plugin {
			place = filepath.Join(s.dir, strconv.Itoa(i), path.Base(folder))
			err = errors.Join(err, s.gather(folder+"/", place, taken))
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
