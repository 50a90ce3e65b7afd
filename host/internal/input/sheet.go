package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/table"
	"github.com/srgm/srgm/internal/suggest"
)

// sheet is a table whose columns have been given their roles.
type sheet struct {
	table   *table.Table
	plan    *plan
	columns []*column
	roles   map[role][]*column
	decimal byte
	// rows indexes the cells of all data rows.
	rows  []int32
	notes []string
	// read builds the history of some of the rows, in the detected layout.
	read func(rows []int32) (Data, error)
}

type column struct {
	table.Column
	number int // from 1
}

func (c *column) String() string {
	if c.Name == "" {
		return fmt.Sprintf("column %d", c.number)
	}
	return fmt.Sprintf("column %.40q", c.Name)
}

func (s *sheet) faultf(row int32, format string, args ...any) error {
	return fmt.Errorf("row %d: %s", s.table.Rows[row], fmt.Sprintf(format, args...))
}

func (s *sheet) notef(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// first returns the first column with one of the roles, or nil.
func (s *sheet) first(roles ...role) *column {
	for _, r := range roles {
		if len(s.roles[r]) > 0 {
			return s.roles[r][0]
		}
	}
	return nil
}

func newSheet(t *table.Table, p *plan) (*sheet, error) {
	s := &sheet{table: t, plan: p, roles: map[role][]*column{}, notes: t.Notes, rows: make([]int32, len(t.Rows))}
	for i := range s.rows {
		s.rows[i] = int32(i)
	}
	for i, c := range t.Columns {
		s.columns = append(s.columns, &column{Column: c, number: i + 1})
	}
	if err := s.assignRoles(); err != nil {
		return nil, err
	}
	return s, s.chooseLayout()
}

func (s *sheet) assignRoles() error {
	for _, m := range s.plan.mapped {
		found, err := s.find(m.column)
		if number, notNumber := strconv.Atoi(m.column); err != nil && notNumber == nil && number >= 1 && number <= len(s.columns) {
			found, err = s.columns[number-1:number], nil
		}
		if err != nil {
			return fmt.Errorf("--column: %w", err)
		}
		s.assign(found[0], m.role)
	}
	if len(s.plan.mapped) > 0 {
		return nil
	}
	if err := s.assignByHeadings(); err != nil {
		return err
	}
	if len(s.roles) > 0 && s.plan.As == "" && (len(s.roles) > 1 || s.first(roleSpan, rolePeriod, roleDuration, roleIndex) == nil) {
		return nil
	}
	return s.assignLoneColumn()
}

// assignByHeadings passes over empty columns, unless that would turn a table of
// counts into a list of failures.
func (s *sheet) assignByHeadings() error {
	var emptyCounts *column
	for _, c := range s.columns {
		switch r := roleOf(c.Name); {
		case r != "" && (len(s.rows) == 0 || c.sample() != ""):
			s.assign(c, r)
		case r == roleIndicator, (r == roleCount || r == roleCumulative) && emptyCounts == nil:
			emptyCounts = c
		}
	}
	if emptyCounts != nil && (s.first(roleCount, roleCumulative, roleCreated) == nil || roleOf(emptyCounts.Name) == roleIndicator) {
		return s.faultf(s.rows[0], "%s is empty throughout; fill it in, or choose the columns with --column", emptyCounts)
	}
	return nil
}

// assign gives a column its role, unless its cells show that it has another.
func (s *sheet) assign(c *column, r role) {
	sample := c.sample()
	switch timing := r == roleTime || r == rolePeriod || r == roleSpan; {
	case sample == "" || isNumber(sample):
	case timing && isDate(sample):
		r = roleDate
	case r == roleTime && strings.Contains(sample, ":") && isDate("2000-01-01 "+sample) && s.joinTimeOfDay(c):
		return
	case r == rolePeriod:
		return // labels such as "Sprint 3"
	}
	s.roles[r] = append(s.roles[r], c)
}

// joinTimeOfDay appends a column of times of day to the column of dates.
func (s *sheet) joinTimeOfDay(clock *column) bool {
	i := slices.IndexFunc(s.columns, func(c *column) bool { return roleOf(c.Name) == roleDate && c.Cells != nil })
	if i < 0 {
		return false
	}
	for row, cell := range clock.Cells {
		s.columns[i].Cells[row] = strings.TrimSpace(strings.TrimSuffix(s.columns[i].Cells[row], " 00:00:00") + " " + cell)
	}
	return true
}

// sample returns the first cell that is not empty.
func (c *column) sample() string {
	for _, cell := range c.Cells {
		if cell != "" {
			return cell
		}
	}
	return ""
}

// find returns the columns with a heading; Jira repeats one for each label.
func (s *sheet) find(heading string) ([]*column, error) {
	var found []*column
	var names []string
	for _, c := range s.columns {
		if sameName(heading, c.Name) {
			found = append(found, c)
		}
		if c.Name != "" && !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("there is no column %q; %s", heading, suggest.Hint(heading, names))
	}
	return found, nil
}

// assignLoneColumn deals with --as, and with headings that do not say enough.
func (s *sheet) assignLoneColumn() error {
	var candidates []*column
	for _, c := range s.columns {
		if r := roleOf(c.Name); slices.Contains(s.roles[r], c) && r != roleIndex || c == s.first(roleDate) {
			candidates = append(candidates, c)
		}
	}
	if len(candidates) == 0 {
		candidates = slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool {
			return !slices.ContainsFunc(c.Cells, s.plan.guide().IsValue) || roleOf(c.Name) == roleIndex
		})
	}
	switch {
	case len(candidates) > 1 && s.plan.As != "" && len(s.roles) > 0:
		return nil // chooseLayout checks that --as agrees with the headings
	case len(candidates) != 1:
		return s.unrecognised()
	}
	c := candidates[0]
	r := map[string]role{"times": roleTime, "gaps": roleGap, "counts": roleCount, "runs": roleRuns, "": roleSpan}[s.plan.As]
	if roleOf(c.Name) == roleCumulative && r == roleCount {
		r = roleCumulative
	}
	clear(s.roles)
	s.assign(c, r)
	return nil
}

func (s *sheet) unrecognised() error {
	var names []string
	for _, c := range s.columns[:min(len(s.columns), 12)] {
		if c.Name != "" {
			names = append(names, fmt.Sprintf("%.30q", c.Name))
		}
	}
	if len(names) == 0 {
		return errors.New("the columns have no headings; say what they hold, as in --column time=1 --column count=2 " +
			"(if this is one column with decimal commas, put a heading such as time or gap above it)")
	}
	return fmt.Errorf("the headings (%s) do not say where the failures are; name a column time, gap, count, runs or created, or map one, as in --column time=HEADING",
		strings.Join(names, ", "))
}
