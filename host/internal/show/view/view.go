// Package view words results for people. It builds sections of sentences, tables
// and charts, which the terminal, Markdown and the HTML report all draw.
// Nothing here is escaped; that is the job of each of those.
package view

// Section is a part of a page. Any field may be empty.
type Section struct {
	Title string
	// Lead is a sentence that stands out, in the manner that Tone gives.
	Lead  string
	Tone  Tone
	Lines []string
	Facts []Fact
	// Warnings are reasons for doubt, which stand out from the lines.
	Warnings []string
	Tables   []Table
	Charts   []Chart
	// Code is lines of YAML, to be copied as they are.
	Code string
	// Notes are small print under the rest.
	Notes []string
	// Folded sections are closed until the reader opens them, where that can be.
	Folded []Section
	// Parts are the sections of a page within a folded one.
	Parts []Section
}

// Fact is a sentence whose gist a report sets large, under a label.
type Fact struct{ Label, Gist, Sentence string }

// Tone says whether a lead is good news.
type Tone string

// The tones.
const (
	Good    Tone = "good"
	Neutral Tone = "neutral"
	Bad     Tone = "bad"
)

// Table is a grid of text.
type Table struct {
	Title   string
	Columns []Column
	Rows    [][]string
	// Sparks, if set, has a small chart for each row, which goes after its first cell.
	Sparks []Spark
	// Ranges, if set, has a dot and an interval for each row, and Tones a tone for each cell.
	// Only a report draws them.
	Ranges []Range
	Tones  [][]Tone
	// Links, in a Listing, has the address of each row, or "".
	Links []string
	Style TableStyle
}

// TableStyle says what sort of table one is, where that changes how it is drawn.
type TableStyle string

// The styles. A Checklist has a mark in its first column, and a Listing is a list of things.
const (
	Checklist TableStyle = "checklist"
	Listing   TableStyle = "listing"
)

// Column is a heading. Numeric columns are set flush right.
type Column struct {
	Name    string
	Numeric bool
}

func text(name string) Column    { return Column{Name: name} }
func numeric(name string) Column { return Column{Name: name, Numeric: true} }

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

// compact returns the table without its empty columns, or nothing if it has no rows.
func (t Table) compact() []Table {
	if len(t.Rows) == 0 {
		return nil
	}
	kept := Table{Title: t.Title, Sparks: t.Sparks, Links: t.Links, Style: t.Style, Rows: make([][]string, len(t.Rows))}
	for i, column := range t.Columns {
		used := false
		for _, row := range t.Rows {
			used = used || row[i] != ""
		}
		if !used {
			continue
		}
		kept.Columns = append(kept.Columns, column)
		for j, row := range t.Rows {
			kept.Rows[j] = append(kept.Rows[j], row[i])
		}
	}
	return []Table{kept}
}
