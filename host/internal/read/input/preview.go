package input

import (
	"io"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
)

// Preview is what a table holds, from which a user can choose how to read it.
type Preview struct {
	Sheet   string          `json:"sheet,omitempty"`
	Columns []PreviewColumn `json:"columns"`
}

// PreviewColumn is a heading, the first cells under it, and its values.
type PreviewColumn struct {
	Name  string   `json:"name"`
	Cells []string `json:"cells"`
	// Values are given if they are few.
	Values []string `json:"values,omitempty"`
	// Tally has the values that a filter on the heading can name, the commonest first. Only the first
	// column of a heading has one. IsPartial says that the rarest, or very long ones, are left out.
	Tally     []Value `json:"tally,omitempty"`
	IsPartial bool    `json:"partial,omitempty"`
}

// Value is one of a column's, and the number of rows that have it.
type Value struct {
	Text string `json:"text"`
	Rows int    `json:"rows"`
}

// Previews shows each table of a file, whether or not it is a history.
func Previews(r io.Reader, o Options) (previews []Preview, err error) {
	p, err := newPlan(Request{Options: o})
	if err != nil {
		return nil, err
	}
	p.guide.Wants = func(string, int) bool { return true }
	tables, err := table.Read(r, p.guide)
	for i := range tables {
		if tables[i].Err == nil {
			previews = append(previews, preview(column.Of(&tables[i], o.Decimal)))
		}
	}
	return previews, err
}

func preview(t column.Table) Preview {
	const mostColumns = 2000
	p := Preview{Sheet: t.Sheet, Columns: []PreviewColumn{}}
	rows := detect.RecordsOf(t).Rows
	for _, c := range t.All[:min(len(t.All), mostColumns)] {
		shown := PreviewColumn{Name: c.Name, Cells: []string{}}
		for _, cell := range c.Head {
			shown.Cells = append(shown.Cells, strings.ReplaceAll(cell, table.ListSeparator, ", "))
		}
		if namesakes, err := t.FindKept(c.Name); err == nil && namesakes[0] == c {
			shown.tally(detect.Values(namesakes, rows))
		}
		p.Columns = append(p.Columns, shown)
	}
	return p
}

func (c *PreviewColumn) tally(groups []column.Group) {
	const fewValues, mostValues, mostBytes = 30, 5000, 200
	for _, g := range groups {
		if len(c.Tally) < mostValues && len(g.Name) <= mostBytes {
			c.Tally = append(c.Tally, Value{Text: g.Name, Rows: len(g.Rows)})
		}
		if len(groups) <= fewValues {
			c.Values = append(c.Values, g.Name)
		}
	}
	c.IsPartial = len(c.Tally) < len(groups)
	slices.Sort(c.Values)
}
