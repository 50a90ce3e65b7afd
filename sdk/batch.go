package sdk

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/srgm/srgm/internal/awake"
)

// batch spreads the jobs of one call over the cores and streams their results.
type batch[R proto.Message] struct {
	size    int
	timeout float64 // seconds a job; 0 for none
	model   func(job int) string
	run     func(ctx context.Context, job int) (R, error)
	failure func(job int, err error) R
	send    func([]R) error
}

// Results are sent in groups, which costs far less than a message each. The
// interval keeps progress visible and bounds what a crash can take with it.
const (
	replyBytes    = 256 << 10
	replyInterval = 20 * time.Millisecond
)

var errTimedOut = errors.New("timed out")

// queue is what the workers of a batch share.
type queue[R proto.Message] struct {
	next     atomic.Int64
	timedOut sync.Map // a set of model names
	results  chan R
}

func (q *queue[R]) deliver(ctx context.Context, result R) {
	select {
	case q.results <- result:
	case <-ctx.Done():
	}
}

func (b batch[R]) serve(ctx context.Context) error {
	if runtime.GOARCH == "wasm" {
		return b.serveInOrder(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	q := &queue[R]{results: make(chan R, min(b.size, 256))}
	for range min(runtime.GOMAXPROCS(0), b.size) {
		go b.work(ctx, q)
	}
	return b.forward(ctx, q.results)
}

// serveInOrder is for a single thread, on which no timer can interrupt a job. Each
// result goes out at once, so that the host knows which job is running.
func (b batch[R]) serveInOrder(ctx context.Context) error {
	for job := range b.size {
		if err := b.send([]R{b.guarded(ctx, job)}); err != nil {
			return err
		}
	}
	return nil
}

func (b batch[R]) forward(ctx context.Context, results <-chan R) error {
	ticker := time.NewTicker(replyInterval)
	defer ticker.Stop()
	var pending []R
	for received, bytes := 0, 0; received < b.size; {
		var due bool
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-ticker.C:
			due = len(pending) > 0
		case result := <-results:
			pending = append(pending, result)
			received++
			bytes += proto.Size(result)
			due = bytes >= replyBytes || received == b.size
		}
		if due {
			if err := b.send(pending); err != nil {
				return err
			}
			pending, bytes = nil, 0
		}
	}
	return nil
}

// work takes jobs until there are no more, or one overruns.
func (b batch[R]) work(ctx context.Context, q *queue[R]) {
	for ctx.Err() == nil {
		job := int(q.next.Add(1)) - 1
		if job >= b.size || !b.attempt(ctx, q, job) {
			return
		}
	}
}

// attempt runs one job, and reports whether it ended in time. Go cannot stop a goroutine, so
// one that overruns is abandoned and another takes its place. Its model's other jobs are then
// refused, lest they use up the cores.
func (b batch[R]) attempt(ctx context.Context, q *queue[R], job int) bool {
	if _, ok := q.timedOut.Load(b.model(job)); ok {
		q.deliver(ctx, b.failure(job, fmt.Errorf("not tried, because the model %w after %gs on another history", errTimedOut, b.timeout)))
		return true
	}
	own := ctx
	if b.timeout > 0 {
		var cancel context.CancelFunc
		own, cancel = awake.WithTimeout(ctx, time.Duration(b.timeout*float64(time.Second)), errTimedOut)
		defer cancel()
	}
	stop := context.AfterFunc(own, func() {
		if errors.Is(context.Cause(own), errTimedOut) {
			q.timedOut.Store(b.model(job), true)
			q.deliver(ctx, b.failure(job, fmt.Errorf("%w after %gs", errTimedOut, b.timeout)))
			b.work(ctx, q)
		}
	})
	result := b.guarded(own, job)
	// A model that was interrupted may have returned half an answer.
	if own.Err() != nil || !stop() {
		return false
	}
	q.deliver(ctx, result)
	return true
}

func (b batch[R]) guarded(ctx context.Context, job int) (result R) {
	defer func() {
		if cause := recover(); cause != nil {
			result = b.failure(job, panicError(fmt.Sprint(cause)))
		}
	}()
	result, err := b.run(ctx, job)
	if err != nil {
		return b.failure(job, err)
	}
	return result
}
