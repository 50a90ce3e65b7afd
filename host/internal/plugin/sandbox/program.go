//go:build linux && (amd64 || arm64)

package sandbox

import (
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
)

// linkage says how much of the system a program needs in order to start.
type linkage int

const (
	static linkage = iota
	dynamic
	interpreted
)

// needs is how to start a program, and what it must be able to open.
type needs struct {
	argv, env     []string
	linkage       linkage
	read, execute []string
	// makesDirs lets it make directories beside its socket, while that place lasts.
	makesDirs bool
}

// stackBytes is what Linux usually gives, and R and numpy need. Each C thread's stack counts
// as data, so a program linked with libc, which in Go has many threads, gets less.
func (n needs) stackBytes() int {
	if n.linkage == dynamic {
		return 2 << 20
	}
	return 8 << 20
}

// runtimeRoots are where an interpreter or a dynamic loader may live. A plugin
// names its own, so one elsewhere would let it choose a file to read.
var runtimeRoots = []string{"/usr", "/bin", "/lib", "/lib64", "/nix/store"}

var libraryPaths = []string{"/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/nix/store", "/etc/ld.so.cache"}

// inspect works out how to start the program and what that needs.
func (p Policy) inspect(program Program, socketDir string) (needs, error) {
	n := needs{argv: append([]string{program.Path}, program.Args...), read: program.Read, execute: append([]string{program.Path}, p.Read...)}
	s, err := readScript(program.Path)
	if s != nil {
		err = p.interpret(&n, s, socketDir)
	}
	if err != nil {
		return n, err
	}
	loader, err := dynamicLoader(n.argv[0])
	if err == nil && loader != "" {
		n.linkage = max(n.linkage, dynamic)
		err = p.allowRuntime(&n, loader)
	}
	if n.linkage != static {
		n.read = slices.Concat(n.read, libraryPaths)
	}
	if program.IsRunner { // it looks for its cache as an interpreter does for its library
		n.linkage = interpreted
	}
	return n, err
}

func (p Policy) allowRuntime(n *needs, path string) error {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return fmt.Errorf("it needs %s, which is not installed", path)
	}
	if !within(resolved, runtimeRoots) && !within(resolved, p.Read) {
		return fmt.Errorf("it needs %s, which is outside the sandbox; allow its directory with --sandbox-read %s", resolved, prefixOf(resolved))
	}
	n.execute = append(n.execute, resolved)
	return nil
}

func dynamicLoader(path string) (string, error) {
	file, err := elf.Open(path)
	if err != nil {
		return "", errors.New("it is not a program for this system, nor a script with a #! line")
	}
	defer func() { _ = file.Close() }() // only read
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_INTERP {
			name, err := io.ReadAll(io.LimitReader(segment.Open(), 4096))
			return string(bytes.TrimRight(name, "\x00")), err
		}
	}
	return "", nil
}
