package wasm

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"

	"golang.org/x/sys/cpu"

	"github.com/srgm/srgm/host/internal/plugin/cache"
)

// compiled is the directory of one module's native code. Each has its own, so that a
// runner can be let read no other.
type compiled string

func cacheOf(path string) (compiled, error) {
	module, err := readModule(path)
	if err != nil {
		return "", err
	}
	root, err := cache.Dir("wasm")
	if err != nil {
		return "", fmt.Errorf("WebAssembly needs a private directory for its compiled code; set XDG_CACHE_HOME to one: %w", err)
	}
	// The code is good only for this compiler and this kind of processor.
	hash := sha256.New()
	_, _ = hash.Write(module) // a hash never fails
	_, _ = fmt.Fprint(hash, runtime.GOARCH, cpu.X86, cpu.ARM64, compilerVersion())
	dir := filepath.Join(root, hex.EncodeToString(hash.Sum(nil)[:16]))
	cache.Touch(dir)
	return compiled(dir), os.MkdirAll(dir, 0o700)
}

func compilerVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/tetratelabs/wazero" {
				return module.Version
			}
		}
	}
	return ""
}

// mostCachedBytes holds about eight modules written in Go.
const mostCachedBytes = 300 << 20

// The marker holds the size of the code, so that it is void once any of that is removed.
func (c compiled) marker() string { return filepath.Join(string(c), "ready") }

func (c compiled) size() string {
	return strconv.FormatInt(cache.Size(string(c))-cache.Size(c.marker()), 10)
}

func (c compiled) ready() bool {
	marked, err := os.ReadFile(c.marker())
	return err == nil && string(marked) == c.size()
}

func (c compiled) markReady() error {
	cache.Trim(string(c), mostCachedBytes)
	return os.WriteFile(c.marker(), []byte(c.size()), 0o600)
}
