package build

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// This file leaves out the rows that are no data in any layout.

// dropTotal looks for a last row that only adds up those above it. Where the row could
// also be data, it is kept and pointed out.
func (s *Selection) dropTotal() {
	if len(s.Rows) < 3 {
		return
	}
	above, last := s.Rows[:len(s.Rows)-1], s.Rows[len(s.Rows)-1:]
	sums, lacksCell := 0, false
	for _, c := range s.table.All {
		switch {
		case c.Kind != column.Numbers && c.Kind != column.Dates:
		case c.Cells[last[0]] == "":
			lacksCell = lacksCell || !slices.Contains(c.Cells[:last[0]], "")
		case c.Kind == column.Dates || floats.Sum(c.Values(above[max(0, len(above)-9):])) > 1.001*c.FirstNumber(last):
			return
		default:
			sum := floats.Sum(c.Values(above))
			if !(sum > 0 && math.Abs(c.FirstNumber(last)-sum) <= 1e-9*sum) {
				return
			}
			sums++
		}
	}
	switch line := s.table.Rows[last[0]]; {
	case sums > 0 && lacksCell:
		s.Rows, s.aside = above, append(s.aside, fmt.Sprintf("row %d (total)", line))
		s.notef("row %d adds up the rows above it and is left out", line)
	case sums > 0 && len(s.Rows) > 3:
		s.notef("row %d equals the sum of the rows above it; if it is a total, remove it or label it Total", line)
	}
}

// dropContinuations counts a bug once where its date, and its id or title, are merged over
// several rows. A date alone may be merged over the bugs of one day.
func (s *Selection) dropContinuations() {
	var dates, identities []*column.Column
	for _, c := range s.table.All {
		switch {
		case len(c.Merged) == 0:
		case c.Kind == column.Dates:
			dates = append(dates, c)
		case detect.Is(c.Key, detect.ID, detect.Title) || c.IsProse() || c.IsSerial(s.Rows):
			identities = append(identities, c)
		}
	}
	ids := detect.Headed(s.table, detect.ID)
	s.drop("merged row", func(row int32) bool {
		isMerged := func(c *column.Column) bool {
			_, found := slices.BinarySearch(c.Merged, s.table.Rows[row])
			return found
		}
		hasOwnID := slices.ContainsFunc(ids, func(c *column.Column) bool { return c.Cells[row] != "" && !isMerged(c) })
		return slices.ContainsFunc(dates, isMerged) && slices.ContainsFunc(identities, isMerged) && !hasOwnID
	})
}

func (s *Selection) dropPullRequests() {
	for _, c := range detect.Headed(s.table, detect.PullRequest) {
		s.drop("pull request", func(row int32) bool { return c.Cells[row] != "" && !strings.EqualFold(c.Cells[row], "false") })
	}
}

func (s *Selection) drop(noun string, is func(row int32) bool) {
	before := len(s.Rows)
	s.Rows = slices.DeleteFunc(s.Rows, is)
	if dropped := Plural(before-len(s.Rows), noun); len(s.Rows) < before {
		s.notef("%s left out", dropped)
		s.aside = append(s.aside, dropped)
	}
}
