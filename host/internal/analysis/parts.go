package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/criterion"
	"github.com/srgm/srgm/host/internal/read/input"
	"github.com/srgm/srgm/host/internal/read/logbook"
)

// part is some rows of a release, and the criteria that are about just those. They share one forecast.
type part struct {
	log      logbook.Log
	criteria []criterion.Criterion
}

// divide gives each criterion its rows: first those that are listed, and then the targets and the
// gate of each group.
func (r *release) divide(listed []criterion.Criterion, groups []input.Member) error {
	for _, c := range listed {
		filters, _ := logbook.ParseFilters(c.Where) // they have been parsed before
		log, err := r.whole.Log.Narrowed(filters)
		if err != nil {
			return c.Fault(err)
		}
		if err := r.add(c, log); err != nil {
			return err
		}
	}
	listedNames := len(r.names)
	logs, err := r.gatedGroups(groups)
	if err != nil {
		return err
	}
	for _, log := range logs {
		for _, c := range criterion.Of(r.Config, log.Group) {
			if err := r.add(c.InGroup(r.Config.Input.By, log.Group), log); err != nil {
				return err
			}
		}
	}
	if r.Config.Input.By != "" && len(r.names) == listedNames {
		r.note("--by has no effect: only gates and targets are judged for each group, and a criterion has its own where")
	}
	if !slices.ContainsFunc(r.parts, func(p part) bool { return slices.ContainsFunc(p.criteria, criterion.Criterion.Holds) }) {
		return errNothingToJudge
	}
	return nil
}

// gatedGroups adds the groups that have a gate and no rows.
func (r *release) gatedGroups(groups []input.Member) (logs []logbook.Log, err error) {
	for _, m := range groups {
		logs = append(logs, m.Log)
	}
	empty, _, err := r.checkGroups(groups)
	return append(logs, empty...), err
}

func (r *release) add(c criterion.Criterion, log logbook.Log) error {
	if slices.ContainsFunc(r.names, func(name string) bool { return strings.EqualFold(name, c.Name) }) {
		return c.Fault(fmt.Errorf("a criterion has the name %q too; give it another", c.Name))
	}
	r.names = append(r.names, c.Name)
	hasSameRows := func(p part) bool {
		return slices.Equal(p.criteria[0].Where, c.Where) && p.criteria[0].OnCalendar == c.OnCalendar
	}
	if i := slices.IndexFunc(r.parts, hasSameRows); i >= 0 {
		r.parts[i].criteria = append(r.parts[i].criteria, c)
	} else {
		r.parts = append(r.parts, part{log: log, criteria: []criterion.Criterion{c}})
	}
	return nil
}
