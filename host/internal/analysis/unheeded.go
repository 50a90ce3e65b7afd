package analysis

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/plugin/candidate"
	"github.com/srgm/srgm/host/internal/read/input"
)

// Unheeded names the settings that can have no effect on this run, and says why.
func (r *Run) Unheeded(members []input.Member) (notes []string) {
	members = slices.DeleteFunc(slices.Clone(members), func(m input.Member) bool { return m.Err != nil })
	if len(members) == 0 || r.Stage < Fit {
		return nil
	}
	running := r.relevant(members)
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
	for _, name := range r.absentGroups(members) {
		notes = append(notes, fmt.Sprintf("no row is in the group %q, so its gate has nothing to judge", name))
	}
	return notes
}

// absentGroups returns the names in gate.groups that no member has.
func (r *Run) absentGroups(members []input.Member) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Config.Gate.Groups)), func(name string) bool {
		return r.Stage != Analyze || slices.ContainsFunc(members, func(m input.Member) bool { return strings.EqualFold(m.Group, name) })
	})
}

// checkGroups refuses a group's gate that would pass only because it judges nothing: there are
// no groups, or its name is misspelt. A group may also be truly empty, as blockers should be.
func (r *Run) checkGroups(members []input.Member) error {
	var unnamed []string
	for _, m := range members {
		isNamed := func(name string) bool { return strings.EqualFold(m.Group, name) }
		if !slices.ContainsFunc(slices.Collect(maps.Keys(r.Config.Gate.Groups)), isNamed) {
			unnamed = append(unnamed, m.Group)
		}
	}
	for _, name := range r.absentGroups(members) {
		if r.Config.Input.By == "" {
			return errors.New("gate.groups needs groups; give --by, or input.by")
		}
		// P1 and P2, or Major and Minor, differ by little too, and are no slip of the pen.
		for _, other := range unnamed {
			if len(name) > 4 && len(other) != len(name) && levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other)) == 1 {
				return fmt.Errorf("gate.groups names %q, which no row has; did you mean %q?", name, other)
			}
		}
	}
	return nil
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
