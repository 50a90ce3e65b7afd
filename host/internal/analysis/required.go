package analysis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/plugin/runner"
	"github.com/srgm/srgm/host/internal/result"
)

// A gate that failed with a model may pass without it. So nothing is judged unless all the
// plugins and models that the project counts on have taken part.

var errCountedOn = errors.New("nothing is judged without it")

func (c *call) judges() bool { return c.Stage == Analyze && criterion.AnyHolds(c.Config) }

// checkRequired returns the error of the first plugin that is counted on, and cannot be used.
func (c *call) checkRequired(found models) error {
	if !c.judges() {
		return nil
	}
	for _, p := range c.pool.Load(c.ctx, c.pool.Required()) {
		if p.Err != nil {
			return fmt.Errorf("plugin %s is required, and %w: %w", p.Name, errCountedOn, p.Err)
		}
	}
	if errors.Is(found.err, candidate.ErrUnknownPlugin) {
		return fmt.Errorf("a model is missing, and %w: %w", errCountedOn, found.err)
	}
	for _, model := range found.candidates {
		if model.Err != nil && model.CountedOn {
			return fmt.Errorf("%s is counted on, and %w: %w", model.ID(), errCountedOn, model.Err)
		}
	}
	return nil
}

// checkFitted returns the error of the first model that is counted on, and whose fit has failed.
func (t *task) checkFitted() error {
	for i, model := range t.candidates {
		if fit := t.result.Fits[i]; model.CountedOn && fit.Status == result.Failed && t.judges() {
			return fmt.Errorf("the model %s has failed, and %w: %s; mend it, or leave it out with --exclude", model.ID(), errCountedOn, fit.Reason)
		}
	}
	return t.checkBundled()
}

// checkBundled returns the error of a bundled plugin that is lost as a whole. A check's forecast
// would then differ from that of a sound installation. One model alone may fail on odd data.
func (t *task) checkBundled() error {
	needsForecast := func(c criterion.Scaled) bool { return c.Holds() && c.Metric.Needs.IsForecast() }
	if !t.isCheck || !slices.ContainsFunc(t.questions.Criteria, needsForecast) {
		return nil
	}
	works := map[string]bool{}
	for i, model := range t.candidates {
		if t.result.Fits[i].Status != result.Failed {
			works[model.PluginName()] = true
		}
	}
	for i, model := range t.candidates {
		if name := model.PluginName(); !works[name] && runner.IsBundledName(name) {
			const fault = "plugin %s has failed, and %w: %s; mend it, or leave it out with --exclude"
			return fmt.Errorf(fault, name, errCountedOn, t.result.Fits[i].Reason)
		}
	}
	return nil
}
