package view

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// Word puts a result's decision, its gate and its caveats into words, once, for every
// format to show. It decides nothing.
func Word(r *result.Result) {
	d := r.Decision
	if r.Gate != nil {
		for i := range r.Gate.Checks {
			c := &r.Gate.Checks[i]
			c.Reason = checkReason(r, *c)
			d.Reasons = append(d.Reasons, c.Name+" "+passedWord(c.Passed)+": "+c.Reason+".")
		}
	}
	if f := r.Forecast; f != nil {
		for _, c := range f.Caveats {
			f.Notes = append(f.Notes, caveat(r, c))
		}
	}
	for _, doubt := range d.Doubts {
		d.Warnings = append(d.Warnings, warnings(r, doubt)...)
	}
	switch {
	case r.Error != "":
		d.Summary = "No decision: the history could not be analysed."
	case r.Demonstration != nil:
		d.Summary, d.Reasons = testSummary(r)
	default:
		d.Summary = releaseSummary(r)
	}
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
	if g := r.Gate; g != nil && !g.Passed {
		parts = append(parts, "Gate failed.")
	} else if g != nil && r.Decision.Ready {
		parts = append(parts, "Gate passed.")
	} else if g != nil {
		parts = append(parts, "Gate passed, but a target holds the release back.")
	}
	if t := r.Release.Target; t != nil {
		parts = append(parts, prospect(r, t))
	}
	return strings.Join(parts, " ")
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
