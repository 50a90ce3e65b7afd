// Package sandbox starts a plugin so that it can compute and talk to the host,
// and do nothing else. docs/security.md has the threat model.
//
// On Linux it prepares a Landlock ruleset and a seccomp filter, which package
// launcher applies in the child process.
package sandbox

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Policy is what a plugin is allowed.
type Policy struct {
	// Host is the path of srgm, which launches what is confined. It is "" for the running program.
	Host string
	// Off lifts all confinement.
	Off       bool
	MemoryMiB int
	// Read lists further paths to read and run from, such as an interpreter's.
	Read []string
	// Trust lists the files and directories whose plugins may run unconfined
	// where the system cannot confine them.
	Trust []string
	// Python is the environment that the user has activated, or "".
	Python string
}

// Program is something to start.
type Program struct {
	Path string
	Args []string
	// Read lists what it may read besides: its own folder, or a runner's module.
	Read []string
	// IsRunner marks the runner of a WebAssembly module, which is the host itself. It confines
	// the module, so it needs no trust, and it needs ExtraMiB beyond the module's memory.
	IsRunner bool
	ExtraMiB int
}

// UntrustedError is the refusal of a plugin that cannot be confined.
type UntrustedError struct {
	Path  string
	cause error
}

func (e *UntrustedError) Error() string {
	return fmt.Sprintf("it cannot be sandboxed here (%v); ask for it as WebAssembly or, if you trust it, give --trust %s", e.cause, e.Path)
}

// Trusts reports whether the user has vouched for a path.
func (p Policy) Trusts(path string) bool { return within(path, p.Trust) }

// Confines reports whether programs run in the system's sandbox.
func (p Policy) Confines() bool { return !p.Off && unavailable() == nil }

// Mode says how the program at path would run, or why it may not.
func (p Policy) Mode(path string) (string, error) {
	return p.mode(path, unavailable())
}

func (p Policy) mode(path string, unavailable error) (string, error) {
	switch {
	case p.Off:
		return "off", nil
	case unavailable == nil:
		return "landlock+seccomp", nil
	case p.Trusts(path):
		return "none (trusted)", nil
	}
	if host, err := p.HostDir(); err == nil && filepath.Dir(path) == host {
		return "none (bundled)", nil
	}
	return "", &UntrustedError{Path: path, cause: unavailable}
}

// Command returns the command that runs a program with env as its whole
// environment. The program may create its socket in socketDir. The caller closes
// the command's ExtraFiles once it has started.
func (p Policy) Command(program Program, socketDir string, env []string) (cmd *exec.Cmd, err error) {
	if _, err := p.Mode(program.Path); err != nil && !program.IsRunner {
		return nil, err
	}
	// Go plugins then respect the host's share of the machine without reading /sys.
	env = append(env, fmt.Sprintf("GOMAXPROCS=%d", runtime.GOMAXPROCS(0)))
	if p.Off {
		env = append(os.Environ(), env...)
	} else {
		env = append(env, fmt.Sprintf("GOMEMLIMIT=%dMiB", p.MemoryMiB*3/4))
		// Each thread of these libraries would take some 136 MiB of the limit.
		env = append(env, "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1")
		env = append(env, SystemVariables()...)
	}
	if p.Confines() {
		cmd, err = p.confined(program, socketDir)
	} else {
		cmd, err = p.unconfined(program)
	}
	if err != nil {
		return nil, err
	}
	cmd.Env, cmd.SysProcAttr = append(withoutSecrets(env), cmd.Env...), processAttributes()
	cmd.Dir = filepath.Dir(program.Path) // being there gives it no right to read there
	return cmd, bindChildren()
}

// SystemVariables returns those of the host's variables without which programs on Windows
// find neither their libraries nor a temporary directory. Elsewhere a plugin needs none.
func SystemVariables() (env []string) {
	if runtime.GOOS != "windows" {
		return nil
	}
	for _, name := range []string{"PATH", "PATHEXT", "TEMP", "TMP", "SYSTEMROOT", "WINDIR", "COMSPEC"} {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// withoutSecrets drops the trackers' tokens, which no plugin sees even with the
// sandbox off.
func withoutSecrets(env []string) []string {
	return slices.DeleteFunc(env, func(assignment string) bool {
		name, _, _ := strings.Cut(strings.ToUpper(assignment), "=")
		return strings.HasSuffix(name, "_TOKEN")
	})
}

// unconfined finds a script's interpreter itself, since Windows knows no #! line
// and env(1) has no PATH to search.
func (p Policy) unconfined(program Program) (*exec.Cmd, error) {
	s, err := readScript(program.Path)
	if err != nil || s == nil {
		return exec.Command(program.Path, program.Args...), err
	}
	interpreter := s.command[0]
	if runtime.GOOS == "windows" {
		interpreter = strings.Replace(path.Base(interpreter), "python3", "python", 1)
	}
	cmd := exec.Command(p.activated(interpreter), append(s.command[1:], program.Path)...)
	cmd.Env = append([]string{"PYTHONDONTWRITEBYTECODE=1"}, s.env...) // its folder must stay as it was pinned
	return cmd, cmd.Err
}

// HostPath returns that of srgm.
func (p Policy) HostPath() (string, error) {
	if p.Host != "" {
		return p.Host, nil
	}
	return os.Executable()
}

// HostDir returns the directory of srgm, with links resolved.
func (p Policy) HostDir() (string, error) {
	host, err := p.HostPath()
	if err == nil {
		host, err = filepath.EvalSymlinks(host)
	}
	return filepath.Dir(host), err
}

func within(path string, roots []string) bool {
	for _, root := range roots {
		if rest, err := filepath.Rel(root, path); err == nil && rest != ".." && !strings.HasPrefix(rest, ".."+string(filepath.Separator)) {
			return true
		}
	}
	return false
}
