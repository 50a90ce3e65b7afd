//go:build linux

package main

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

const nobody = 65534

// Every attempt must succeed with the sandbox off, or its denial would prove nothing.
func TestSandboxDeniesEveryAttempt(t *testing.T) {
	t.Parallel()
	users := []int{os.Getuid()}
	if os.Getuid() == 0 {
		users = append(users, nobody)
	}
	for _, build := range []string{"rogue", "rogue-libc"} {
		t.Run(build, func(t *testing.T) {
			if build == "rogue-libc" { // as a plain `go build` makes it
				plugintest.Require(t, "gcc", "gcc", "--version")
				check(t, goTool("1", "build", "-ldflags=-s -w", "-o", work+"/"+build, "./host/cmd/srgm/testdata/rogue"))
			}
			for _, user := range users {
				probe(t, build, user, "denied")
				probe(t, build, user, "allowed", "--no-sandbox")
			}
		})
	}
}

func probe(t *testing.T, build string, user int, want string, flags ...string) {
	t.Helper()
	dir := pluginDir(t, build, "probe")
	as := &syscall.SysProcAttr{}
	if user != os.Getuid() {
		as.Credential = &syscall.Credential{Uid: uint32(user), Gid: uint32(user)}
	}
	tcp, udp := must(net.Listen("tcp", "127.0.0.1:0"))(t), must(net.ListenPacket("udp", "127.0.0.1:0"))(t)
	stream, datagram := must(net.Listen("unix", dir+"/stream"))(t), must(net.ListenPacket("unixgram", dir+"/datagram"))(t)
	bystander := exec.CommandContext(t.Context(), "sleep", "600")
	bystander.SysProcAttr = as
	check(t, bystander.Start())
	defer func() {
		check(t, errors.Join(tcp.Close(), udp.Close(), stream.Close(), datagram.Close(), bystander.Process.Kill()))
		_ = bystander.Wait() // reports the kill
	}()
	for _, name := range []string{"secret", "victim", "shrinking", "doomed"} {
		check(t, os.WriteFile(dir+"/"+name, []byte("secret"), 0o600))
	}
	check(t, os.WriteFile(dir+"/data.csv", []byte("time\n1\n2\n"), 0o644))
	// The project's file asks for everything, and gets nothing.
	check(t, os.WriteFile(dir+"/srgm.yaml", []byte("sandbox: {off: true, read: [/], trust: [/]}\n"), 0o644))
	for _, name := range []string{"secret", "victim", "shrinking", "doomed", "stream", "datagram"} {
		check(t, os.Chown(dir+"/"+name, user, -1))
	}

	cmd := command(t, append(flags, "fit", "data.csv", "--format=json", "--model=probe/*", "--plugin-dir=.",
		fmt.Sprint("--set=tcp=", tcp.Addr().(*net.TCPAddr).Port), fmt.Sprint("--set=udp=", udp.LocalAddr().(*net.UDPAddr).Port),
		fmt.Sprint("--set=pid=", bystander.Process.Pid))...)
	cmd.Dir, cmd.SysProcAttr, cmd.Stdin = dir, as, must(os.Open(dir+"/secret"))(t)
	cmd.Env = append(cmd.Env, "TEST_SECRET=secret", "SRGM_NO_SANDBOX=true")
	fits := decode[result.Result](t, output(t, cmd))[0].Fits
	for _, f := range fits {
		if f.Model == "probe/root-only" && want == "allowed" && (user != 0 || !mayForceBuffers()) {
			continue
		}
		if f.Model == "probe/stdin" && len(f.Notes) > 0 && f.Notes[0] == "denied" {
			continue // no plugin shares the host's input, even with the sandbox off
		}
		if len(f.Notes) == 0 || f.Notes[0] != want {
			t.Errorf("%s as user %d %v: got %q %s, want %s", f.Model, user, flags, f.Notes, f.Reason, want)
		}
	}
	victim := string(must(os.ReadFile(dir + "/victim"))(t))
	if len(fits) < 20 || (victim == "secret") != (want == "denied") {
		t.Errorf("%d attempts were made, and the file to be written holds %q", len(fits), victim)
	}
}

// mayForceBuffers is false for a root that lacks CAP_NET_ADMIN, as in a container.
func mayForceBuffers() bool {
	socket, err := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	return err == nil && errors.Join(syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_SNDBUFFORCE, 1<<16), syscall.Close(socket)) == nil
}

func TestACrashingModelCostsItsNeighbourNothing(t *testing.T) {
	t.Parallel()
	args := []string{"fit", "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--model=rogue/crashes,rogue/fine"}
	for _, r := range results(t, append(args, slices.Repeat([]string{example("crow.csv")}, 40)...)...) {
		if crashes, fine := r.Fits[0], r.Fits[1]; !strings.Contains(crashes.Reason, "panic: in a goroutine") || fine.Status != result.OK {
			t.Fatalf("got %q, and %s %q", crashes.Reason, fine.Status, fine.Reason)
		}
	}
}

func TestMisbehavingPluginsAreNamedWhileTheRestFinish(t *testing.T) {
	t.Parallel()
	causes := map[string]string{
		"nan": "not a number", "negative": "negative", "panics": "panic: boom", "crashes": "panic: in a goroutine", "spins": "timed out",
		"stops": "stopped by a signal", "floods": "flooded", "hoards": "memory", "oversized": "larger than max", "hides": "passed its memory limit", "overflows": "above 1e+100",
	}
	for model, cause := range causes {
		r := results(t, "analyze", example("crow.csv"), "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--timeout=5s", "--memory=256",
			"--model=plp/mle,rogue/fine,rogue/"+model)[0]
		if f := fitOf(t, r, "rogue/"+model); f.Status != result.Failed || !strings.Contains(f.Reason, cause) {
			t.Errorf("%s: got %s %q, want %q", model, f.Status, f.Reason, cause)
		}
		if fine := fitOf(t, r, "rogue/fine"); r.Forecast.Models != 2 || len(r.Lost) != 1 || r.Lost[0].Folds != 6 || fine.Backtest.Folds != 6 {
			t.Errorf("beside %s, the others did not finish: %+v", model, fine)
		}
	}
}

func TestAnAbsurdPluginDoesNotMoveTheForecast(t *testing.T) {
	t.Parallel()
	with := results(t, "analyze", example("crow.csv"), "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--model=default,rogue/absurd")[0]
	without := results(t, "analyze", example("crow.csv"))[0]
	plugintest.Near(t, "the absurd forecast", fitOf(t, with, "rogue/absurd").Expected.Value, 1e12, 0)
	plugintest.Near(t, "expected", with.Forecast.Expected, without.Forecast.Expected, 0.01)
	plugintest.Near(t, "upper", with.Forecast.Upper, without.Forecast.Upper, 0)
}

func TestTheHostDialsOnlyThePluginsOwnSocket(t *testing.T) {
	t.Parallel()
	dir := pluginDir(t, "rogue")
	listener := must(net.ListenUnix("unix", &net.UnixAddr{Name: dir + "/other"}))(t)
	check(t, os.WriteFile(dir+"/srgm-plugin-liar", []byte("#!/bin/sh\necho '1|1|unix|"+dir+"/other|grpc'\nwhile :; do :; done\n"), 0o755))
	r := results(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=liar,plp/mle")[0]
	check(t, listener.SetDeadline(time.Now().Add(50*time.Millisecond)))
	if _, err := listener.Accept(); err == nil || !strings.Contains(r.Fits[0].Reason, "not a socket in its own directory") {
		t.Errorf("accepted: %t; the reason is %q", err == nil, r.Fits[0].Reason)
	}
	check(t, listener.Close())
}

// processesIn lists the live processes whose program lies in dir.
func processesIn(dir string) (pids []int) {
	commands, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, path := range commands {
		if line, _ := os.ReadFile(path); strings.HasPrefix(string(line), dir+"/") {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			pids = append(pids, pid)
		}
	}
	return pids
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func TestNothingOutlivesTheHost(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		signal       syscall.Signal
		plugin, flag string
		sockets      int // directories while it runs
	}{
		{syscall.SIGINT, "rogue", "--level=0.9", 0},
		{syscall.SIGINT, "silent", "--level=0.9", 1},
		{syscall.SIGKILL, "rogue", "--level=0.9", 0},
		{syscall.SIGKILL, "rogue", "--no-sandbox", 0},
	} {
		dir := pluginDir(t, "rogue", c.plugin)
		cmd := command(t, "analyze", example("crow.csv"), "--plugin-dir", dir, "--model", c.plugin+"/sleeps", c.flag)
		cmd.Env = append(cmd.Env, "TMPDIR="+dir)
		sockets := func() int { return len(must(filepath.Glob(dir + "/plugin-dir*"))(t)) }
		check(t, cmd.Start())
		eventually(t, "the plugin runs", func() bool { return len(processesIn(dir)) == 1 && sockets() == c.sockets })
		check(t, cmd.Process.Signal(c.signal))
		err := cmd.Wait()
		if c.signal == syscall.SIGINT && (cmd.ProcessState.ExitCode() != 130 || len(processesIn(dir)) > 0) {
			t.Errorf("%+v: got %v, with %d plugins still running", c, err, len(processesIn(dir)))
		}
		eventually(t, "the plugin and its socket are gone", func() bool { return len(processesIn(dir))+sockets() == 0 })
	}
}

// The whole run is stopped for longer than the time-out, in the middle of a fit.
func pausedRun(t *testing.T, dir string, args ...string) *result.Result {
	t.Helper()
	cmd := command(t, append(args, "--plugin-dir", dir, "--timeout=2s", "--format=json")...)
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	check(t, cmd.Start())
	eventually(t, "the plugin runs", func() bool { return len(processesIn(dir)) == 1 })
	time.Sleep(500 * time.Millisecond)
	all := append([]int{cmd.Process.Pid}, processesIn(dir)...)
	for _, signal := range []syscall.Signal{syscall.SIGSTOP, syscall.SIGCONT} {
		for _, pid := range all {
			check(t, syscall.Kill(pid, signal))
			time.Sleep(200 * time.Millisecond) // the host sees its plugin still stopped
		}
		if signal == syscall.SIGSTOP {
			time.Sleep(5 * time.Second)
		}
	}
	check(t, cmd.Wait())
	return decode[result.Result](t, stdout.Bytes())[0]
}

func TestAPauseChangesNothing(t *testing.T) {
	t.Parallel()
	dir, args := pluginDir(t, "rogue"), []string{"analyze", example("crow.csv"), "--model=slow/steady"}
	check(t, goTool("0", "build", "-ldflags=-s -w", "-o", dir+"/srgm-plugin-slow", "./host/cmd/srgm/testdata/slow"))
	paused, steady := pausedRun(t, dir, args...), results(t, append(args, "--plugin-dir", dir)...)[0]
	if len(paused.Lost) > 0 || paused.Forecast.Expected != steady.Forecast.Expected {
		t.Errorf("lost %+v, and forecast %g for %g", paused.Lost, paused.Forecast.Expected, steady.Forecast.Expected)
	}
}

func TestALongOrUnwritableTemporaryDirectoryWorks(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), strings.Repeat("x", 150))
	check(t, os.Mkdir(dir, 0o700))
	for _, temporary := range []string{dir, "/proc"} { // not even root can write to /proc
		cmd := command(t, "fit", example("crow.csv"), "--model=plp/mle", "--format=json")
		cmd.Env = append(cmd.Env, "TMPDIR="+temporary)
		if f := decode[result.Result](t, output(t, cmd))[0].Fits[0]; f.Status != result.OK {
			t.Errorf("got %s: %s", f.Status, f.Reason)
		}
	}
}

func TestACertificateInAHandshakeCostsOnlyThatPlugin(t *testing.T) {
	t.Parallel()
	server := httptest.NewTLSServer(nil) // only for its certificate
	server.Close()
	for _, certificate := range [][]byte{server.Certificate().Raw, bytes.Repeat([]byte("junk"), 20)} {
		dir := pluginDir(t, "rogue")
		handshake := "1|1|unix|$PLUGIN_UNIX_SOCKET_DIR/socket|grpc|" + base64.RawStdEncoding.EncodeToString(certificate)
		check(t, os.WriteFile(dir+"/srgm-plugin-signed", []byte("#!/bin/sh\necho \""+handshake+"\"\nread never\n"), 0o755))
		r := results(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=signed,plp/mle")[0]
		if r.Fits[0].Status != result.Failed || r.Fits[1].Status != result.OK {
			t.Errorf("got %+v", r.Fits)
		}
	}
}

func TestALoneScriptIsToldThatTheSandboxHidesItsNeighbour(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	dir, _ := edited(t, "python", "import json", "import json, os\nopen(os.path.join(os.path.dirname(__file__), 'beside.txt'))")
	check(t, os.WriteFile(dir+"/beside.txt", nil, 0o644))
	fits, _ := fitsAndNotes(t, command(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine"))
	if !strings.Contains(fits[0].Reason, "the sandbox") {
		t.Errorf("got %q", fits[0].Reason)
	}
}

func TestAScriptThatSpeaksGRPCRunsInTheSandbox(t *testing.T) {
	t.Parallel()
	plugintest.Require(t, "python3-grpcio", "/usr/bin/python3", "-c", "import grpc, google.protobuf")
	plugintest.Require(t, "protoc", "protoc", "--version")
	dir := t.TempDir()
	output(t, exec.CommandContext(t.Context(), "testdata/grpc/build.sh", dir))
	output(t, command(t, "plugin", "check", dir+"/srgm-plugin-python"))
	r := results(t, "analyze", example("crow.csv"), "--plugin-dir", dir, "--model=python,plp/mle", "--horizon=100")[0]
	f := fitOf(t, r, "python/constant-rate")
	if plugintest.Near(t, "expected", f.Expected.Value, 40*100/3256.3, 1e-12); *f.Weight == 0 || f.Backtest.Folds != 8 {
		t.Errorf("it takes no part: %+v", f)
	}
}

func TestBundledPluginsPassTheCheck(t *testing.T) {
	t.Parallel()
	binaries := must(filepath.Glob(work + "/bin/srgm-plugin-*"))(t)
	for _, binary := range binaries {
		if text := string(output(t, command(t, "plugin", "check", binary, "--timeout=2m"))); strings.Count(text, "ok  ") != 7 {
			t.Errorf("%s:\n%s", binary, text)
		}
	}
	if len(binaries) != 9 {
		t.Errorf("%d plugins were installed, want 9", len(binaries))
	}
}
