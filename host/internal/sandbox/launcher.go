//go:build linux && (amd64 || arm64)

package sandbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"unsafe"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"golang.org/x/sys/unix"
)

// launcherName is the argv[0] by which the host knows that it is the launcher.
const launcherName = "srgm-sandbox"

// launch is what the host tells the launcher.
type launch struct {
	Argv          []string
	Linkage       linkage
	Read, Execute []string
	SocketDir     string
	MemoryMiB     int
	Host          int
}

var unavailable = sync.OnceValue(func() error {
	if landlockABI() < 1 {
		return errors.New("this kernel has no Landlock")
	}
	if !seccomp.Supported() {
		return errors.New("this kernel has no seccomp")
	}
	return nil
})

func (p Policy) launcher(path, socketDir string) (*exec.Cmd, error) {
	l, err := p.inspect(path)
	if err != nil {
		return nil, err
	}
	l.SocketDir, l.MemoryMiB, l.Host = socketDir, p.MemoryMiB, os.Getpid()
	encoded, err := json.Marshal(l)
	return &exec.Cmd{Path: "/proc/self/exe", Args: []string{launcherName, string(encoded)}}, err
}

// RunLauncher returns at once, unless this process was started as the launcher.
// Then it becomes the plugin, or exits.
func RunLauncher() {
	if len(os.Args) != 2 || os.Args[0] != launcherName {
		return
	}
	var l launch
	err := json.Unmarshal([]byte(os.Args[1]), &l)
	if err == nil {
		err = l.become()
	}
	fmt.Fprintln(os.Stderr, "sandbox:", err)
	os.Exit(126)
}

// become confines this thread alone: exec ends the others, and the plugin
// inherits from the thread that calls it.
func (l launch) become() error {
	runtime.LockOSThread()
	if err := unix.Prctl(unix.PR_SET_PDEATHSIG, uintptr(unix.SIGKILL), 0, 0, 0); err != nil {
		return err
	}
	if os.Getppid() != l.Host {
		return errors.New("the host has gone")
	}
	argv, err := syscall.SlicePtrFromStrings(l.Argv)
	if err != nil {
		return err
	}
	env, err := syscall.SlicePtrFromStrings(os.Environ())
	if err != nil {
		return err
	}
	// The generator behind these functions is seeded by the system and unpredictable.
	key := execKey{rand.Uint64(), rand.Uint64()}
	for _, step := range []struct {
		name string
		do   func() error
	}{
		{"closing inherited files", func() error { return unix.CloseRange(3, math.MaxUint32, unix.CLOSE_RANGE_CLOEXEC) }},
		{"giving up privileges", seccomp.SetNoNewPrivs},
		{"applying Landlock", l.restrictFiles},
		{"setting limits", l.setLimits},
		{"applying seccomp", func() error { return restrictCalls(l.Linkage, key) }},
	} {
		if err := step.do(); err != nil {
			return fmt.Errorf("%s: %w", step.name, err)
		}
	}
	_, _, errno := unix.RawSyscall6(unix.SYS_EXECVE, uintptr(unsafe.Pointer(argv[0])), uintptr(unsafe.Pointer(&argv[0])),
		uintptr(unsafe.Pointer(&env[0])), uintptr(key[0]), uintptr(key[1]), 0)
	return fmt.Errorf("starting %s: %w", l.Argv[0], errno)
}

func (l launch) setLimits() error {
	for resource, limit := range map[int]uint64{
		unix.RLIMIT_DATA:   uint64(l.MemoryMiB) << 20,
		unix.RLIMIT_STACK:  2 << 20, // each C thread's stack counts as data
		unix.RLIMIT_FSIZE:  0,
		unix.RLIMIT_CORE:   0,
		unix.RLIMIT_NOFILE: 256,
	} {
		var current unix.Rlimit
		if err := unix.Getrlimit(resource, &current); err != nil {
			return err
		}
		limit = min(limit, current.Max)
		if err := unix.Setrlimit(resource, &unix.Rlimit{Cur: limit, Max: limit}); err != nil {
			return err
		}
	}
	return nil
}
