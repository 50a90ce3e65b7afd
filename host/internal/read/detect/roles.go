package detect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// assignRoles follows --column, and the headings for the rest. A mapping of the counts
// replaces all headings of counts, and one of the clock all headings of time.
func (d *detector) assignRoles() error {
	for _, m := range d.Mapped {
		columns, err := m.columns(d.Table)
		if err != nil {
			return fmt.Errorf("--column: %w", err)
		}
		for _, c := range columns {
			d.mapped = append(d.mapped, c.Number)
			d.assign(c, m.Role)
		}
	}
	countsSettled := d.maps(Role.counts) || d.mapsMeasure() && d.As != "" && d.As != "counts"
	clockSettled := d.maps(Role.isClock)
	for _, c := range d.free() {
		role := knownRole(c.Name)
		isEffort := among(d.Covariates, c.Name) && (role == span || role == Duration || role == Runs)
		isSettled := role.counts() && countsSettled || !role.counts() && clockSettled
		// An empty column of counts is kept, lest the table pass for a list of failures.
		mayBeEmpty := len(d.rows) == 0 || role.counts() || role == Indicator
		if role != "" && !isEffort && !isSettled && (c.Kind != column.Empty || mayBeEmpty) {
			d.assign(c, role)
		}
	}
	d.assignLikely(countsSettled, clockSettled)
	hasOthers := slices.ContainsFunc(d.uses, func(u Use) bool { return (u.Role.counts() || u.Role == created) && u.Kind != column.Empty })
	d.uses = slices.DeleteFunc(d.uses, func(u Use) bool { return u.Role.counts() && u.Kind == column.Empty && hasOthers && !d.isMapped(u) })
	return nil
}

// assignLikely fills what is still open from headings that are only likely, and from
// cells that have a unit.
func (d *detector) assignLikely(countsSettled, clockSettled bool) {
	countsSettled = countsSettled || d.has(created, Gap, Runs) || slices.ContainsFunc(d.all(Count, Cumulative), func(u Use) bool { return u.Kind != column.Empty })
	dated := clockSettled || d.has(created, Date, Time, Gap, Runs)
	clockSettled = dated || d.has(Duration, span, Period)
	for _, c := range d.spare() {
		role := likelyRole(c.Name)
		if role == "" && c.Kind == column.Lengths && !d.hasTitles() {
			role = span
		}
		switch {
		case role == "" || role.counts() && countsSettled:
		case role == created && (dated || d.has(created) || c.Kind == column.Numbers && !column.IsDate(c.First)):
		case role != created && !role.counts() && clockSettled:
		case role == wait && !c.NeverFalls(d.series):
			d.assign(c, Gap)
		default:
			d.assign(c, role)
		}
	}
}

// assign gives a column a role, unless its cells show that it has another.
func (d *detector) assign(c *column.Column, role Role) {
	isTiming := role == Time || role == Period || role == span
	if isTiming || role == Date {
		c = c.AsPeriods()
	}
	switch {
	case c.Kind == column.Empty:
	case isTiming && (c.Kind == column.Dates || c.All(column.IsCompactDate)):
		role = Date
	case role == Time && c.All(column.IsUnixTime):
		role = Date
		d.assumed.notef("%s is read as Unix times", c)
	case role == Date && c.Key == "timestamp" && c.Kind == column.Numbers && len(c.First) < 8:
		role = Time
	case role == created && c.Kind == column.Numbers && !column.IsDate(c.First): // a report of the issues created each week
		role = Count
	case role == Time && d.isTimeOfDay(c):
		role = TimeOfDay
	case role == Period && c.Kind != column.Numbers:
		role = Label
	case isTiming || role == Gap || role == Duration || role == wait:
		lengths := c.AsLengths()
		if lengths != c && strings.Contains(c.First, ":") {
			d.assumed.notef("%s is read as hours:minutes:seconds of testing, not as times of day", c)
		}
		c = lengths
	}
	d.uses = append(d.uses, Use{role, c})
}

func (d *detector) isTimeOfDay(clock *column.Column) bool {
	return slices.ContainsFunc(d.All, func(c *column.Column) bool {
		role := knownRole(c.Name)
		return (role == Date || role == created) && c.WithTimeOfDay(clock) != nil
	})
}

// all returns the uses that have some roles, in the order of those.
func (d *detector) all(roles ...Role) (found []Use) {
	for _, role := range roles {
		for _, u := range d.uses {
			if u.Role == role {
				found = append(found, u)
			}
		}
	}
	return found
}

func (d *detector) has(roles ...Role) bool { return len(d.all(roles...)) > 0 }

// first is the zero Use if no column has one of the roles.
func (d *detector) first(roles ...Role) Use { return append(d.all(roles...), Use{})[0] }

func (d *detector) isMapped(u Use) bool { return slices.Contains(d.mapped, u.Number) }

// free returns the columns that have no role yet, and select no rows.
func (d *detector) free() []*column.Column {
	return slices.DeleteFunc(slices.Clone(d.All), func(c *column.Column) bool {
		return among(d.Selectors, c.Name) || slices.ContainsFunc(d.uses, func(u Use) bool { return u.Number == c.Number })
	})
}

// spare returns those of them that hold something, and are no covariate.
func (d *detector) spare() []*column.Column {
	return slices.DeleteFunc(d.free(), func(c *column.Column) bool { return c.Kind == column.Empty || among(d.Covariates, c.Name) })
}

// hasTitles reports whether the headings give the rows titles or keys, as counts have not.
func (d *detector) hasTitles() bool {
	return slices.ContainsFunc(d.All, func(c *column.Column) bool { return Is(c.Key, Title) || Is(withoutSubject(c.Name), Title) })
}

// describesBugs also knows titles by their cells, where the numbers could be no more than
// ids and ranks.
func (d *detector) describesBugs() bool {
	mayMeasure := func(c *column.Column) bool {
		if c.Kind != column.Numbers {
			return c.Kind == column.Lengths
		}
		isID := measuresNothing(c) || c.IsSerial(d.rows) || c.Number == 1 && c.IsWhole(d.rows)
		return !isID
	}
	isBare := !d.has(Count, Cumulative) && d.As == "" && !slices.ContainsFunc(d.All, mayMeasure)
	return d.hasTitles() || isBare && (slices.ContainsFunc(d.All, (*column.Column).IsProse) || d.hasKnownStatuses())
}

func (d *detector) hasKnownStatuses() bool {
	isKnown := func(status string) bool { return standingOf(status) > StatusUnknown }
	return slices.ContainsFunc(Headed(d.Table, Status), func(c *column.Column) bool { return c.Kind == column.Text && c.All(isKnown) })
}
