package tracker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/srgm/srgm/host/internal/read/table"
)

// pager returns the page at a cursor; the first is at "".
type pager func(ctx context.Context, cursor string) (page, error)

type page struct {
	issues []issue
	// next is empty on the last page.
	next string
	// total is the number of issues in all pages, or 0 if the service does not say.
	total int
}

// issue is an entry of a page. Its record has the columns that an export would, and
// no free text but its title. A pull request has none.
type issue struct {
	id     string
	record json.RawMessage
}

var errShifted = errors.New("issues went missing between pages, each time that it was tried")

// export is a download. Saved, it is a stored format.
type export struct {
	Source        string            `json:"source"`
	Filter        string            `json:"jql,omitempty"`
	Anonymous     bool              `json:"anonymous,omitempty"`
	Guest         bool              `json:"guest,omitempty"`
	ObservedUntil time.Time         `json:"observed_until"`
	Total         int               `json:"total"`
	Issues        []json.RawMessage `json:"issues"`
}

func (e *export) download(ctx context.Context, get pager, progress func(string)) error {
	const mostIdlePages = 100
	seen, cursors := map[string]bool{}, map[string]bool{}
	size, idle, promised, latest := 0, 0, 0, 0
	for cursor := ""; ; {
		p, err := get(ctx, cursor)
		if err != nil {
			return err
		}
		if cursor == "" {
			promised = p.total
		}
		if p.total > 0 && p.total < latest {
			return errShifted
		}
		latest, idle = p.total, idle+1
		for _, i := range p.issues {
			if seen[i.id] {
				continue
			}
			seen[i.id], idle = true, 0
			if i.record != nil {
				e.Issues, size = append(e.Issues, i.record), size+len(i.record)
			}
		}
		progress(fmt.Sprintf("%d issues so far", len(e.Issues)))
		switch {
		case len(e.Issues) > table.MaxRows || len(seen) > 3*table.MaxRows:
			return table.ErrTooManyRows
		case size > table.MaxBytes:
			return table.ErrTooLarge
		case p.next == "" && len(seen) < promised:
			return fmt.Errorf("%w: %d came of the %d that the server counts", errShifted, len(seen), promised)
		case p.next == "":
			return nil
		case cursors[p.next] || idle == mostIdlePages:
			return errors.New("the server's pages go round in a circle")
		}
		cursor, cursors[p.next] = p.next, true
	}
}

// encode writes an array of parts, each small enough for the reader to hold.
func (e *export) encode() ([]byte, error) {
	const partLength = 2000
	e.Total = len(e.Issues)
	var parts []export
	for issues := range slices.Chunk(e.Issues, partLength) {
		part := *e
		part.Issues = issues
		parts = append(parts, part)
	}
	return json.Marshal(parts)
}
