package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/internal/suggest"
)

// Overrides are what the flags say about the columns. They only narrow the layouts.
type Overrides struct {
	Mapped []Mapping
	// As is times, gaps, counts, runs or empty.
	As string
	// Covariates and Selectors are the headings of columns that have another use.
	Covariates, Selectors []string
	// Values are those that rows are selected by.
	Values []string
	// Fields are the headings of further columns whose cells must be kept, and Titles asks for the bugs' titles.
	Fields []string
	Titles bool
}

// Mapping gives a role to the column with a heading or number. Counts may be a sum: A+B.
type Mapping struct {
	Role   Role
	Column string
}

// ParseMapping reads one --column.
func ParseMapping(text string) (Mapping, error) {
	roles := []string{"time", "gap", "count", "cumulative", "duration", "runs", "date", "closed", "status", "system", "event", "start"}
	name, heading, _ := strings.Cut(text, "=")
	m := Mapping{Role(strings.ToLower(strings.TrimSpace(name))), strings.TrimSpace(heading)}
	if m.Column == "" {
		return m, fmt.Errorf("--column %q must be ROLE=HEADING, such as time=Elapsed, or ROLE=NUMBER", text)
	}
	if !slices.Contains(roles, string(m.Role)) {
		return m, fmt.Errorf("--column has no role %q; %s", m.Role, suggest.Hint(string(m.Role), roles))
	}
	return m, nil
}

func (m Mapping) columns(t column.Table) (found []*column.Column, err error) {
	whole, err := t.FindOne(m.Column)
	if err == nil || !m.Role.counts() {
		return []*column.Column{whole}, err
	}
	for part := range strings.SplitSeq(m.Column, "+") {
		c, err := t.FindOne(strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		if slices.Contains(found, c) {
			return nil, fmt.Errorf("%s is added twice", c)
		}
		found = append(found, c)
	}
	return found, nil
}

func (o Overrides) maps(test func(Role) bool) bool {
	return slices.ContainsFunc(o.Mapped, func(m Mapping) bool { return test(m.Role) })
}

// CheckHeeded refuses a column that a flag names and the layout would pass over.
func (o Overrides) CheckHeeded(t column.Table, l Layout) error {
	for _, m := range o.Mapped {
		columns, _ := m.columns(t) // the layout was made from them
		for _, c := range columns {
			hasNoDate := m.Role == Closed && l.Form == Bugs && c.Kind != column.Empty && !slices.ContainsFunc(c.Cells, column.IsDate)
			switch {
			case hasNoDate:
				return fmt.Errorf("--column closed=%s: it holds no date; if it says whether a bug is closed, give --column status=%[1]s", m.Column)
			case l.RoleOf(c) == "" || m.Role == Status && len(l.Counts) > 0:
				return fmt.Errorf("--column %s=%s cannot be heeded, since it does not go with the other columns that are read; leave it out", m.Role, m.Column)
			}
		}
	}
	return nil
}

// Names reports whether a flag gives some column a role.
func (o Overrides) Names(role Role) bool { return o.maps(func(r Role) bool { return r == role }) }

func (r Role) isClock() bool { return slices.Contains([]Role{Time, Gap, Duration, Runs, Date}, r) }

// mapsMeasure reports whether a flag names the counts or the clock.
func (o Overrides) mapsMeasure() bool { return o.maps(Role.counts) || o.maps(Role.isClock) }

func among(headings []string, name string) bool {
	return slices.ContainsFunc(headings, func(heading string) bool { return column.SameName(strings.TrimSpace(heading), name) })
}

// Guide tells the readers of containers which headings to look for.
func (o Overrides) Guide() table.Guide {
	var mapped []string
	references := slices.Clone(o.Fields)
	for _, m := range o.Mapped {
		names := append(strings.Split(m.Column, "+"), m.Column)
		references = append(references, names...)
		if m.Role != Closed && m.Role != Status {
			mapped = append(mapped, names...)
		}
	}
	// Headings are asked about again and again: JSON repeats them in every record.
	roles := map[string]Role{}
	roleFor := func(name string) Role {
		role, seen := roles[name]
		if !seen && name != "" && len(name) < 80 && !column.IsValue(name) {
			role = cmp.Or(knownRole(name), likelyRole(name))
			if len(roles) < 10_000 {
				roles[strings.Clone(name)] = role
			}
		}
		return role
	}
	holds := func(name string) bool {
		role := roleFor(name)
		return role != "" && role != Index && role != Interval || among(mapped, name) && !column.IsNumber(name)
	}
	knows := func(name string) bool {
		return holds(name) || roleFor(name) != "" || among(o.Selectors, name) || among(o.Covariates, name) || among(o.Values, name)
	}
	wants := func(name string, index int) bool {
		describes := Is(withoutSubject(name), Status, Closed, Verdict, ID) || Is(column.Key(name), ID, Kind, List, Verdict, Status, Closed, ClosedSoFar, PullRequest, Duplicate, System, Event, Start, age) || name == "#"
		all, bracketed := column.Words(name)
		mayDispute := phrase(slices.Concat(all, bracketed)).has(Status) || Means(name, OpenNow) || Means(name, Reopened)
		isAskedFor := among(references, name) || among(references, strconv.Itoa(index+1)) || o.Titles && Is(withoutSubject(name), Title, link, confidential, priority)
		return describes || mayDispute || knows(name) || isAskedFor
	}
	headsBugs := func(name string) bool {
		return Is(withoutSubject(name), Status) || Is(column.Key(name), Title) && Is(column.Key(name), ID)
	}
	return table.Guide{Holds: holds, HeadsBugs: headsBugs, Knows: knows, Wants: wants, IsValue: column.IsValue}
}
