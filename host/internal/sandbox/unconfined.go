//go:build !(linux && (amd64 || arm64))

package sandbox

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// RunLauncher does nothing on this system.
func RunLauncher() {}

// Excess cannot be measured on this system.
func (Policy) Excess(int) error { return nil }

// Kill ends a plugin.
func Kill(process *os.Process) error { return process.Kill() }

func unavailable() error { return errors.New("the sandbox needs Linux on amd64 or arm64") }

func (Policy) launcher(_, _ string) (*exec.Cmd, error) { return nil, unavailable() }

func processAttributes() *syscall.SysProcAttr { return nil }
