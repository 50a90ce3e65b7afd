package build

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/internal/suggest"
)

const maxGroups = 10_000

// Filter is one --where. A row passes if any of its values is among those given or, when
// negated, if none is. Letter case does not matter.
type Filter struct {
	text    string
	Column  string
	Values  []string
	negated bool
}

// ParseFilter reads one.
func ParseFilter(text string) (Filter, error) {
	name, value, ok := strings.Cut(text, "=")
	name, negated := strings.CutSuffix(name, "!")
	f := Filter{text: text, Column: strings.TrimSpace(name), negated: negated, Values: []string{strings.TrimSpace(value)}}
	if !ok || f.Column == "" {
		return f, fmt.Errorf("--where %q must be COLUMN=VALUE or COLUMN!=VALUE", text)
	}
	if strings.Contains(value, "|") { // the value as a whole comes first, since a label may have a bar in it
		for alternative := range strings.SplitSeq(value, "|") {
			f.Values = append(f.Values, strings.TrimSpace(alternative))
		}
	}
	return f, nil
}

// Choice is what the flags say about which rows to take.
type Choice struct {
	config.Input
	Filters []Filter
}

// Selectors returns the headings of the columns by which rows are chosen.
func (c Choice) Selectors() []string {
	headings := []string{c.By, c.Unique}
	for _, f := range c.Filters {
		headings = append(headings, f.Column)
	}
	return headings
}

// Selection is the rows of a table, as the flags choose and group them.
type Selection struct {
	Choice
	// Rows are all that hold data, and Groups the chosen ones, the largest group first.
	Rows   []int32
	Groups []column.Group

	table  column.Table
	chosen []int32
	// strangers holds, by row, the value that makes it look like no bug.
	strangers    map[int32]string
	notes, aside []string
}

// Select applies --where, --unique, --bugs-only and --by, in that order.
func Select(t column.Table, c Choice) (*Selection, error) {
	s := &Selection{Choice: c, table: t, Rows: make([]int32, len(t.Rows))}
	for i := range s.Rows {
		s.Rows[i] = int32(i)
	}
	s.dropTotal()
	s.dropContinuations()
	s.dropPullRequests()
	s.chosen, s.Groups = s.Rows, []column.Group{{}}
	if len(s.Rows) == 0 { // an export with no bug passes every filter
		return s, nil
	}
	for _, f := range c.Filters {
		if err := s.apply(f); err != nil {
			return nil, fmt.Errorf("--where %s: %w", f.text, err)
		}
	}
	if len(c.Filters) > 0 {
		s.notef("--where keeps %d of %s", len(s.chosen), Plural(len(s.Rows), "row"))
		s.setAside(len(s.Rows)-len(s.chosen), "row", "--where")
	}
	if err := s.keepUnique(); err != nil {
		return nil, err
	}
	s.findStrangers()
	return s, s.group()
}

func (s *Selection) notef(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (s *Selection) setAside(rows int, noun, why string) {
	if rows > 0 {
		s.aside = append(s.aside, Plural(rows, noun)+" ("+why+")")
	}
}

func without(rows []int32, drop func(row int32) bool) []int32 {
	return slices.DeleteFunc(slices.Clone(rows), drop)
}

func groupsOf(columns []*column.Column, rows []int32) []column.Group {
	return column.Groups(columns, rows, detect.Is(columns[0].Key, detect.List))
}

// find returns the columns of a heading, whose cells must have been kept.
func (s *Selection) find(heading string) ([]*column.Column, error) {
	columns, err := s.table.Find(heading)
	if err == nil && columns[0].Cells == nil {
		err = fmt.Errorf("write the heading as the file does: %s", columns[0].Label())
	}
	return columns, err
}

func (s *Selection) group() error {
	s.Groups[0].Rows = s.chosen
	if s.By == "" || len(s.chosen) == 0 {
		return nil
	}
	columns, err := s.find(s.By)
	if err != nil {
		return fmt.Errorf("--by: %w", err)
	}
	s.Groups = groupsOf(columns, s.chosen)
	if len(s.Groups) > maxGroups {
		return fmt.Errorf("--by %s makes %d groups, more than the limit of %d; choose a column with fewer values", s.By, len(s.Groups), maxGroups)
	}
	for i := range s.Groups {
		s.Groups[i].Name = cmp.Or(s.Groups[i].Name, "(none)")
	}
	return nil
}

func (s *Selection) apply(f Filter) error {
	columns, err := s.find(f.Column)
	if err != nil {
		return err
	}
	matches := make([]bool, len(s.table.Rows))
	var names []string
	for _, g := range groupsOf(columns, s.Rows) {
		names = append(names, g.Name)
		if containsFold(f.Values, g.Name) {
			for _, row := range g.Rows {
				matches[row] = true
			}
		}
	}
	// A value that no row has is probably misspelt.
	for _, value := range f.Values[min(1, len(f.Values)-1):] {
		why := suggest.Hint(value, names)
		if slices.Equal(names, []string{""}) {
			why = columns[0].String() + " is empty in every row"
		}
		switch {
		case value == "" || containsFold(names, value) || containsFold(names, f.Values[0]):
		case !f.negated && !slices.Contains(matches, true):
			return errors.New("no row has that value; " + why)
		default:
			s.notef("no row has %q in %s; %s", value, columns[0], why)
		}
	}
	s.chosen = without(s.chosen, func(row int32) bool { return matches[row] == f.negated })
	if len(s.chosen) == 0 {
		return errors.New("no row is left; every --where must hold, so write alternatives as COLUMN='A|B'")
	}
	return nil
}

func containsFold(values []string, value string) bool {
	return slices.ContainsFunc(values, func(other string) bool { return strings.EqualFold(other, value) })
}

// inBlocks reports whether the rows of each value stand together, in a column by which
// rows are selected.
func (s *Selection) inBlocks() bool {
	isScattered := func(g column.Group) bool { return int(g.Rows[len(g.Rows)-1]-g.Rows[0]) >= len(g.Rows) }
	return slices.ContainsFunc(s.Selectors(), func(heading string) bool {
		columns, err := s.find(heading)
		if err != nil || heading == s.Unique {
			return false
		}
		groups := groupsOf(columns, s.Rows)
		return len(groups) > 1 && !slices.ContainsFunc(groups, isScattered)
	})
}

func (s *Selection) keepUnique() error {
	if s.Unique == "" {
		return nil
	}
	ids, err := s.find(s.Unique)
	if err != nil {
		return fmt.Errorf("--unique: %w", err)
	}
	kept := firstOfEach(ids[0], s.chosen)
	if repeats := len(s.chosen) - len(kept); repeats > 0 {
		s.notef("--unique leaves out %s", Plural(repeats, "repeated row"))
		s.setAside(repeats, "repeated row", "--unique")
	}
	s.chosen = kept
	return nil
}

// firstOfEach keeps the first row of each id, and every row that has none.
func firstOfEach(ids *column.Column, rows []int32) []int32 {
	seen := make(map[string]struct{}, len(rows))
	return without(rows, func(row int32) bool {
		_, repeated := seen[ids.Cells[row]]
		seen[ids.Cells[row]] = struct{}{}
		return repeated && ids.Cells[row] != ""
	})
}
