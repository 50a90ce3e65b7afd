package analysis

import (
	"errors"
	"time"

	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Describe returns a result that says only how a member was read.
func Describe(m input.Member) *result.Result {
	r := &result.Result{Schema: result.Schema, Srgm: Version, Data: result.Data{Source: m.Source, Sheet: m.Sheet, Group: m.Group}}
	if m.Err != nil {
		r.Error = m.Err.Error()
		if _, isQuestion := errors.AsType[*input.Question](m.Err); !isQuestion {
			r.Error = plain.Line(r.Error) // only a question has several lines
		}
		return r
	}
	d, h := &r.Data, m.History
	d.Kind, d.Failures, d.End, d.Intervals = string(h.Kind), h.Failures(), h.End, len(h.Counts)
	d.Unit, d.Layout, d.SHA256, d.Notes = m.Clock.Unit, m.Layout, m.SHA256, m.Notes
	d.Account, d.Incomplete, d.Systems = m.Account, m.Incomplete, len(h.Systems)
	d.EndInDoubt, d.Warnings = m.EndInDoubt, m.Warnings
	for _, c := range h.Covariates {
		d.Covariates = append(d.Covariates, c.Name)
	}
	if m.Clock.Dated() {
		d.Origin, d.StartDate, d.EndDate = m.Clock.Origin.Format(time.RFC3339), m.Clock.Date(0), m.Clock.Date(h.End)
	}
	return r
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
