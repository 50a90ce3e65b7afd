// Package output writes results as terminal text, Markdown, CSV and JSON.
package output

import (
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// Text writes sections for a terminal. Of their charts it draws only the main one.
func Text(w io.Writer, sections []view.Section) error {
	_, err := io.WriteString(w, textOf(sections, plotHeight))
	return err
}

func textOf(sections []view.Section, chartHeight int) string {
	return strings.Join(textBlocks(sections, chartHeight), "\n")
}

// textBlocks returns paragraphs, each ending in a line break.
func textBlocks(sections []view.Section, chartHeight int) []string {
	var blocks []string
	add := func(lines ...string) {
		var b strings.Builder
		for _, line := range lines {
			if line != "" {
				b.WriteString(plain.Line(line) + "\n")
			}
		}
		if b.Len() > 0 {
			blocks = append(blocks, b.String())
		}
	}
	for _, s := range sections {
		lines := append([]string{s.Title, s.Lead}, s.Lines...)
		for _, fact := range s.Facts {
			lines = append(lines, fact.Sentence)
		}
		for _, warning := range s.Warnings {
			lines = append(lines, "Warning: "+warning)
		}
		for i, t := range s.Tables {
			if i > 0 || len(s.Lines) > 0 {
				add(lines...)
				lines = nil
			}
			lines = append(append(lines, t.Title), tableLines(t)...)
		}
		for _, c := range s.Charts {
			if c.Main && chartHeight > 0 {
				lines = append(lines, plot(c, chartHeight)...)
			}
		}
		add(append(lines, s.Notes...)...)
		if s.Code != "" {
			blocks = append(blocks, plain.Lines(s.Code)+"\n")
		}
		blocks = append(blocks, textBlocks(s.Folded, chartHeight)...)
	}
	return blocks
}

// tableLines sets a listing in, with no headings, and with its addresses in a last column.
func tableLines(t view.Table) []string {
	if t.Style != view.Listing {
		return alignTable(withSparks(t))
	}
	const widest = 72
	listing := view.Table{Columns: slices.Concat([]view.Column{{}}, t.Columns, []view.Column{{}})}
	for i, row := range t.Rows {
		cells := slices.Concat([]string{""}, row, []string{t.Links[i]})
		for j, cell := range cells[:len(cells)-1] {
			if letters := []rune(cell); len(letters) > widest {
				cells[j] = string(letters[:widest-1]) + "…"
			}
		}
		listing.Rows = append(listing.Rows, cells)
	}
	for i := range listing.Columns {
		listing.Columns[i].Name = ""
	}
	return alignTable(listing)[1:]
}

// alignTable pads by display width, which text/tabwriter does not know, and sets
// numbers flush right, which it can do only for all columns or none.
func alignTable(t view.Table) []string {
	header, widths := make([]string, len(t.Columns)), make([]int, len(t.Columns))
	for i, c := range t.Columns {
		header[i] = c.Name
	}
	rows := append([][]string{header}, t.Rows...)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(plain.Line(cell)))
		}
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(plain.Line(cell)))
			if cells[i] = cell + padding; t.Columns[i].Numeric {
				cells[i] = padding + cell
			}
		}
		lines[r] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return lines
}

// withSparks gives the small charts a column of text.
func withSparks(t view.Table) view.Table {
	if t.Sparks == nil {
		return t
	}
	t.Columns, t.Rows = slices.Insert(slices.Clone(t.Columns), 1, view.Column{Name: "Recent", Numeric: true}), slices.Clone(t.Rows)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Insert(slices.Clone(row), 1, t.Sparks[i].Text())
	}
	return t
}
