package column

import (
	"strings"
	"unicode"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// Words returns a heading's words in lower case, and those in brackets apart.
func Words(heading string) (words, bracketed []string) {
	heading = strings.ToLower(heading[:min(len(heading), 200)])
	inside := ""
	if open := strings.IndexAny(heading, "(["); open > 0 {
		heading, inside = heading[:open], heading[open:]
		if end := strings.IndexAny(inside, ")]"); end >= 0 {
			heading, inside = heading+inside[end:], inside[:end]
		}
	}
	separator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(heading, separator), strings.FieldsFunc(inside, separator)
}

// Key reduces a heading to its letters and digits, without what is in brackets.
func Key(heading string) string {
	words, _ := Words(heading)
	return strings.Join(words, "")
}

func unitOf(heading string) string {
	words, bracketed := Words(heading)
	for _, word := range append(bracketed, words[max(0, len(words)-1):]...) {
		if unit := calendar.UnitName(word); unit != "" {
			return unit
		}
	}
	return ""
}
