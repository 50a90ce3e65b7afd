package logbook

import (
	"slices"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// export is all the records of a table, before any filter.
type export struct {
	table column.Table
	rows  []int32

	mu     sync.Mutex
	fields map[string]*field
}

// field is the values that the whole export has under one heading.
type field struct {
	column *column.Column
	// values has the rows of each, the commonest first.
	values []column.Group
	// known has each of them in lower case.
	known map[string]bool
	// isList says that a record may have several.
	isList   bool
	inBlocks bool
}

// field sorts the records by a heading's values, the first time that it is asked to.
func (e *export) field(heading string) (*field, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if f, known := e.fields[heading]; known {
		return f, nil
	}
	columns, err := e.table.FindKept(heading)
	if err != nil {
		return nil, err
	}
	f := &field{column: columns[0], values: detect.Values(columns, e.rows)}
	f.known = make(map[string]bool, len(f.values))
	entries := 0
	for _, value := range f.values {
		f.known[strings.ToLower(value.Name)] = true
		entries += len(value.Rows)
	}
	f.isList = entries > len(e.rows) || len(columns) > 1 || columns[0].Listed || detect.Is(columns[0].Key, detect.List)
	f.inBlocks = detect.InBlocks(f.values)
	e.fields[heading] = f
	return f, nil
}

// checkHeading refuses one that the export lacks. An empty list in JSON has none, and lacks none.
func (e *export) checkHeading(heading string) error {
	if e.table.Unnamed {
		return nil
	}
	_, err := e.table.Find(heading)
	return err
}

func (f *field) names() []string {
	names := make([]string, len(f.values))
	for i, value := range f.values {
		names[i] = value.Name
	}
	return names
}

// has reports whether some record has a value, as it is written.
func (f *field) has(value string) bool {
	return f.known[strings.ToLower(value)]
}

// columnWith returns a column of a few values that has this one, or nil.
func (e *export) columnWith(value string) *column.Column {
	const fewValues = 100
	isValue := func(cell string) bool { return strings.EqualFold(cell, value) }
	for _, c := range e.table.All {
		if c.Kind == column.Text && c.HasFewValues(fewValues) && slices.ContainsFunc(c.Cells, isValue) {
			return c
		}
	}
	return nil
}
