package runner

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"google.golang.org/protobuf/proto"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// Job is one fit.
type Job struct {
	Model *Model
	// History is of a kind that the model accepts. Jobs that point at the same
	// one send it once.
	History  *history.History
	Options  map[string]string
	Seed     uint64
	Question model.Question
	// Round is that of a model.Job.
	Round int
	// Answer is set by Fit.
	Answer *model.Answer
}

// Fit runs the jobs, on all their plugins at once, and calls done after each.
// Whatever goes wrong with a plugin becomes the status of its jobs.
func Fit(ctx context.Context, jobs []*Job, done func()) {
	byPlugin := map[*Plugin][]*Job{}
	for _, job := range jobs {
		byPlugin[job.Model.Plugin] = append(byPlugin[job.Model.Plugin], job)
	}
	var wg sync.WaitGroup
	for p, own := range byPlugin {
		wg.Go(func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			slices.SortStableFunc(own, func(a, b *Job) int { return a.Round - b.Round })
			for len(own) > 0 {
				n := batchLength(own)
				p.fitBatch(ctx, own[:n], done)
				own = own[n:]
			}
		})
	}
	wg.Wait()
}

// batchLength returns how many of the jobs go in one request.
func batchLength(jobs []*Job) int {
	const mostJobs, mostBytes = 4000, protocol.MaxRequestBytes / 2
	sent, size := map[*history.History]bool{}, 0
	for i, job := range jobs {
		size += 8 * (len(job.Question.Ahead) + len(job.Question.At))
		if job.Question.Audit {
			size += 16 * len(job.History.Times)
		}
		if !sent[job.History] {
			sent[job.History] = true
			size += 8*len(job.History.Times)*(1+len(job.History.Covariates)+min(1, len(job.History.Systems))) + 3*len(job.History.Counts) + 64*len(job.History.Systems)
		}
		if i == mostJobs || job.Round != jobs[0].Round || i > 0 && size > mostBytes {
			return i
		}
	}
	return len(jobs)
}

// mostCrashes bounds the restarts spent on finding the jobs that crash one model.
const mostCrashes = 12

// fitBatch splits a batch that crashed the plugin until the jobs to blame stand
// alone, and do not cost the others their results.
func (p *Plugin) fitBatch(ctx context.Context, jobs []*Job, done func()) {
	fail := func(job *Job, reason string) {
		job.Answer = &model.Answer{Status: result.Failed, Reason: plain.Line(protocol.Clip(reason))}
		done()
	}
	for _, job := range jobs {
		if reason, ok := p.abandoned[job.Model.Name]; ok {
			fail(job, "not tried, because of an earlier fit: "+reason)
		}
	}
	if jobs = unanswered(jobs); len(jobs) == 0 {
		return
	}
	err := p.exchange(ctx, jobs, done)
	open := unanswered(jobs)
	if err == nil || len(open) == 0 {
		p.fitBatch(ctx, open, done) // those that a pause cut short
		return
	}
	blamed, parts := p.blame(jobs, err)
	if p.ended != nil || ctx.Err() != nil {
		blamed, parts = open, nil
	}
	for _, job := range blamed {
		fail(job, "plugin "+p.Name+": "+err.Error())
	}
	for _, part := range parts {
		p.fitBatch(ctx, unanswered(part), done)
	}
}

// blame returns the job that brought the plugin down, if that is known, and the
// parts in which to try the rest. A plugin that works in order was at its first
// open job. For any other, the batch is split by model and then in halves.
func (p *Plugin) blame(jobs []*Job, err error) (blamed []*Job, parts [][]*Job) {
	suspects := jobs
	if p.inOrder {
		suspects = unanswered(jobs)[:1]
	}
	parts = byModel(suspects)
	if name := suspects[0].Model.Name; len(parts) == 1 {
		if p.crashes[name]++; p.crashes[name] >= mostCrashes || errors.Is(err, errHung) {
			p.abandoned[name] = err.Error()
		}
		parts = [][]*Job{jobs[:len(jobs)/2], jobs[len(jobs)/2:]}
	}
	if len(suspects) == 1 {
		return suspects, [][]*Job{jobs}
	}
	return nil, parts
}

func unanswered(jobs []*Job) []*Job {
	return slices.DeleteFunc(slices.Clone(jobs), func(j *Job) bool { return j.Answer != nil })
}

func byModel(jobs []*Job) (groups [][]*Job) {
	for _, job := range jobs {
		i := slices.IndexFunc(groups, func(group []*Job) bool { return group[0].Model == job.Model })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], job)
	}
	return groups
}

func (p *Plugin) exchange(ctx context.Context, jobs []*Job, done func()) error {
	request, longest := encodeRequest(jobs)
	timeout := p.settings.timeoutFor(longest)
	request.JobTimeout = timeout.Seconds()
	overran := false
	err := p.call(ctx, timeout, func(ctx context.Context, client protocol.Service, w watchdog) error {
		roll := newRoll(len(jobs))
		err := client.Fit(ctx, request, func(reply *pb.FitReply) error {
			for _, r := range reply.GetResults() {
				if err := roll.mark(r.GetJob(), proto.Size(r)); err != nil {
					return err
				}
				w.feed()
				p.answered = true
				timedOut := r.GetTimedOut() && !protocol.Usable(r.GetStatus())
				// A plugin may time its jobs by a clock that runs on during a pause.
				if overran = overran || timedOut; timedOut && w.Paused() {
					continue
				}
				p.accept(jobs[r.GetJob()], request, r)
				done()
			}
			return nil
		})
		return cmp.Or(err, roll.complete())
	})
	if overran {
		p.stop() // the only way to end a fit that is still running
	}
	return err
}

func (p *Plugin) accept(job *Job, request *pb.FitRequest, r *pb.FitResult) {
	sent := request.GetJobs()[r.GetJob()]
	if err := protocol.CheckResult(sent, r); err != nil {
		r = &pb.FitResult{Status: pb.Status_STATUS_FAILED, Reason: protocol.Clip("the model returned nonsense: " + err.Error())}
	}
	if _, known := p.abandoned[job.Model.Name]; r.GetTimedOut() && !protocol.Usable(r.GetStatus()) && !known {
		p.abandoned[job.Model.Name] = r.GetReason()
	}
	if r.GetStatus() == pb.Status_STATUS_FAILED {
		r.Reason = p.settings.advised(r.GetReason())
	}
	job.Answer = decodeAnswer(job, request.GetHistories()[sent.GetHistory()], sent, r)
}

func encodeRequest(jobs []*Job) (request *pb.FitRequest, longest int) {
	request = &pb.FitRequest{Jobs: make([]*pb.FitJob, len(jobs))}
	index := map[*history.History]uint32{}
	auditTimes := map[uint32][]float64{}
	for i, job := range jobs {
		at, ok := index[job.History]
		if !ok {
			at, longest = uint32(len(index)), max(longest, len(job.History.Times))
			index[job.History], request.Histories = at, append(request.Histories, encodeHistory(job.History))
		}
		if job.Question.Audit && auditTimes[at] == nil {
			auditTimes[at] = protocol.AuditTimes(request.GetHistories()[at])
		}
		request.Jobs[i] = encodeJob(job, auditTimes[at])
		request.Jobs[i].History = at
	}
	return request, longest
}
