package logbook

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/srgm/srgm/host/internal/read/detect"
)

// matcher returns the test of a cell's value against one that a filter gives. A star in that
// matches any text, unless the value occurs as it is written. NoValue matches any placeholder.
func (f *field) matcher(wanted string) func(value string) bool {
	if wanted == NoValue {
		return detect.IsUnset
	}
	if !strings.Contains(wanted, "*") || f.has(wanted) {
		return func(value string) bool { return strings.EqualFold(value, wanted) }
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(wanted), `\*`, ".*")
	matches := regexp.MustCompile("(?is)^" + pattern + "$").MatchString
	return func(value string) bool { return value != "" && matches(value) }
}

// itemsOf returns the items of a cell that is a list, though its heading does not say so: its
// parts stand between commas or semicolons, or are all versions or values of their own.
func (f *field) itemsOf(value string) []string {
	if f.isList {
		return nil
	}
	if strings.ContainsAny(value, ",;") {
		return strings.FieldsFunc(strings.ReplaceAll(value, ", ", ","), func(r rune) bool { return r == ',' || r == ';' })
	}
	words := strings.Fields(value)
	isWordOfAName := func(word string) bool { return !strings.ContainsFunc(word, unicode.IsDigit) && !f.has(word) }
	if len(words) < 2 || slices.ContainsFunc(words, isWordOfAName) {
		return nil
	}
	return words
}

// hasWords reports whether a cell has all the words of a value, in a row, among others.
func hasWords(cell, value string) bool {
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("/|+&()[]", r) }
	spaced := func(text string) string {
		return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), isBreak), " ") + " "
	}
	return value != "" && strings.Contains(spaced(cell), spaced(value))
}
