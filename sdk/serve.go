package sdk

import (
	"fmt"
	"os"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/srgm/srgm/internal/protocol"
)

// Serve runs the plugin until the host has finished with it. Call it from main,
// and print nothing to standard output first: the handshake goes there.
//
// Run by hand, the program prints its name and version and exits.
func Serve(p Plugin) {
	service, err := p.Service()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s%s: %v\n", protocol.FilePrefix, p.Name, err)
		os.Exit(1)
	}
	if os.Getenv(protocol.CookieKey) != protocol.CookieValue {
		fmt.Printf("%s%s %s (protocol %d)\nThis is a plugin, which srgm starts itself. Add it with `srgm plugin install`.\n",
			protocol.FilePrefix, p.Name, p.Version, protocol.Version)
		return
	}
	go exitWithParent()
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  protocol.Handshake(),
		VersionedPlugins: protocol.Plugins(service),
		Logger:           hclog.NewNullLogger(),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(protocol.MaxRequestBytes))...)
		},
	})
}

// exitWithParent ends an orphaned plugin on systems whose kernel does not.
func exitWithParent() {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}
