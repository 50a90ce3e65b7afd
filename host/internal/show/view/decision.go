package view

import (
	"fmt"
	"slices"
	"strings"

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
	if r.Open != nil {
		r.Data.Notes = slices.Concat(r.Data.Notes, openNotes(&r))
	}
	if r.Open != nil && r.Open.Target != nil {
		d.Reasons = append(d.Reasons, openProspect(&r)...)
	}
	if r.Forecast != nil {
		r.Forecast = new(*r.Forecast)
		r.Forecast.Notes = caveats(&r)
	}
	for _, caution := range d.Cautions {
		d.Warnings = append(d.Warnings, warnings(&r, caution)...)
	}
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

func releaseSummary(r *result.Result) string {
	var parts []string
	switch r.Decision.Outcome {
	case result.NotAsked:
		return "No decision was asked for: there is no target and no gate."
	case result.Undecided:
		return undecided(r.Decision)
	case result.Ready:
		parts = []string{"Ready to release."}
	case result.NotSure:
		parts = []string{"Not yet sure."}
	case result.NotReady:
		parts = []string{"Not ready."}
	}
	switch g := r.Gate; {
	case g == nil:
	case !g.Passed:
		parts = append(parts, "Gate failed.")
	case r.Decision.Ready:
		parts = append(parts, "Gate passed.")
	default:
		parts = append(parts, "Gate passed, but a target is not met.")
	}
	parts = append(parts, holders(r))
	if r.Release != nil && r.Release.Target != nil {
		parts = append(parts, prospect(r, r.Release.Target))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// holders says whether the open bugs or the new failures hold the release back, where open
// bugs are a criterion.
func holders(r *result.Result) string {
	isAboutOpen := func(criterion string) bool { return criterion == result.OpenBugTarget || criterion == result.MaxOpen }
	heldByOpen := slices.ContainsFunc(r.Decision.HeldBy, isAboutOpen)
	heldByRate := slices.ContainsFunc(r.Decision.HeldBy, func(c string) bool { return !isAboutOpen(c) && c != result.CompleteData && c != result.KnownEnd })
	if limitOn(r.Decision, result.MaxOpen) == nil {
		return ""
	}
	figures := ""
	if t := r.Open.Target; t != nil {
		figures = fmt.Sprintf(" (%d open, for a target of %d)", r.Open.Now, t.Most)
	}
	switch {
	case heldByOpen && heldByRate:
		return "Both the open bugs" + figures + " and the rate of new failures hold it back."
	case heldByOpen:
		return "The open bugs hold it back" + figures + "."
	case heldByRate:
		return "The open bugs are few enough" + figures + ", but the rate of new failures holds it back."
	}
	return "The open bugs are few enough" + figures + "."
}

func undecided(d *result.Decision) string {
	switch {
	case slices.Contains(d.HeldBy, result.CompleteData):
		return "No decision: the export is incomplete."
	case slices.Contains(d.HeldBy, result.KnownEnd):
		return "No decision: it is not clear when the observation ended."
	}
	return "No decision: no model could be used, so there is no forecast."
}
