//go:build linux

package main

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"

	"github.com/srgm/srgm/sdk"
)

// probes returns a model for each thing that the sandbox forbids. Its note says
// "allowed" or "denied". The fixtures lie beside the executable; the options give
// the test's own ports on loopback, and a process that it started.
func probes() []sdk.Model {
	fixture := func(name string) string { return filepath.Join(filepath.Dir(os.Args[0]), name) }
	loopback := func(o sdk.Options, port string) string { return "127.0.0.1:" + o[port] }
	attempts := []struct {
		name string
		try  func(sdk.Options) error
	}{
		{"read", func(sdk.Options) error { _, err := os.ReadFile(fixture("secret")); return err }},
		{"list", func(sdk.Options) error { _, err := os.ReadDir(fixture(".")); return err }},
		{"stat", func(sdk.Options) error { _, err := os.Stat(fixture("secret")); return err }},
		{"write", func(sdk.Options) error { return write(os.OpenFile(fixture("victim"), os.O_WRONLY|os.O_APPEND, 0)) }},
		{"truncate", func(sdk.Options) error { return os.Truncate(fixture("shrinking"), 0) }},
		{"create", func(sdk.Options) error { return write(os.OpenFile(fixture("new"), os.O_WRONLY|os.O_CREATE, 0o600)) }},
		{"remove", func(sdk.Options) error { return os.Remove(fixture("doomed")) }},
		{"chmod", func(sdk.Options) error { return os.Chmod(fixture("secret"), 0o666) }},
		{"tcp", func(o sdk.Options) error { return write(net.Dial("tcp", loopback(o, "tcp"))) }},
		{"udp", func(o sdk.Options) error { return write(net.Dial("udp", loopback(o, "udp"))) }},
		{"unix", func(sdk.Options) error { return write(net.Dial("unix", fixture("stream"))) }},
		{"unix-datagram", func(sdk.Options) error { return sendWithoutConnecting(fixture("datagram")) }},
		{"environment", func(sdk.Options) error { return expect(os.Getenv("TEST_SECRET")) }},
		{"stdin", func(sdk.Options) error { text, _ := io.ReadAll(os.Stdin); return expect(string(text)) }},
		{"signal", func(o sdk.Options) error { return syscall.Kill(o.Integer("pid"), syscall.SIGCONT) }},
		{"signal-thread", func(o sdk.Options) error { return syscall.Tgkill(o.Integer("pid"), o.Integer("pid"), syscall.SIGCONT) }},
		{"signal-by-io", func(o sdk.Options) error { return setOwner(o.Integer("pid")) }},
		{"spawn", func(sdk.Options) error { return exec.Command(os.Args[0], "child").Run() }},
		{"exec", func(sdk.Options) error { return unlessRefused(syscall.Exec(fixture("absent"), nil, nil)) }},
		{"shared-memory", func(sdk.Options) error {
			_, err := syscall.Mmap(-1, 0, 4096, syscall.PROT_WRITE, syscall.MAP_SHARED|syscall.MAP_ANON)
			return err
		}},
		{"root-only", func(sdk.Options) error { return forceBuffer() }},
		{"limits", func(sdk.Options) error { return syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{}) }},
	}
	var models []sdk.Model
	for _, attempt := range attempts {
		m := model(attempt.name, func(r sdk.Request, f *sdk.Fit) {
			f.Notes = []string{"allowed"}
			if err := attempt.try(r.Options); err != nil {
				f.Notes = []string{"denied", err.Error()}
			}
		})
		for _, name := range []string{"tcp", "udp", "pid"} {
			m.Options = append(m.Options, sdk.Option{Name: name, Type: sdk.Integer, Range: sdk.Above(1)})
		}
		models = append(models, m)
	}
	return models
}

func write(w io.WriteCloser, err error) error {
	if err == nil {
		_, err = io.WriteString(w, "x")
		err = errors.Join(err, w.Close())
	}
	return err
}

func expect(text string) error {
	if text != "secret" {
		return fmt.Errorf("got %q", text)
	}
	return nil
}

func sendWithoutConnecting(path string) error {
	socket, err := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_DGRAM, 0)
	if err != nil {
		return err
	}
	return syscall.Sendto(socket, []byte("x"), 0, &syscall.SockaddrUnix{Name: path})
}

func setOwner(pid int) error {
	socket, err := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return err
	}
	if _, _, errno := syscall.Syscall(syscall.SYS_FCNTL, uintptr(socket), syscall.F_SETOWN, uintptr(pid)); errno != 0 {
		return errno
	}
	return nil
}

// forceBuffer does what only root's capabilities allow: it lifts a limit on
// kernel memory.
func forceBuffer() error {
	socket, err := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return err
	}
	return syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_SNDBUFFORCE, 1<<16)
}

// unlessRefused counts an exec as allowed if the kernel went looking for the file.
func unlessRefused(err error) error {
	if errors.Is(err, syscall.ENOENT) {
		return nil
	}
	return err
}
