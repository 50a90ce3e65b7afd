package study

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/stats/backtest"
	"github.com/srgm/srgm/internal/suggest"
)

// Run carries out the study. Scenarios share their random numbers, so that the
// differences between them are not noise.
func Run(ctx context.Context, pool *runner.Pool, d *Design, seed uint64, progress func(done float64)) (*result.Study, error) {
	if err := d.check(); err != nil {
		return nil, err
	}
	scenarios, err := d.scenarios()
	if err != nil {
		return nil, err
	}
	r := &trial{Design: d, study: &result.Study{Schema: result.Schema, Model: d.Truth.Model, Samples: d.Samples, Seed: seed}}
	if err := r.resolve(ctx, pool); err != nil {
		return nil, err
	}
	if d.Intensity != nil {
		r.at = floats.LogSpan(make([]float64, 65), d.Intensity.From, d.Intensity.To)
	}
	for i, s := range scenarios {
		outcome, err := r.run(ctx, s, func(done float64) { progress((float64(i) + done) / float64(len(scenarios))) })
		if err != nil {
			return nil, err
		}
		r.study.Scenarios = append(r.study.Scenarios, outcome)
	}
	return r.study, nil
}

type trial struct {
	*Design
	study      *result.Study
	truth      *candidate.Candidate
	candidates []*candidate.Candidate
	names      []string // of the true parameters
	at         []float64
}

func (r *trial) resolve(ctx context.Context, pool *runner.Pool) (err error) {
	one := func(m config.Model) (*candidate.Candidate, error) {
		c, err := ResolveOne(ctx, pool, &config.Config{Models: []config.Model{m}, Seed: r.study.Seed})
		if err != nil {
			return nil, err
		}
		if used := (result.Plugin{Name: c.Model.Plugin.Name, Version: c.Model.Plugin.Version}); !slices.Contains(r.study.Plugins, used) {
			r.study.Plugins = append(r.study.Plugins, used)
		}
		return c, nil
	}
	if r.truth, err = one(config.Model{Name: r.Truth.Model, Options: r.Truth.Options}); err != nil {
		return fmt.Errorf("truth: %w", err)
	}
	r.names = r.truth.Model.Describe().SimulationParams
	if len(r.names) == 0 { // a formula's are those of the study
		r.names = slices.Sorted(maps.Keys(r.Truth.Params))
	}
	for _, e := range r.Estimators {
		c, err := one(config.Model{Name: e.Model, Label: e.Label, Options: e.Options})
		if err != nil {
			return fmt.Errorf("estimators: %w", err)
		}
		for _, name := range e.Known {
			if !slices.Contains(r.names, name) {
				return fmt.Errorf("estimator %s: known %q is no parameter of the truth; %s", c.ID(), name, suggest.Hint(name, r.names))
			}
			if !slices.ContainsFunc(c.Model.Describe().Options, func(o result.Option) bool { return o.Name == name }) {
				return fmt.Errorf("estimator %s has no option %s by which to be told it", c.ID(), name)
			}
		}
		r.candidates = append(r.candidates, c)
	}
	return nil
}

func (r *trial) run(ctx context.Context, s scenario, progress func(float64)) (result.Scenario, error) {
	source := newSource(s, r.truth, r.at)
	tallies := make([]tally, len(r.candidates))
	var truth []float64
	for done := 0; done < r.Samples; progress(float64(done) / float64(r.Samples)) {
		samples, err := source.next(ctx, r.Samples-done)
		if err != nil {
			return result.Scenario{}, err
		}
		jobs := r.jobs(samples)
		if candidate.Ask(ctx, r.candidates, jobs, func() {}); ctx.Err() != nil {
			return result.Scenario{}, ctx.Err()
		}
		for i, job := range jobs {
			tallies[i%len(tallies)].add(r, samples[i/len(tallies)], job)
		}
		done, truth = done+len(samples), samples[0].Intensity
	}
	outcome := result.Scenario{Name: s.name}
	for i := range tallies {
		e := tallies[i].summary(r.candidates[i].ID(), r.names)
		if len(s.drawn) == 0 && r.candidates[i].Model.Plugin == r.truth.Model.Plugin {
			e.MeanCurveISE = r.meanCurveError(ctx, r.candidates[i], e.Params, truth)
		}
		outcome.Estimators = append(outcome.Estimators, e)
		first := outcome.Estimators[0]
		outcome.Estimators[i].RelativeISE, outcome.Estimators[i].RelativeMeanCurveISE = ratio(e.ISE, first.ISE), ratio(e.MeanCurveISE, first.MeanCurveISE)
	}
	return outcome, ctx.Err()
}

// jobs returns a job for each estimator, sample by sample.
func (r *trial) jobs(samples []runner.Drawn) []*model.Job {
	jobs := make([]*model.Job, 0, len(samples)*len(r.candidates))
	for _, s := range samples {
		q := model.Question{Horizon: backtest.DefaultWindow * s.History.End, Level: r.Level, At: r.at}
		for i, e := range r.Estimators {
			job := &model.Job{Candidate: i, History: &s.History, Question: q, Options: map[string]string{}}
			for _, name := range e.Known {
				job.Options[name] = strconv.FormatFloat(s.Params[name], 'g', -1, 64)
			}
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// meanCurveError is the error of equation (44) in Alenezi and Tsokos, who put
// the mean estimates into the intensity. It needs an estimator that simulates.
func (r *trial) meanCurveError(ctx context.Context, c *candidate.Candidate, scores []result.ParamScore, truth []float64) *float64 {
	params := map[string]float64{}
	for _, p := range scores {
		if p.Mean != nil {
			params[p.Name] = *p.Mean
		}
	}
	if len(truth) == 0 {
		return nil
	}
	results, err := c.Model.Simulate(ctx, []runner.Draw{{Options: c.Options, Params: params, At: r.at}})
	if err != nil { // it cannot simulate, or the mean of valid estimates is not valid
		return nil
	}
	return result.Finite(r.squaredError(results[0].Intensity, truth))
}

// squaredError integrates in ln t, where the grid is even, or returns NaN.
func (r *trial) squaredError(estimate, truth []float64) float64 {
	if len(estimate) == 0 || len(truth) == 0 {
		return math.NaN()
	}
	integrand := make([]float64, len(r.at))
	for i, t := range r.at {
		integrand[i] = (estimate[i] - truth[i]) * (estimate[i] - truth[i]) * t
	}
	return integrate.Romberg(integrand, math.Log(r.at[1]/r.at[0]))
}

func ratio(a, b *float64) *float64 {
	if a == nil || b == nil {
		return nil
	}
	return result.Finite(*a / *b)
}
