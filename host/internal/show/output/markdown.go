package output

import (
	"fmt"
	"io"
	"strings"

	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// Markdown writes sections without their charts.
func Markdown(w io.Writer, sections []view.Section) error {
	_, err := io.WriteString(w, strings.Join(markdownBlocks(sections, "## "), "\n\n")+"\n")
	return err
}

func markdownBlocks(sections []view.Section, heading string) []string {
	var blocks []string
	add := func(before, text, after string) {
		if text = strings.TrimSpace(text); text != "" {
			blocks = append(blocks, before+paragraph(text)+after)
		}
	}
	for _, s := range sections {
		add(heading, s.Title, "")
		add("**", s.Lead, "**")
		for _, line := range s.Lines {
			add("", line, "")
		}
		for _, fact := range s.Facts {
			add("", fact.Sentence, "")
		}
		for _, warning := range s.Warnings {
			add("**Warning:** ", warning, "")
		}
		for _, t := range s.Tables {
			add("*", t.Title, "*")
			blocks = append(blocks, markdownTable(t))
		}
		if s.Code != "" { // indented, since no text can end such a block
			blocks = append(blocks, "    "+strings.ReplaceAll(plain.Lines(s.Code), "\n", "\n    "))
		}
		for _, note := range s.Notes {
			add("", note, "")
		}
		blocks = append(blocks, markdownBlocks(s.Folded, "#"+heading)...)
	}
	return blocks
}

// paragraph also keeps the start of a line from making a list or a rule.
func paragraph(text string) string {
	text = plain.Markdown(text)
	rest := strings.TrimLeft(text, "0123456789")
	digits := text[:len(text)-len(rest)]
	if digits == "" && strings.ContainsAny(rest[:1], "-+=") || strings.HasPrefix(rest, ". ") || strings.HasPrefix(rest, ") ") {
		return digits + `\` + rest
	}
	return text
}

func markdownTable(t view.Table) string {
	var header, rule []string
	for _, c := range t.Columns {
		header, rule = append(header, c.Name), append(rule, "---")
		if c.Numeric {
			rule[len(rule)-1] = "--:"
		}
	}
	var lines []string
	for i, row := range append([][]string{header, rule}, t.Rows...) {
		cells := make([]string, len(row))
		for j, cell := range row {
			cells[j] = plain.Markdown(cell)
		}
		if i >= 2 && t.Links != nil && t.Links[i-2] != "" {
			cells[0] = "[" + cells[0] + "](" + destination(t.Links[i-2]) + ")"
		}
		lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}

// destination escapes all that could end a link, or the cell that it stands in.
func destination(address string) string {
	var escaped strings.Builder
	for _, b := range []byte(address) {
		if b <= ' ' || b >= 0x7f || strings.IndexByte("()<>[]|\\`\"'", b) >= 0 {
			fmt.Fprintf(&escaped, "%%%02X", b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return escaped.String()
}
