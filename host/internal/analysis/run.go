package analysis

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
)

// run is the work that is done on every history of a call. Nothing changes it.
type run struct {
	*call
	candidates []*candidate.Candidate
	detail     Detail
}

// Run takes every history in the sources to the request's stage, and passes the outcomes to
// emit, in order. A history that cannot be read or analysed has an outcome too.
func (e *Engine) Run(ctx context.Context, request Request, emit func(Outcome) error) error {
	return e.do(ctx, request, func(c *call) error {
		if c.Stage == Demonstrate && len(c.Sources) == 0 {
			return c.planTests(emit)
		}
		modelsStarted := func() {}
		if c.Stage >= Fit {
			modelsStarted = c.startModels()
		}
		members, err := c.readAll()
		modelsStarted()
		if err != nil {
			return err
		}
		r, err := c.newRun(members, c.Output.Detail(len(members)))
		if err != nil {
			return err
		}
		return r.each(members, emit)
	})
}

// newRun leaves out the default models that need what no member has.
func (c *call) newRun(members []input.Member, detail Detail) (*run, error) {
	r := &run{call: c, detail: detail}
	if c.Stage < Fit || !slices.ContainsFunc(members, func(m input.Member) bool { return m.Err == nil }) {
		return r, nil
	}
	all, err := c.candidates()
	if err != nil {
		return nil, err
	}
	hasFleet := slices.ContainsFunc(members, func(m input.Member) bool { return m.Kind == history.Fleet })
	r.candidates = candidate.Relevant(all, len(c.Config.Input.Covariates) > 0, hasFleet)
	c.note(r.unheeded(members)...)
	return r, nil
}

func (r *run) each(members []input.Member, emit func(Outcome) error) error {
	members, err := r.withGroupsChecked(members)
	if err != nil {
		return err
	}
	horizons := r.usualHorizons(members)
	for done := 0; done < len(members); {
		chunk := firstChunk(members[done:])
		tasks := make([]*task, len(chunk))
		for i, m := range chunk {
			tasks[i] = r.newTask(m, r.questionsFor(m), horizons[done+i])
		}
		isLast := done+len(chunk) == len(members)
		if err := r.work(tasks, r.stretch(done, len(chunk), len(members)), isLast); err != nil {
			return err
		}
		for _, t := range tasks {
			if err := emit(t.outcome(len(members))); err != nil {
				return err
			}
		}
		done += len(chunk)
	}
	return nil
}

func (r *run) questionsFor(m input.Member) questions {
	if r.Stage != Analyze {
		return questions{}
	}
	return questions{release: r.Config.Release, criteria: criterion.Of(r.Config, m.Group)}
}

func firstChunk(members []input.Member) []input.Member {
	return members[:chunkLength(len(members), func(i int) int { return len(members[i].Times) })]
}

// chunkLength takes enough histories to keep the cores busy, and few enough to
// keep memory small.
func chunkLength(histories int, entriesOf func(i int) int) int {
	const mostMembers, mostEntries = 20, 100_000
	entries := 0
	for i := range histories {
		entries += entriesOf(i)
		if i == mostMembers || i > 0 && entries > mostEntries {
			return i
		}
	}
	return histories
}

// work does some tasks side by side. If they are the call's last, its plugins end meanwhile.
func (r *run) work(tasks []*task, p progress, areLast bool) error {
	// The host's own part takes most of the memory. Beside the plugins it saves time only while
	// they leave a core idle, so with many tasks it is done afterwards, a few at a time.
	const fewTasks = 8
	areMany := len(tasks) > fewTasks
	var own sync.WaitGroup
	if !areMany {
		for _, t := range tasks {
			own.Go(t.doOwnPart)
		}
	}
	r.fitAll(tasks, p)
	own.Wait()
	if err := r.ctx.Err(); err != nil {
		return err
	}
	var finishing sync.WaitGroup
	if areLast {
		finishing.Go(r.endPlugins)
	}
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, t := range tasks {
		cores <- struct{}{}
		finishing.Go(func() {
			if areMany {
				t.doOwnPart()
			}
			t.finish()
			<-cores
		})
	}
	finishing.Wait()
	return nil
}

// fitAll sends each plugin the cut-offs of the backtest in order, and the whole
// history last. Further jobs go to a fresh process.
func (r *run) fitAll(tasks []*task, p progress) {
	tasks = slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.subject == nil })
	var first, further []*model.Job
	for _, t := range tasks {
		first = append(first, model.InOrder(append(t.subject.jobs(), t.whole...))...)
	}
	early, late := p.split(1)
	if r.Stage == Backtest || r.detail == Report {
		early, late = p.split(0.3)
	}
	candidate.Ask(r.ctx, r.candidates, first, early.counter(len(first)))
	for _, t := range tasks {
		further = append(further, model.InOrder(t.subject.furtherJobs())...)
	}
	candidate.Forget(r.candidates, further)
	candidate.Ask(r.ctx, r.candidates, further, late.counter(len(further)))
}
