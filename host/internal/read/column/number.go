package column

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/table"
)

// spaces are the digit groupers that can be nothing else.
const spaces = " '\u00a0\u202f\u2009’"

// ParseNumber reads a number whose decimal mark is known. Groups of thousands
// must be in their places, so that "1,5" is never read as 15.
func ParseNumber(cell string, decimal byte) (float64, bool) {
	if cell == "" {
		return 0, false
	}
	isWord := 'A' <= cell[0] && cell[0] <= 'Z' || 'a' <= cell[0] && cell[0] <= 'z'
	isOdd := func(r rune) bool { return (r < '0' || r > '9') && r != rune(decimal) }
	switch {
	case isWord:
		return 0, false
	case strings.ContainsFunc(cell, isOdd):
		var ok bool
		if cell, ok = canonical(cell, decimal); !ok {
			return 0, false
		}
	case decimal == ',':
		cell = strings.Replace(cell, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil
}

func canonical(cell string, decimal byte) (string, bool) {
	cell = strings.TrimPrefix(strings.Replace(cell, "−", "-", 1), "'")
	digits := strings.TrimLeft(cell, "+-")
	sign := cell[:len(cell)-len(digits)]
	exponent := ""
	if e := strings.IndexAny(digits, "eE"); e >= 0 {
		digits, exponent = digits[:e], digits[e:]
	}
	whole, fraction, _ := strings.Cut(digits, string(decimal))
	groups := strings.Split(strings.Map(func(r rune) rune {
		if strings.ContainsRune(spaces+".,", r) {
			return ','
		}
		return r
	}, whole), ",")
	for i, group := range groups {
		// India groups by twos above the thousands.
		last := i == len(groups)-1
		if len(groups) > 1 && (len(group) > 3 || group == "" || i == 0 && group[0] == '0' || i > 0 && len(group) < 2 || last && len(group) != 3) {
			return "", false
		}
	}
	whole = strings.Join(groups, "")
	return sign + whole + "." + fraction + exponent, strings.Trim(whole+fraction, "0123456789") == "" && !strings.Contains(exponent, "_")
}

// IsNumber reports whether a cell is one with either decimal mark.
func IsNumber(cell string) bool {
	if strings.ContainsAny(cell, ":/") { // a quick way out for dates
		return false
	}
	_, point := ParseNumber(cell, '.')
	_, comma := ParseNumber(cell, ',')
	return point || comma
}

// IsDate reports whether a cell is one in some order.
func IsDate(cell string) bool {
	_, err := calendar.Parse(cell)
	return err == nil
}

// IsLength reports whether a cell is a length of time with its unit.
func IsLength(cell string) bool {
	_, ok := calendar.ParseLength(cell)
	return ok
}

// IsValue reports whether a cell is a number, a date or a length of time.
func IsValue(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && (IsNumber(cell) || IsDate(cell) || IsLength(cell))
}

// marks is what the numbers of a table say about its decimal mark.
type marks struct {
	point, comma int    // cells that can be read in only that way
	open         string // a cell such as 1,234 that can be read in both
	openRow      int32
	hundreds     int // whole numbers of three digits
}

// isSettled says that no further cell need be seen: one with the other mark is a fault when it is read.
func (m *marks) isSettled() bool { return max(m.point, m.comma) > 100 }

func (m *marks) see(cell string, row int32) {
	if !strings.ContainsAny(cell, ".,") {
		if len(cell) == 3 {
			m.hundreds++
		}
		return
	}
	_, point := ParseNumber(cell, '.')
	_, comma := ParseNumber(cell, ',')
	switch {
	case point && comma && m.open == "":
		m.open, m.openRow = cell, row
	case point && !comma:
		m.point++
	case comma && !point:
		m.comma++
	}
}

// DecimalMark settles the mark from all the numbers in some columns, and from what
// the user has said: point, comma or nothing.
func (t Table) DecimalMark(columns []*Column, said string) (byte, error) {
	switch said {
	case "point":
		return '.', nil
	case "comma":
		if !t.Typed {
			return ',', nil
		}
	}
	var m marks
	for _, c := range columns {
		for i := 0; i < len(c.Cells) && !m.isSettled(); i++ {
			m.see(c.Cells[i], t.Rows[i])
		}
	}
	openPoint, delimiter := strings.Contains(m.open, "."), t.Delimiter
	switch {
	case m.comma > m.point || said == "comma" && m.point == 0 && !openPoint:
		if t.Typed && openPoint {
			break // stored numbers and text with commas side by side
		}
		return ',', nil
	case m.point > 0 || m.open == "" || delimiter == ',':
		return '.', nil
	case delimiter == ';' && !openPoint:
		return ',', nil
	case openPoint && (t.Typed || delimiter != ';' && m.hundreds < 2):
		// Grouped thousands would come with whole numbers in the hundreds.
		return '.', nil
	}
	return 0, &Fault{Topic: DecimalMark, Line: m.openRow, Cause: fmt.Sprintf("%q is ambiguous, as its mark may be decimal or separate thousands", m.open)}
}

// settleMarks finds each numeric column's usual decimal mark. Were the mark chosen cell
// by cell, 999,347 and 1000,119 would seem to fall. A column that leaves its mark open takes that
// of the others. If they leave it open too, that is a fault only once the column is read.
func (t Table) settleMarks(said string) {
	numeric := slices.DeleteFunc(slices.Clone(t.All), func(c *Column) bool { return c.Kind != Numbers })
	shared := sync.OnceValue(func() byte {
		mark, _ := t.DecimalMark(numeric, said)
		return mark
	})
	for _, c := range numeric {
		mark, err := t.DecimalMark([]*Column{c}, said)
		if err != nil {
			mark = shared()
		}
		c.decimalComma = mark == ','
	}
}

// Numbers reads some rows. An empty cell is a fault.
func (c *Column) Numbers(rows []int32, decimal byte) ([]float64, error) {
	values, err := c.OptionalNumbers(rows, decimal)
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
		return nil, c.Faultf(EmptyCell, rows[i], "is empty; fill it in")
	}
	return values, err
}

// OptionalNumbers reads an empty cell as NaN.
func (c *Column) OptionalNumbers(rows []int32, decimal byte) ([]float64, error) {
	values := make([]float64, len(rows))
	for i, row := range rows {
		cell := c.Cells[row]
		x, ok := ParseNumber(cell, decimal)
		switch {
		case cell == "":
			x = math.NaN()
		case ok && x != 0 && (math.Abs(x) > 1e100 || math.Abs(x) < 1e-100):
			return nil, c.Faultf(BadCell, row, "has %.40s, which is out of range; use a unit that keeps numbers between 1e-100 and 1e100", cell)
		case ok:
		case cell == table.Uncalculated:
			return nil, c.uncalculated(row)
		case IsLength(cell):
			return nil, c.Faultf(BadCell, row, "has %.40q, but not all its cells have a unit; give each one, or name the unit in the heading", cell)
		case IsNumber(cell):
			return nil, c.Faultf(BadCell, row, "has %.40q, but the other numbers have %q as their decimal mark; write them all alike", cell, decimal)
		default:
			return nil, c.Faultf(BadCell, row, "has %.40q, which is not a number; correct it", cell)
		}
		values[i] = x
	}
	return values, nil
}
