// Package detect looks at a table and returns every layout that fits it, each with what
// speaks for and against it. It reads no history, and asks no question.
//
// The headings and the flags make at most one layout, the named one (roles.go and
// named.go). The values allow others (others.go). One list of rules then objects to any
// of them (objections.go). A table is read unasked only in a named layout to which no
// rule objects.
package detect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Form is the sort of thing that a row is.
type Form int

// The forms.
const (
	// Failures has a row for each failure, with its time, gap or runs.
	Failures Form = iota
	// Bugs has a row for each failure, with its date.
	Bugs
	// Counts has a row for each interval.
	Counts
	// Rsrat has a row for each interval, which may end in a failure.
	Rsrat
	// Fleet has a row for each failure or end of a system.
	Fleet
)

// Use is a column in a role, with its cells in the spelling that the role needs.
type Use struct {
	Role Role
	*column.Column
}

// Layout is one way to read a table.
type Layout struct {
	Form Form
	// Clock says when a row was. Counts may have none.
	Clock Use
	// Counts are added up. All have the one role, Count or Cumulative.
	Counts []Use
	// Others complete these, or say the same and must agree with them.
	Others []Use
	// Where is a filter that the layout needs.
	Where string

	// Named says that the headings or the flags give every column its role.
	Named        bool
	For, Against []string
	// Notes are what is assumed in reading it.
	Notes []string
	// Noted holds the numbers of the columns that those notes are about.
	Noted []int
	// IsSummary marks a table that is about a document, or sums a log up.
	IsSummary bool
}

// Sure reports whether the layout may be read without asking.
func (l Layout) Sure() bool { return l.Named && len(l.Against) == 0 }

// Uses returns every column that the layout reads.
func (l Layout) Uses() []Use {
	return slices.DeleteFunc(slices.Concat([]Use{l.Clock}, l.Counts, l.Others), func(u Use) bool { return u.Column == nil })
}

// RoleOf returns the role in which a column is read, or "".
func (l Layout) RoleOf(c *column.Column) Role {
	for _, u := range l.Uses() {
		if u.Number == c.Number {
			return u.Role
		}
	}
	return ""
}

// Other returns the first of the Others that has one of some roles, or nil.
func (l Layout) Other(roles ...Role) *column.Column {
	if i := slices.IndexFunc(l.Others, func(u Use) bool { return slices.Contains(roles, u.Role) }); i >= 0 {
		return l.Others[i].Column
	}
	return nil
}

func (l *Layout) notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
	for _, arg := range args {
		switch named := arg.(type) {
		case Use:
			l.Noted = append(l.Noted, named.Number)
		case *column.Column:
			l.Noted = append(l.Noted, named.Number)
		}
	}
}

// detector is a table, and the roles that its headings and the flags give.
type detector struct {
	column.Table
	Overrides
	// rows are all that hold data, and series those of the largest history in them.
	rows, series []int32
	uses         []Use
	// mapped holds the numbers of the columns that a flag names.
	mapped []int
	// assumed holds the notes on how columns are spelled.
	assumed Layout
}

// Layouts returns those that fit: the named one, and then the likeliest first. rows are all that hold data, and
// series those of the largest history that is selected from them.
func Layouts(t column.Table, w Overrides, rows, series []int32) ([]Layout, error) {
	d := &detector{Table: t, Overrides: w, rows: rows, series: series}
	if err := d.assignRoles(); err != nil {
		return nil, err
	}
	named, isNamed, err := d.named()
	if err != nil {
		return nil, err
	}
	layouts := d.others(named)
	if !isNamed && d.describesBugs() && !slices.ContainsFunc(layouts, func(l Layout) bool { return l.Form == Bugs }) {
		return nil, table.ErrNoCreationDate
	}
	for i := range layouts {
		d.weigh(&layouts[i])
	}
	// What the values contradict is left only if the headings name it, or if nothing else is.
	layouts = slices.DeleteFunc(layouts, func(l Layout) bool { return len(l.Against) > 0 && len(t.All) > 1 })
	slices.SortStableFunc(layouts, func(a, b Layout) int { return len(b.For) - len(a.For) })
	if isNamed {
		named.Named = true
		named.Notes = slices.Concat(d.assumed.Notes, named.Notes)
		named.Noted = slices.Concat(d.assumed.Noted, named.Noted)
		d.weigh(&named)
		d.addClosings(&named)
		layouts = slices.Insert(layouts, 0, named)
	}
	return layouts, nil
}

// Flags returns the --column and --as that select a layout, beside the overrides.
func Flags(t column.Table, w Overrides, l Layout) (columns []string, as string) {
	if len(t.All) == 1 && l.Form != Bugs && l.RoleOf(t.All[0]) != Cumulative {
		return nil, map[Role]string{Time: "times", Gap: "gaps", Runs: "runs", Count: "counts"}[l.RoleOf(t.All[0])]
	}
	if role := l.Clock.Role; role != "" && role != Label && !w.maps(Role.isClock) && !slices.Contains([]Role{Period, Interval}, role) {
		columns = append(columns, string(role)+"="+t.Reference(l.Clock.Column))
	}
	if len(l.Counts) > 0 && !w.maps(Role.counts) {
		sum := string(l.Counts[0].Role) + "="
		for _, u := range l.Counts {
			sum += t.Reference(u.Column) + "+"
		}
		columns = append(columns, sum[:len(sum)-1])
	}
	headsCounts := func(c *column.Column) bool {
		return l.RoleOf(c) == "" && c.Kind == column.Numbers && cmp.Or(knownRole(c.Name), likelyRole(c.Name)).mayCount()
	}
	if len(l.Counts) == 0 && slices.ContainsFunc(t.All, headsCounts) {
		as = "times"
	}
	return columns, as
}

func (r Role) mayCount() bool { return r.counts() || r == created }
