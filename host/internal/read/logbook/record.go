package logbook

import (
	"fmt"
	"slices"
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

// Values returns those that the export has under a heading, the commonest first, without any placeholder.
func (l Log) Values(heading string) []string {
	f, err := l.export.field(heading)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(f.names(), detect.IsUnset)
}
