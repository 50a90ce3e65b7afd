// Package analysis is the engine: it takes files and trackers through the stages of a run, from
// the trend and the fits to the decision. The command line, the page and package host all call it.
package analysis

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Version is the host's own; each plugin has another.
const Version = "1.3.0"

// Options are what an engine's owner supplies.
type Options struct {
	// Host is the path of srgm, which launches the sandboxes and stands beside the bundled
	// plugins. It is "" for the running program.
	Host string
	// Now is the only way in which the engine learns the date.
	Now func() time.Time
	// Spelling is how its errors and notes name settings.
	Spelling config.Spelling
	// Tell, if set, is told of slow work in a plugin, from any goroutine.
	Tell func(string)
}

// Engine is the plugins, the sandbox and the date. It is safe for concurrent use: each call
// starts plugins of its own, so that none sees another's data, or ends when another is cancelled.
type Engine struct {
	Options
	trackerURL string
	// settings reads the lock, the first time that plugins are needed.
	settings func() (runner.Settings, error)

	mu       sync.Mutex
	isOpen   context.Context
	closeAll context.CancelFunc
	calls    sync.WaitGroup
}

// Open takes the plugins and the sandbox from a config. It starts nothing.
func Open(l *config.Loaded, o Options) *Engine {
	e := &Engine{Options: o, trackerURL: l.TrackerURL}
	e.isOpen, e.closeAll = context.WithCancel(context.Background())
	e.settings = sync.OnceValues(func() (runner.Settings, error) {
		settings, err := runner.NewSettings(l, o.Host)
		settings.Tell = o.Tell
		return settings, err
	})
	return e
}

// Plugins returns which of them may run, and how.
func (e *Engine) Plugins() (runner.Settings, error) {
	settings, err := e.settings()
	return settings, e.Typed(err)
}

// Close cancels the calls that are running, and waits until their plugins are gone.
func (e *Engine) Close() {
	e.mu.Lock()
	e.closeAll()
	e.mu.Unlock()
	e.calls.Wait()
}

// ErrClosed is the error of a call on an engine that has been closed.
var ErrClosed = errors.New("the engine is closed")

// call is one use of the engine.
type call struct {
	*Engine
	Request
	ctx context.Context
	// pool is nil until the models have been looked for.
	pool   *runner.Pool
	models func() models
}

// models is the outcome of looking for those of a run.
type models struct {
	candidates []*candidate.Candidate
	notes      []string
	err        error
}

// do runs some work as a call, and ends its plugins.
func (e *Engine) do(ctx context.Context, r Request, work func(*call) error) error {
	e.mu.Lock()
	if e.isOpen.Err() != nil {
		e.mu.Unlock()
		return ErrClosed
	}
	e.calls.Add(1)
	e.mu.Unlock()
	defer e.calls.Done()

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(e.isOpen, cancel)()
	c := &call{Engine: e, Request: r, ctx: ctx}
	c.models = sync.OnceValue(c.findModels)
	defer c.endPlugins()
	return e.Typed(work(c))
}

func (c *call) findModels() (found models) {
	settings, err := c.settings()
	if err != nil {
		return models{err: err}
	}
	settings.Remember = true
	c.pool = runner.NewPool(settings)
	found.candidates, found.notes, found.err = candidate.Resolve(c.ctx, c.pool, c.Config)
	found.err = cmp.Or(c.checkRequired(found), found.err)
	return found
}

// startModels finds the models, and starts those that any history needs, while the caller reads
// its files. The caller must call the function that is returned.
func (c *call) startModels() (wait func()) {
	var starting sync.WaitGroup
	starting.Go(func() { candidate.Start(c.ctx, candidate.Relevant(c.models().candidates, false, false)) })
	return starting.Wait
}

// candidates passes on what there is to say about the models that were found.
func (c *call) candidates() ([]*candidate.Candidate, error) {
	found := c.models()
	c.note(found.notes...)
	return found.candidates, found.err
}

func (c *call) endPlugins() {
	if c.pool != nil {
		c.pool.Close()
	}
}

// Catalogue describes the models that a name or a glob stands for. It also says which plugins
// among them cannot be used.
func (e *Engine) Catalogue(ctx context.Context, pattern string, note func(string)) (all []result.Model, problems []string, err error) {
	request := Request{Config: &config.Config{Models: []config.Model{{Name: pattern}}}, Note: note}
	err = e.do(ctx, request, func(c *call) error {
		candidates, err := c.candidates()
		for _, found := range candidates {
			if found.Err != nil {
				problems = append(problems, plain.Line(found.Err.Error()))
			} else {
				all = append(all, found.Model.Describe())
			}
		}
		return err
	})
	return all, problems, err
}
