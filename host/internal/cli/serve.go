package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/web"
)

const defaultPort = 8476

func serveCommand() *cobra.Command {
	var port uint16
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve a web page for analyses, to this computer only",
		Args:  arguments(0, 0),
		RunE:  withSession(func(s *session, _ []string) error { return serve(s, port) }),
	}
	cmd.Flags().Uint16Var(&port, "port", defaultPort, "listen on this `PORT` of 127.0.0.1; 0 takes a free one")
	return withFlags(cmd)
}

func serve(s *session, port uint16) error {
	if s.flags.Changed("config") || s.flags.Changed("settings") {
		s.note("note: the page has settings of its own, so of a config only plugins and sandbox are used")
	}
	if _, err := s.engine.Plugins(); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(int(port))))
	if err != nil {
		return fmt.Errorf("%w; choose another port with --port", err)
	}
	address := fmt.Sprintf("http://%s/", listener.Addr())
	// This comes before any plugin starts, since every later child ends with srgm.
	if doubleClicked() {
		_ = openBrowser(address) // the address is printed too
	}
	handler, err := web.Handler(s.ctx, s.engine, s.config.Plugins.Dirs)
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute,
		BaseContext: func(net.Listener) context.Context { return s.ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	if err := say(s.stdout, "Open "+address+" in a browser. Ctrl-C stops the server."); err != nil {
		return errors.Join(err, server.Close())
	}
	select {
	case err := <-failed:
		return err
	case <-s.ctx.Done():
		// Every run has been cancelled with the context; wait for its plugins to go.
		grace, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		if server.Shutdown(grace) != nil {
			return server.Close()
		}
		return nil
	}
}
