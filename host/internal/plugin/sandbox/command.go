//go:build linux && (amd64 || arm64)

package sandbox

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"sync"

	seccomp "github.com/elastic/go-seccomp-bpf"

	"github.com/srgm/srgm/host/internal/plugin/sandbox/launcher"
)

var unavailable = sync.OnceValue(func() error {
	if landlockABI() < 1 {
		return errors.New("this kernel has no Landlock")
	}
	if !seccomp.Supported() {
		return errors.New("this kernel has no seccomp")
	}
	return nil
})

// confined returns the command that starts the launcher.
func (p Policy) confined(program Program, socketDir string) (*exec.Cmd, error) {
	needs, err := p.inspect(program, socketDir)
	if err != nil {
		return nil, err
	}
	// The generator is seeded by the system and unpredictable. The bits that are
	// set keep each half-word from being launcher.OwnPID.
	const highBits = 1<<63 | 1<<31
	key := execKey{rand.Uint64() | highBits, rand.Uint64() | highBits}
	filter, err := encodeFilter(needs, key)
	if err != nil {
		return nil, fmt.Errorf("preparing seccomp: %w", err)
	}
	ruleset, err := needs.ruleset(landlockABI(), socketDir)
	if err != nil {
		return nil, fmt.Errorf("preparing Landlock: %w", err)
	}
	args := []string{launcher.Name, fmt.Sprint(os.Getpid()), fmt.Sprint(uint64(p.MemoryMiB) << 20), fmt.Sprint(needs.stackBytes()), fmt.Sprint(key[0]), fmt.Sprint(key[1]), filter}
	return &exec.Cmd{Path: cmp.Or(p.Host, "/proc/self/exe"), Args: append(args, needs.argv...), Env: needs.env, ExtraFiles: []*os.File{ruleset}}, nil
}
