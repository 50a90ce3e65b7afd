package analysis

import (
	"errors"
	"slices"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// describe returns a result that says only how a member was read.
func (c *call) describe(m input.Member) *result.Result {
	return &result.Result{Schema: result.Schema, Srgm: Version, Data: c.dataOf(m), Method: c.chosenMethod()}
}

func (c *call) chosenMethod() result.Method {
	return result.Method{
		Level:         c.Config.Level,
		Selection:     c.Config.Selection.Criterion,
		DriftShare:    c.Config.Selection.Drift(),
		HasEffortPlan: len(c.Config.Input.Effort) > 0,
	}
}

func (c *call) dataOf(m input.Member) result.Data {
	if m.Err != nil {
		return result.Data{Source: m.Source, Sheet: m.Sheet, Group: m.Group}
	}
	d := result.Data{
		Source:     m.Source,
		Sheet:      m.Sheet,
		Group:      m.Group,
		Kind:       string(m.Kind),
		Failures:   m.Failures(),
		End:        m.End,
		Intervals:  len(m.Counts),
		Systems:    len(m.Systems),
		Unit:       m.Clock.Unit,
		Layout:     m.Layout,
		SHA256:     m.SHA256,
		Notes:      m.Notes,
		Account:    m.Account,
		Incomplete: m.Incomplete,
		EndInDoubt: m.EndInDoubt,
		Warnings:   slices.Concat(m.Warnings, c.doubtWarnings(m.Doubts)),
	}
	for _, covariate := range m.Covariates {
		d.Covariates = append(d.Covariates, covariate.Name)
	}
	if m.Clock.Dated() {
		d.Origin = m.Clock.Stamp()
	}
	d.Usage = m.Clock.Usage
	d.StartDate = m.Clock.Date(0)
	d.EndDate = m.Clock.Date(m.End)
	if len(m.Covariates) > 0 && c.judges() {
		d.Warnings = append(d.Warnings, "gates and targets do not allow for the effort in --covariates; to judge by it, make it the clock with --per, or --column duration")
	}
	return d
}

// refusal words an error for a result. Only a question has several lines.
func refusal(err error) string {
	if _, isQuestion := errors.AsType[*input.Question](err); isQuestion {
		return err.Error()
	}
	return plain.Line(err.Error())
}

func (t *task) describeFit(c *candidate.Candidate, job *model.Job) result.Fit {
	a := job.Answer
	fit := result.Fit{Model: c.Name, Label: c.Label, Options: c.Options, Status: a.Status, Reason: a.Reason}
	if c.Model != nil {
		fit.PluginVersion, fit.Baseline, fit.UsesCovariates = c.Model.Plugin.Version, c.Model.Baseline(), c.Model.UsesCovariates()
	}
	if !fit.Usable() {
		return fit
	}
	if a.Criteria != nil {
		fit.Stats = result.Values{{Name: "aic", Number: a.Criteria.AIC}, {Name: "bic", Number: a.Criteria.BIC}}
	}
	fit.Bounds = map[string]result.Interval{}
	addQuantities(&fit.Stats, fit.Bounds, a.Stats)
	addQuantities(&fit.Params, fit.Bounds, a.Params)
	fit.Notes, fit.LogLik, fit.Expected, fit.NextGap, fit.Remaining = a.Notes, a.LogLik, new(a.Expected), a.NextGap, a.Remaining
	fit.Curve, fit.Findings, fit.Tables, fit.Charts = t.fittedCurve(a.Mean), a.Findings, a.Tables, a.Charts
	return fit
}

func addQuantities(values *result.Values, bounds map[string]result.Interval, quantities []model.Quantity) {
	for _, q := range quantities {
		if values.Get(q.Name) != nil {
			continue // the host's aic and bic stand
		}
		*values = append(*values, result.Value{Name: q.Name, Number: q.Value})
		if q.Kind != "" {
			bounds[q.Name] = q.Interval
		}
	}
}

// fittedCurve runs to the end of the horizon.
func (t *task) fittedCurve(mean model.Curve) (curve result.Points) {
	last := 0.0
	for i, y := range mean.Y {
		at, until := mean.X[i], t.End+t.horizon
		if at < t.End || at == until || at < until && at-last > t.horizon/13 {
			curve.Add(at, y)
			last = at
		}
	}
	return curve
}
