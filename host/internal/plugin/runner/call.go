package runner

import (
	"context"
	"errors"
	"fmt"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/srgm/srgm/host/internal/plugin/sandbox"
	"github.com/srgm/srgm/internal/awake"
	"github.com/srgm/srgm/internal/protocol"
)

var errHung = errors.New("it timed out")

// A plugin that hung is started again, to spare its other models, until it has hung mostHangs
// times. One that has never answered may be hung as a whole, and gets one more try, for half the time.
const mostHangs = 3

// watchdog ends a plugin unless it is fed.
type watchdog struct {
	*awake.Timer
	patience time.Duration
}

func (w watchdog) feed() { w.Reset(w.patience) }

// call runs exchange against the plugin, starting it again if need be. The caller
// holds p.mu.
func (p *Plugin) call(ctx context.Context, timeout time.Duration, exchange func(context.Context, protocol.Service, watchdog) error) error {
	if err := p.ensureRunning(ctx); err != nil {
		return err
	}
	c := p.running
	p.inOrder = c.inOrder
	// The grace lets a plugin report its own time-out, which spares its other models.
	w := watchdog{patience: timeout + min(timeout, 2*time.Second)}
	first := w.patience
	again := p.hangs > 0 && !p.answered
	if again {
		first = timeout / 2
	}
	w.Timer = awake.AfterFunc(first, func() {
		cause := fmt.Errorf("%w, with no result for %v (see --timeout)", errHung, timeout)
		if again {
			cause = fmt.Errorf("%w again, after it was restarted (see --timeout)", errHung)
		}
		if sandbox.Stopped(c.process.cmd.Process.Pid) {
			cause = fmt.Errorf("%w; it was stopped by a signal", cause)
		}
		c.process.end(cause)
	})
	defer w.Stop()
	err := exchange(ctx, c.client, w)
	if err == nil {
		return nil
	}
	defer p.stop()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	err = c.explain(err)
	if errors.Is(err, errHung) {
		p.hangs++
	}
	if p.hangs == mostHangs || p.hangs > 1 && !p.answered {
		p.ended = err
	}
	return err
}

func (p *Plugin) ensureRunning(ctx context.Context) error {
	if p.running != nil || p.ended != nil {
		return p.ended
	}
	err := ctx.Err()
	if err == nil {
		err = p.verify(p.Path)
	}
	if err == nil {
		p.running, err = connect(ctx, p.Path, p.settings.Limits)
	}
	if err == nil && p.recalled != nil && !proto.Equal(p.recalled, p.running.description) {
		p.stop()
		memoOf(p.Path).drop()
		err = errors.New("it describes itself otherwise than it did before; run srgm again")
	}
	if ctx.Err() == nil {
		p.ended = err
	}
	return err
}

// timeoutFor scales the time limit for long histories.
func (l Limits) timeoutFor(entries int) time.Duration {
	return l.Timeout * time.Duration(1+max(0, entries-1)/100_000)
}

// roll marks off the jobs of one call as their results arrive.
type roll struct {
	answered []bool
	open     int
	// budget is how many more bytes the host will take for this call.
	budget int
}

func newRoll(jobs int) *roll {
	return &roll{answered: make([]bool, jobs), open: jobs, budget: 128<<20 + jobs*(32<<10)}
}

func (r *roll) mark(job uint32, size int) error {
	if int(job) >= len(r.answered) || r.answered[job] {
		return fmt.Errorf("it answered job %d, which was not open", job)
	}
	if r.budget -= size; r.budget < 0 {
		return errors.New("its replies are too large")
	}
	r.answered[job] = true
	r.open--
	return nil
}

func (r *roll) complete() error {
	if r.open > 0 {
		return fmt.Errorf("it left %d of %d jobs unanswered", r.open, len(r.answered))
	}
	return nil
}
