package lines

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"google.golang.org/protobuf/proto"

	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// ErrClosed is the error of a call that the plugin left by closing its output.
var ErrClosed = errors.New("it closed its output")

// Client is the host's end. After an error it is out of step, and of no more use.
type Client struct {
	// Protocol is the version that the plugin speaks.
	Protocol    int
	description json.RawMessage
	requests    io.Writer
	replies     *bufio.Reader
	abort       func()
}

// NewClient takes a plugin's first line. abort must end the plugin, and so any
// read or write that is waiting for it.
func NewClient(first []byte, requests io.Writer, replies *bufio.Reader, abort func()) (*Client, error) {
	var e envelope
	if err := json.Unmarshal(first, &e); err != nil || e.Protocol == 0 {
		return nil, fmt.Errorf(`its first line, %.80q, is not {"protocol": 1, "description": …}`, first)
	}
	return &Client{Protocol: e.Protocol, description: e.Description, requests: requests, replies: replies, abort: abort}, nil
}

// Describe returns what the first line said.
func (c *Client) Describe(context.Context) (*pb.Description, error) {
	description := &pb.Description{}
	if err := decode(c.description, description); err != nil {
		return nil, fmt.Errorf("its description is invalid: %.200w", err)
	}
	return description, nil
}

// Fit implements protocol.Service.
func (c *Client) Fit(ctx context.Context, request *pb.FitRequest, send func(*pb.FitReply) error) error {
	return c.call(ctx, "fit", request, len(request.GetJobs()), func(line []byte) (int, error) {
		reply := &pb.FitReply{}
		if err := decode(line, reply); err != nil || len(reply.GetResults()) == 0 {
			return 0, nonsense(line, err)
		}
		return len(reply.GetResults()), send(reply)
	})
}

// Simulate implements protocol.Service.
func (c *Client) Simulate(ctx context.Context, request *pb.SimulateRequest, send func(*pb.SimulateReply) error) error {
	return c.call(ctx, "simulate", request, len(request.GetJobs()), func(line []byte) (int, error) {
		reply := &pb.SimulateReply{}
		if err := decode(line, reply); err != nil || len(reply.GetResults()) == 0 {
			return 0, nonsense(line, err)
		}
		return len(reply.GetResults()), send(reply)
	})
}

func nonsense(line []byte, cause error) error {
	for _, missing := range []string{`"NA"`, ":NA", " NA,", "NaN"} {
		if bytes.HasPrefix(line, []byte("{")) && bytes.Contains(line, []byte(missing)) {
			return fmt.Errorf("the model gave NA or NaN where a number is needed, in %.120s", line)
		}
	}
	if cause != nil && json.Valid(line) {
		return fmt.Errorf("its reply is invalid: %.200w", cause)
	}
	return fmt.Errorf("it printed %.80q, which is no reply; a plugin may print only to standard error", line)
}

// call ends when as many results have come as there are jobs.
func (c *Client) call(ctx context.Context, name string, request proto.Message, open int, take func(line []byte) (results int, err error)) error {
	defer context.AfterFunc(ctx, c.abort)()
	// A plugin that does not read shows in its replies, or in their absence.
	go func() { _ = write(c.requests, `{"`+name+`":`, request, "}", true) }()
	for open > 0 {
		line, err := Read(c.replies, protocol.MaxReplyBytes)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrClosedPipe) {
			return errors.Join(context.Cause(ctx), ErrClosed)
		}
		results := 0
		if err == nil {
			results, err = take(line)
		}
		if open -= results; err != nil {
			return err
		}
	}
	return nil
}
