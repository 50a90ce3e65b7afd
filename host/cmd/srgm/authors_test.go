//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

// These tests do what the author of a plugin does.

// shell runs commands in dir, with Go and the srgm in bin but no home of their own.
func shell(t *testing.T, bin, dir, commands string) string {
	t.Helper()
	goEnv := strings.Fields(string(output(t, exec.CommandContext(t.Context(), "go", "env", "GOCACHE", "GOMODCACHE"))))
	cmd := exec.CommandContext(t.Context(), "bash", "-exo", "pipefail", "-c", commands)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"), "HOME="+dir, "XDG_CONFIG_HOME=", "XDG_DATA_HOME=", "XDG_CACHE_HOME="+work+"/cache",
		"CGO_ENABLED=0", "GOCACHE="+goEnv[0], "GOMODCACHE="+goEnv[1], "TEST_TELEMETRY_DIR="+work+"/telemetry")
	return string(output(t, cmd))
}

// The pages are those in the package, and nothing names the checkout.
func TestThePackageAloneServesItsTutorials(t *testing.T) {
	t.Parallel()
	plugintest.Require(t, "dpkg-deb", "dpkg-deb", "--version")
	plugintest.Require(t, "R with jsonlite", "Rscript", "-e", "library(jsonlite)")
	root := t.TempDir()
	shell(t, "", root, "TRIM=false DIST=$PWD/dist PLATFORMS=linux/"+runtime.GOARCH+" "+plugintest.Root()+"/tools/dist.sh; dpkg-deb -x dist/*.deb deb; mkdir tar; tar xzf dist/*.tar.gz -C tar --strip-components=1")
	shell(t, root+"/deb/usr/bin", t.TempDir(), script(string(must(os.ReadFile(root+"/deb/usr/share/doc/srgm/docs/writing-a-plugin.md"))(t))))
	for bin, unpacked := range map[string]string{"/deb/usr/bin": "/deb/usr/share/doc/srgm", "/tar": "/tar"} {
		followWalkthrough(t, root+bin, root+unpacked)
		checkLinks(t, root+unpacked)
	}
}

func TestScriptsJoinAForecastInTheSandbox(t *testing.T) {
	t.Parallel()
	for language, tool := range map[string][]string{"python": {"/usr/bin/python3", "--version"}, "r": {"Rscript", "-e", "library(jsonlite)"}} {
		t.Run(language, func(t *testing.T) {
			plugintest.Require(t, language, tool[0], tool[1:]...)
			dir := t.TempDir() + "/new"
			output(t, command(t, "plugin", "new", "mine", "--lang", language, "--dir", dir))
			output(t, command(t, "plugin", "check", dir+"/srgm-plugin-mine"))
			if list := string(output(t, command(t, "plugin", "list", "--plugin-dir", dir, "--format=csv"))); !strings.Contains(list, "0.1.0,ok,1,landlock+seccomp") {
				t.Errorf("it is not sandboxed:\n%s", list)
			}
			for _, file := range []string{"crow.csv", "shuttle.csv"} {
				if f := fitOf(t, results(t, "analyze", example(file), "--plugin-dir", dir, "--target-mtbf=200")[0], "mine/tanh"); !f.Usable() || *f.Weight == 0 {
					t.Errorf("it takes no part in %s: %+v", file, f)
				}
			}
		})
	}
}

func TestTheScaffoldAsWebAssembly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	list := shell(t, work+"/bin", dir, `srgm plugin new mine --dir src; cd src
		go build -o ../native/srgm-plugin-mine
		GOOS=wasip1 GOARCH=wasm go build -o ../built
		cd ..; chmod -x built
		srgm plugin check built; srgm plugin install built --plugin-dir wasm
		srgm plugin lock --plugin-dir wasm; srgm plugin list --plugin-dir wasm; cat srgm.lock`)
	if !strings.Contains(list, "wasm+landlock+seccomp") || !strings.Contains(list, "wasip1/wasm: ") {
		t.Errorf("it is not confined and pinned as a module:\n%s", list)
	}
	if size := must(os.Stat(dir + "/built"))(t).Size(); size > 10e6 {
		t.Errorf("it has %d bytes", size)
	}
	if mode := must(os.Stat(work + "/cache/srgm/wasm"))(t).Mode().Perm(); mode != 0o700 {
		t.Errorf("the cache has the mode %v", mode)
	}
	for _, file := range []string{"crow.csv", "shuttle.csv"} {
		fit := func(kind string) result.Fit {
			return results(t, "fit", example(file), "--model=mine", "--plugin-dir", dir+"/"+kind)[0].Fits[0]
		}
		got, want := fit("wasm"), fit("native")
		plugintest.Near(t, "expected", got.Expected.Value, want.Expected.Value, 1e-8)
		plugintest.Near(t, "upper", *got.Expected.Upper, *want.Expected.Upper, 1e-8)
		plugintest.Near(t, "log-likelihood", *got.LogLik, *want.LogLik, 1e-8)
		plugintest.Near(t, "b", *got.Params.Get("b"), *want.Params.Get("b"), 1e-8)
	}
}

func TestAMisbehavingModuleCostsOneFit(t *testing.T) {
	t.Parallel()
	dir, secret := t.TempDir(), writeFile(t, "secret", "secret")
	shell(t, "", dir, "cd "+plugintest.Root()+"; GOOS=wasip1 GOARCH=wasm go build -ldflags='-X main.fixture="+secret+"' -o "+dir+"/srgm-plugin-module.wasm ./host/cmd/srgm/testdata/module")
	causes := map[string]string{"spins": "timed out", "hoards": "out of memory (the limit is 128", "floods": "flooded", "drones": "flooded", "babbles": `printed "hello"`, "reads": secret, "peeks": "is []"}
	for _, flag := range []string{"--level=0.9", "--no-sandbox"} {
		r := results(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=module,plp/mle", "--timeout=6s", "--memory=128", flag)[0]
		for _, f := range r.Fits {
			if cause, fails := causes[filepath.Base(f.Model)]; fails != (f.Status == result.Failed) || !strings.Contains(f.Reason, cause) {
				t.Errorf("%s with %s: got %s %q, want %q", f.Model, flag, f.Status, f.Reason, cause)
			}
		}
		if len(r.Fits) != len(causes)+2 {
			t.Errorf("there are %d fits", len(r.Fits))
		}
	}
}

const firstRelease = "d7294012bfa9f45a7ad314299a1b59ec220f5f86"

func TestPluginsOfTheFirstReleaseStillRun(t *testing.T) {
	t.Parallel()
	root := plugintest.Root()
	if exec.CommandContext(t.Context(), "git", "-C", root, "cat-file", "-e", firstRelease).Run() != nil {
		plugintest.Skip(t, "the first release in the git history")
	}
	dir := pluginDir(t, "rogue")
	shell(t, work+"/bin", dir, `mkdir old; git -C `+root+` archive `+firstRelease+` | tar x -C old
		cd old; go build -ldflags='-s -w' -o ../srgm-1.0 ./host/cmd/srgm; cd ..
		./srgm-1.0 plugin new mine --sdk old --dir src; cd src
		go build -o ../then/srgm-plugin-mine
		cd ..; srgm plugin new mine --dir new; cp src/*.go new; cd new
		go test; go build -o ../now/srgm-plugin-mine
		srgm plugin check ../then/srgm-plugin-mine
		cd ..; cp `+root+`/host/cmd/srgm/testdata/slow/main.go src; cd src
		go build -o ../slow/srgm-plugin-slow`)
	// These histories carry fields that 1.0 did not have.
	for _, data := range [][]string{{example("jira.csv")}, {example("effort.csv"), "--covariates=E,F"}} {
		fit := func(build string) *result.Fit {
			return fitOf(t, results(t, append([]string{"analyze", "--model=mine,plp/mle", "--plugin-dir", dir + "/" + build}, data...)...)[0], "mine/tanh")
		}
		plugintest.Near(t, "expected", fit("then").Expected.Value, fit("now").Expected.Value, 1e-3)
	}
	// Its SDK times a job by a clock that runs on during a pause.
	if lost := pausedRun(t, dir+"/slow", "analyze", example("crow.csv"), "--model=slow/steady").Lost; len(lost) > 0 {
		t.Errorf("a pause lost %+v", lost)
	}
}

// withoutLandlock runs srgm as on a kernel that has no Landlock. The filter binds one
// thread and its children, and that thread ends with its goroutine.
func withoutLandlock(t *testing.T, args ...string) (text []byte, err error) {
	t.Helper()
	cmd, done := command(t, args...), make(chan struct{})
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_LANDLOCK_CREATE_RULESET, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(unix.ENOSYS)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	go func() {
		defer close(done)
		runtime.LockOSThread()
		program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
		if err = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
			return
		}
		if _, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(program))); errno != 0 {
			err = errno
			return
		}
		text, err = cmd.CombinedOutput()
	}()
	<-done
	return text, err
}

func TestTheAdviceToTrustAPluginCanBeFollowed(t *testing.T) {
	t.Parallel()
	install := []string{"plugin", "install", pluginDir(t, "rogue", "rogue") + "/srgm-plugin-rogue", "--plugin-dir", t.TempDir()}
	refusal, err := withoutLandlock(t, install...)
	_, path, advised := strings.Cut(strings.TrimSpace(string(refusal)), "give --trust ")
	if err == nil || !advised {
		t.Fatalf("%v: %s", err, refusal)
	}
	if text, err := withoutLandlock(t, append(install, "--trust", path)...); err != nil {
		t.Errorf("%v: %s", err, text)
	}
}
