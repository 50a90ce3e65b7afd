//go:build linux && (amd64 || arm64)

package launcher

import (
	"errors"
	"math"
	"os"
	"syscall"
	"unsafe"
)

// Package syscall lacks these, which are the same on both architectures.
const (
	sysCloseRange           = 436
	sysLandlockRestrictSelf = 446
	closeRangeCloexec       = 1 << 2
	prSetNoNewPrivs         = 38
	seccompModeFilter       = 2
)

const rulesetFD = 3

func init() {
	if len(os.Args) < 8 || os.Args[0] != Name {
		return
	}
	_, _ = os.Stderr.WriteString("sandbox: " + become(os.Args[1:]).Error() + "\n")
	os.Exit(126)
}

// become confines the main thread alone, on which init functions run: exec ends
// the others, and the plugin inherits this one's limits and parent-death signal.
func become(args []string) error {
	host, memory, stack := number(args[0]), number(args[1]), number(args[2])
	key, filter, plugin := [2]uint64{number(args[3]), number(args[4])}, args[5], args[6:]
	if uint64(os.Getppid()) != host {
		return errors.New("the host has gone")
	}
	argv, argvErr := syscall.SlicePtrFromStrings(plugin)
	env, envErr := syscall.SlicePtrFromStrings(os.Environ())
	err := errors.Join(argvErr, envErr,
		call("giving up privileges", syscall.SYS_PRCTL, prSetNoNewPrivs, 1, 0),
		dropCapabilities(),
		call("applying Landlock", sysLandlockRestrictSelf, rulesetFD, 0, 0),
		call("closing inherited files", sysCloseRange, rulesetFD, math.MaxUint32, closeRangeCloexec),
		limit(syscall.RLIMIT_DATA, memory),
		limit(syscall.RLIMIT_STACK, stack),
		limit(syscall.RLIMIT_FSIZE, 0),
		limit(syscall.RLIMIT_CORE, 0),
		limit(syscall.RLIMIT_NOFILE, 256),
		load(filter))
	if err != nil {
		return err
	}
	_, _, errno := syscall.RawSyscall6(syscall.SYS_EXECVE, uintptr(unsafe.Pointer(argv[0])), uintptr(unsafe.Pointer(&argv[0])),
		uintptr(unsafe.Pointer(&env[0])), uintptr(key[0]), uintptr(key[1]), 0)
	return os.NewSyscallError("starting "+plugin[0], errno)
}

// number reads the host's decimal digits. Importing strconv or strings for this
// and for split would put off this package's initialisation.
func number(text string) (n uint64) {
	for _, digit := range []byte(text) {
		n = 10*n + uint64(digit-'0')
	}
	return n
}

func split(text string) (parts []string) {
	from := 0
	for i := range len(text) {
		if text[i] == ',' {
			parts, from = append(parts, text[from:i]), i+1
		}
	}
	return append(parts, text[from:])
}

func call(what string, trap, a, b, c uintptr) error {
	if _, _, errno := syscall.RawSyscall6(trap, a, b, c, 0, 0, 0); errno != 0 {
		return os.NewSyscallError(what, errno)
	}
	return nil
}

// dropCapabilities leaves root only the means to reach a plugin in another user's
// directory; Landlock decides what it may then open. Exec restores none of the
// rest, once no new privileges are allowed.
func dropCapabilities() error {
	const version3, dacOverride, dacReadSearch = 0x20080522, 1 << 1, 1 << 2
	header := [2]uint32{version3}
	var sets [6]uint32 // effective, permitted and inheritable; then their high halves
	_, _, errno := syscall.RawSyscall(syscall.SYS_CAPGET, uintptr(unsafe.Pointer(&header)), uintptr(unsafe.Pointer(&sets)), 0)
	if kept := sets[0] & (dacOverride | dacReadSearch); errno == 0 {
		sets = [6]uint32{kept, kept}
		_, _, errno = syscall.RawSyscall(syscall.SYS_CAPSET, uintptr(unsafe.Pointer(&header)), uintptr(unsafe.Pointer(&sets)), 0)
	}
	if errno != 0 {
		return os.NewSyscallError("dropping capabilities", errno)
	}
	return nil
}

func limit(resource int, value uint64) error {
	var current syscall.Rlimit
	err := syscall.Getrlimit(resource, &current)
	if value = min(value, current.Max); err == nil {
		err = syscall.Setrlimit(resource, &syscall.Rlimit{Cur: value, Max: value})
	}
	return os.NewSyscallError("setting limits", err)
}

func load(filter string) error {
	var instructions []syscall.SockFilter
	for _, text := range split(filter) {
		word := number(text)
		instruction := syscall.SockFilter{Code: uint16(word >> 48), Jt: uint8(word >> 40), Jf: uint8(word >> 32), K: uint32(word)}
		if instruction.K == OwnPID {
			instruction.K = uint32(os.Getpid())
		}
		instructions = append(instructions, instruction)
	}
	program := syscall.SockFprog{Len: uint16(len(instructions)), Filter: &instructions[0]}
	if _, _, errno := syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_SET_SECCOMP, seccompModeFilter, uintptr(unsafe.Pointer(&program))); errno != 0 {
		return os.NewSyscallError("applying seccomp", errno)
	}
	return nil
}
