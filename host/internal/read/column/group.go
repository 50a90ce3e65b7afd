package column

import (
	"cmp"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/table"
)

// Group is the rows that share a value.
type Group struct {
	Name string
	Rows []int32
}

// Groups groups rows by their values in columns of one name, the largest group first.
// Letter case does not matter. A row with a list belongs to the group of each item; in
// text, isList says that commas and semicolons part the items.
func Groups(columns []*Column, rows []int32, isList bool) (groups []Group) {
	separators := table.ListSeparator
	if isList && len(columns) == 1 && !columns[0].Listed {
		separators += ",;"
	}
	index := map[string]int{}
	add := func(value string, row int32) {
		i, known := index[value]
		if !known {
			i, known = index[strings.ToLower(value)]
			if !known {
				i, groups = len(groups), append(groups, Group{Name: value})
			}
			index[value], index[strings.ToLower(value)] = i, i
		}
		if n := len(groups[i].Rows); n == 0 || groups[i].Rows[n-1] != row {
			groups[i].Rows = append(groups[i].Rows, row)
		}
	}
	for _, row := range rows {
		empty := true
		for _, c := range columns {
			for value := range strings.FieldsFuncSeq(c.Cells[row], func(r rune) bool { return strings.ContainsRune(separators, r) }) {
				add(strings.TrimSpace(value), row)
				empty = false
			}
		}
		if empty {
			add("", row)
		}
	}
	slices.SortFunc(groups, func(a, b Group) int { return cmp.Or(len(b.Rows)-len(a.Rows), cmp.Compare(a.Name, b.Name)) })
	return groups
}

// HasFewValues reports whether the cells are at most some different ones.
func (c *Column) HasFewValues(most int) bool {
	seen := map[string]bool{}
	for _, cell := range c.Cells {
		seen[cell] = true
		if len(seen) > most {
			return false
		}
	}
	return true
}

// FirstOfEach keeps the first row of each value, and every row that has none.
func (c *Column) FirstOfEach(rows []int32) []int32 {
	seen := make(map[string]struct{}, len(rows))
	return slices.DeleteFunc(slices.Clone(rows), func(row int32) bool {
		_, repeated := seen[c.Cells[row]]
		seen[c.Cells[row]] = struct{}{}
		return repeated && c.Cells[row] != ""
	})
}
