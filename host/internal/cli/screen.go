package cli

import (
	"os"

	"golang.org/x/term"

	"github.com/srgm/srgm/host/internal/analysis"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/show/output"
)

// screen returns the size of the terminal, less a row for the next prompt. A file or a pipe counts as 24 rows.
func screen() output.Screen {
	columns, rows, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || rows == 0 {
		return output.Screen{Rows: 24}
	}
	return output.Screen{Rows: rows - 1, Columns: columns}
}

// isPlain reports whether a result is that of `srgm analyze FILE` with no question put to it.
func (p *printer) isPlain(r *result.Result) bool {
	if p.stage != analysis.Analyze || p.config.Format != "text" || p.explain {
		return false
	}
	return r.Gate == nil && r.Decision.Outcome == result.NotAsked && len(p.config.Models) == 0
}

// showPlain keeps a page, with the notes that came before it, to one screen.
func (p *printer) showPlain(r *result.Result) error {
	room := screen()
	for note := range p.told {
		room = room.After(note)
	}
	return output.OneScreen(p.stdout, p.page(r), room)
}
