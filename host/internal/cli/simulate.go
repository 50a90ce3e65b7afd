package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/srgm/srgm/host/internal/analysis/study"
	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/output"
	"github.com/srgm/srgm/host/internal/show/view"
)

type simulation struct {
	params            []string
	failures, samples int
	end               float64
}

func simulateCommand() *cobra.Command {
	var sim simulation
	cmd := &cobra.Command{
		Use:     "simulate --model NAME --param KEY=VALUE...",
		Short:   "Draw failure times from a model",
		Long:    "Draw failure times from a model and write them as CSV, or as JSON. `srgm models NAME` lists the parameters.",
		Example: "  srgm simulate --model PLUGIN/MODEL --param a=100,b=0.01 --failures 40 | srgm analyze -",
		Args:    arguments(0, 0),
		RunE:    withSession(sim.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&sim.params, "param", nil, "a true parameter, `KEY=VALUE`; repeatable")
	flags.IntVar(&sim.failures, "failures", 0, "stop after `N` failures")
	flags.Float64Var(&sim.end, "end", 0, "stop at time `T`")
	flags.IntVar(&sim.samples, "samples", 1, "draw `N` histories; analyze reads them apart with --by sample")
	return withFlags(cmd, config.ModelFlags, config.FormatFlags)
}

func (sim *simulation) check() (map[string]float64, error) {
	switch {
	case (sim.failures != 0) == (sim.end != 0):
		return nil, errors.New("give either --failures or --end, to say when a history stops")
	case sim.failures < 0 || sim.failures > history.MaxEntries:
		return nil, fmt.Errorf("--failures must be between 1 and %d", history.MaxEntries)
	case !(sim.end >= 0) || math.IsInf(sim.end, 1) || sim.samples < 1:
		return nil, errors.New("--end and --samples must be positive")
	}
	params := map[string]float64{}
	for _, assignment := range sim.params {
		name, text, _ := strings.Cut(assignment, "=")
		value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return nil, fmt.Errorf("--param %q must be KEY=NUMBER", assignment)
		}
		params[strings.TrimSpace(name)] = value
	}
	return params, nil
}

func (sim *simulation) run(s *session, _ []string) error {
	params, err := sim.check()
	if err != nil {
		return err
	}
	if len(s.config.Models) == 0 {
		return errors.New("name the model to draw from with --model")
	}
	pool, err := s.plugins()
	if err != nil {
		return err
	}
	truth, err := study.ResolveOne(s.ctx, pool, &s.config.Config)
	if err != nil {
		return err
	}
	histories, err := study.Simulate(s.ctx, truth, params, sim.failures, sim.end, sim.samples, s.bar.set)
	if err != nil {
		return err
	}
	s.bar.clear()
	return writeSamples(s, truth.Name, histories)
}

func writeSamples(s *session, model string, histories []history.History) error {
	var samples []result.Sample
	var named []output.Named
	for i, h := range histories {
		samples = append(samples, result.Sample{Schema: result.Schema, Model: model, Sample: i + 1, End: h.End, Times: append([]float64{}, h.Times...)})
		named = append(named, output.Named{Name: strconv.Itoa(i + 1), History: h})
	}
	if s.config.Format == "json" {
		return output.JSON(s.stdout, samples...)
	}
	if s.flags.Changed("format") && s.config.Format != "csv" {
		s.note("note: --format " + s.config.Format + " has no effect: histories are written as CSV or JSON")
	}
	return output.Histories(s.stdout, "sample", named)
}

func studyCommand() *cobra.Command {
	var samples int
	cmd := &cobra.Command{
		Use:         "study FILE",
		Short:       "Compare estimators on simulated histories",
		Long:        "Run the Monte Carlo study that a YAML file describes: bias, MSE, coverage and the error of the intensity.",
		Example:     "  srgm study examples/studies/known-theta.yaml --samples 1000",
		Args:        arguments(1, 1),
		RunE:        withSession(func(s *session, args []string) error { return runStudy(s, args[0], samples) }),
		Annotations: map[string]string{furtherFormats: config.LaTeX},
	}
	cmd.Flags().IntVar(&samples, "samples", 0, "draw `N` samples a scenario, whatever the file says")
	cmd.Flags().Uint64("seed", 0, "use the seed `N`, whatever the file says")
	return withFlags(cmd, config.FormatFlags)
}

func runStudy(s *session, path string, samples int) error {
	design, err := study.Read(path)
	if err != nil {
		return err
	}
	if s.flags.Changed("samples") {
		design.Samples = samples
	}
	seed := s.config.Seed
	if design.Seed != nil && !s.flags.Changed("seed") {
		seed = *design.Seed
	}
	pool, err := s.plugins()
	if err != nil {
		return err
	}
	outcome, err := study.Run(s.ctx, pool, design, seed, s.bar.set)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if s.bar.clear(); s.config.Format == "csv" {
		return output.NewCSV(s.stdout).Write(output.StudyRecords(outcome)...)
	}
	return list(s, []*result.Study{outcome}, view.Study(outcome))
}
