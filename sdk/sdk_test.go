package sdk

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"google.golang.org/grpc"

	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

func TestStepForwardMatchesClosedForms(t *testing.T) {
	doubling := StepForward(func(failures int, _ float64) float64 { return math.Ldexp(1, failures) })
	steady := StepForward(func(int, float64) float64 { return 0.5 })
	// Gaps of 1 + t/1000 at time t give ln(1 + t/1000)/ln(1.001) failures.
	widening := StepForward(func(_ int, elapsed float64) float64 { return 1 + elapsed/1000 })
	ending := StepForward(func(failures int, _ float64) float64 { return 1 / float64(max(0, 2-failures)) })
	for name, c := range map[string]struct{ got, want, tolerance float64 }{
		"none": {doubling(0), 0, 0}, "a part": {doubling(11), 3.5, 0}, "asked again": {doubling(2), 1.5, 0},
		"far ahead": {steady(1e9), 2e9, 1}, "in strides": {widening(1e6), math.Log(1001) / math.Log(1.001), 15}, "no more": {ending(99), 2, 0},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func constant(name string, fit func(context.Context, Request) (*Fit, error)) Model {
	return Model{Name: name, Summary: "s", Kinds: []Kind{Times}, Fit: fit}
}

func TestServiceRefusesABadDescription(t *testing.T) {
	fit := func(context.Context, Request) (*Fit, error) { return nil, errors.ErrUnsupported }
	for want, spoil := range map[string]func(*Plugin){
		"semantic version": func(p *Plugin) { p.Version = "1.0" },
		"plugin name":      func(p *Plugin) { p.Name = "../x" },
		"two models":       func(p *Plugin) { p.Models = append(p.Models, p.Models[0]) },
		"no Fit":           func(p *Plugin) { p.Models[0].Fit = nil },
		"kinds":            func(p *Plugin) { p.Models[0].Kinds = []Kind{"gaps"} },
		"bad default": func(p *Plugin) {
			p.Models[0].Options = []Option{{Name: "s", Type: Number, Default: "0", Range: Above(0)}}
		},
	} {
		p := Plugin{Name: "p", Version: "1.0.0", Models: []Model{constant("m", fit)}}
		spoil(&p)
		if _, err := p.Service(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// replies stands in for the stream of a Fit call.
type replies struct {
	grpc.ServerStream
	ctx     context.Context
	results map[uint32]*pb.FitResult
}

func (r *replies) Context() context.Context { return r.ctx }

func (r *replies) Send(reply *pb.FitReply) error {
	for _, result := range reply.GetResults() {
		r.results[result.GetJob()] = result
	}
	return nil
}

func TestOneModelsTroubleStopsNoOther(t *testing.T) {
	models := []Model{
		constant("hangs", func(context.Context, Request) (*Fit, error) { <-t.Context().Done(); return nil, errors.ErrUnsupported }),
		constant("panics", func(context.Context, Request) (*Fit, error) { panic("boom") }),
		constant("declines", func(context.Context, Request) (*Fit, error) { return nil, Unsuited("needs %d", 3) }),
		constant("empty", func(context.Context, Request) (*Fit, error) { return &Fit{}, nil }),
		constant("works", func(context.Context, Request) (*Fit, error) {
			return &Fit{Limit: "edge", Expected: func(h float64) float64 { return 2 * h }, ExpectedBounds: func(_, _ float64) Bounds {
				return Bounds{Kind: Confidence, Lower: 1, Upper: math.Inf(1)}
			}}, nil
		}),
	}
	service, err := Plugin{Name: "p", Version: "1.0.0", Models: models}.Service()
	if err != nil {
		t.Fatal(err)
	}
	request := &pb.FitRequest{JobTimeout: 1, Histories: []*pb.History{{Kind: pb.Kind_KIND_TIMES, End: 1}}}
	for _, m := range models {
		request.Jobs = append(request.Jobs, &pb.FitJob{Model: m.Name, Horizon: 3, Level: 0.9})
	}
	stream := &replies{ctx: t.Context(), results: map[uint32]*pb.FitResult{}}
	if err := service.Fit(request, stream); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"STATUS_FAILED timed out", "STATUS_FAILED panic: boom", "STATUS_UNSUITED needs 3", "STATUS_FAILED the model returned a fit without", "STATUS_LIMIT edge"} {
		if r := stream.results[uint32(i)]; !strings.HasPrefix(r.GetStatus().String()+" "+r.GetReason(), want) || r.GetTimedOut() != (i == 0) {
			t.Errorf("%s: got %v, want %s", models[i].Name, r, want)
		}
	}
	if e := stream.results[4].GetExpected(); e.GetValue() != 6 || e.GetBounds().GetLower() != 1 || e.GetBounds().Upper != nil {
		t.Errorf("got %v, want 6, from 1 with no upper bound", e)
	}
}
