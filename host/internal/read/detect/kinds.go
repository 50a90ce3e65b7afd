package detect

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// kindOf returns the class of a value that says what a row is, or "". Labels such as
// "type: feature" and "kind/bug" mean their last part. But "Defect - Sub-task" is still a bug, and
// "QA: Rejected" is about its fix.
func kindOf(value string) Role {
	parts := strings.FieldsFunc(strings.ReplaceAll(value, " - ", ":"), func(r rune) bool { return r == ':' || r == '/' })
	if len(parts) == 0 {
		return ""
	}
	last, before := column.Key(parts[len(parts)-1]), parts[:len(parts)-1]
	_, bracketed := column.Words(value)
	says := func(role Role) func(string) bool {
		return func(part string) bool { return Is(column.Key(part), role) }
	}
	kinds := []Role{bugKind, void, otherKind, looselyOther}
	i := slices.IndexFunc(kinds, func(kind Role) bool { return Is(last, kind) })
	switch {
	case i < 0:
		return ""
	case kinds[i] != void && slices.ContainsFunc(slices.Concat(before, bracketed), says(bugKind)):
		return bugKind
	case Is(last, looselyVoid) && slices.ContainsFunc(before, says(aboutTheFix)):
		return ""
	}
	return kinds[i]
}

// classifier gathers what the columns of a table say that its rows are.
type classifier struct {
	rows []int32
	// open marks the rows that a status calls open, and bugs those that a type or a label calls bugs.
	open, bugs []bool
	// sure and likely hold, by row, the value that makes it no bug. A likely one gives way to bugs.
	sure, likely map[int32]string
}

// NonBugs returns those of some rows that do not look like bugs, each with the value that says so.
// It looks in every column with few values, and in labels. A row that a label or its type calls a
// bug stays one, unless a column about its type or its outcome says otherwise.
func NonBugs(t column.Table, rows []int32) map[int32]string {
	c := classifier{
		rows:   rows,
		open:   make([]bool, len(t.Rows)),
		bugs:   make([]bool, len(t.Rows)),
		sure:   map[int32]string{},
		likely: map[int32]string{},
	}
	for _, duplicateOf := range Headed(t, Duplicate) {
		c.hearDuplicates(duplicateOf)
	}
	standings := Standings{}
	for _, status := range Headed(t, Status) {
		for _, row := range rows {
			c.open[row] = c.open[row] || standings.Of(status.Cells[row]) == StatusOpen
		}
	}
	for _, col := range t.All {
		if mayClassify(col) {
			c.hear(col)
		}
	}
	maps.DeleteFunc(c.likely, func(row int32, _ string) bool { return c.bugs[row] })
	maps.Copy(c.likely, c.sure)
	return c.likely
}

// hearDuplicates takes an id, a link or a yes under "Duplicate of".
func (c *classifier) hearDuplicates(col *column.Column) {
	for _, row := range c.rows {
		if key := column.Key(col.Cells[row]); key != "" && !Is(key, nothing) {
			c.sure[row] = col.Name
		}
	}
}

func (c *classifier) hear(col *column.Column) {
	values := Values([]*column.Column{col}, c.rows)
	isList := Is(col.Key, List)
	mayNameCauses := col.Key == "category" || col.Key == "bugtype" // such as Requirement or Test
	callsSomeBugs := slices.ContainsFunc(values, func(g column.Group) bool { return column.Key(g.Name) == "bug" })
	namesKinds := isList || Is(col.Key, Kind) && !mayNameCauses || callsSomeBugs
	judges := namesKinds || Is(col.Key, Kind, Verdict, Status)
	for _, value := range values {
		kind := kindOf(value.Name)
		if kind == "" {
			continue
		}
		isLoose := kind == otherKind || Is(column.Key(value.Name), looselyVoid)
		for _, row := range value.Rows {
			switch {
			case kind == bugKind:
				c.bugs[row] = c.bugs[row] || namesKinds
			case isLoose && !judges && kind == void && c.open[row]: // a report that was thrown out is not open
			case isLoose && !judges:
				c.likely[row] = cmp.Or(c.likely[row], value.Name+" under "+col.Name)
			case kind == void || kind == otherKind && !isList:
				c.sure[row] = cmp.Or(c.sure[row], value.Name)
			case namesKinds:
				c.likely[row] = cmp.Or(c.likely[row], value.Name)
			}
		}
	}
}

func mayClassify(c *column.Column) bool {
	const fewValues = 40
	namesParts := strings.HasPrefix(c.Key, "component")
	if c.Kind != column.Text || Is(c.Key, Title) || namesParts {
		return false
	}
	return Is(c.Key, List) || c.HasFewValues(fewValues)
}
