package analysis

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
)

// withGroupsChecked returns the members with the warnings that concern their groups, and
// without their logs.
func (r *run) withGroupsChecked(members []input.Member) ([]input.Member, error) {
	members = slices.Clone(members)
	if r.Stage != Analyze {
		return withoutLogs(members), nil
	}
	empty, warnings, err := r.checkGroups(members)
	if err != nil {
		return nil, err
	}
	for _, log := range empty {
		warning := fmt.Sprintf("no row is in the group %q, so its gate has nothing to judge", log.Group)
		if log.HasUnknownValue() && !slices.Contains(r.Config.Accept, string(config.UnknownValue)) {
			warning += "; see that the export spells it so [" + string(config.UnknownValue) + "]"
		}
		warnings = append(warnings, warning)
	}
	for i, m := range members {
		members[i].Warnings = slices.Concat(m.Warnings, warnings)
		members[i].Doubts = slices.Concat(m.Doubts, r.uncoveredGroup(m, members))
		if m.Err == nil && m.Group != "" && r.Config.Input.Start == "" && beginsLate(m.History) {
			members[i].Warnings = append(members[i].Warnings, "the group begins long after the others, and that quiet time counts "+
				"against its trend; --start each starts every group at its own first failure")
		}
	}
	return withoutLogs(members), nil
}

// beginsLate reports whether a history's first failure comes later than chance would have it.
func beginsLate(h history.History) bool {
	if h.Kind != history.Times || len(h.Times) == 0 {
		return false
	}
	quiet := h.Times[0] / h.End
	return quiet > 0.1 && math.Pow(1-quiet, float64(len(h.Times))) < 0.001
}

// checkGroups holds that no group's gate passes in silence because it misses its rows. It refuses a
// name that cannot be meant as it is written. A group may also be truly empty, as blockers should
// be: it returns the logs of those.
func (r *run) checkGroups(members []input.Member) (empty []logbook.Log, warnings []string, err error) {
	names := slices.Sorted(maps.Keys(r.Config.Gate.Groups))
	members = slices.DeleteFunc(slices.Clone(members), func(m input.Member) bool { return m.Err != nil })
	if len(names) > 0 && r.Config.Input.By == "" {
		return nil, nil, config.Errorf("gate.groups", "gate.groups needs groups; give --by, or input.by")
	}
	for _, name := range names {
		isNamed := func(m input.Member) bool { return strings.EqualFold(m.Group, name) }
		isTwin := func(m input.Member) bool { return !containsFold(names, m.Group) && logbook.MayMean(name, m.Group) }
		exists, twin := slices.ContainsFunc(members, isNamed), slices.IndexFunc(members, isTwin)
		if exists && twin >= 0 {
			warnings = append(warnings, fmt.Sprintf("the gate of the group %q does not judge the group %q; name both in gate.groups", name, members[twin].Group))
		}
		for i := 0; !exists && i < len(members); i++ {
			isNewRelease := i == 0 || members[i].Source != members[i-1].Source || members[i].Sheet != members[i-1].Sheet
			if !isNewRelease {
				continue
			}
			log, err := members[i].Release.EmptyGroup(r.Config.Input.By, name, names)
			if err != nil {
				return nil, nil, config.Errorf("gate.groups", "gate.groups names %q: %w", name, err)
			}
			if i == 0 {
				empty = append(empty, log)
			}
		}
	}
	return empty, warnings, nil
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
