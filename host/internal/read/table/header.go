package table

import (
	"fmt"
	"slices"
	"strings"
)

// headRows is how far down a header is looked for.
const headRows = 200

// head is the first rows of a table, without blank ones and rules.
type head struct {
	rows   []row
	shapes []string
	rules  []int32
	guide  Guide
}

// readHead stops early once the data are well under way.
func readHead(next func() (row, error), guide Guide) (h head, err error) {
	const enough, mostCells = 60, 1 << 20
	h.guide = guide
	for plain, valued, cells := 0, 0, 0; plain < headRows && valued < enough && len(h.rows) < 15*headRows && cells < mostCells; {
		r, err := next()
		if err != nil {
			return h, err
		}
		if r.rule() && len(h.rules) < headRows {
			h.rules = append(h.rules, r.number)
		}
		if r.blank() || r.rule() || int(r.number) < guide.HeaderRow {
			continue
		}
		h.rows, h.shapes, cells = append(h.rows, r.clone()), append(h.shapes, r.shape(guide)), cells+len(r.cells)
		if !r.remark() {
			plain++
		}
		if h.valued(len(h.rows) - 1) {
			valued++
		}
	}
	return h, nil
}

// valued reports whether a row has a number or a date, and is no comment.
func (h head) valued(at int) bool {
	return at >= 0 && at < len(h.rows) && strings.Contains(h.shapes[at], "v") && !h.rows[at].remark()
}

// alike reports whether two rows have their values in the same columns.
func (h head) alike(a, b int) bool {
	values := func(at int) string { return strings.TrimRight(strings.ReplaceAll(h.shapes[at], "t", " "), " ") }
	return h.valued(a) && h.valued(b) && values(a) == values(b)
}

// layout says how the head divides into what stands above, the headings and the data.
type layout struct {
	names []string
	// The headings are the rows from top up to body, if any.
	top, body int
	// known counts the names that hold failure data.
	known int
}

func (h head) holders(names []string) (n int) {
	for _, name := range names {
		if h.guide.Holds(name) {
			n++
		}
	}
	return n
}

// locate finds the headings: those that the user points at, known names with
// values under them, or else whatever stands right above the values.
func (h head) locate() (layout, error) {
	switch want := h.guide.HeaderRow; {
	case want == NoHeader && len(h.rows) > 0:
		return layout{names: make([]string, len(h.rows[0].cells))}, nil
	case want > 0 && (len(h.rows) == 0 || int(h.rows[0].number) != want):
		return layout{}, fmt.Errorf("--header-row %d: that row is empty", want)
	case want > 0:
		names := h.names(0, h.firstValues(1))
		return layout{names: names, body: 1, known: h.holders(names)}, nil
	}
	first := h.firstValues(0)
	if l, ok := h.casre(); ok {
		return l, nil
	}
	if l, ok := h.legend(first); ok {
		return l, nil
	}
	if l, ok := h.knownHeader(); ok {
		return l, nil
	}
	if first < 0 && h.listsBugs() {
		return layout{}, ErrNoCreationDate
	}
	if first < 0 {
		return layout{}, fmt.Errorf("%w: no column has numbers or dates", ErrNoTable)
	}
	return h.unknownHeader(first), nil
}

// listsBugs looks for a heading of statuses or titles with rows under it.
func (h head) listsBugs() bool {
	const mostTitleRows = 5
	for at, r := range h.rows[:min(len(h.rows), mostTitleRows)] {
		hasRowsUnder := r.filled() > 1 && at+1 < len(h.rows) && h.rows[at+1].filled() > 1
		if hasRowsUnder && slices.ContainsFunc(r.cells, h.guide.HeadsBugs) {
			return true
		}
	}
	return false
}

// firstValues returns the first row of the data, or -1. The data are known by
// their commonest shape, since a title may have a number in it too.
func (h head) firstValues(from int) int {
	first, most := -1, 0
	for at := from; at < len(h.rows); at++ {
		if !h.valued(at) || at > from && h.alike(at-1, at) {
			continue
		}
		n := 0
		for other := at; other < len(h.rows); other++ {
			if h.alike(at, other) {
				n++
			}
		}
		if n > most {
			first, most = at, n
		}
	}
	for first > from && h.resembles(first-1, first) {
		first--
	}
	return first
}

// resembles reports whether a row could be data like the one below it: one with a
// cell missing or mistyped must be refused, not passed over as a title.
func (h head) resembles(at, below int) bool {
	r, shape, other := h.rows[at], h.shapes[at], h.shapes[below]
	if r.remark() {
		return false
	}
	kept, lost := 0, 0
	for i := range min(len(shape), len(other)) {
		if other[i] == 'v' && (shape[i] == 'v' || startsLikeNumber(r.cell(i))) {
			kept++
		} else if other[i] == 'v' && shape[i] == 't' {
			lost++
		}
	}
	return kept > 0 && (lost == 0 || kept >= lost && len(shape) == len(other) && r.number+1 == h.rows[below].number && !h.guide.Knows(r.label()))
}

func startsLikeNumber(text string) bool {
	return text != "" && len(text) < 24 && !strings.Contains(text, " ") && strings.ContainsRune("0123456789+-.", rune(text[0])) ||
		slices.Contains([]string{"nan", "na", "n/a", "#n/a", "inf", "null"}, strings.ToLower(text))
}

// knownHeader looks for known names. A title can be one too, so one with a better
// header below it gives way.
func (h head) knownHeader() (best layout, found bool) {
	for at := range h.rows {
		if found && at >= best.body && h.hasValuesUnder(best.names, at) {
			break
		}
		l := h.headerAt(at)
		if l.known == 0 || !h.mayHead(l, at) || found && at < best.body {
			continue
		}
		fits := h.hasValuesUnder(l.names, l.body)
		if !found || h.rows[best.body-1].remark() || !h.rows[at].remark() && (l.known >= best.known || fits) {
			best, found = l, true
		}
	}
	if !found {
		return best, false
	}
	first := h.firstValues(0)
	if r := h.rows[best.body-1]; r.remark() { // a comment heads only what stands right below it
		return best, first == best.body && len(h.rows[first].cells) == len(best.names)
	}
	// Known names with other headings between them and the data are a title.
	isTitle := first > best.body && !h.valued(first-1) && !h.hasValuesUnder(best.names, best.body) && h.rows[first-1].filled() > h.rows[best.body-1].filled()
	return best, !isTitle
}

// mayHead keeps a word in a row of data, or in a caption such as "Date: 2024-05-01",
// from passing for a heading.
func (h head) mayHead(l layout, at int) bool {
	heads := h.hasValuesUnder(l.names, l.body)
	if h.valued(at) {
		return heads && h.rows[at].filled() > 2 && !h.alike(at, at-1) && !h.alike(at, at+1)
	}
	first := h.firstValues(0)
	return heads || first < 0 || at < first
}

func (h head) hasValuesUnder(names []string, at int) bool {
	for i := 0; h.valued(at) && i < min(len(names), len(h.shapes[at])); i++ {
		if h.shapes[at][i] == 'v' && h.guide.Holds(names[i]) {
			return true
		}
	}
	return false
}

// headerAt reads a row as headings, with the rows above and below it where they
// complete its names.
func (h head) headerAt(at int) layout {
	data := slices.IndexFunc([]int{at + 1, at + 2, at + 3}, h.valued)
	if data >= 0 {
		data += at + 1
	}
	l := layout{names: h.names(at, data), top: at, body: at + 1}
	for l.top > max(0, at-2) && h.adjoins(l.top-1) && h.join(h.names(l.top-1, data), l.names, l.names) {
		l.top--
	}
	if below := at + 1; below+1 == data && h.adjoins(at) {
		if lower := h.names(below, data); h.holders(lower) == 0 && len(lower) <= len(l.names) && h.join(l.names, lower, l.names) {
			l.body++
		}
	}
	l.known = h.holders(l.names)
	return l
}

// unknownHeader takes the row above the data, unless that is a comment or a title.
func (h head) unknownHeader(first int) layout {
	l := layout{top: first, body: first}
	width := len(h.rows[first].cells)
	if at := first - 1; at >= 0 && !h.valued(at) {
		r := h.rows[at]
		names := h.names(at, first)
		isTitle := r.joints != nil && len(names) > width && width > 1
		if !r.remark() && !isTitle {
			l.names, l.top = names, at
		}
	}
	l.names = append(l.names, make([]string, max(0, width-len(l.names)))...)
	return l
}

// checkAbove refuses rows like the data that stand above the headings, and points
// out any others with values.
func (h head) checkAbove(l layout, t *Table) error {
	var above, valued []int32
	alike := 0
	for at, r := range h.rows[:l.top] {
		above = append(above, r.number)
		if h.valued(at) && h.alike(at, at+1) && at+1 < l.top || h.valued(at) && h.alike(at, at-1) {
			valued = append(valued, r.number)
		}
		if h.alike(at, l.body) && h.shapes[at] == h.shapes[l.body] {
			alike++
		}
	}
	if alike >= 3 || alike > 0 && h.shapes[l.body][0] == 'v' && len(l.names) > 1 {
		start := h.rows[min(l.top, len(h.rows)-1)].number
		return &TwoTablesError{start}
	}
	if len(valued) > 2 {
		t.notef("%s, above the headings, hold values that are not read", numbered(valued))
	}
	t.setAside(above, "title or legend")
	var headings []int32
	for _, r := range h.rows[l.top:l.body] {
		headings = append(headings, r.number)
	}
	t.setAside(headings, "headings")
	return nil
}
