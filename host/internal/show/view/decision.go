package view

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/result"
)

// Worded returns a result with its decision, its gate and its caveats in words, for every
// format to show. It decides nothing.
func Worded(unworded *result.Result) *result.Result {
	r, d := *unworded, *unworded.Decision
	r.Decision = &d
	if r.Gate != nil {
		r.Gate = &result.Gate{Passed: r.Gate.Passed, Checks: slices.Clone(r.Gate.Checks)}
		for i, c := range r.Gate.Checks {
			reason := checkReason(&r, c)
			r.Gate.Checks[i].Reason = reason
			d.Reasons = append(d.Reasons, c.Name+" "+passedWord(c.Passed)+": "+reason+".")
		}
	}
	d.Reasons = append(d.Reasons, targetReasons(&r)...)
	if r.Open != nil {
		r.Data.Notes = slices.Concat(r.Data.Notes, openNotes(onCalendar(&r)))
	}
	if r.Open != nil && r.Open.Target != nil {
		d.Reasons = append(d.Reasons, paceNeeded(onCalendar(&r))...)
	}
	if r.Forecast != nil {
		r.Forecast = new(*r.Forecast)
		r.Forecast.Notes = caveats(&r)
	}
	for _, caution := range d.Cautions {
		d.Warnings = append(d.Warnings, warnings(&r, caution)...)
	}
	d.Warnings = withDoubts(d.Warnings, &d)
	switch {
	case r.Error != "":
		d.Summary = "No decision: the history could not be analysed."
	case r.Demonstration != nil:
		d.Summary, d.Reasons = testSummary(&r)
	default:
		d.Summary = releaseSummary(&r)
	}
	return &r
}

// limitOn returns the first limit that a decision's criteria set on a metric, or nil.
func limitOn(d *result.Decision, metric string) *float64 {
	if i := slices.IndexFunc(d.Verdicts, func(v result.Verdict) bool { return v.Metric == metric }); i >= 0 {
		return d.Verdicts[i].Limit
	}
	return nil
}

func passedWord(passed bool) string {
	if passed {
		return "passed"
	}
	return "FAILED"
}

var outcomeTones = map[result.Outcome]Tone{result.Ready: Good, result.NotAsked: Neutral, result.NotSure: Neutral, result.NotReady: Bad, result.Undecided: Bad}

var leads = map[result.Outcome]string{result.Ready: "Ready to release.", result.NotSure: "Not yet sure.", result.NotReady: "Not ready."}

func releaseSummary(r *result.Result) string {
	d := r.Decision
	switch d.Outcome {
	case result.NotAsked:
		return "No decision was asked for: there is no target and no gate."
	case result.Undecided:
		return undecided(d)
	}
	parts := []string{leads[d.Outcome]}
	switch g := r.Gate; {
	case g == nil:
	case !g.Passed:
		parts = append(parts, "Gate failed.")
	case d.Ready:
		parts = append(parts, "Gate passed.")
	default:
		parts = append(parts, "Gate passed, but a target holds it back.")
	}
	parts = append(parts, holders(d)...)
	return strings.Join(append(parts, whenReady(r.Data, d)...), " ")
}

// holders says whether the open bugs or the new failures hold the release back, where open
// bugs are a criterion.
func holders(d *result.Decision) []string {
	var hasCount, heldByCount, heldByRate bool
	for _, v := range d.Verdicts {
		needs, holds := criterion.MetricOf(v.Metric).Needs, v.Outcome != result.Ready
		hasCount = hasCount || needs == criterion.OpenCount
		heldByCount = heldByCount || holds && needs.IsBacklog()
		heldByRate = heldByRate || holds && !needs.IsBacklog()
	}
	switch {
	case !hasCount:
		return nil
	case heldByCount && heldByRate:
		return []string{"Both the open bugs and the rate of new failures hold it back."}
	case heldByCount:
		return []string{"The open bugs hold it back."}
	case heldByRate:
		return []string{"The open bugs are few enough, but the rate of new failures holds it back."}
	}
	return []string{"The open bugs are few enough."}
}

var targetWords = map[result.Outcome]string{
	result.Ready:     "Within the target",
	result.NotSure:   "Not yet sure of the target",
	result.NotReady:  "Short of the target",
	result.Undecided: "The target cannot be judged",
}

// targetReasons gives the figure and the limit of each target.
func targetReasons(r *result.Result) (reasons []string) {
	for _, v := range r.Decision.Verdicts {
		words := targetWords[v.Outcome]
		if v.Outcome == result.Ready && r.Decision.Outcome == result.Undecided {
			words = "If the data are right"
		}
		if v.IsTarget {
			reasons = append(reasons, words+": "+reason(r.Data, v)+".")
		}
	}
	return reasons
}

func undecided(d *result.Decision) string { return "No decision: " + whyUndecided(d) + "." }

func whyUndecided(d *result.Decision) string {
	switch {
	case slices.Contains(d.HeldBy, result.CompleteData):
		return "the export is incomplete"
	case slices.Contains(d.HeldBy, result.KnownEnd):
		return "it is not clear when the observation ended"
	case slices.Contains(d.HeldBy, result.HasForecast):
		return "no model could be used, so there is no forecast"
	case len(d.Doubts) == 1:
		return "a doubt about the data must be settled first"
	}
	return "doubts about the data must be settled first"
}
