package analysis

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
)

// unheeded names the settings that can have no effect on this run, and says why.
func (r *run) unheeded(members []input.Member) (notes []string) {
	members = slices.DeleteFunc(slices.Clone(members), func(m input.Member) bool { return m.Err != nil })
	running := r.candidates
	for _, assignment := range r.Config.Set {
		key, _, _ := strings.Cut(assignment, "=")
		uses := func(c *candidate.Candidate) bool {
			suits := func(m input.Member) bool { return c.Suits(m.Kind) }
			return c.Model == nil || c.HasOption(strings.TrimSpace(key)) && slices.ContainsFunc(members, suits)
		}
		if !slices.ContainsFunc(running, uses) {
			notes = append(notes, "--set "+assignment+" has no effect: no model that runs on these data has that option")
		}
	}
	if r.Stage == Analyze {
		notes = append(notes, unheededSelection(r.Config.Selection, running, members)...)
	}
	return notes
}

func unheededSelection(s config.Selection, running []*candidate.Candidate, members []input.Member) (notes []string) {
	var noChoice string
	switch {
	case !slices.ContainsFunc(members, func(m input.Member) bool { return m.Kind != history.Fleet }):
		noChoice = "a fleet is forecast by one model"
	case len(running) == 1 && running[0].Named:
		noChoice = "the one model that is named makes the forecast"
	}
	if s.Criterion != config.Combined && noChoice != "" {
		notes = append(notes, "--criterion has no effect: "+noChoice)
	}
	switch {
	case s.DriftWeight == nil:
	case noChoice != "":
		notes = append(notes, "--drift-weight has no effect: "+noChoice)
	case s.Criterion != config.Combined:
		notes = append(notes, "--drift-weight has no effect: with --criterion "+s.Criterion+", one model makes the forecast")
	}
	return notes
}
