// Package candidate turns the names and options that a user gives into the
// models of a run, and puts histories to them.
package candidate

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Candidate is a model with its options settled.
type Candidate struct {
	// Name is plugin/model, or plugin/* if the plugin could not be loaded.
	Name  string
	Label string
	// Model is nil if the plugin could not be loaded, and Err says why.
	Model   *runner.Model
	Err     error
	Options map[string]string
	Seed    uint64
	// Named is false for a model that is there only as one of the default set.
	Named bool
	// CountedOn says that it was named, or that its plugin is required.
	CountedOn bool
	// sweptIn marks a model that the user must define, and that only a glob has chosen.
	sweptIn bool
	// strikes counts the histories of a comparison on which it has hung.
	strikes int
}

// ID is unique among the candidates of a run.
func (c *Candidate) ID() string { return cmp.Or(c.Label, c.Name) }

// Ask has the candidates answer the jobs, and calls done after each. Whatever
// goes wrong with a plugin becomes the status of its answers.
func Ask(ctx context.Context, candidates []*Candidate, jobs []*model.Job, done func()) {
	converted := forms{}
	var sent []*runner.Job
	var waiting []*model.Job
	for _, job := range jobs {
		if fit := candidates[job.Candidate].prepare(job, converted); fit != nil {
			sent, waiting = append(sent, fit), append(waiting, job)
		} else {
			done()
		}
	}
	runner.Fit(ctx, sent, done)
	for i, job := range waiting {
		job.Answer = sent[i].Answer
		if note := converted.of(job.History, sent[i].Model).note; note != "" && job.Forecast() != nil {
			job.Answer.Notes = slices.Insert(job.Answer.Notes, 0, note)
		}
	}
}

// Entry returns the lines of a config that choose the candidate, whose plugin must have loaded.
func (c *Candidate) Entry() config.Model {
	options := maps.Clone(c.Options)
	for _, o := range c.Model.Description.GetOptions() {
		if options[o.GetName()] == o.GetDefaultValue() {
			delete(options, o.GetName())
		}
	}
	return config.Model{Name: c.Name, Label: c.Label, Options: options}
}

// Relevant drops the models of the default set that need what no history has, and
// those of a glob that the user has not defined.
func Relevant(candidates []*Candidate, covariates, fleet bool) []*Candidate {
	has := map[string]bool{"": true, result.NeedsCovariates: covariates, result.NeedsFleet: fleet}
	return slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool {
		lacksData := !c.Named && c.Model != nil && !has[c.Model.Needs()]
		return lacksData || c.sweptIn && !c.hasText()
	})
}

// Start starts the candidates' plugins, and does not wait for them.
func Start(ctx context.Context, candidates []*Candidate) {
	for _, p := range pluginsOf(candidates) {
		go p.Start(ctx)
	}
}

// Stop ends the candidates' plugins, side by side. They start again if they are asked.
func Stop(candidates []*Candidate) {
	var all sync.WaitGroup
	for _, p := range pluginsOf(candidates) {
		all.Go(p.Forget)
	}
	all.Wait()
}

func pluginsOf(candidates []*Candidate) (plugins []*runner.Plugin) {
	for _, c := range candidates {
		if c.Model != nil && !slices.Contains(plugins, c.Model.Plugin) {
			plugins = append(plugins, c.Model.Plugin)
		}
	}
	return plugins
}

// Forget ends the plugins that some jobs go to, so that they start afresh for them.
func Forget(candidates []*Candidate, jobs []*model.Job) {
	asked := make([]*Candidate, len(jobs))
	for i, job := range jobs {
		asked[i] = candidates[job.Candidate]
	}
	Stop(asked)
}

// Suits reports whether a kind of history can be given to the candidate's model.
func (c *Candidate) Suits(kind history.Kind) bool {
	_, _, ok := history.Convert(history.History{Kind: kind, End: 1}, c.Model.Kinds)
	return ok
}

// prepare returns the fit that answers a job, or nil if there is no point in one.
func (c *Candidate) prepare(job *model.Job, converted forms) *runner.Job {
	if c.Model == nil {
		job.Answer = &model.Answer{Status: result.Failed, Reason: plain.Line(c.Err.Error())}
		return nil
	}
	f, overrides := converted.of(job.History, c.Model), job.Options
	if !f.ok {
		needs := "runs to each failure"
		switch {
		case job.History.Kind == history.Fleet:
			needs = "the history of one system"
		case slices.Contains(c.Model.Kinds, history.Times):
			needs = "failure times"
		case slices.Contains(c.Model.Kinds, history.Fleet):
			needs = "a fleet (the columns system, time and event)"
		}
		job.Answer = &model.Answer{Status: result.Unsuited, Reason: fmt.Sprintf("it needs %s, and the data are %s", needs, strings.Replace(string(job.History.Kind), "fleet", "a fleet", 1))}
		return nil
	}
	if job.Precise {
		if overrides = c.Model.Description.GetPreciseOptions(); len(overrides) == 0 {
			return nil
		}
	}
	fit := &runner.Job{Model: c.Model, History: &f.History, Options: c.Options, Seed: c.Seed, Question: job.Question, Round: job.Round}
	if len(overrides) > 0 {
		fit.Options = maps.Clone(c.Options)
		maps.Copy(fit.Options, overrides)
	}
	return fit
}

// forms holds histories as they have been converted, so that each is sent once.
type forms map[formKey]*form

type formKey struct {
	original           *history.History
	own, times, counts bool
}

type form struct {
	history.History
	note string
	ok   bool
}

func (all forms) of(h *history.History, m *runner.Model) *form {
	kinds := m.Kinds
	key := formKey{original: h, own: slices.Contains(kinds, h.Kind)}
	if !key.own {
		key.times, key.counts = slices.Contains(kinds, history.Times), slices.Contains(kinds, history.Counts)
	}
	if all[key] == nil {
		f := &form{}
		f.History, f.note, f.ok = history.Convert(*h, kinds)
		all[key] = f
	}
	return all[key]
}
