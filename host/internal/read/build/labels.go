package build

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/srgm/srgm/host/internal/read/column"
)

// checkLabels refuses names of periods that would make the rows' order a wrong clock. A period
// that comes twice would pass for twice the time, and the newest first would turn the trend round.
func (b *builder) checkLabels(rows []int32) error {
	seen := map[string]int32{}
	for i := 0; b.Clock.Column != nil && i < len(rows); i++ {
		label := b.Clock.Cells[rows[i]]
		if earlier, ok := seen[label]; ok {
			return b.Clock.Faultf(column.Conflict, rows[i], "repeats %.40q of row %d; keep one series in the file", label, b.Rows[earlier])
		}
		seen[label] = rows[i]
	}
	for _, c := range b.All {
		if c.Kind == column.Text && c.Cells != nil && runsBackwards(c, rows) {
			return c.Faultf(column.BadCell, rows[1], "goes backwards, from %.40q to %.40q; sort the rows so that the oldest comes first", c.Cells[rows[0]], c.Cells[rows[1]])
		}
	}
	return nil
}

// runsBackwards reports whether most labels, such as "Sprint 12" or "Dec", come before the one above them.
func runsBackwards(c *column.Column, rows []int32) bool {
	falls := 0
	for i := 1; i < len(rows); i++ {
		above, here := placeOf(c.Cells[rows[i-1]]), placeOf(c.Cells[rows[i]])
		if above == nil || here == nil {
			return false
		}
		if slices.Compare(here, above) < 0 {
			falls++
		}
	}
	return falls >= 2 && 4*falls >= 3*(len(rows)-1)
}

// placeOf returns the numbers in a label or, if it is the name of a month, its number.
func placeOf(label string) (place []int) {
	for digits := range strings.FieldsFuncSeq(label, func(r rune) bool { return !unicode.IsDigit(r) }) {
		number, _ := strconv.Atoi(digits) // one that is too long counts as the largest
		place = append(place, number)
	}
	for _, layout := range []string{"Jan", "January"} {
		if month, err := time.Parse(layout, label); err == nil {
			return []int{int(month.Month())}
		}
	}
	return place
}
