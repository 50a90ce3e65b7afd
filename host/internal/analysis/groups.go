package analysis

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/input"
)

// checkGroups holds that no group's gate passes in silence because it judges nothing. It refuses a name
// that is another spelling of a group's. A group may also be truly empty, as blockers should be:
// that gets a warning, which goes with every group's decision.
func (r *Run) checkGroups(members []input.Member) (warnings []string, err error) {
	if r.Stage != Analyze {
		return nil, nil
	}
	for _, name := range slices.Sorted(maps.Keys(r.Config.Gate.Groups)) {
		if slices.ContainsFunc(members, func(m input.Member) bool { return strings.EqualFold(m.Group, name) }) {
			continue
		}
		if r.Config.Input.By == "" {
			return nil, errors.New("gate.groups needs groups; give --by, or input.by")
		}
		for _, m := range members {
			if !r.hasOwnGate(m.Group) && mayMean(name, m.Group) {
				return nil, fmt.Errorf("gate.groups names %q, which no row has; did you mean %q? If not, name that group there too", name, m.Group)
			}
		}
		warnings = append(warnings, fmt.Sprintf("no row is in the group %q, so its gate has nothing to judge; see that the export spells it so", name))
	}
	return warnings, nil
}

func (r *Run) hasOwnGate(group string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(r.Config.Gate.Groups)), func(name string) bool { return strings.EqualFold(group, name) })
}

// mayMean takes "Blockers" for "Blocker", and that for "1 - Blocker" or "P1 (Blocker)".
func mayMean(name, group string) bool {
	spaced := func(text string) string {
		words, bracketed := column.Words(text)
		return " " + strings.Join(slices.Concat(words, bracketed), " ") + " "
	}
	a, b := spaced(name), spaced(group)
	// P1 and P2, or Major and Minor, differ by little too, and are no slip of the pen.
	isSlip := len(name) > 4 && len(a) != len(b) && levenshtein.ComputeDistance(a, b) == 1
	return isSlip || strings.Contains(a, b) || strings.Contains(b, a)
}
