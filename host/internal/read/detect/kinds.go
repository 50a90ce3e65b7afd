package detect

import (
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

// IsBugWord reports whether a type or a label says that a row is a bug.
func IsBugWord(value string) bool { return kindOf(value) == bugKind }

// NonBug is why a row does not look like a bug.
type NonBug struct {
	Value string
	// IsVoid says that it was reported as a bug, and then resolved as a duplicate or as invalid.
	IsVoid bool
}

// Kinds is what the columns for type, resolution and labels say that some rows are.
type Kinds struct {
	NonBugs map[int32]NonBug
	// Unknown holds the type of each row that is kept because that type is not known.
	Unknown []string
}

// classifier gathers that, column by column.
type classifier struct {
	rows   []int32
	isOpen func(row int32) bool
	// bugs marks the rows that a type or a label calls bugs.
	bugs []bool
	// sure, likely and void hold, by row, the value that makes it no bug. A likely one gives way to bugs.
	sure, likely, void, unknown map[int32]string
}

// KindsOf never takes a root cause or a phase for a type. An open row is never void, whatever
// its old resolution or its labels say.
func KindsOf(t column.Table, rows []int32, isOpen func(row int32) bool) Kinds {
	c := classifier{rows: rows, isOpen: isOpen, bugs: make([]bool, len(t.Rows))}
	c.sure, c.likely, c.void, c.unknown = map[int32]string{}, map[int32]string{}, map[int32]string{}, map[int32]string{}
	for _, duplicateOf := range Headed(t, Duplicate) {
		c.hearDuplicates(duplicateOf)
	}
	for _, col := range t.All {
		if mayClassify(col) {
			c.hear(col)
		}
	}
	maps.DeleteFunc(c.likely, func(row int32, _ string) bool { return c.bugs[row] })
	maps.Copy(c.likely, c.sure)
	kinds := Kinds{NonBugs: map[int32]NonBug{}}
	for row, value := range c.void {
		kinds.NonBugs[row] = NonBug{Value: value, IsVoid: true}
	}
	for row, value := range c.likely {
		kinds.NonBugs[row] = NonBug{Value: value}
	}
	for row, value := range c.unknown {
		if _, isDropped := kinds.NonBugs[row]; !isDropped && !c.bugs[row] {
			kinds.Unknown = append(kinds.Unknown, value)
		}
	}
	return kinds
}

func note(values map[int32]string, row int32, value string) {
	if values[row] == "" {
		values[row] = value
	}
}

// hearDuplicates takes an id, a link or a yes under "Duplicate of".
func (c *classifier) hearDuplicates(col *column.Column) {
	for _, row := range c.rows {
		if key := column.Key(col.Cells[row]); key != "" && !Is(key, nothing) && !c.isOpen(row) {
			note(c.void, row, col.Name)
		}
	}
}

func (c *classifier) hear(col *column.Column) {
	values, key := Values([]*column.Column{col}, c.rows), withoutSubject(col.Name)
	isList := Is(col.Key, List)
	callsSomeBugs := slices.ContainsFunc(values, func(g column.Group) bool { return column.Key(g.Name) == "bug" || isList && IsBugWord(g.Name) })
	namesKinds := isList || Is(col.Key, Kind) && !Is(col.Key, cause) || callsSomeBugs
	if !namesKinds && !Is(key, Kind, Verdict, Status) {
		return
	}
	for _, value := range values {
		kind := kindOf(value.Name)
		for _, row := range value.Rows {
			switch {
			case kind == bugKind:
				c.bugs[row] = c.bugs[row] || namesKinds
			case kind == void && !c.isOpen(row):
				note(c.void, row, value.Name)
			case kind == void || !namesKinds || value.Name == "":
			case kind == "" && !isList && !Is(column.Key(value.Name), anyKind):
				note(c.unknown, row, value.Name)
			case kind == "":
			case kind == otherKind && !isList:
				note(c.sure, row, value.Name)
			case !isList || callsSomeBugs || !c.isOpen(row): // where no label says "bug", labels do not say what a row is
				note(c.likely, row, value.Name)
			}
		}
	}
}

func mayClassify(c *column.Column) bool {
	const fewValues = 40
	namesParts := strings.HasPrefix(c.Key, "component")
	namesCauses := wordsOf(c).says("cause", "causes")
	if c.Kind != column.Text || Is(c.Key, Title) || namesParts || namesCauses {
		return false
	}
	return Is(c.Key, List) || c.HasFewValues(fewValues)
}

// TypedAsBugs returns the column of types, and which rows of the table it calls bugs.
func TypedAsBugs(t column.Table) (*column.Column, func(row int32) bool) {
	for _, c := range Headed(t, Kind) {
		if !Is(c.Key, cause) && slices.ContainsFunc(c.Cells, func(cell string) bool { return strings.EqualFold(cell, "bug") }) {
			return c, func(row int32) bool { return strings.EqualFold(c.Cells[row], "bug") }
		}
	}
	return nil, nil
}
