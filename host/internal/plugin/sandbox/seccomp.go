//go:build linux && (amd64 || arm64)

package sandbox

import (
	"slices"
	"strings"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/elastic/go-seccomp-bpf/arch"
	"golang.org/x/sys/unix"

	"github.com/srgm/srgm/host/internal/plugin/sandbox/launcher"
)

// execKey is a secret that the launcher passes in two unused arguments of its
// one execve. The plugin cannot learn it, and so cannot exec: that would shed
// the parent-death signal, which belongs to a single thread.
type execKey [2]uint64

// allowed lists the system calls of a process that computes and serves on a
// socket. Those that an architecture lacks are skipped.
const allowed = `
	read readv pread64 write writev lseek close fstat dup dup2 dup3 fcntl ioctl pipe pipe2 eventfd2
	open openat unlink unlinkat getcwd
	brk mmap munmap mremap mprotect madvise mincore
	clone futex gettid getpid getppid exit exit_group execve
	arch_prctl set_tid_address set_robust_list rseq sched_yield sched_getaffinity getcpu prlimit64 getrlimit
	rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack kill tgkill restart_syscall
	clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday time getrandom uname
	getuid geteuid getgid getegid
	epoll_create1 epoll_ctl epoll_wait epoll_pwait epoll_pwait2 poll ppoll select pselect6
	socket socketpair bind listen accept accept4 shutdown getsockname getpeername getsockopt setsockopt
	recvfrom recvmsg sendto sendmsg`

// Landlock does not guard these, so they reveal which files exist. Only an
// interpreter gets them, which must search its library.
const allowedToInterpreters = `stat lstat statx access faccessat faccessat2 readlink readlinkat getdents64 sysinfo`

func condition(argument uint32, operation seccomp.Operation, value uint64) seccomp.Condition {
	return seccomp.Condition{Argument: argument, Operation: operation, Value: value}
}

// refusal denies an allowed call if all the conditions of any one case hold.
type refusal struct {
	call  string
	cases []seccomp.ArgumentConditions
}

func anyOf(call string, conditions ...seccomp.Condition) refusal {
	r := refusal{call: call}
	for _, c := range conditions {
		r.cases = append(r.cases, seccomp.ArgumentConditions{c})
	}
	return r
}

func allOf(call string, conditions ...seccomp.Condition) refusal {
	return refusal{call, []seccomp.ArgumentConditions{conditions}}
}

func refusals(linked linkage, key execKey) []refusal {
	otherProcess := condition(0, seccomp.NotEqual, launcher.OwnPID)
	// A datagram socket could send to any path without connecting.
	notUnixStream := []seccomp.Condition{condition(0, seccomp.NotEqual, unix.AF_UNIX), condition(1, seccomp.BitsSet, 0xf&^unix.SOCK_STREAM)}
	// Landlock ignores O_PATH, and before its third version O_TRUNC.
	const unguardedOpen = unix.O_PATH | unix.O_TRUNC
	list := []refusal{
		anyOf("execve", condition(3, seccomp.NotEqual, key[0]), condition(4, seccomp.NotEqual, key[1])),
		anyOf("clone", condition(0, seccomp.BitsNotSet, unix.CLONE_THREAD)),
		anyOf("socket", notUnixStream...),
		anyOf("socketpair", notUnixStream...),
		anyOf("kill", otherProcess),
		anyOf("tgkill", otherProcess),
		anyOf("open", condition(1, seccomp.BitsSet, unguardedOpen)),
		anyOf("openat", condition(2, seccomp.BitsSet, unguardedOpen)),
		// RLIMIT_DATA counts neither kind of mapping.
		anyOf("mmap", condition(3, seccomp.BitsSet, unix.MAP_SHARED|unix.MAP_GROWSDOWN)),
		// Root could raise its limits, or lower those of others.
		anyOf("prlimit64", condition(0, seccomp.NotEqual, 0), condition(2, seccomp.NotEqual, 0)),
		// F_SETOWN and its kin would have the kernel signal another process.
		allOf("fcntl", condition(1, seccomp.GreaterThan, unix.F_SETFL), condition(1, seccomp.NotEqual, unix.F_DUPFD_CLOEXEC)),
		allOf("ioctl", condition(1, seccomp.NotEqual, fioNonBlocking), condition(1, seccomp.NotEqual, fioCloseOnExec), condition(1, seccomp.NotEqual, unix.TIOCINQ)),
	}
	if linked == dynamic { // glibc spells fstat this way
		list = append(list, anyOf("newfstatat", condition(3, seccomp.BitsNotSet, unix.AT_EMPTY_PATH)))
	}
	return list
}

// FIONBIO and FIOCLEX, the same on both architectures.
const fioNonBlocking, fioCloseOnExec = 0x5421, 0x5451

// policies returns one for each refusal, and then the list of calls. A call must pass them all.
// One policy would not do: after a condition fails, go-seccomp-bpf compares later rules with
// the argument, not the call.
func (n needs) policies(key execKey) ([]seccomp.Policy, error) {
	linked := n.linkage
	info, err := arch.GetInfo("")
	if err != nil {
		return nil, err
	}
	missing := func(call string) bool {
		_, ok := info.SyscallNames[call]
		return !ok
	}
	var policies []seccomp.Policy
	for _, r := range refusals(linked, key) {
		group := seccomp.SyscallGroup{Action: seccomp.ActionErrno}
		for _, conditions := range r.cases {
			group.NamesWithCondtions = append(group.NamesWithCondtions, seccomp.NameWithConditions{Name: r.call, Conditions: conditions})
		}
		if !missing(r.call) {
			policies = append(policies, seccomp.Policy{DefaultAction: seccomp.ActionAllow, Syscalls: []seccomp.SyscallGroup{group}})
		}
	}
	calls := strings.Fields(allowed)
	if linked >= dynamic {
		calls = append(calls, "newfstatat")
	}
	if linked == interpreted {
		calls = append(calls, strings.Fields(allowedToInterpreters)...)
	}
	if n.makesDirs {
		calls = append(calls, "mkdir", "mkdirat")
	}
	policies = append(policies, seccomp.Policy{DefaultAction: seccomp.ActionErrno, Syscalls: []seccomp.SyscallGroup{
		{Action: seccomp.ActionAllow, Names: slices.DeleteFunc(calls, missing)},
		// A filter cannot read clone3's flags. Told that it is absent, glibc uses clone.
		{Action: seccomp.ActionErrno | seccomp.Action(unix.ENOSYS), Names: []string{"clone3"}},
	}})
	return policies, nil
}
