package output

import (
	"io"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/result/plain"
	"github.com/srgm/srgm/host/internal/show/view"
)

// LaTeX writes each table as a tabular that needs no package, and all sentences as comments.
func LaTeX(w io.Writer, sections []view.Section) error {
	_, err := io.WriteString(w, strings.Join(latexLines(sections), "\n")+"\n")
	return err
}

func latexLines(sections []view.Section) (lines []string) {
	comment := func(texts ...string) {
		for _, text := range texts {
			if text != "" {
				lines = append(lines, "% "+plain.Line(text))
			}
		}
	}
	for _, s := range sections {
		comment(slices.Concat([]string{s.Title, s.Lead}, s.Lines, s.Warnings)...)
		for _, t := range s.Tables {
			comment(t.Title)
			lines = append(lines, tabular(t)...)
		}
		comment(s.Notes...)
		comment(strings.Split(s.Code, "\n")...)
		lines = append(lines, latexLines(s.Folded)...)
	}
	return lines
}

func tabular(t view.Table) []string {
	var alignment strings.Builder
	var header []string
	for _, c := range t.Columns {
		header = append(header, c.Name)
		if c.Numeric {
			alignment.WriteString("r")
		} else {
			alignment.WriteString("l")
		}
	}
	row := func(cells []string) string {
		escaped := make([]string, len(cells))
		for i, cell := range cells {
			escaped[i] = plain.LaTeX(cell)
			if t.Columns[i].Numeric {
				escaped[i] = strings.ReplaceAll(escaped[i], "-", "$-$")
			}
		}
		return strings.Join(escaped, " & ") + ` \\`
	}
	for i := range header {
		header[i] = plain.LaTeX(header[i])
	}
	lines := []string{`\begin{tabular}{` + alignment.String() + `}`, `\hline`, strings.Join(header, " & ") + ` \\`, `\hline`}
	for _, cells := range t.Rows {
		lines = append(lines, row(cells))
	}
	return append(lines, `\hline`, `\end{tabular}`, "")
}
