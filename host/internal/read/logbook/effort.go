package logbook

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/internal/suggest"
)

// assignments reads lists such as F=20,10 and E=1,F=20.
func assignments(flag string, texts, names []string) (map[int][]float64, error) {
	values, at := map[int][]float64{}, -1
	for item := range strings.FieldsFuncSeq(strings.Join(texts, ","), func(r rune) bool { return r == ',' }) {
		if name, value, ok := strings.Cut(item, "="); ok {
			item, name = value, strings.TrimSpace(name)
			if at = slices.IndexFunc(names, func(other string) bool { return column.SameName(name, strings.TrimSpace(other)) }); at < 0 {
				return nil, fmt.Errorf("--%s: %q is not among the --covariates; %s", flag, name, suggest.Hint(name, names))
			}
			values[at] = nil
		}
		x, err := strconv.ParseFloat(strings.TrimSpace(item), 64)
		if one := flag != "effort"; at < 0 || err != nil || math.IsInf(x, 0) || math.IsNaN(x) || one && (x <= 0 || len(values[at]) > 0) {
			return nil, fmt.Errorf("--%s %q must be NAME=NUMBER, such as F=20; a cost or a limit is above 0", flag, strings.Join(texts, ","))
		}
		values[at] = append(values[at], x)
	}
	return values, nil
}

// efforts holds the plans, costs and limits, by their covariate's place.
type efforts struct{ planned, costs, limits map[int][]float64 }

func parseEfforts(o config.Input) (e efforts, err error) {
	if len(o.Covariates) == 0 && len(o.Effort)+len(o.EffortCost)+len(o.EffortLimit) > 0 {
		return e, errors.New("an effort needs its column; name that with --covariates")
	}
	var costErr, limitErr error
	e.planned, err = assignments("effort", o.Effort, o.Covariates)
	e.costs, costErr = assignments("effort-cost", o.EffortCost, o.Covariates)
	e.limits, limitErr = assignments("effort-limit", o.EffortLimit, o.Covariates)
	return e, cmp.Or(err, costErr, limitErr)
}

// CheckEfforts returns the first fault in the plans, costs and limits.
func CheckEfforts(o config.Input) error {
	_, err := parseEfforts(o)
	return err
}

// addedTo comes after every cut, since a cut has no plan.
func (e efforts) addedTo(covariates []history.Covariate) []history.Covariate {
	covariates = slices.Clone(covariates)
	for i := range covariates {
		c := &covariates[i]
		c.Planned = e.planned[i]
		c.Cost = cmp.Or(e.costs[i]...)
		c.Limit = cmp.Or(e.limits[i]...)
	}
	return covariates
}
