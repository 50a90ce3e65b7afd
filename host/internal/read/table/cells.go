package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/internal/suggest"
)

// This file has what the kinds of workbook share.

// format is what a cell's number stands for. Dates and times are both stored as days.
type format uint8

const (
	plainNumber format = iota
	date
	clock
)

// formatOf reads a number format by its id, or by its code if it is the workbook's
// own. The ids are those of ECMA-376, part 1, section 18.8.30.
func formatOf(id int, code string) format {
	if code == "" {
		switch {
		case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
			return clock
		case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
			return date
		}
		return plainNumber
	}
	switch letters := formatLetters(strings.ToLower(code)); {
	case strings.Contains(letters, "general"):
		return plainNumber
	case strings.ContainsAny(letters, "yd"):
		return date
	case strings.ContainsAny(letters, "hs") || strings.Contains(letters, "[m"):
		return clock
	case strings.Contains(letters, "m"):
		return date
	}
	return plainNumber
}

// formatLetters returns the first section of a code, without its literal text,
// colours and locales.
func formatLetters(code string) string {
	var letters []byte
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch rest := code[i+1:]; code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += strings.IndexByte(rest+`"`, '"') + 1
		case '[':
			inside, _, _ := strings.Cut(rest, "]")
			if i += len(inside) + 1; strings.Trim(inside, "hms") == "" {
				letters = append(append(letters, '['), inside...)
			}
		default:
			letters = append(letters, code[i])
		}
	}
	return string(letters)
}

// styles is how a workbook's numbers are to be read.
type styles struct {
	formats  []format
	from1904 bool
}

// earliestSerial, in 1954, tells dates from lengths of time.
const earliestSerial = 20_000

// spell returns a stored number as text, since the displayed one is rounded.
func (s styles) spell(number string, style int) string {
	if style < 0 || style >= len(s.formats) || s.formats[style] == plainNumber {
		return number
	}
	switch days, err := strconv.ParseFloat(number, 64); {
	case err != nil || !(days >= 0 && days < 1e6):
	case days >= earliestSerial && s.from1904:
		return calendar.FromSerial(days + 1462).Format(time.DateTime)
	case days >= earliestSerial:
		return calendar.FromSerial(days).Format(time.DateTime)
	case s.formats[style] == clock:
		milliseconds := int(math.Round(days * 86400e3))
		return fmt.Sprintf("%d:%02d:%06.3f", milliseconds/3600e3, milliseconds/60e3%60, float64(milliseconds%60e3)/1e3)
	}
	return number
}

// worksheet is a sheet that has not been read yet.
type worksheet struct {
	name   string
	hidden bool
	read   func() (Table, error)
}

// readSheets reads the sheet that is asked for, or else all that are visible.
func readSheets(sheets []worksheet, wanted string) (tables []Table, err error) {
	var names []string
	for _, s := range sheets {
		if names = append(names, s.name); wanted == "" && !s.hidden || strings.EqualFold(s.name, wanted) {
			t, err := s.read()
			t.Sheet, t.Err = s.name, err
			tables = append(tables, t)
		}
	}
	if len(tables) == 0 && wanted != "" {
		return nil, fmt.Errorf("it has no sheet %q; %s", wanted, suggest.Hint(wanted, names))
	}
	return tables, nil
}

func damaged(cause error) error {
	return fmt.Errorf("it is damaged, and not a readable workbook (%w); open it in a spreadsheet and save it again", cause)
}

// cells gathers what a sheet's reader learns on the way.
type cells struct {
	// textNumbers says that a dot in this sheet may separate thousands after all.
	textNumbers bool
	// merged holds the columns that are merged with the row above, by row, and
	// above is that row.
	merged map[int32][]int
	budget int
	above  []string
}

// text notes a cell such as 1.234 that was typed as text.
func (c *cells) text(cell string) string {
	if n := len(cell); n >= 5 && n <= 7 && cell[n-4] == '.' && strings.Trim(cell, "0123456789") == "." {
		c.textNumbers = true
	}
	return cell
}

// merge takes rows that count from 1, and a column from 0.
func (c *cells) merge(column, top, bottom int) {
	if c.merged == nil {
		c.merged = map[int32][]int{}
	}
	for below := top + 1; below <= bottom && column < maxColumns && c.budget < MaxRows; below, c.budget = below+1, c.budget+1 {
		c.merged[int32(below)] = append(c.merged[int32(below)], column)
	}
}

// readGrid repeats a merged label or date in each of its rows. A merged number is
// left out, and so refused: repeating it would count it again.
func (c *cells) readGrid(next func() (row, error), guide Guide) (Table, error) {
	guide.cellsFixed = true
	t, err := readGrid(func() (row, error) {
		r, err := next()
		if err != nil || len(c.merged) == 0 || r.blank() {
			return r, err
		}
		for _, column := range c.merged[r.number] {
			label := row{cells: c.above}.cell(column)
			if _, notNumber := strconv.ParseFloat(label, 64); notNumber != nil && !guide.Holds(label) {
				r.cells = put(r.cells, column, label)
			}
		}
		c.above = slices.Clone(r.cells)
		return r, nil
	}, guide)
	t.Typed = !c.textNumbers
	for _, number := range t.Rows {
		for _, column := range c.merged[number] {
			if column < len(t.Columns) && !t.Turned {
				t.Columns[column].Merged = append(t.Columns[column].Merged, number)
			}
		}
	}
	return t, err
}

func put(cells []string, column int, cell string) []string {
	for len(cells) <= column {
		cells = append(cells, "")
	}
	cells[column] = cell
	return cells
}
