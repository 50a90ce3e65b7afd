package build

import (
	"fmt"

	"github.com/srgm/srgm/host/internal/read/detect"
)

// exportNotes point out that bugs may be missing from an export, or be there twice.
func (b *builder) exportNotes() (notes []string) {
	if b.Form != detect.Bugs {
		return nil
	}
	rows := b.selection.Rows
	if limit := b.usualLimit(len(b.Rows)); limit != "" && !b.Whole {
		notes = append(notes, fmt.Sprintf("there are exactly %d rows, which is %s, so the export may be incomplete; compare that with the tracker's own count", len(b.Rows), limit))
	}
	ids := detect.Headed(b.Table, detect.ID)
	if hash, err := b.selection.find("#"); err == nil {
		ids = append(ids, hash[0])
	}
	if len(ids) == 0 || b.options.Unique != "" {
		return notes
	}
	if repeats := len(rows) - len(firstOfEach(ids[0], rows)); repeats > 0 {
		notes = append(notes, fmt.Sprintf("%s has %s; if pages of the export overlap, those bugs count twice, unless you give --unique %q", ids[0], Plural(repeats, "repeated value"), ids[0].Name))
	}
	return notes
}

// usualLimit names a number of rows at which exports stop without saying so.
func (b *builder) usualLimit(rows int) string {
	switch {
	case rows == 30 && b.Clock.Name == "createdAt":
		return "the default --limit of gh"
	case b.Clock.Name == "created_at" && (rows == 20 || rows == 30 || rows == 100):
		return "the usual limit of one page of an API"
	case (rows == 1000 || rows == 10_000) && !detect.Is(b.Clock.Key, detect.Date):
		return "a usual cap on searches and exports"
	}
	return ""
}
