// Package wasm runs plugins that are WebAssembly modules, under wazero.
//
// The host starts itself as a module's runner, so that one which spins can be
// killed: wazero's own way of interrupting makes a fit several times slower.
package wasm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/internal/awake"
)

// Suffix ends the name of a module's file.
const Suffix = ".wasm"

const (
	mostModuleBytes = 128 << 20
	// runnerMiB is what the runner needs for itself and the compiled code.
	runnerMiB = 384
	// compileMiB and compileTime bound what a module can make the compiler take.
	compileMiB  = 4096
	compileTime = 10 * time.Minute
)

// IsModule tells a module by its first bytes.
func IsModule(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read
	magic := make([]byte, 4)
	_, _ = io.ReadFull(file, magic) // a shorter file is no module
	return string(magic) == "\x00asm"
}

func readModule(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > mostModuleBytes {
		return nil, fmt.Errorf("the module is larger than %d MiB", mostModuleBytes>>20)
	}
	return os.ReadFile(path)
}

// Program returns the runner of a module. The first time, it compiles the module
// into the cache, and tells the user so.
func Program(ctx context.Context, path string, policy sandbox.Policy, tell func(string)) (sandbox.Program, error) {
	self, err := policy.HostPath()
	if err != nil {
		return sandbox.Program{}, err
	}
	cache, err := cacheOf(path)
	if err != nil {
		return sandbox.Program{}, err
	}
	if !cache.ready() {
		if tell != nil {
			tell("compiling " + filepath.Base(path) + ", which takes a few seconds the first time")
		}
		if err := compileApart(ctx, self, path, cache); err != nil {
			return sandbox.Program{}, err
		}
	}
	return sandbox.Program{
		Path: self, IsRunner: true, Args: []string{runCommand, path, string(cache), strconv.Itoa(policy.MemoryMiB)},
		Read: []string{path, string(cache)}, ExtraMiB: runnerMiB,
	}, nil
}

// compileApart uses a process that may write to the cache, as the runner may not.
// None of the module's code runs in it.
func compileApart(ctx context.Context, self, path string, c compiled) error {
	ctx, cancel := awake.WithTimeout(ctx, compileTime, errors.New("compiling it timed out"))
	defer cancel()
	var said bytes.Buffer
	cmd := exec.CommandContext(ctx, self, compileCommand, path, string(c))
	cmd.Env, cmd.Stderr = append([]string{}, sandbox.SystemVariables()...), &said
	if err := cmd.Start(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	for check := time.Tick(100 * time.Millisecond); ; {
		select {
		case <-check:
			if (sandbox.Policy{MemoryMiB: compileMiB}).Excess(cmd.Process.Pid) != nil {
				return errors.Join(errors.New("compiling it takes too much memory"), cmd.Process.Kill())
			}
		case err := <-done:
			if err != nil {
				return fmt.Errorf("it is no WebAssembly module that can be run: %.200s", cmp.Or(string(bytes.TrimSpace(said.Bytes())), cmp.Or(context.Cause(ctx), err).Error()))
			}
			return c.markReady()
		}
	}
}
