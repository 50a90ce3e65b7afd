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

func (b batch[R]) serve(ctx context.Context) error {
	if runtime.GOARCH == "wasm" {
		return b.serveInOrder(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	results := make(chan R, 256)
	var next atomic.Int64
	var timedOut sync.Map // a set of model names
	for range min(runtime.GOMAXPROCS(0), b.size) {
		go func() {
			for job := int(next.Add(1)) - 1; job < b.size; job = int(next.Add(1)) - 1 {
				select {
				case results <- b.attempt(ctx, job, &timedOut):
				case <-ctx.Done():
					return
				}
			}
		}()
	}
	return b.forward(ctx, results)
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

// attempt runs one job. Go cannot stop a goroutine, so a job that overruns is
// abandoned, and its model's other jobs are refused lest they use up the cores.
func (b batch[R]) attempt(ctx context.Context, job int, timedOut *sync.Map) R {
	if _, ok := timedOut.Load(b.model(job)); ok {
		return b.failure(job, fmt.Errorf("not tried, because the model %w after %gs on another history", errTimedOut, b.timeout))
	}
	if b.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = awake.WithTimeout(ctx, time.Duration(b.timeout*float64(time.Second)), errTimedOut)
		defer cancel()
	}
	done := make(chan R, 1)
	go func() { done <- b.guarded(ctx, job) }()
	var result R
	select {
	case result = <-done:
	case <-ctx.Done():
	}
	// A model that was interrupted may have returned half an answer.
	switch err := context.Cause(ctx); {
	case errors.Is(err, errTimedOut):
		timedOut.Store(b.model(job), true)
		return b.failure(job, fmt.Errorf("%w after %gs", errTimedOut, b.timeout))
	case err != nil:
		return b.failure(job, err)
	}
	return result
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
