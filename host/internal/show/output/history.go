package output

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// Named is a history to be written.
type Named struct {
	Name string
	history.History
	// Backlog may be nil.
	Backlog *history.Backlog
}

// Histories writes histories of one kind in a native layout, so that reading
// them gives the same again. Several are told apart by a first column, by.
func Histories(w io.Writer, by string, histories []Named) error {
	first := histories[0]
	// Failure-free time at the end is written as a last, negative, gap.
	quiet := slices.ContainsFunc(histories, func(n Named) bool { return quietEnd(n.History) > 0 })
	time, gap := "time", "gap"
	if unit := first.Clock.Unit; unit != "" && !slices.ContainsFunc(histories, func(n Named) bool { return n.Clock.Unit != unit }) {
		time, gap = "time ("+unit+")", "gap ("+unit+")"
	}
	header := []string{by, time}
	switch {
	case first.Kind == history.Fleet:
		header = []string{by, "system", time, "event", "start"}
	case first.Kind == history.Counts:
		header = append(header, "count")
		for _, c := range first.Covariates {
			header = append(header, plain.Cell(c.Name))
		}
	case first.Kind == history.Runs:
		header = []string{by, "runs"}
	case quiet:
		header = append(header, gap)
	}
	closings := closingColumns(histories)
	width := len(header)
	skip := 0
	if len(histories) == 1 {
		skip = 1
	}
	out := csv.NewWriter(w)
	var more []string                                                                      // the closings of the row that is written next
	write := func(row ...string) { _ = out.Write(append(row[skip:width:width], more...)) } // out.Error keeps it
	more = closings
	write(header...)
	for _, n := range histories {
		name, h := plain.Cell(n.Name), n.History
		more = nil
		for _, s := range h.Systems {
			for _, t := range s.Times {
				write(name, plain.Cell(s.Name), formatNumber(t), "1", formatNumber(s.Start))
			}
			write(name, plain.Cell(s.Name), formatNumber(s.End), "0", formatNumber(s.Start))
		}
		times, gaps := h.Times, h.Gaps()
		if tail := quietEnd(h); tail > 0 {
			times, gaps = append(slices.Clip(times), h.End), append(gaps, -tail)
		}
		cells := closingCells(n, len(closings) > 0)
		for i, t := range times {
			more = cells(i)
			switch h.Kind {
			case history.Counts:
				row := []string{name, formatNumber(t), strconv.Itoa(h.Counts[i])}
				for _, c := range h.Covariates {
					row = append(row, formatNumber(c.Values[i]))
				}
				write(row...)
			case history.Runs:
				write(name, formatNumber(gaps[i]))
			case history.Times:
				// The times are exact; the gaps only confirm them, so they drop the rounding noise.
				write(name, formatNumber(t), strconv.FormatFloat(gaps[i], 'g', 12, 64))
			}
		}
	}
	out.Flush()
	return out.Error()
}

func quietEnd(h history.History) float64 {
	if len(h.Times) == 0 {
		return h.End
	}
	return h.End - h.Times[len(h.Times)-1]
}

// closingColumns are those that say which bugs are closed, if every history knows that.
func closingColumns(histories []Named) []string {
	switch {
	case slices.ContainsFunc(histories, func(n Named) bool { return n.Backlog == nil || n.Backlog.CountOnly && n.Kind == history.Counts }):
		return nil
	case histories[0].Kind == history.Counts:
		return []string{"fixed"}
	case histories[0].Backlog.CountOnly:
		return []string{"status"}
	}
	return []string{"closed (days)", "status"}
}

// closingCells returns the cells under those columns, for each row of a history.
func closingCells(n Named, wanted bool) func(row int) []string {
	if !wanted {
		return func(int) []string { return nil }
	}
	if n.Kind == history.Counts {
		open := n.Backlog.OpenAt(0)
		return func(row int) []string {
			before := open
			open = n.Backlog.OpenAt(n.Times[row])
			if row == len(n.Times)-1 { // bugs that were closed after the end are closed now
				open = n.Backlog.Open()
			}
			return []string{strconv.Itoa(before + n.Counts[row] - open)}
		}
	}
	bugs := slices.SortedStableFunc(slices.Values(n.Backlog.Bugs), func(a, b history.Bug) int { return cmp.Compare(a.Created, b.Created) })
	bugs = bugs[max(0, len(bugs)-len(n.Times)):] // without those from before the start
	return func(row int) []string {
		cells := []string{"", ""}
		if row < len(bugs) {
			cells[1] = map[bool]string{true: "open", false: "closed"}[bugs[row].IsOpen()]
			if closed := result.Finite(bugs[row].Closed); closed != nil {
				cells[0] = formatNumber(*closed)
			}
		}
		if n.Backlog.CountOnly {
			return cells[1:]
		}
		return cells
	}
}
