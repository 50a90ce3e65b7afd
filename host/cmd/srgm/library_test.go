//go:build linux

package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

func TestTheManualsProgramRunsInAModuleOfItsOwn(t *testing.T) {
	t.Parallel()
	root := plugintest.Root()
	page := string(must(os.ReadFile(root + "/docs/library.md"))(t))
	printed := shell(t, work+"/bin", t.TempDir(), script(page)+fmt.Sprintf(`
		sed 's|^module .*|module example.org/caller|' %[1]s/go.mod > go.mod
		cp %[1]s/go.sum .
		go mod edit -require github.com/srgm/srgm@v0.0.0 -replace github.com/srgm/srgm=%[1]s
		go build -o caller
		./caller %[2]s`, root, example("crow.csv")))
	f := results(t, "analyze", example("crow.csv"))[0].Forecast
	if want := fmt.Sprintf("%g failures expected (%g to %g)", f.Expected, f.Lower, f.Upper); strings.TrimSpace(printed) != want {
		t.Errorf("it prints %q, and the command says %q", printed, want)
	}
}

func TestTheLibraryUnderTheRaceDetector(t *testing.T) {
	t.Parallel()
	plugintest.Require(t, "gcc", "gcc", "--version")
	shell(t, work+"/bin", t.TempDir(), fmt.Sprintf("cd %s; PROBE_DIR=%s CGO_ENABLED=1 go test -race -count=1 -vet=off ./host/cmd/srgm/testdata/caller",
		plugintest.Root(), pluginDir(t, "rogue", "probe")))
}
