package sdk

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// Service returns the plugin in the form that [Serve] puts on the wire, or an
// error if its description is invalid. Package sdktest uses it to run a plugin
// in process; authors do not need it.
func (p Plugin) Service() (pb.PluginServer, error) {
	s := &service{description: encodePlugin(p), models: map[string]servedModel{}}
	if err := protocol.CheckDescription(s.description); err != nil {
		return nil, err
	}
	for i, m := range p.Models {
		if m.Fit == nil {
			return nil, fmt.Errorf("model %s has no Fit function", m.Name)
		}
		s.models[m.Name] = servedModel{Model: m, description: s.description.GetModels()[i]}
	}
	return s, nil
}

type service struct {
	pb.UnimplementedPluginServer
	description *pb.Description
	models      map[string]servedModel
}

type servedModel struct {
	Model
	description *pb.Model
}

func (s *service) Describe(context.Context, *pb.DescribeRequest) (*pb.Description, error) {
	return s.description, nil
}

func (s *service) Fit(request *pb.FitRequest, stream pb.Plugin_FitServer) error {
	histories := make([]History, len(request.GetHistories()))
	for i, h := range request.GetHistories() {
		if err := protocol.CheckHistory(h); err != nil {
			return fmt.Errorf("history %d: %w", i, err)
		}
		histories[i] = decodeHistory(h)
	}
	jobs := request.GetJobs()
	return batch[*pb.FitResult]{
		size:    len(jobs),
		timeout: request.GetJobTimeout(),
		model:   func(i int) string { return jobs[i].GetModel() },
		run: func(ctx context.Context, i int) (*pb.FitResult, error) {
			result, err := s.fit(ctx, histories, jobs[i])
			if err == nil {
				result.Job = uint32(i)
			}
			return result, err
		},
		failure: func(i int, err error) *pb.FitResult {
			status := pb.Status_STATUS_FAILED
			if errors.As(err, new(unsuitedError)) {
				status = pb.Status_STATUS_UNSUITED
			}
			return &pb.FitResult{Job: uint32(i), Status: status, Reason: protocol.Clip(err.Error()), TimedOut: errors.Is(err, errTimedOut)}
		},
		send: func(results []*pb.FitResult) error { return stream.Send(&pb.FitReply{Results: results}) },
	}.serve(stream.Context())
}

func (s *service) fit(ctx context.Context, histories []History, job *pb.FitJob) (*pb.FitResult, error) {
	model, options, err := s.resolve(job.GetModel(), job.GetOptions())
	if err != nil {
		return nil, err
	}
	if int(job.GetHistory()) >= len(histories) {
		return nil, fmt.Errorf("the request has no history %d", job.GetHistory())
	}
	history := histories[job.GetHistory()]
	if !slices.Contains(model.Kinds, history.Kind) {
		return nil, Unsuited("the model does not accept %s", history.Kind)
	}
	fit, err := model.Fit(ctx, Request{History: history, Options: options, Seed: job.GetSeed()})
	if err != nil {
		return nil, err
	}
	if fit == nil || fit.Expected == nil {
		return nil, errors.New("the model returned a fit without Expected")
	}
	return answer(fit, job), nil
}

func (s *service) resolve(name string, given map[string]string) (servedModel, Options, error) {
	model, ok := s.models[name]
	if !ok {
		return model, nil, fmt.Errorf("the plugin has no model %q", name)
	}
	options, err := protocol.ResolveOptions(model.description, given)
	return model, options, err
}
