// Package protocol holds the rules of the wire protocol that the host, the SDK
// and the conformance checks share: the handshake, the limits, and what makes
// a message valid.
package protocol

import (
	"context"
	"errors"
	"io"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// The handshake.
const (
	Version     = 1
	CookieKey   = "SRGM_PLUGIN"
	CookieValue = "software-reliability-growth"
	// FilePrefix begins the name of every plugin executable.
	FilePrefix = "srgm-plugin-"
	// Service is the name under which go-plugin dispenses the client.
	Service = "models"
)

// The limits. A history of MaxFailures intervals takes under 20 MiB.
const (
	MaxFailures     = 1_000_000
	MaxRequestBytes = 64 << 20
	MaxReplyBytes   = 16 << 20
)

// DefaultSeed seeds whatever is random unless the user gives another.
const DefaultSeed = 1

// Handshake returns the configuration that both sides give to go-plugin.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{MagicCookieKey: CookieKey, MagicCookieValue: CookieValue}
}

// Plugins returns the protocol versions spoken. The host passes a nil server.
func Plugins(server pb.PluginServer) map[int]plugin.PluginSet {
	return map[int]plugin.PluginSet{Version: {Service: &grpcPlugin{server: server}}}
}

type grpcPlugin struct {
	plugin.NetRPCUnsupportedPlugin
	server pb.PluginServer
}

func (p *grpcPlugin) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	pb.RegisterPluginServer(s, p.server)
	return nil
}

func (*grpcPlugin) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return pb.NewPluginClient(conn), nil
}

// Receive passes each message of a stream to handle until the stream ends.
func Receive[M any](stream grpc.ServerStreamingClient[M], handle func(*M) error) error {
	for {
		message, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = handle(message)
		}
		if err != nil {
			return err
		}
	}
}
