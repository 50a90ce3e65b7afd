// Package column reads the cells of a table as numbers, dates and lengths of time, and
// says what they are like. It knows nothing of what they mean, and changes no cell.
package column

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/srgm/srgm/host/internal/read/table"
	"github.com/srgm/srgm/internal/suggest"
)

// Table is a table with its columns.
type Table struct {
	*table.Table
	All []*Column
}

// Column is one of a table's, or the same with its cells in another spelling.
type Column struct {
	table.Column
	// Number counts from 1, and Key is the heading's letters and digits.
	Number int
	Key    string
	Kind   Kind
	// Unit is the unit of time that the cells or the heading name, if any.
	Unit string
	// lines are the numbers by which the user knows the rows.
	lines []int32
	// decimalComma says that a cell such as 1,234 has three decimals.
	decimalComma bool
}

// Kind is what most of a column's cells are. A few others do not change it: they are
// faults, to be reported with their rows.
type Kind int

// The kinds.
const (
	Empty Kind = iota
	Text
	Numbers
	Dates
	Lengths
)

// Of returns the columns of a table. The user may have said which decimal mark it has.
func Of(t *table.Table, saidMark string) Table {
	columns := Table{Table: t}
	for i, c := range t.Columns {
		columns.All = append(columns.All, &Column{Column: c, Number: i + 1, Key: Key(c.Name), Kind: kindOf(c.Cells), Unit: unitOf(c.Name), lines: t.Rows})
	}
	columns.settleMarks(saidMark)
	return columns
}

// sampleSize is how many cells are looked at to learn what a column is like.
const sampleSize = 60

func sample(cells []string) (filled []string) {
	for i := 0; i < len(cells) && len(filled) < sampleSize; i++ {
		if cells[i] != "" {
			filled = append(filled, cells[i])
		}
	}
	return filled
}

func kindOf(cells []string) Kind {
	var votes [Lengths + 1]int
	for _, cell := range sample(cells) {
		switch {
		case IsNumber(cell):
			votes[Numbers]++
		case IsDate(cell):
			votes[Dates]++
		case IsLength(cell):
			votes[Lengths]++
		default:
			votes[Text]++
		}
	}
	most := Empty
	for kind := Text; kind <= Lengths; kind++ {
		if votes[kind] > 0 && votes[kind] >= votes[most] {
			most = kind
		}
	}
	return most
}

// All reports whether every cell that is not empty passes a test.
func (c *Column) All(test func(string) bool) bool {
	return !slices.ContainsFunc(c.Cells, func(cell string) bool { return cell != "" && !test(cell) })
}

// IsProse reports whether the cells are phrases that seldom repeat, as titles are.
func (c *Column) IsProse() bool {
	cells, phrases := sample(c.Cells), map[string]bool{}
	for _, cell := range cells {
		if strings.Count(cell, " ") >= 2 || strings.Contains(cell, " ") && !strings.ContainsAny(cell, "0123456789") || cell == table.Prose {
			phrases[cell] = true
		}
	}
	return c.Kind == Text && (len(phrases) >= max(3, len(cells)/2) || phrases[table.Prose])
}

func (c *Column) String() string { return "column " + c.Label() }

// Label is its quoted heading or, without one, its number.
func (c *Column) Label() string {
	if c.Name == "" {
		return strconv.Itoa(c.Number)
	}
	return fmt.Sprintf("%.40q", c.Name)
}

// Reference returns how a flag names a column, with no need of quotes.
func (t Table) Reference(c *Column) string {
	isOdd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	namesakes, _ := t.Find(c.Name)
	if len(namesakes) != 1 || len(c.Name) > 24 || IsNumber(c.Name) || strings.ContainsFunc(c.Name, isOdd) {
		return strconv.Itoa(c.Number)
	}
	return c.Name
}

// Find returns the columns with a heading; Jira repeats one for each label.
func (t Table) Find(heading string) ([]*Column, error) {
	for _, same := range []func(a, b string) bool{SameName, sameField} {
		found := slices.DeleteFunc(slices.Clone(t.All), func(c *Column) bool { return !same(heading, c.Name) })
		if len(found) > 0 {
			return found, nil
		}
	}
	var names []string
	for _, c := range t.All {
		if c.Name != "" && !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return nil, fmt.Errorf("there is no column %q; %s", heading, suggest.Hint(heading, names))
}

// FindKept is Find for a column whose cells are needed.
func (t Table) FindKept(heading string) ([]*Column, error) {
	columns, err := t.Find(heading)
	if err == nil && columns[0].Cells == nil {
		err = fmt.Errorf("write the heading as the file does: %s", columns[0].Label())
	}
	return columns, err
}

// FindOne also takes a column's number.
func (t Table) FindOne(reference string) (*Column, error) {
	found, err := t.Find(reference)
	if err == nil {
		return found[0], nil
	}
	number, notNumber := strconv.Atoi(reference)
	if notNumber == nil && number >= 1 && number <= len(t.All) {
		return t.All[number-1], nil
	}
	return nil, err
}

// SameName compares headings.
func SameName(a, b string) bool { return a != "" && strings.EqualFold(a, b) }

// sameField compares the spellings of a field in a tracker's API and in its exports.
func sameField(a, b string) bool {
	field := func(heading string) string {
		name := strings.NewReplacer(" ", "", "_", "", "/", "").Replace(strings.ToLower(heading))
		return cmp.Or(map[string]string{"affectsversions": "versions", "issuekey": "key", "issuetype": "type"}[name], name)
	}
	return SameName(field(a), field(b))
}
