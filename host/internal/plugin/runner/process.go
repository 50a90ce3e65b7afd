package runner

import (
	"bufio"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-plugin"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/internal/lines"
	"github.com/srgm/srgm/internal/protocol"
)

// process is a running plugin, as go-plugin's runner.Runner. It is the one path
// by which the host starts a program.
type process struct {
	cmd    *exec.Cmd
	policy sandbox.Policy
	// limits are as the user knows them; the policy may add a runner's own memory.
	limits    Limits
	config    *plugin.ClientConfig
	socketDir string
	output    *output
	handshake io.ReadCloser
	// spoke gets the client of a plugin that answers in lines.
	spoke  chan *lines.Client
	stdout *io.PipeReader
	// exited is closed once the process is gone and its output has been read.
	exited  chan struct{}
	exitErr error

	mu     sync.Mutex
	reaped bool
	// ours is set once go-plugin has no more say over the process.
	ours  bool
	cause error // why the host ended it
}

// end kills the process. The first cause given is the one reported.
func (p *process) end(cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cause == nil {
		p.cause = cause
	}
	if !p.reaped && p.cmd != nil && p.cmd.Process != nil {
		_ = sandbox.Kill(p.cmd.Process) // fails only if it is already dead
	}
	if p.ours {
		_ = p.stdout.Close() // nobody will read what is left
	}
}

func (p *process) Start(context.Context) error {
	stdout, stdoutEnd := io.Pipe()
	handshake, handshakeEnd := io.Pipe()
	p.handshake, p.stdout = handshake, stdout
	stdin, err := p.cmd.StdinPipe()
	if err != nil {
		return err
	}
	p.cmd.Stdout, p.cmd.Stderr = stdoutEnd, p.output
	p.cmd.WaitDelay = 200 * time.Millisecond // an unconfined plugin's child may hold the pipes
	started := make(chan error)
	go func() {
		// The plugin dies with the thread that started it, so keep that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(p.exited)
		p.mu.Lock()
		err := p.cause
		if err == nil {
			err = p.cmd.Start()
		}
		p.mu.Unlock()
		for _, file := range p.cmd.ExtraFiles {
			_ = file.Close() // the child has its own copy
		}
		if started <- err; err != nil {
			return
		}
		go p.readHandshake(stdin, handshakeEnd)
		go p.watch()
		p.exitErr = p.cmd.Wait()
		p.output.finish()
		p.mu.Lock()
		p.reaped = true
		p.mu.Unlock()
		_ = stdoutEnd.Close() // a pipe closes without error
	}()
	return <-started
}

// readHandshake hands go-plugin the first line, if that is a handshake at all.
// Its own errors for the other cases are of no help to a user.
func (p *process) readHandshake(stdin io.WriteCloser, to *io.PipeWriter) {
	reader := bufio.NewReader(p.stdout)
	if first, _ := reader.Peek(1); string(first) == "{" && p.takeOver(stdin, reader) {
		_ = to.Close()
		return
	}
	_ = stdin.Close() // gRPC has no use for it
	line, _ := reader.ReadSlice('\n')
	parts := strings.Split(strings.TrimSpace(string(line)), "|")
	switch {
	case len(line) == 0:
	case len(parts) < 5 || parts[0] != "1":
		p.end(fmt.Errorf("it printed %.80q before the handshake; a plugin may print only to standard error", strings.TrimSpace(string(line))))
	case parts[1] != strconv.Itoa(protocol.Version):
		p.end(versionMismatch(parts[1]))
	default:
		// A plugin that is not built on go-plugin may offer a certificate unasked, or none when it
		// is asked. go-plugin ignores a field this short, and puts a longer one in the TLSConfig.
		const shortField = 50
		if offersCertificate := len(parts) > 5 && len(parts[5]) > shortField; !offersCertificate {
			p.config.TLSConfig = nil
		} else if p.config.TLSConfig == nil {
			p.config.TLSConfig = &tls.Config{ServerName: "localhost", MinVersion: tls.VersionTLS12}
		}
		_, _ = to.Write(line) // fails only once go-plugin has given up
	}
	_ = to.Close()
	_, _ = io.Copy(p.output, reader)
}

// takeOver reads the first line of a plugin that speaks JSON, or else ends it.
func (p *process) takeOver(stdin io.Writer, stdout *bufio.Reader) bool {
	first, err := lines.Read(stdout, protocol.MaxReplyBytes)
	var client *lines.Client
	if err == nil {
		client, err = lines.NewClient(first, stdin, stdout, func() { p.end(context.Canceled) })
	}
	if err == nil && client.Protocol != protocol.Version {
		err = versionMismatch(strconv.Itoa(client.Protocol))
	}
	if err != nil {
		p.end(err)
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ours = true
	p.spoke <- client
	return true
}

func versionMismatch(spoken string) error {
	side := "the plugin"
	if version, err := strconv.Atoi(spoken); err == nil && version > protocol.Version {
		side = "srgm"
	}
	return fmt.Errorf("it speaks protocol %.10s but this srgm speaks protocol %d; upgrade %s", spoken, protocol.Version, side)
}

func (p *process) watch() {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-p.exited:
			return
		case <-ticker.C:
			if err := p.policy.Excess(p.cmd.Process.Pid); err != nil {
				p.end(err)
			}
		}
	}
}

// explain says why a call failed, which gRPC reports only as a lost connection.
// It ends the process if that is still running.
func (p *process) explain(callErr error) error {
	select {
	case <-p.exited:
	case <-time.After(500 * time.Millisecond):
		p.end(callErr)
		<-p.exited
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cause != nil {
		return p.cause
	}
	status, said := "it exited", p.output.summary()
	if p.exitErr != nil {
		status = "it crashed (" + p.exitErr.Error() + ")"
	}
	if lower := strings.ToLower(said); strings.Contains(lower, "out of memory") || strings.Contains(lower, "cannot allocate") && !strings.Contains(lower, "popen") || strings.Contains(said, "MemoryError") {
		status = fmt.Sprintf("it ran out of memory (the limit is %d MiB; see --memory)", p.limits.Sandbox.MemoryMiB)
	}
	if said != "" {
		status += ": " + p.limits.advised(said)
	}
	return errors.New(status)
}

// PluginToHost keeps a plugin from making the host connect anywhere else.
func (p *process) PluginToHost(network, address string) (string, string, error) {
	if runtime.GOOS == "windows" { // where go-plugin has no Unix sockets
		if host, _, err := net.SplitHostPort(address); err == nil && network == "tcp" && host == "127.0.0.1" {
			return network, address, nil
		}
	} else if network == "unix" && address == filepath.Join(p.socketDir, filepath.Base(address)) {
		if info, err := os.Lstat(address); err == nil && info.Mode().Type() == os.ModeSocket {
			return network, address, nil
		}
	}
	err := fmt.Errorf("it offered the address %.80q, which is not a socket in its own directory", address)
	p.end(err)
	return "", "", err
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

func (p *process) Wait(context.Context) error {
	<-p.exited
	return p.exitErr
}

func (p *process) Kill(context.Context) error {
	p.mu.Lock()
	ours := p.ours
	if p.mu.Unlock(); !ours {
		p.end(nil)
	}
	return nil
}

func (p *process) Stdout() io.ReadCloser           { return p.handshake }
func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (p *process) Diagnose(context.Context) string { return "" }
func (p *process) Name() string                    { return p.cmd.Path }
func (p *process) ID() string                      { return p.socketDir }
