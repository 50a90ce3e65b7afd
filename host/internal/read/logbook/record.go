package logbook

import (
	"fmt"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/host/internal/result"
)

// Describer returns the function that gives a record's id, title and address. One with no id
// is known by its row.
func (l Log) Describer() func(record int32) result.Bug {
	t := l.export.table
	identity := detect.IdentityOf(t)
	return func(record int32) result.Bug {
		bug := result.Bug{ID: cell(identity.ID, record), Title: cell(identity.Title, record), URL: cell(identity.Link, record)}
		if bug.ID == "" {
			bug.ID = fmt.Sprintf("row %d", t.Rows[record])
		}
		if identity.IsConfidential(record) {
			bug.Title = ""
		}
		if !detect.IsWebPage(bug.URL) {
			bug.URL = ""
		}
		return bug
	}
}

func cell(c *column.Column, row int32) string {
	if c == nil || c.Cells[row] == table.Prose {
		return ""
	}
	return strings.ReplaceAll(c.Cells[row], table.ListSeparator, ", ")
}

// ListsBugs reports whether each record is a bug with its date.
func (l Log) ListsBugs() bool { return l.release.Form == detect.Bugs }

// Gravest returns the heading that says how serious a bug is, and the export's serious values,
// the gravest first.
func (l Log) Gravest() (heading string, values []string) {
	c, values := detect.Gravest(l.export.table, l.export.rows)
	if c == nil {
		return "", nil
	}
	return c.Name, values
}

// HasBlanks reports whether some record of the export has no value under a heading.
func (l Log) HasBlanks(heading string) bool {
	f, err := l.export.field(heading)
	return err == nil && f.has("")
}
