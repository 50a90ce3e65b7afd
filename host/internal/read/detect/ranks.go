package detect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// Gravest returns the column that says how serious a bug is, and those of its values that are
// serious, the gravest first. The column is nil if there is none.
func Gravest(t column.Table, rows []int32) (*column.Column, []string) {
	for _, c := range Headed(t, priority) {
		var serious []string
		for _, value := range Values([]*column.Column{c}, rows) {
			if _, isSerious := gravity(value.Name); isSerious {
				serious = append(serious, value.Name)
			}
		}
		slices.SortFunc(serious, func(a, b string) int {
			first, _ := gravity(a)
			second, _ := gravity(b)
			return cmp.Compare(first, second)
		})
		if len(serious) > 0 {
			return c, serious
		}
	}
	return nil, nil
}

// gravity is lower for a graver value. It goes by a known word, as in "1 - Critical", or else by a
// number, as in "P1".
func gravity(value string) (rank int, isSerious bool) {
	const leastSerious = 2
	all, bracketed := column.Words(value)
	words := slices.Concat([]string{strings.Join(all, "")}, all, bracketed)
	digits := strings.TrimFunc(column.Key(value), func(r rune) bool { return r < '0' || r > '9' })
	number, notNumber := strconv.Atoi(digits)
	for _, w := range words {
		if Is(w, grave) && notNumber != nil {
			return places()[word{w, grave}], true
		}
	}
	return number, notNumber == nil && number <= leastSerious
}

// IsPriority reports whether a value is a priority's name, rightly spelt.
func IsPriority(value string) bool { return Is(column.Key(value), grave, slight) }

// HeadsPriority reports whether a column says how serious a bug is.
func HeadsPriority(c *column.Column) bool { return Is(c.Key, priority) }

// IsUnset reports whether a cell is empty, or holds a placeholder such as "-" or "Undefined".
func IsUnset(value string) bool {
	return strings.Trim(value, "-–—?() ") == "" || Is(column.Key(strings.Trim(value, "()")), unset)
}
