package runner

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/model"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/internal/protocol"
	pb "github.com/srgm/srgm/sdk/proto/srgmv1"
)

// This file is the one place where the host's types meet the protocol's.

func encodeHistory(h *history.History) *pb.History {
	encoded := &pb.History{Kind: protocol.ParseKind(string(h.Kind)), Times: h.Times, End: h.End, Unit: h.Clock.Unit, Counts: make([]int64, len(h.Counts))}
	for i, k := range h.Counts {
		encoded.Counts[i] = int64(k)
	}
	for _, c := range h.Covariates {
		encoded.Covariates = append(encoded.Covariates, &pb.Covariate{Name: c.Name, Values: c.Values, Planned: c.Planned, Cost: c.Cost, Limit: c.Limit})
	}
	for _, s := range h.Systems {
		encoded.Systems = append(encoded.Systems, &pb.System{Name: s.Name, Start: s.Start, End: s.End, Times: s.Times})
	}
	if h.Clock.Dated() {
		encoded.Origin = h.Clock.Origin.Format(time.RFC3339)
	}
	return encoded
}

func encodeJob(j *Job, auditTimes []float64) *pb.FitJob {
	q := j.Question
	encoded := &pb.FitJob{
		Model: j.Model.Description.GetName(), Options: j.Options, Seed: j.Seed,
		Horizon: q.Horizon, Level: q.Level, Details: q.Details, Ahead: q.Ahead, At: q.At,
	}
	if q.Audit && len(auditTimes) > 0 {
		encoded.At, encoded.CountProbes, encoded.GapProbes = slices.Concat(q.At, auditTimes), []int64{0}, []float64{1}
		slices.Sort(encoded.At)
	}
	if q.Count != nil {
		encoded.CountProbes = []int64{int64(*q.Count)}
	}
	if q.Gap != nil {
		encoded.GapProbes = []float64{*q.Gap}
	}
	return encoded
}

// decodeAnswer takes a result that has passed protocol.CheckResult. This is where
// a plugin's text enters the host, so it is made plain here.
func decodeAnswer(j *Job, h *pb.History, sent *pb.FitJob, r *pb.FitResult) *model.Answer {
	a := &model.Answer{Status: protocol.StatusName(r.GetStatus()), Reason: plain.Line(r.GetReason()), Kind: j.History.Kind}
	if !protocol.Usable(r.GetStatus()) {
		return a // nothing else in it has been checked
	}
	q := j.Question
	a.Notes = plainLines(r.GetNotes())
	a.Expected, a.NextGap, a.Remaining = *estimate(r.GetExpected()), estimate(r.GetNextGap()), estimate(r.GetRemaining())
	a.Ahead, a.Mean, a.Intensity = model.Curve{X: q.Ahead, Y: r.GetExpectedAhead()}, asked(q.At, sent, r.GetMean()), asked(q.At, sent, r.GetIntensity())
	a.Count, a.Gap = chance(r.GetCountProbes()), chance(r.GetGapProbes())
	a.Params, a.Stats = quantities(r.GetParams()), quantities(r.GetStats())
	l := r.GetLikelihood()
	if len(sent.GetAt()) > len(q.At) {
		if recomputed, overstated := protocol.Overstated(h, sent, r); overstated {
			a.Notes = append(a.Notes, fmt.Sprintf("it claims a log-likelihood of %.6g, but its own curve gives %.6g, which is used instead", l.GetLog(), recomputed))
			l.Log = recomputed
		}
		if !j.Model.Plugin.Bundled() && protocol.Unconfirmed(h, sent, r) {
			a.Notes = append(a.Notes, "its log-likelihood is more than its own curve can confirm, so it is not ranked by AIC or BIC")
			l.Comparable = false
		}
	}
	a.FreeParams = cmp.Or(int(l.GetParams()), len(a.Params))
	if l != nil {
		a.LogLik, a.Criteria = result.Finite(l.GetLog()), criteria(l, j.History)
	}
	if q.Details {
		a.Findings, a.Tables, a.Charts = plainLines(r.GetFindings()), tables(r.GetTables()), charts(r.GetCharts())
	}
	return a
}

// asked returns a curve without the points that were added for the audit.
func asked(at []float64, sent *pb.FitJob, values []float64) model.Curve {
	whole := model.Curve{X: sent.GetAt(), Y: values}
	if len(at) == len(whole.X) || !whole.Known() {
		return model.Curve{X: at, Y: values}
	}
	curve := model.Curve{X: at, Y: make([]float64, len(at))}
	for i, t := range at {
		curve.Y[i] = whole.At(t)
	}
	return curve
}

// criteria takes the number of failures as the sample size or, for counts, of intervals.
func criteria(l *pb.Likelihood, h *history.History) *model.Criteria {
	if !l.GetComparable() || !(math.Abs(l.GetLog()) < 1e300) {
		return nil
	}
	k, n := float64(l.GetParams()), float64(max(1, len(h.Times)))
	return &model.Criteria{AIC: 2*k - 2*l.GetLog(), BIC: k*math.Log(n) - 2*l.GetLog()}
}

func plainLines(texts []string) (cleaned []string) {
	for _, text := range texts {
		cleaned = append(cleaned, plain.Line(text))
	}
	return cleaned
}

func chance(probes []*pb.Probe) *model.Chance {
	if len(probes) == 0 {
		return nil
	}
	return &model.Chance{AtMost: probes[0].GetCdf(), Log: probes[0].GetLogDensity()}
}

func quantities(received []*pb.Quantity) []model.Quantity {
	decoded := make([]model.Quantity, len(received))
	for i, q := range received {
		decoded[i] = model.Quantity{Name: q.GetName(), Estimate: result.Estimate{Value: q.GetValue(), Interval: interval(q.GetBounds())}}
	}
	return decoded
}

func interval(b *pb.Bounds) result.Interval {
	if b == nil {
		return result.Interval{}
	}
	return result.Interval{Lower: b.Lower, Upper: b.Upper, Kind: protocol.BoundsKindName(b.GetKind())}
}

func estimate(e *pb.Estimate) *result.Estimate {
	if e == nil {
		return nil
	}
	return &result.Estimate{Value: e.GetValue(), Interval: interval(e.GetBounds())}
}

func tables(received []*pb.Table) (tables []result.Table) {
	for _, t := range received {
		table := result.Table{Title: plain.Line(t.GetTitle()), Rows: []result.Row{}}
		for _, column := range t.GetColumns() {
			table.Columns = append(table.Columns, plain.Line(column))
		}
		for _, r := range t.GetRows() {
			row := result.Row{Label: plain.Line(r.GetLabel()), Values: make([]*float64, len(r.GetValues()))}
			for i, value := range r.GetValues() {
				row.Values[i] = result.Finite(value)
			}
			table.Rows = append(table.Rows, row)
		}
		tables = append(tables, table)
	}
	return tables
}

func charts(received []*pb.Chart) (charts []result.Chart) {
	for _, c := range received {
		chart := result.Chart{Title: plain.Line(c.GetTitle()), XLabel: plain.Line(c.GetXLabel()), YLabel: plain.Line(c.GetYLabel()), Featured: c.GetFeatured()}
		for _, s := range c.GetSeries() {
			if len(s.GetX()) > 0 {
				chart.Series = append(chart.Series, result.Series{Name: plain.Line(s.GetName()), Style: protocol.StyleName(s.GetStyle()), Points: result.Points{X: s.GetX(), Y: s.GetY()}, Upper: s.GetUpper()})
			}
		}
		if len(chart.Series) > 0 {
			charts = append(charts, chart)
		}
	}
	return charts
}
