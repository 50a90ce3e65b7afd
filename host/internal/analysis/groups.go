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

// checkGroups holds that no group's gate passes in silence because it misses its rows. It refuses a name
// that is only another spelling of a group's. A group may also be truly empty, as blockers should be:
// that gets a warning, which goes with every group's decision.
func (r *run) checkGroups(members []input.Member) (warnings []string, err error) {
	if r.Stage != Analyze {
		return nil, nil
	}
	for _, name := range slices.Sorted(maps.Keys(r.Config.Gate.Groups)) {
		exists := slices.ContainsFunc(members, func(m input.Member) bool { return strings.EqualFold(m.Group, name) })
		twin := slices.IndexFunc(members, func(m input.Member) bool { return !r.hasOwnGate(m.Group) && mayMean(name, m.Group) })
		switch {
		case r.Config.Input.By == "":
			return nil, errors.New("gate.groups needs groups; give --by, or input.by")
		case twin >= 0 && !exists:
			return nil, fmt.Errorf("gate.groups names %q, which no row has; did you mean %q? If not, name that group there too", name, members[twin].Group)
		case twin >= 0:
			warnings = append(warnings, fmt.Sprintf("the gate of the group %q does not judge the group %q; name both in gate.groups", name, members[twin].Group))
		case !exists:
			warnings = append(warnings, fmt.Sprintf("no row is in the group %q, so its gate has nothing to judge; see that the export spells it so", name))
		}
	}
	return warnings, nil
}

func (r *run) hasOwnGate(group string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(r.Config.Gate.Groups)), func(name string) bool { return strings.EqualFold(group, name) })
}

// mayMean takes "Blockers" for "Blocker", "Sev 1" for "Sev1", and "P1 (Blocker)" for either of its parts.
func mayMean(name, group string) bool {
	nameRank, nameWords := rankAndWords(name)
	groupRank, groupWords := rankAndWords(group)
	ranksAgree := nameRank == "" || groupRank == "" || nameRank == groupRank
	if nameWords == "" || groupWords == "" {
		return nameRank != "" && nameRank == groupRank
	}
	// Major and Minor differ by little too, and are no slip of the pen.
	isSlip := len(nameWords) > 4 && len(nameWords) != len(groupWords) && levenshtein.ComputeDistance(nameWords, groupWords) == 1
	return ranksAgree && (nameWords == groupWords || isSlip)
}

// rankAndWords parts "P1 - Show stopper" into "p1" and "showstopper".
func rankAndWords(name string) (rank, words string) {
	all, bracketed := column.Words(name)
	key := strings.Join(slices.Concat(all, bracketed), "")
	split := strings.LastIndexAny(key, "0123456789") + 1
	return key[:split], key[split:]
}
