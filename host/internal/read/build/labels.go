package build

import (
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// checkLabels refuses names of periods that would make the rows' order a wrong clock. A period
// that comes twice would pass for twice the time, and the newest first would turn the trend round.
func (b *Builder) checkLabels(rows []int32) error {
	seen := map[string]int32{}
	for i := 0; b.Clock.Column != nil && i < len(rows); i++ {
		label := b.Clock.Cells[rows[i]]
		if earlier, ok := seen[label]; ok {
			return b.Clock.Faultf(column.Conflict, rows[i], "repeats %.40q of row %d; keep one series in the file", label, b.Rows[earlier])
		}
		seen[label] = rows[i]
	}
	for _, c := range b.All {
		if c.Kind == column.Text && c.Cells != nil && detect.RunsBackwards(c, rows) {
			return c.Faultf(column.BadCell, rows[1], "goes backwards, from %.40q to %.40q; sort the rows so that the oldest comes first", c.Cells[rows[0]], c.Cells[rows[1]])
		}
	}
	return nil
}
