package output

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// A part that a result lacks is stood in for by an empty one, so that every
// record of a command has the same columns.

func identify(d result.Data) Record {
	return Record{}.text("source", d.Source).text("sheet", d.Sheet).text("group", d.Group)
}

func (r Record) estimate(name string, e *result.Estimate) Record {
	var value *float64
	if e != nil {
		value = &e.Value
	}
	e = cmp.Or(e, &result.Estimate{})
	return r.number(name, value).number(name+"_lower", e.Lower).number(name+"_upper", e.Upper)
}

func (r Record) decision(d *result.Decision) Record {
	return r.text("ready", strconv.FormatBool(d.Ready)).text("outcome", string(d.Outcome)).text("held_by", strings.Join(d.HeldBy, " ")).
		text("warnings", strings.Join(d.Warnings, " "))
}

func (r Record) open(o *result.Open) Record {
	var now *float64
	if o != nil {
		now = new(float64(o.Now))
	}
	o = cmp.Or(o, &result.Open{})
	return r.number("open_now", now).number("open_expected", o.Expected).number("open_lower", o.Lower).number("open_upper", o.Upper)
}

// AnalysisRecords has one record a history.
func AnalysisRecords(r *result.Result) []Record {
	trend, release, backtest := cmp.Or(r.Trend, &result.Trend{}), cmp.Or(r.Release, &result.Release{}), cmp.Or(r.Backtest, &result.Backtest{})
	target, cost := cmp.Or(release.Target, &result.Target{}), cmp.Or(release.Cost, &result.Target{})
	var expected, reliability *result.Estimate
	var failures, end, horizon, baseline *float64
	if r.Data.Kind != "" {
		failures, end = new(float64(r.Data.Failures)), &r.Data.End
	}
	if f := r.Forecast; f != nil {
		expected = &result.Estimate{Value: f.Expected, Interval: result.Interval{Lower: &f.Lower, Upper: &f.Upper}}
		horizon, baseline = &f.Horizon, &f.Baseline
	}
	if release.Mission != nil {
		reliability = &release.Mission.Reliability
	}
	var chance *float64
	if len(target.Chance.Y) > 0 {
		chance = &target.Chance.Y[0]
	}
	gate := ""
	if r.Gate != nil {
		gate = strconv.FormatBool(r.Gate.Passed)
	}
	return []Record{identify(r.Data).text("kind", r.Data.Kind).number("failures", failures).number("end", end).text("unit", r.Data.Unit).
		number("laplace", trend.Laplace).text("verdict", string(trend.Verdict)).text("recent_verdict", string(trend.RecentVerdict)).
		number("horizon", horizon).estimate("expected", expected).number("baseline", baseline).
		number("backtest_error", backtest.Error).number("baseline_error", backtest.BaselineError).
		estimate("intensity", release.Intensity).estimate("mtbf", release.MTBF).estimate("reliability", reliability).
		text("target", string(target.Status)).estimate("target_testing", target.Testing).text("target_date", target.Date).
		estimate("cost_optimal_testing", cost.Testing).estimate("remaining", release.Remaining).
		text("gate_passed", gate).text("error", r.Error).number("target_chance", chance).
		estimate("next_failures_testing", cmp.Or(release.Next, &result.Next{}).Testing).decision(r.Decision).open(r.Open)}
}

// DemonstrationRecords has one record a history, or one for the plans.
func DemonstrationRecords(r *result.Result) []Record {
	d := r.Demonstration
	if d == nil {
		return nil // standard error has the reason
	}
	return []Record{identify(r.Data).text("decision", d.Decision).number("time", d.Time).number("more_testing", d.MoreTesting).
		number("mtbf_lower", d.MTBFLower).number("mtbf_upper", d.MTBFUpper).number("confidence", &d.Confidence).number("target_mtbf", &d.TargetMTBF).
		integer("plan_failures", d.Plan.Failures).number("plan_length", &d.Plan.Length).
		number("plan_supplier_risk", &d.Plan.SupplierRisk).number("plan_consumer_risk", &d.Plan.ConsumerRisk).
		number("sequential_accept", &d.Sequential.Accept).number("sequential_reject", &d.Sequential.Reject).number("sequential_per_failure", &d.Sequential.PerFailure).
		number("sequential_supplier_risk", d.Sequential.SupplierRisk).number("sequential_consumer_risk", d.Sequential.ConsumerRisk).
		number("zero_failure_length", &d.ZeroFailure.Length).decision(cmp.Or(r.Decision, &result.Decision{}))}
}

func identifyFit(r *result.Result, f *result.Fit) Record {
	return identify(r.Data).text("model", f.Model).text("label", f.Label).text("plugin_version", f.PluginVersion).text("status", f.Status)
}

// FitRecords has one record a fit.
func FitRecords(r *result.Result) []Record {
	var records []Record
	for _, f := range r.Fits {
		var params []string
		for _, p := range f.Params {
			params = append(params, p.Name+"="+formatNumber(p.Number))
		}
		c := cmp.Or(f.Criteria, &result.FitCriteria{})
		records = append(records, identifyFit(r, &f).number("loglik", f.LogLik).number("aic", f.Stats.Get("aic")).number("bic", f.Stats.Get("bic")).
			number("horizon", &r.Horizon).estimate("expected", f.Expected).text("bounds", cmp.Or(f.Expected, &result.Estimate{}).Kind).
			estimate("next_gap", f.NextGap).estimate("remaining", f.Remaining).
			text("params", strings.Join(params, " ")).text("reason", f.Reason).text("notes", strings.Join(f.Notes, "; ")).
			number("mse", c.MSE).number("r2", c.R2).number("prr", c.PRR).number("pp", c.PP).number("theil", c.Theil).number("holdout_mse", c.HoldoutMSE))
	}
	return records
}

// FittedRecords has one record for each fit and each of the data's times.
func FittedRecords(r *result.Result) (records []Record) {
	for _, f := range r.Fits {
		for i, value := range f.Fitted {
			time := r.Observed.X[i]
			isHeldOut := r.Holdout != nil && time > r.Holdout.Until
			record := identifyFit(r, &f).number("time", &time).number("observed", &r.Observed.Y[i]).number("fitted", &value)
			records = append(records, record.text("held_out", strconv.FormatBool(isHeldOut)))
		}
	}
	return records
}

// BacktestRecords has one record a model.
func BacktestRecords(r *result.Result) []Record {
	var records []Record
	for _, f := range r.Fits {
		s := cmp.Or(f.Backtest, &result.Scores{})
		gap, imprecise := cmp.Or(s.NextGap, &result.GapScores{}), cmp.Or(s.Imprecise, &result.ImpreciseScores{})
		records = append(records, identifyFit(r, &f).integer("folds", s.Folds).number("error", s.Error).number("baseline_error", r.Backtest.BaselineError).
			number("log_score", s.LogScore).number("coverage", s.Coverage).
			integer("gaps", gap.Predictions).number("mse", gap.MSE).number("mavd", gap.MAVD).number("mmre", gap.MMRE).number("mmer", gap.MMER).
			number("mdar", gap.MdAR).number("prequential_loglik", gap.Prequential).number("u_distance", gap.UDistance).
			number("r1", imprecise.R1).number("r2", imprecise.R2).number("r3", imprecise.R3).number("r4", imprecise.R4).text("reason", f.Reason).
			integer("missed", s.Missed))
	}
	return records
}

// StudyRecords has one record for each scenario, estimator and parameter.
func StudyRecords(study *result.Study) []Record {
	var records []Record
	for _, scenario := range study.Scenarios {
		for _, e := range scenario.Estimators {
			for _, p := range e.Params {
				records = append(records, Record{}.text("scenario", scenario.Name).text("estimator", e.Name).text("parameter", p.Name).
					integer("fits", p.Fits).number("mean", p.Mean).number("bias", p.Bias).number("mse", p.MSE).number("coverage", p.Coverage).
					number("ise", e.ISE).number("relative_ise", e.RelativeISE).
					number("mean_curve_ise", e.MeanCurveISE).number("relative_mean_curve_ise", e.RelativeMeanCurveISE))
			}
		}
	}
	return records
}

// ComparisonRecords returns a record for each row.
func ComparisonRecords(c *result.Comparison) (records []Record) {
	for _, row := range c.Rows {
		r := Record{}.text("name", row.Name).text("kind", string(row.Kind)).number("error", &row.Error)
		r = r.number("skill", &row.Skill.Value).number("skill_lower", row.Skill.Lower).number("skill_upper", row.Skill.Upper)
		r = r.number("won", &row.Won).number("coverage", row.Coverage).integer("missed", row.Missed).number("seconds", &row.Seconds)
		records = append(records, r.integer("histories", len(c.Histories)).integer("unread", row.Unread))
	}
	return records
}

// CheckRecords has one record a criterion.
func CheckRecords(c *result.Checked) (records []Record) {
	for _, v := range c.Criteria {
		previous, even := cmp.Or(v.Previous, &result.Previous{}), cmp.Or(v.Even, &result.Milestone{})
		r := Record{}.text("release", c.Name).text("as_of", c.AsOf).text("decision", string(c.Decision.Outcome))
		r = r.text("criterion", v.Name).text("metric", v.Metric).text("advisory", strconv.FormatBool(v.Advisory))
		r = r.text("outcome", string(v.Outcome)).number("value", v.Value).number("estimate", v.Estimate).number("limit", v.Limit)
		r = r.number("previous_value", previous.Value).text("previous_outcome", string(previous.Outcome))
		records = append(records, r.text("even_chance", even.Date).text("reason", v.Reason))
	}
	return records
}
