package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/host/internal/plugin/wasm"
	"github.com/srgm/srgm/internal/awake"
	"github.com/srgm/srgm/internal/lines"
	"github.com/srgm/srgm/internal/protocol"
	"github.com/srgm/srgm/internal/rpc"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// connection is a started plugin that has described itself.
type connection struct {
	process     *process
	lifecycle   *plugin.Client
	client      protocol.Service
	description *pb.Description
	// inOrder says that it speaks in lines, and so answers its jobs one by one.
	inOrder bool
}

func connect(ctx context.Context, path string, limits Limits) (*connection, error) {
	p := &process{policy: limits.Sandbox, limits: limits, exited: make(chan struct{}), spoke: make(chan *lines.Client, 1)}
	p.output = &output{flooded: p.end}
	if limits.Verbose {
		p.output.show = func(line string) { limits.Tell(filepath.Base(path) + ": " + line) }
	}
	program, err := limits.program(ctx, path)
	if err != nil {
		return nil, err
	}
	p.policy.MemoryMiB += program.ExtraMiB
	p.config = clientConfig(program, p)
	c := &connection{process: p, lifecycle: plugin.NewClient(p.config)}

	wait := max(limits.Timeout, 2*time.Second)
	ctx, cancel := awake.WithTimeout(ctx, wait, fmt.Errorf("it timed out, with no answer %v after it was started (see --timeout)", wait))
	defer cancel()
	stop := context.AfterFunc(ctx, func() { p.end(context.Cause(ctx)) })
	err = c.describe(ctx)
	stop()
	// The socket has served its purpose. With its directory gone the plugin can
	// create nothing, and nothing is left behind however the host ends.
	defer func() { _ = os.RemoveAll(p.socketDir) }()
	if err != nil {
		if p.cmd != nil && p.cmd.Process != nil {
			err = p.explain(err)
		}
		c.close()
		return nil, err
	}
	if err := protocol.CheckDescription(c.description); err != nil {
		c.close()
		return nil, fmt.Errorf("its description is invalid: %w", err)
	}
	return c, nil
}

// program returns what to start for the plugin at path.
func (l Limits) program(ctx context.Context, path string) (sandbox.Program, error) {
	program := sandbox.Program{Path: path}
	if isDir(path) {
		inner, err := programIn(path)
		if err != nil {
			return program, err
		}
		program = sandbox.Program{Path: inner, Read: []string{filepath.Dir(inner)}}
	}
	if err := checkExecutable(program.Path); err != nil {
		return program, err
	}
	if wasm.IsModule(program.Path) {
		return wasm.Program(ctx, program.Path, l.Sandbox, l.Tell)
	}
	return program, nil
}

func checkExecutable(path string) error {
	switch info, err := os.Stat(path); {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a program, nor even a file")
	case slices.Contains(scriptSuffixes, filepath.Ext(path)) && !sandbox.IsScript(path):
		return errors.New("its first line must name its interpreter, as #!/usr/bin/env python3 or #!/usr/bin/env Rscript does")
	case runtime.GOOS != "windows" && info.Mode()&0o111 == 0 && !wasm.IsModule(path):
		return fmt.Errorf("it is not executable; run chmod +x %s", path)
	}
	return nil
}

func clientConfig(program sandbox.Program, p *process) *plugin.ClientConfig {
	return &plugin.ClientConfig{
		HandshakeConfig:  rpc.Handshake(),
		VersionedPlugins: rpc.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		SkipHostEnv:      true,
		AutoMTLS:         runtime.GOOS == "windows", // there it listens on a port that any local user can reach
		StartTimeout:     24 * 365 * time.Hour,      // connect has a limit that a pause does not use up
		SyncStdout:       p.output,
		SyncStderr:       p.output,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketRoot()},
		RunnerFunc: func(_ hclog.Logger, template *exec.Cmd, socketDir string) (runner.Runner, error) {
			cmd, err := p.policy.Command(program, socketDir, template.Env)
			p.mu.Lock()
			defer p.mu.Unlock()
			p.cmd, p.socketDir = cmd, socketDir
			return p, err
		},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(protocol.MaxReplyBytes)),
			grpc.WithMaxHeaderListSize(16 << 10),
			grpc.WithIdleTimeout(0),
			grpc.WithNoProxy(),
			grpc.WithStreamInterceptor(withoutBroker),
		},
	}
}

// withoutBroker keeps go-plugin from opening the stream on which a plugin can
// ask the host for further connections.
func withoutBroker(ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string,
	open grpc.Streamer, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	if strings.HasPrefix(method, "/plugin.GRPCBroker/") {
		return nil, errors.ErrUnsupported
	}
	return open(ctx, desc, conn, method, options...)
}

// socketRoot returns a temporary directory that can be written to, and is short enough for a
// socket's path, which may have about 100 bytes, 45 of them added below it.
var socketRoot = sync.OnceValue(func() string {
	for _, dir := range []string{os.TempDir(), "/tmp", "/var/tmp", "/dev/shm"} {
		if len(dir) <= 55 && filepath.IsAbs(dir) && isWritable(dir) {
			return filepath.Clean(dir)
		}
	}
	return os.TempDir()
})

func isWritable(dir string) bool {
	trial, err := os.MkdirTemp(dir, "srgm")
	return err == nil && os.Remove(trial) == nil
}

// describe has go-plugin start the process. If that answers in lines of JSON,
// go-plugin gives up, and the process is ours alone.
func (c *connection) describe(ctx context.Context) (err error) {
	c.client, err = rpc.Dispense(c.lifecycle)
	select {
	case c.client = <-c.process.spoke:
		c.inOrder = true
	default:
		if err != nil {
			return err
		}
	}
	if c.description, err = c.client.Describe(ctx); err != nil && c.inOrder {
		c.process.end(err)
	}
	return err
}

// explain says why a call failed, where the transport knows only that it did.
func (c *connection) explain(err error) error {
	if s, fromWire := status.FromError(err); fromWire {
		return c.process.explain(fmt.Errorf("the call failed: %.200s", s.Message()))
	}
	if errors.Is(err, lines.ErrClosed) {
		return c.process.explain(err)
	}
	return err
}

// close kills the plugin outright. It has no state to save, and go-plugin's
// polite way waits for ever on a process that is stopped.
func (c *connection) close() {
	c.process.end(nil)
	c.lifecycle.Kill()
}
