package table

import (
	"slices"
	"strings"
)

// These are the tables that run across the columns, with their headings down the first.

// isAcross reports whether a row is a label and then three or more values.
func (h head) isAcross(at int) bool {
	shape := strings.TrimLeft(h.shapes[at], " ")
	return len(shape) > 3 && shape[0] == 't' && strings.Trim(shape[1:], "v ") == "" && strings.Count(shape, "v") > 2
}

func (h head) firstAcross() (at int) {
	for at < len(h.rows) && !h.isAcross(at) {
		at++
	}
	return at
}

// turnedFrom returns the first row of the part that is turned. The periods may be named
// above the first values, and not numbered: "Sprint, S1, S2, S3".
func (h head) turnedFrom() int {
	first := h.firstAcross()
	switch {
	case first == len(h.rows):
		return 0
	case first > 0 && len(h.shapes[first-1]) == len(h.shapes[first]):
		return first - 1
	}
	return first
}

// runsAcross reports whether the head, which must be the whole table, plainly does.
func (h head) runsAcross() bool {
	first, from := h.firstAcross(), h.turnedFrom()
	if h.guide.HeaderRow != 0 || first == len(h.rows) || len(h.rows)-from > narrow {
		return false
	}
	holds := func(r row) bool { return h.guide.Holds(r.label()) }
	if from < first && (h.holders(h.rows[from].cells[1:]) > 0 || !holds(h.rows[first])) {
		return false
	}
	for at := first; at < len(h.rows); at++ {
		if !h.isAcross(at) {
			return false
		}
	}
	return slices.ContainsFunc(h.rows[from:], holds)
}

// readTurned reads the head with its rows as columns.
func (h head) readTurned() (Table, error) {
	rows := h.rows[h.turnedFrom():]
	var turned []row
	for j, r := range rows {
		for i := range r.cells {
			if i == len(turned) {
				turned = append(turned, row{number: int32(i + 1), cells: make([]string, len(rows))})
			}
			turned[i].cells[j] = r.cell(i)
		}
	}
	guide := h.guide
	guide.Transpose, guide.Skips, guide.HeaderRow = false, nil, NoHeader
	first := slices.IndexFunc(turned, func(r row) bool { return !r.blank() })
	if first >= 0 && !guide.IsValue(turned[first].label()) {
		guide.HeaderRow = int(turned[first].number)
	}
	t, err := readGrid(each(turned), guide)
	t.Turned = true
	t.notef("the table runs across the columns, so it is transposed, and its rows are numbered as those columns")
	return t, err
}
