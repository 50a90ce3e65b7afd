package table

import (
	"slices"
	"strings"
	"unicode"
)

// ending is what the rows of a text say about whether its last one is whole. A download that
// was cut off has lost the rows after it too, and with them some open bugs.
type ending struct {
	rows, shortRows int
	// padded says that some row spells out an empty last cell.
	padded bool
	// isShort and isUnended are of the latest row.
	isShort, isUnended bool
}

func (e *ending) see(r row, width int) {
	e.rows++
	e.isShort = len(r.cells) < width && r.joints == nil
	e.isUnended = r.isUnended
	if e.isShort {
		e.shortRows++
	} else if r.cell(width-1) == "" {
		e.padded = true
	}
}

// isCutOff knows a last row that alone is short, or whose last cell stops in the middle. People who
// type a log may leave empty cells out, so with a line break there must be more to go on.
func (e *ending) isCutOff(columns []Column) bool {
	const leastRows = 3
	switch cells := columns[len(columns)-1].Cells; {
	case e.rows < leastRows:
		return false
	case e.isShort:
		return e.shortRows == 1 && (e.isUnended || e.padded)
	case len(cells) == 0 || cells[len(cells)-1] == "":
		return false
	default:
		last, earlier := cells[len(cells)-1], cells[max(0, len(cells)-1000):len(cells)-1]
		return e.isUnended && (isBrokenDate(last, earlier) || isBrokenWord(last, earlier))
	}
}

// isBrokenDate takes "2025-03-1" and "3/4/2025 9" among whole dates.
func isBrokenDate(last string, earlier []string) bool {
	earlier = slices.DeleteFunc(slices.Clone(earlier), func(cell string) bool { return cell == "" })
	isOtherText := func(cell string) bool { return !isDated(cell) || len(cell) < len("1/1/25") }
	if len(earlier) == 0 || slices.ContainsFunc(earlier, isOtherText) {
		return false
	}
	isLongerOfItsShape := func(cell string) bool {
		return strings.HasPrefix(shapeOf(cell), shapeOf(last)) && (shapeOf(cell) != shapeOf(last) || lastRun(cell) > lastRun(last))
	}
	isAlike := func(cell string) bool { return shapeOf(cell) == shapeOf(last) && lastRun(cell) <= lastRun(last) }
	return slices.ContainsFunc(earlier, isLongerOfItsShape) && !slices.ContainsFunc(earlier, isAlike)
}

// shapeOf has a 9 for each run of digits, and an a for each of letters.
func shapeOf(cell string) string {
	shape := []rune(cell)
	for i, r := range shape {
		if unicode.IsDigit(r) {
			shape[i] = '9'
		} else if unicode.IsLetter(r) {
			shape[i] = 'a'
		}
	}
	return string(slices.Compact(shape))
}

// lastRun is the length of the digits or letters that a cell ends in.
func lastRun(cell string) int {
	return len(cell) - len(strings.TrimRightFunc(cell, func(r rune) bool { return unicode.IsDigit(r) || unicode.IsLetter(r) }))
}

// isBrokenWord takes "Clo" in a column that has "Closed" again and again.
func isBrokenWord(last string, earlier []string) bool {
	completions := 0
	for _, cell := range earlier {
		if rest, found := strings.CutPrefix(cell, last); found && rest != "" && unicode.IsLetter([]rune(rest)[0]) {
			completions++
		}
	}
	return completions >= 3 && !slices.Contains(earlier, last) && !strings.ContainsFunc(last, unicode.IsDigit)
}
