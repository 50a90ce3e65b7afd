package detect

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Records are the rows of a table that hold data, in any layout.
type Records struct {
	Rows []int32
	// Notes say what was left out, and Aside accounts for those rows.
	Notes, Aside []string
}

// RecordsOf leaves out a total, the further rows of a merged cell, and pull requests.
func RecordsOf(t column.Table) Records {
	r := Records{Rows: make([]int32, len(t.Rows))}
	for i := range r.Rows {
		r.Rows[i] = int32(i)
	}
	r.dropTotal(t)
	r.dropContinuations(t)
	for _, c := range Headed(t, PullRequest) {
		r.drop("pull request", func(row int32) bool { return c.Cells[row] != "" && !strings.EqualFold(c.Cells[row], "false") })
	}
	return r
}

func (r *Records) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Records) drop(noun string, is func(row int32) bool) {
	before := len(r.Rows)
	r.Rows = slices.DeleteFunc(r.Rows, is)
	if len(r.Rows) < before {
		dropped := plain.Plural(before-len(r.Rows), noun)
		r.notef("%s left out", dropped)
		r.Aside = append(r.Aside, dropped)
	}
}

// dropTotal looks for a last row that only adds up those above it. Where the row could
// also be data, it is kept and pointed out.
func (r *Records) dropTotal(t column.Table) {
	if len(r.Rows) < 3 {
		return
	}
	above, last := r.Rows[:len(r.Rows)-1], r.Rows[len(r.Rows)-1]
	sums, lacksCell := 0, false
	for _, c := range t.All {
		switch {
		case c.Kind != column.Numbers && c.Kind != column.Dates:
		case c.Cells[last] == "":
			lacksCell = lacksCell || !slices.Contains(c.Cells[:last], "")
		case c.Kind == column.Dates || !addsUpTo(c, above, last):
			return
		default:
			sums++
		}
	}
	switch line := t.Rows[last]; {
	case sums > 0 && lacksCell:
		r.Rows = above
		r.Aside = append(r.Aside, fmt.Sprintf("row %d (total)", line))
		r.notef("row %d adds up the rows above it and is left out", line)
	case sums > 0 && len(r.Rows) > 3:
		r.notef("row %d equals the sum of the rows above it; if it is a total, remove it or label it Total", line)
	}
}

func addsUpTo(c *column.Column, above []int32, last int32) bool {
	total := c.FirstNumber([]int32{last})
	// A few rows are enough to rule most columns out.
	if latest := above[max(0, len(above)-9):]; floats.Sum(c.Values(latest)) > 1.001*total {
		return false
	}
	sum := floats.Sum(c.Values(above))
	return sum > 0 && math.Abs(total-sum) <= 1e-9*sum
}

// dropContinuations counts a bug once where its date, and its id or title, are merged over
// several rows. A date alone may be merged over the bugs of one day.
func (r *Records) dropContinuations(t column.Table) {
	var dates, identities []*column.Column
	for _, c := range t.All {
		switch {
		case len(c.Merged) == 0:
		case c.Kind == column.Dates:
			dates = append(dates, c)
		case Is(c.Key, ID, Title) || c.IsProse() || c.IsSerial(r.Rows):
			identities = append(identities, c)
		}
	}
	if len(dates) == 0 {
		return
	}
	ids := Headed(t, ID)
	r.drop("merged row", func(row int32) bool {
		isMerged := func(c *column.Column) bool {
			_, found := slices.BinarySearch(c.Merged, t.Rows[row])
			return found
		}
		hasOwnID := slices.ContainsFunc(ids, func(c *column.Column) bool { return c.Cells[row] != "" && !isMerged(c) })
		return slices.ContainsFunc(dates, isMerged) && slices.ContainsFunc(identities, isMerged) && !hasOwnID
	})
}

// Values groups rows by the values that they have under one heading, the largest group first.
func Values(columns []*column.Column, rows []int32) []column.Group {
	return column.Groups(columns, rows, Is(columns[0].Key, List))
}

// InBlocks reports whether the rows of each value stand together, as those of several logs
// would that follow one another in a file.
func InBlocks(values []column.Group) bool {
	isScattered := func(g column.Group) bool { return int(g.Rows[len(g.Rows)-1]-g.Rows[0]) >= len(g.Rows) }
	return len(values) > 1 && !slices.ContainsFunc(values, isScattered)
}

// IDs returns the columns that may tell one bug from another, the surest first.
func IDs(t column.Table) []*column.Column {
	ids := Headed(t, ID)
	if hash, err := t.Find("#"); err == nil && hash[0].Cells != nil {
		ids = append(ids, hash[0])
	}
	return ids
}

// UsualLimit names the number of rows of a list of bugs, if exports stop there without saying so.
func UsualLimit(t column.Table, l Layout) string {
	switch rows := len(t.Rows); {
	case t.Whole:
	case rows == 30 && l.Clock.Name == "createdAt":
		return "the default --limit of gh"
	case l.Clock.Name == "created_at" && (rows == 20 || rows == 30 || rows == 100):
		return "the usual limit of one page of an API"
	case rows == 500 && slices.ContainsFunc(t.All, func(c *column.Column) bool { return c.Name == "#" }):
		return "Redmine's default limit on exports"
	case (rows == 1000 || rows == 10_000) && !Is(l.Clock.Key, Date):
		return "a usual cap on searches and exports"
	}
	return ""
}
