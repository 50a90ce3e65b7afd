package wasm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
	"github.com/tetratelabs/wazero/sys"
)

// The first argument of the host when it is started for a module. The module's
// path and its cache follow and, to run it, its memory in MiB.
const (
	compileCommand = "__compile-wasm"
	runCommand     = "__run-wasm"
)

// Child does the work of this process and exits, if the host started it for a module.
func Child() {
	var err error
	switch args := os.Args[1:]; {
	case len(args) == 3 && args[0] == compileCommand:
		go exitWithParent()
		_, _, err = compile(args[1], args[2], wazero.NewRuntimeConfig())
	case len(args) == 4 && args[0] == runCommand:
		go exitWithParent()
		memoryMiB, _ := strconv.Atoi(args[3]) // the host wrote it
		err = run(args[1], args[2], min(memoryMiB, 4096))
	default:
		return
	}
	if exit := (*sys.ExitError)(nil); errors.As(err, &exit) {
		os.Exit(int(exit.ExitCode()))
	} else if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n") // a stack trace follows
		fmt.Fprintln(os.Stderr, first)
		os.Exit(1)
	}
	os.Exit(0)
}

// exitWithParent ends an orphan on systems whose kernel does not.
func exitWithParent() {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}

// compile uses the cache in dir, or none if dir is empty.
func compile(path, dir string, config wazero.RuntimeConfig) (wazero.Runtime, wazero.CompiledModule, error) {
	code, err := readModule(path)
	if err != nil {
		return nil, nil, err
	}
	if dir != "" {
		cache, err := wazero.NewCompilationCacheWithDir(dir)
		if err != nil {
			return nil, nil, err
		}
		config = config.WithCompilationCache(cache)
	}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	machine := wazero.NewRuntimeWithConfig(ctx, config.WithDebugInfoEnabled(false))
	module, err := machine.CompileModule(ctx, code)
	return machine, module, err
}

// run gives the module its three standard streams and a clock, and nothing else.
func run(path, dir string, memoryMiB int) error {
	const pagesPerMiB = 16
	// Memory that is reserved at once never has to be copied in order to grow. Only
	// Windows would count it as used.
	config := wazero.NewRuntimeConfig().WithMemoryLimitPages(uint32(memoryMiB * pagesPerMiB)).WithMemoryCapacityFromMax(runtime.GOOS != "windows")
	debug.SetMemoryLimit(int64(memoryMiB+runnerMiB/2) << 20)
	machine, module, err := compile(path, dir, config)
	if err != nil { // a damaged cache costs only time
		machine, module, err = compile(path, "", config)
	}
	ctx := context.Background()
	if err == nil {
		_, err = wasi_snapshot_preview1.Instantiate(ctx, machine)
	}
	if err != nil {
		return err
	}
	// Compiled code cannot be interrupted, so a collection would wait for it for ever,
	// and take exitWithParent along. The limit above still starts one when it must.
	debug.SetGCPercent(-1)
	// Wrapped, the streams are no files, whose flags or times the module could change.
	streams := wazero.NewModuleConfig().WithStdin(struct{ io.Reader }{os.Stdin}).WithStdout(struct{ io.Writer }{os.Stdout}).WithStderr(struct{ io.Writer }{os.Stderr})
	_, err = machine.InstantiateModule(ctx, module, streams.WithArgs("plugin").WithSysWalltime().WithSysNanotime().WithSysNanosleep())
	return err
}
