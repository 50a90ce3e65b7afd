package view

import (
	"fmt"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// warnings words one of a decision's cautions.
func warnings(r *result.Result, caution result.Caution) []string {
	switch caution {
	case result.DoubtfulData:
		return sentences(r.Data.Objections())
	case result.Relapsed:
		return []string{relapse(r)}
	case result.ReadyButWorsening:
		return []string{"The criteria are met, but failures are coming faster."}
	case result.GrowingPile:
		return []string{"The criteria are met, but the number of open bugs is rising."}
	case result.RateChanged:
		return []string{"The failure rate changed during the test, which assumes a constant one. If the build was being fixed, use `srgm analyze`."}
	case result.UnderTarget:
		return []string{"The data as a whole put the MTBF under the target, at " + duration(r.Data, *r.Demonstration.MTBFUpper) + " at most."}
	case result.LostFits:
		return Losses(r)
	case result.UnusedEffort:
		return []string{unusedEffort(r)}
	case result.FewFailures:
		return []string{"With " + count(r.Data.Failures, "failure") + ", the forecast leans on what is usual in other projects."}
	case result.LongHorizon:
		return []string{"The horizon is long for this history; forecasts were tested only up to half a history's length."}
	case result.LowLevel:
		return []string{fmt.Sprintf("At a level of %s, a chance of only %s counts as sure.", percent(r.Method.Level), percent((1+r.Method.Level)/2))}
	case result.ForecastCaveats:
		return sentences(caveats(r))
	}
	return nil
}

func sentences(clauses []string) (all []string) {
	for _, clause := range clauses {
		all = append(all, sentence(clause))
	}
	return all
}

func relapse(r *result.Result) string {
	const mostDays = 91
	e := r.Trend.Relapse
	// Over a longer time it is no event, but the way that things have gone.
	if r.Data.Origin != "" && e.Span > mostDays {
		return "Failures have been coming faster than was forecast."
	}
	expected := "about " + rough(e.Expected)
	if e.Expected < 0.5 {
		expected = "hardly any"
	}
	return fmt.Sprintf("A relapse: %s came in the last %s, far more than forecast (%s).", count(e.Failures, "failure"), duration(r.Data, e.Span), expected)
}

func caveats(r *result.Result) (clauses []string) {
	for _, c := range r.Forecast.Caveats {
		clauses = append(clauses, caveat(r, c))
	}
	return clauses
}

func caveat(r *result.Result, c result.Caveat) string {
	switch c {
	case result.NoScore:
		return fmt.Sprintf("no model has a score by the criterion %s here, so the models are combined instead", r.Method.Selection)
	case result.PoissonOnly:
		return "the model gives no bounds on the count, so the interval may be too narrow"
	case result.RecentFleet:
		return "the systems have lately failed more often than " + r.Forecast.Model + " allows for, so the forecast follows their recent rate"
	}
	return ""
}

func unusedEffort(r *result.Result) string {
	reason := "no chosen model takes them"
	for _, f := range r.Fits {
		if f.UsesCovariates && f.Usable() {
			return "This forecast is for effort as it has recently been. The one for the planned effort is below; name that model alone to decide on it."
		}
		if f.UsesCovariates {
			reason = f.Reason
		}
	}
	return "The covariates are not used: " + reason + "."
}

// Losses warns, in one sentence, of the fits and folds that failures have cost.
func Losses(r *result.Result) []string {
	const mostNames = 3
	if len(r.Lost) == 0 {
		return nil
	}
	var names, lost []string
	fits, folds := 0, 0
	for _, loss := range r.Lost {
		names, folds = append(names, loss.Model), folds+loss.Folds
		if loss.Fit {
			fits++
		}
	}
	if len(names) > mostNames {
		names = append(names[:mostNames], "…")
	}
	if fits > 0 {
		lost = append(lost, count(fits, "fit"))
	}
	if folds > 0 {
		lost = append(lost, count(folds, "backtest fold"))
	}
	return []string{fmt.Sprintf("Lost to failures of %s: %s, so the result may differ from a whole run's (%.160s).",
		strings.Join(names, ", "), strings.Join(lost, " and "), r.Lost[0].Reason)}
}
