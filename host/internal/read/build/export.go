package build

import (
	"fmt"

	"github.com/srgm/srgm/host/internal/read/detect"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// exportNotes point out that bugs may be in an export twice.
func (b *Builder) exportNotes() (notes []string) {
	if b.Form != detect.Bugs {
		return nil
	}
	ids := detect.IDs(b.Table)
	if len(ids) == 0 || b.Options.Unique != "" {
		return notes
	}
	if repeats := len(b.Records) - len(ids[0].FirstOfEach(b.Records)); repeats > 0 {
		const note = "%s has %s; if pages of the export overlap, those bugs count twice, unless you give --unique %q"
		notes = append(notes, fmt.Sprintf(note, ids[0], plain.Plural(repeats, "repeated value"), ids[0].Name))
	}
	return notes
}
