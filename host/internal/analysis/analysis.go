// Package analysis takes histories through the stages of a run: trend, fits,
// backtest, forecast and release answers.
package analysis

import (
	"context"
	"slices"
	"sync"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
)

// Version is the host's own; each plugin has another.
const Version = "1.2.0"

// Stage is how far a run goes; each is a command.
type Stage int

// The stages.
const (
	Data Stage = iota
	Demonstrate
	Fit
	Backtest
	Analyze
)

// Run is the work that is done on every history.
type Run struct {
	Stage      Stage
	Config     *config.Config
	Candidates []*candidate.Candidate
	Detail     Detail
	// Progress, if set, is told the part of the work that is done, from any goroutine.
	Progress func(done float64)
}

// Each passes every member's result to emit, in order. A member that cannot be
// read or analysed has a result with an Error.
func (r *Run) Each(ctx context.Context, members []input.Member, emit func(*result.Result) error) error {
	warnings, err := r.checkGroups(members)
	if err != nil {
		return err
	}
	r.Candidates = r.relevant(members)
	horizons := r.usualHorizons(members)
	for done := 0; done < len(members); {
		chunk := members[done:][:chunkLength(members[done:])]
		tasks := make([]*task, len(chunk))
		for i, m := range chunk {
			m.Warnings = slices.Concat(m.Warnings, warnings)
			tasks[i] = r.newTask(m, horizons[done+i])
		}
		r.fitAll(ctx, tasks, progress{r.Progress, float64(done) / float64(len(members)), float64(len(chunk)) / float64(len(members))})
		if err := ctx.Err(); err != nil {
			return err
		}
		var finishing sync.WaitGroup
		if isLast := done+len(chunk) == len(members); isLast {
			finishing.Go(func() { candidate.Stop(r.Candidates) })
		}
		for _, t := range tasks {
			finishing.Go(t.finish)
		}
		finishing.Wait()
		for _, t := range tasks {
			if err := emit(t.result); err != nil {
				return err
			}
		}
		done += len(chunk)
	}
	return nil
}

// chunkLength takes enough members to keep the cores busy, and few enough to
// keep memory small.
func chunkLength(members []input.Member) int {
	const mostMembers, mostEntries = 32, 100_000
	entries := 0
	for i, m := range members {
		if entries += len(m.Times); i == mostMembers || i > 0 && entries > mostEntries {
			return i
		}
	}
	return len(members)
}

// relevant leaves out the default models that need what no member has.
func (r *Run) relevant(members []input.Member) []*candidate.Candidate {
	isFleet := func(m input.Member) bool { return m.Kind == history.Fleet }
	return candidate.Relevant(r.Candidates, len(r.Config.Input.Covariates) > 0, slices.ContainsFunc(members, isFleet))
}

// fitAll sends each plugin the cut-offs of the backtest in order, and the whole
// history last, while the host does its own part. Further jobs go to a fresh process.
func (r *Run) fitAll(ctx context.Context, tasks []*task, p progress) {
	tasks = slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.subject == nil })
	var first, further []*model.Job
	var own sync.WaitGroup
	defer own.Wait()
	for _, t := range tasks {
		first = append(first, model.InOrder(append(t.subject.jobs(), t.whole...))...)
		own.Go(t.subject.meanwhile)
	}
	early, late := p.split(1)
	if r.Stage == Backtest || r.Detail == Report {
		early, late = p.split(0.3)
	}
	candidate.Ask(ctx, r.Candidates, first, early.counter(len(first)))
	for _, t := range tasks {
		further = append(further, model.InOrder(t.subject.furtherJobs())...)
	}
	candidate.Forget(r.Candidates, further)
	candidate.Ask(ctx, r.Candidates, further, late.counter(len(further)))
}
