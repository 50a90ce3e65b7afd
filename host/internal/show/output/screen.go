package output

import (
	"io"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/srgm/srgm/host/internal/show/view"
)

// Screen is the room that a page has. With no Columns, no line wraps.
type Screen struct{ Rows, Columns int }

// After returns the room that is left once some lines have been printed.
func (s Screen) After(text string) Screen {
	for line := range strings.Lines(text) {
		s.Rows--
		width := uniseg.StringWidth(strings.TrimSuffix(line, "\n"))
		if s.Columns > 0 && width > s.Columns {
			s.Rows -= (width - 1) / s.Columns
		}
	}
	return s
}

// OneScreen is Text with a chart that is as high as there is room for, or with
// none. No word is ever left out.
func OneScreen(w io.Writer, sections []view.Section, room Screen) error {
	const lowestPlot = 3
	for height := plotHeight; height >= lowestPlot; height-- {
		page := textOf(sections, height)
		if room.After(page).Rows >= 0 {
			_, err := io.WriteString(w, page)
			return err
		}
	}
	_, err := io.WriteString(w, textOf(sections, 0))
	return err
}
