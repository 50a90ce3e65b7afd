//go:build linux && amd64

package main

import (
	"bufio"
	"context"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

// wine is the Windows archive, unpacked into a path with spaces.
type wine struct {
	root, program string
	env           []string
}

// newWine also makes a browser that only writes down its address, and a bin/srgm for shell scripts.
func newWine(t *testing.T) wine {
	t.Helper()
	plugintest.Require(t, "Wine", "wine", "--version")
	plugintest.Require(t, "MinGW", "x86_64-w64-mingw32-gcc", "--version")
	root := t.TempDir()
	w := wine{root: root, program: root + "/Program Files (srgm)/srgm.exe"}
	w.env = []string{"WINEPREFIX=" + root + "/prefix", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", "HOME=" + root, "LANG=C.UTF-8", "PATH=" + root + "/bin:/usr/bin:/bin"}
	t.Cleanup(func() {
		stop := exec.CommandContext(context.WithoutCancel(t.Context()), "sh", "-c", "wineserver -k; wineserver -w")
		stop.Env = w.env
		_ = stop.Run() // it may have gone by itself
	})
	shell(t, "", root, `source=`+plugintest.Root()+`
		TRIM=false DIST=$PWD/dist PLATFORMS=windows/amd64 $source/tools/dist.sh
		python3 -m zipfile -e dist/*.zip .; mv srgm_* 'Program Files (srgm)'
		GOOS=windows go -C $source build -o $PWD/explorer.exe ./host/cmd/srgm/testdata/explorer
		export `+strings.Join(w.env, " ")+`
		mkdir bin prefix; wineserver -p >/dev/null 2>&1; wineboot --init >/dev/null 2>&1
		x86_64-w64-mingw32-gcc -shared -o prefix/drive_c/windows/system32/bcryptprimitives.dll $source/host/cmd/srgm/testdata/wine/prng.c -ladvapi32
		printf '#!/bin/sh\necho "$1" > %s/opened\n' $PWD > bin/xdg-open
		printf '#!/bin/sh\nexec env %s wine "%s" "$@"\n' '`+strings.Join(w.env, " ")+`' '`+w.program+`' > bin/srgm
		chmod +x bin/*`)
	return w
}

func (w wine) command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "wine", args...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = filepath.Dir(w.program), w.env, time.Minute
	return cmd
}

func (w wine) results(t *testing.T, args ...string) []*result.Result {
	t.Helper()
	return decode[result.Result](t, output(t, w.command(t, append([]string{w.program, "--format=json"}, args...)...)))
}

// loaded counts the processes that have a program of this name in memory. A command line
// would not tell: if a host ends while it starts a plugin, Wine's loader can hang before it loads that.
func (w wine) loaded(name string) (processes int) {
	program := regexp.MustCompile(`(?m)` + regexp.QuoteMeta(w.root) + `/.*/` + name + `\.exe$`)
	listings, _ := filepath.Glob("/proc/[0-9]*/maps") // the pattern is valid
	for _, listing := range listings {
		mapped, _ := os.ReadFile(listing) // empty once the process is gone
		if program.Match(mapped) {
			processes++
		}
	}
	return processes
}

func TestTheWindowsArchiveUnderWine(t *testing.T) {
	t.Parallel()
	w := newWine(t)
	t.Run("the walk-through", func(t *testing.T) { followWalkthrough(t, w.root+"/bin", filepath.Dir(w.program)) })
	t.Run("the forecast equals Linux's", func(t *testing.T) { w.forecastsAlike(t) })
	t.Run("WebAssembly", func(t *testing.T) { w.runsAModule(t) })
	t.Run("a double click", func(t *testing.T) { w.servesOnADoubleClick(t) })
	t.Run("a killed host", func(t *testing.T) { w.takesItsPluginsAlong(t) })
	eventually(t, "no host, plugin or WebAssembly runner is left", func() bool { return w.loaded("srgm.*") == 0 })
}

func (w wine) forecastsAlike(t *testing.T) {
	t.Helper()
	found := w.results(t, "analyze", `examples\*u*tt*.csv`, `examples\cr?w.csv`, "--horizon=10")
	if len(found) != 2 {
		t.Fatalf("the wildcards gave %d files", len(found))
	}
	for i, want := range results(t, "analyze", example("shuttle.csv"), example("crow.csv"), "--horizon=10") {
		plugintest.Near(t, "expected", found[i].Forecast.Expected, want.Forecast.Expected, 1e-6)
		plugintest.Near(t, "rate", *found[i].Release.Intensity.Upper, *want.Release.Intensity.Upper, 1e-6)
		if len(found[i].Lost) > 0 || len(found[i].Fits) != len(want.Fits) {
			t.Errorf("there are %d fits, and it lost %+v", len(found[i].Fits), found[i].Lost)
		}
	}
}

func (w wine) runsAModule(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	shell(t, w.root+"/bin", dir, `srgm plugin new mine --dir src | grep 'check srgm-plugin-mine.exe'; cd src
		GOOS=wasip1 GOARCH=wasm go build -o srgm-plugin-mine.wasm
		srgm plugin install srgm-plugin-mine.wasm`)
	got := fitOf(t, w.results(t, "analyze", "examples/crow.csv")[0], "mine/tanh")
	want := results(t, "fit", example("crow.csv"), "--model=mine", "--plugin-dir", dir+"/src")[0].Fits[0]
	if !got.Usable() || *got.Weight == 0 {
		t.Fatalf("it takes no part: %+v", got)
	}
	plugintest.Near(t, "expected", got.Expected.Value, want.Expected.Value, 1e-6)
	output(t, w.command(t, w.program, "plugin", "remove", "mine"))
}

func (w wine) servesOnADoubleClick(t *testing.T) {
	t.Helper()
	desktop := w.command(t, w.root+"/explorer.exe", "Z:"+w.program)
	input, printed := must(desktop.StdinPipe())(t), must(desktop.StdoutPipe())(t)
	check(t, desktop.Start())
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(must(bufio.NewReader(printed).ReadString('\n'))(t))
	eventually(t, "the browser opens "+address, func() bool {
		opened, _ := os.ReadFile(w.root + "/opened")
		return address != "" && strings.TrimSpace(string(opened)) == address
	})
	if status, body := exchange(upload(t.Context(), t, address, "{}")); status != http.StatusOK || !strings.Contains(body, "3 failures") {
		t.Errorf("got %d: %.300s", status, body)
	}
	check(t, input.Close())
	check(t, desktop.Wait())
}

// The host is killed in the middle of a fit, and can close nothing itself.
func (w wine) takesItsPluginsAlong(t *testing.T) {
	t.Helper()
	shell(t, "", w.root, `GOOS=windows go -C `+plugintest.Root()+` build -o $PWD/slow/srgm-plugin-slow.exe ./host/cmd/srgm/testdata/slow`)
	desktop := w.command(t, w.root+"/explorer.exe", "Z:"+w.program,
		"fit", "examples/crow.csv", "--model=slow/stuck", "--plugin-dir=Z:"+w.root+"/slow", "--no-sandbox", "--verbose", "--timeout=1h")
	input, printed := must(desktop.StdinPipe())(t), must(desktop.StderrPipe())(t)
	check(t, desktop.Start())
	defer time.AfterFunc(3*time.Minute, func() { _ = printed.Close() }).Stop() // in case the fit never begins
	said := bufio.NewScanner(printed)
	for said.Scan() && !strings.Contains(said.Text(), "the fit hangs") {
		t.Log(said.Text())
	}
	if w.loaded("srgm-plugin-slow") == 0 {
		t.Fatal("the plugin is not running")
	}
	check(t, input.Close())
	check(t, desktop.Wait())
	eventually(t, "the plugin is gone", func() bool { return w.loaded("srgm-plugin-slow") == 0 })
}
