//go:build linux

package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// depot is a source behind a server on loopback, and a project that requires acme from it.
type depot struct {
	*testing.T
	folder, project string
	server          *httptest.Server
	requests        atomic.Int32
	// fault, if set, answers in the server's place.
	fault atomic.Pointer[http.HandlerFunc]
}

func newDepot(t *testing.T) *depot {
	t.Helper()
	d := &depot{T: t, folder: t.TempDir(), project: t.TempDir()}
	d.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		d.requests.Add(1)
		if fault := d.fault.Load(); fault != nil && strings.HasSuffix(r.URL.Path, ".tar.gz") {
			(*fault)(w, r)
			return
		}
		http.FileServer(http.Dir(d.folder)).ServeHTTP(w, r)
	}))
	t.Cleanup(d.server.Close)
	d.require("<2", d.server.URL)
	return d
}

func (d *depot) require(version, source string) {
	config := fmt.Sprintf("plugins:\n  require:\n    - {name: acme, version: %q, source: %q}\n", version, source)
	check(d.T, os.WriteFile(d.project+"/srgm.yaml", []byte(config), 0o644))
}

// run fails the test unless srgm ends with the status, and says the words.
func (d *depot) run(home string, status int, words string, args ...string) {
	d.Helper()
	cmd := command(d.T, args...)
	cmd.Dir = d.project
	cmd.Env = append(cmd.Env, "HOME="+home, "PATH=/usr/bin:/bin")
	said, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status || !strings.Contains(string(said), words) {
		d.Errorf("%v: want status %d and %q, got %d and:\n%s", args, status, words, cmd.ProcessState.ExitCode(), said)
	}
}

func (d *depot) lock() string { return string(must(os.ReadFile(d.project + "/srgm.lock"))(d.T)) }

// publish packs a version of the plugin that `plugin new` writes. Its kind is python, or a GOOS/GOARCH, or "" for this one.
func (d *depot) publish(kind, version string) {
	d.Helper()
	language, edited := "go", "main.go"
	if kind == "python" {
		language, edited = kind, "srgm-plugin-acme"
	}
	dir := filepath.Join(d.TempDir(), "srgm-plugin-acme")
	output(d.T, command(d.T, "plugin", "new", "acme", "--lang", language, "--dir", dir))
	text := must(os.ReadFile(filepath.Join(dir, edited)))(d.T)
	check(d.T, os.WriteFile(filepath.Join(dir, edited), bytes.ReplaceAll(text, []byte("0.1.0"), []byte(version)), 0o755))
	packed := dir
	if language == "go" {
		system, architecture, _ := strings.Cut(kind, "/")
		packed = filepath.Join(dir, "srgm-plugin-acme")
		build := exec.Command("go", "build", "-ldflags=-s -w", "-o", packed)
		build.Dir = dir
		build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture)
		output(d.T, build)
	}
	d.run(d.TempDir(), 0, "added srgm-plugin-acme_"+version, "plugin", "pack", packed, "--dir", d.folder, "--version", version)
	d.run(d.TempDir(), 0, "already", "plugin", "pack", packed, "--dir", d.folder, "--version", version)
}

var passingGate = []string{"analyze", example("crow.csv"), "--max-intensity=1000", "--format=json"}

func TestAPluginGoesFromNewToTwoHomesAndBack(t *testing.T) {
	requireInterpreters(t)
	for _, kind := range []string{"", "wasip1/wasm", "python"} {
		t.Run("for "+kind, func(t *testing.T) {
			t.Parallel()
			d, first, second := newDepot(t), t.TempDir(), t.TempDir()
			d.publish(kind, "1.0.0")
			d.run(first, 3, "plugin sync", passingGate...)
			d.run(first, 0, "installed acme 1.0.0", "plugin", "sync")
			old := d.lock()

			d.publish(kind, "1.1.0")
			d.run(second, 0, "installed acme 1.0.0", "plugin", "sync")
			d.run(second, 0, `{"name":"acme","version":"1.0.0"}`, passingGate...)
			d.run(second, 0, `"status":"ok"`, "fit", example("crow.csv"), "--model=plp/mle", "--format=json") // from the cache by now
			before := d.requests.Load()
			d.run(second, 0, "all plugins are in place", "plugin", "sync")
			if d.requests.Load() != before || d.lock() != old {
				t.Error("a sync with all in place made a request, or a sync changed the lock")
			}

			d.run(first, 0, "moved acme from 1.0.0 to 1.1.0", "plugin", "sync", "--upgrade", "acme")
			d.run(first, 0, "1.1.0", "plugin", "list")
			d.run(second, 3, "plugin sync", passingGate...)
			check(t, os.WriteFile(d.project+"/srgm.lock", []byte(old), 0o644))
			d.run(first, 0, "in place", "plugin", "sync")
			d.run(first, 0, `{"name":"acme","version":"1.0.0"}`, passingGate...)
		})
	}
}

// publishRaw adds an archive of one file to the source, as another tool might.
func (d *depot) publishRaw(file, entry, content string) {
	var archive bytes.Buffer
	compressed := gzip.NewWriter(&archive)
	entries := tar.NewWriter(compressed)
	check(d.T, entries.WriteHeader(&tar.Header{Name: entry, Size: int64(len(content))}))
	must(entries.Write([]byte(content)))(d.T)
	check(d.T, entries.Close())
	check(d.T, compressed.Close())
	check(d.T, os.WriteFile(filepath.Join(d.folder, file), archive.Bytes(), 0o644))
	sums, _ := os.ReadFile(d.folder + "/SHA256SUMS")
	check(d.T, os.WriteFile(d.folder+"/SHA256SUMS", fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), file), 0o644))
}

func TestTheLockHoldsEveryPlatform(t *testing.T) {
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	d.publish("", "1.0.0")
	d.publishRaw("srgm-plugin-acme_1.0.0_darwin_arm64.tar.gz", "srgm-plugin-acme", "for a Mac")
	d.publishRaw("srgm-plugin-acme_1.5.0_plan9_386.tar.gz", "srgm-plugin-acme", "for nobody here")
	d.run(home, 0, "installed acme 1.0.0", "plugin", "sync")
	synced := d.lock()
	if !strings.Contains(synced, fmt.Sprintf("darwin/arm64: %x", sha256.Sum256([]byte("for a Mac")))) {
		t.Errorf("the lock lacks the other platform:\n%s", synced)
	}
	d.run(home, 0, "pinning acme", "plugin", "lock")
	if d.lock() != synced {
		t.Errorf("`plugin lock` changed a synced lock to:\n%s", d.lock())
	}
}

func TestAFailedSyncChangesNothing(t *testing.T) {
	requireInterpreters(t)
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	d.publish("python", "1.0.0")
	d.run(home, 0, "installed", "plugin", "sync")
	old := d.lock()
	d.publish("python", "1.1.0")
	for words, fault := range map[string]http.HandlerFunc{
		"so it was not unpacked": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("other bytes")) },
		"answered 404":           http.NotFound,
		"broke off": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "5000")
			_, _ = w.Write([]byte("the start"))
		},
	} {
		d.fault.Store(&fault)
		d.run(home, 2, words, "plugin", "sync", "--upgrade")
		d.run(t.TempDir(), 2, words, "plugin", "sync")
	}
	d.fault.Store(nil)
	d.publishRaw("srgm-plugin-acme_1.2.0_any.tar.gz", "../srgm-plugin-acme", "#!/bin/sh\n")
	d.run(home, 2, "leaves the folder", "plugin", "sync", "--upgrade")
	d.require("1.1.0", d.folder)
	d.run(home, 2, "sync --upgrade acme", "plugin", "sync")
	d.require("<2", d.folder+"/{version}")
	d.run(home, 2, "require one version", "plugin", "sync", "--upgrade")
	if d.lock() != old {
		t.Errorf("the lock has changed to:\n%s", d.lock())
	}
	d.run(home, 0, `{"name":"acme","version":"1.0.0"}`, passingGate...)
}

func TestSyncsAtOnceMendAChangedPluginAndClearWhatAKillLeft(t *testing.T) {
	requireInterpreters(t)
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	root := d.folder
	d.folder = filepath.Join(root, "v1.0.0")
	d.publish("python", "1.0.0")
	d.folder = root
	d.require("1.0.0", d.server.URL+"/v{version}/")
	syncTwice := func() {
		var both sync.WaitGroup
		for range 2 {
			both.Go(func() { d.run(home, 0, "", "plugin", "sync") })
		}
		both.Wait()
		d.run(home, 0, `"name":"acme"`, passingGate...)
	}
	syncTwice()
	plugins := home + "/.local/share/srgm/plugins"
	check(t, os.Mkdir(plugins+"/.install-1", 0o755))
	check(t, os.WriteFile(plugins+"/acme/1.0.0/srgm-plugin-acme", []byte("#!/bin/sh\n"), 0o755))
	d.run(home, 3, "differs from version 1.0.0", "check", example("release.csv"), "--max-open=1000", "--model=classic")
	syncTwice()
	if left := must(filepath.Glob(plugins + "/.install-*"))(t); len(left) > 0 {
		t.Errorf("%v are left", left)
	}
}

func TestAGateIsNotJudgedWithoutAModelThatIsNamed(t *testing.T) {
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	for models, words := range map[string]string{
		"[default, {name: formula, options: {mean: 'a*(1-exp(-b*t)'}}]": "has failed",
		"[default, {name: formula, options: {mean: 'a*(1-exp(b*t))'}}]": "must never fall",
		"[default, {name: formula, options: {mean: 'a*exp(-b*t)'}}]":    "must never fall",
		"[default, elsewhere/model]":                                    "plugin sync",
	} {
		check(t, os.WriteFile(d.project+"/srgm.yaml", []byte("models: "+models+"\n"), 0o644))
		d.run(home, 3, words, passingGate...)
		d.run(home, 3, words, "check", example("release.csv"), "--max-open=1000")
	}
}

func TestASyncLosesNoPluginOfTheProjectInSilence(t *testing.T) {
	requireInterpreters(t)
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	d.publish("python", "1.0.0")
	d.run(home, 0, "", "plugin", "new", "own", "--lang=python", "--dir=tools/srgm-plugin-own")
	write := func(name, content string) { check(t, os.WriteFile(d.project+"/"+name, []byte(content), 0o644)) }
	write("srgm.yaml", "plugins: {dirs: [tools], require: [{name: own, version: '>=1'}]}")
	d.run(home, 3, "there is only 0.1.0", "plugin", "sync")

	write("srgm.yaml", fmt.Sprintf("plugins: {dirs: [tools], require: [{name: acme, source: %q}]}", d.folder))
	write("srgm.lock", "")
	d.run(home, 3, "plugin own: it is not in srgm.lock", "plugin", "sync")
	d.run(home, 3, "plugin lock", passingGate...)
	d.run(home, 0, "pinning acme, own", "plugin", "lock")
	d.run(home, 0, `{"name":"own","version":"0.1.0"}`, passingGate...)
}

func TestACheckGivesNoForecastWithoutABundledPlugin(t *testing.T) {
	t.Parallel()
	d, home, broken := newDepot(t), t.TempDir(), t.TempDir()
	check(t, os.Remove(d.project+"/srgm.yaml"))
	check(t, os.WriteFile(broken+"/srgm-plugin-classic", []byte("#!/bin/sh\n"), 0o755))
	d.run(home, 3, "plugin classic has failed", "check", example("release.csv"), "--max-intensity=1000", "--plugin-dir", broken)
	d.run(home, 0, "is ready", "check", example("release.csv"), "--max-open=1000", "--plugin-dir", broken)
}

func TestPackPublishesOnlyThePlugin(t *testing.T) {
	requireInterpreters(t)
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	d.run(home, 0, "", "plugin", "new", "acme", "--lang=python")
	d.run(home, 2, "keep the source elsewhere", "plugin", "pack", "srgm-plugin-acme", "--dir=srgm-plugin-acme/models")
	d.run(home, 0, "added", "plugin", "pack", "srgm-plugin-acme", "--dir", d.folder)
	for _, name := range []string{".env", "srgm-plugin-acme~"} {
		check(t, os.WriteFile(d.project+"/srgm-plugin-acme/"+name, []byte("private"), 0o644))
	}
	d.run(home, 0, "already", "plugin", "pack", "srgm-plugin-acme", "--dir", d.folder)
}
