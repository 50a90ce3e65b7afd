// Package host lets a Go program analyse failure logs as the srgm command does.
//
// The models run as plugins, each in a sandbox. The srgm program must be installed: it launches
// those sandboxes, and the bundled plugins stand beside it. The caller's own program is never
// started again.
package host

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/config"
)

// Options say how to open an Engine. The zero value will do where srgm is on the PATH.
type Options struct {
	// Program is the path of srgm.
	Program string
	// Config is the path of a srgm.yaml, beside which a srgm.lock is heeded too. The user's
	// own config is always read; the working directory and the variables of settings are not.
	Config string
	// Today is the date that the engine goes by. The zero time stands for the clock's.
	Today time.Time
}

// Engine analyses failure logs. It is safe for concurrent use.
type Engine struct {
	engine *analysis.Engine
	config *config.Loaded
}

// Open reads the config and finds srgm. It starts no process.
func Open(o Options) (*Engine, error) {
	program, err := exec.LookPath(cmp.Or(o.Program, "srgm"))
	if err == nil {
		program, err = filepath.Abs(program)
	}
	if err != nil {
		return nil, fmt.Errorf("srgm is needed to run the models; install it, or give its path as Options.Program: %w", err)
	}
	options := analysis.Options{Host: program, Now: time.Now, Spelling: config.AsKey}
	if !o.Today.IsZero() {
		options.Now = func() time.Time { return o.Today }
	}
	loaded, err := config.LoadFile(o.Config)
	if err != nil {
		return nil, public(options.Typed(err))
	}
	e := &Engine{engine: analysis.Open(loaded, options), config: loaded}
	if _, err := e.engine.Plugins(); err != nil {
		return nil, public(err)
	}
	return e, nil
}

// Close cancels the analyses that are running, and waits until their plugins have ended.
func (e *Engine) Close() { e.engine.Close() }

// AnalyzeFile analyses a file of any kind that srgm reads. settings are lines of srgm.yaml, which
// may be empty; they override the engine's config for this call.
//
// There is a result for each sheet and each group. Those that cannot be analysed are left out,
// and the error then tells of each.
func (e *Engine) AnalyzeFile(ctx context.Context, path, settings string) ([]Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	return e.analyze(ctx, path, file, settings)
}

// AnalyzeTable is AnalyzeFile for rows of cells, the first of which has the headings.
func (e *Engine) AnalyzeTable(ctx context.Context, rows [][]string, settings string) ([]Result, error) {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return nil, err
	}
	return e.analyze(ctx, "table", &text, settings)
}

func (e *Engine) analyze(ctx context.Context, name string, content io.Reader, settings string) ([]Result, error) {
	loaded, err := e.config.With(settings)
	if err != nil {
		return nil, public(e.engine.Typed(err))
	}
	notes := loaded.Warnings
	request := analysis.Request{
		Stage:   analysis.Analyze,
		Config:  &loaded.Config,
		Sources: []analysis.Source{{Name: name, Content: content}},
		Output:  analysis.Output{Format: "json"},
		Note:    func(note string) { notes = append(notes, note) },
	}
	var results []Result
	var refusals []error
	err = e.engine.Run(ctx, request, func(o analysis.Outcome) error {
		r, err := resultOf(o, notes)
		if err != nil {
			refusals = append(refusals, fmt.Errorf("%s: %w", o.Data.Name(), err))
		} else {
			results = append(results, r)
		}
		return nil
	})
	return results, errors.Join(append(refusals, public(err))...)
}
