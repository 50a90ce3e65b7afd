package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// row is one line of text or of a worksheet.
type row struct {
	number int32
	cells  []string
	// joints marks, in text split at white space, the cells that follow a single
	// space: the words of one heading stand so.
	joints []bool
	// isUnended marks a last line of text that has no line break.
	isUnended bool
}

func (r row) clone() row {
	r.cells = slices.Clone(r.cells)
	r.joints = slices.Clone(r.joints)
	return r
}

func (r row) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return clean(r.cells[i])
}

func (r row) filled() int {
	n := 0
	for i := range r.cells {
		if r.cell(i) != "" {
			n++
		}
	}
	return n
}

func (r row) blank() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return clean(cell) != "" })
}

// remark reports whether the row starts as a comment does. Spreadsheet errors
// such as #N/A and #DIV/0! are bad values, not comments.
func (r row) remark() bool {
	first := r.cell(0)
	if first == "#" && r.filled() > 1 || len(first) > 1 && first[0] == '#' && strings.ContainsAny(first[1:2], ",;|\t") {
		return false // the heading of a column of numbers
	}
	if strings.HasPrefix(first, "#") {
		return !spreadsheetError().MatchString(first)
	}
	return strings.HasPrefix(first, "//")
}

var spreadsheetError = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?]|#{4,7})$`)
})

// label returns the first cell that is not empty.
func (r row) label() string {
	for i := range r.cells {
		if cell := r.cell(i); cell != "" {
			return cell
		}
	}
	return ""
}

// rule reports whether the row is only a line drawn with dashes or the like.
func (r row) rule() bool {
	length := 0
	for _, cell := range r.cells {
		if strings.Trim(cell, "-=_*+|:~ \t") != "" {
			return false
		}
		length = max(length, len(strings.TrimSpace(cell)))
	}
	return length >= 3
}

// text returns the row as one line of words.
func (r row) text() string {
	words := make([]string, len(r.cells))
	for i := range words {
		words[i] = r.cell(i)
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// shape has a letter for each cell up to the last that is filled: v for a value,
// t for text and a space for nothing.
func (r row) shape(guide Guide) string {
	shape := make([]byte, min(len(r.cells), 256))
	for i := range shape {
		switch cell := r.cell(i); {
		case cell == "":
			shape[i] = ' '
		case guide.IsValue(cell):
			shape[i] = 'v'
		default:
			shape[i] = 't'
		}
	}
	return strings.TrimRight(string(shape), " ")
}

// numbered words a list of rows, such as "rows 1-3, 7".
func numbered(rows []int32) string {
	const most = 6
	var runs []string
	for from := 0; from < len(rows); {
		to := from
		for to+1 < len(rows) && rows[to+1] == rows[to]+1 {
			to++
		}
		run := strconv.Itoa(int(rows[from]))
		if to > from {
			run += "-" + strconv.Itoa(int(rows[to]))
		}
		if runs, from = append(runs, run), to+1; len(runs) == most && from < len(rows) {
			runs = append(runs, fmt.Sprintf("and %d more", len(rows)-from))
			break
		}
	}
	if len(rows) == 1 {
		return "row " + runs[0]
	}
	return "rows " + strings.Join(runs, ", ")
}

// setAside accounts for rows that are not data.
func (t *Table) setAside(rows []int32, what string) {
	if len(rows) > 0 {
		t.Aside = append(t.Aside, numbered(rows)+" ("+what+")")
	}
}
