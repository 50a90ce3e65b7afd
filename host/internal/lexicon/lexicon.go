// Package lexicon holds every word of a human language that the reader knows: headings,
// statuses, kinds of item and months. They all stand in words.txt.
package lexicon

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed words.txt
var text string

// Class is what some words have in common, such as heading a closing date.
type Class string

// The classes that containers and the calendar use. Package detect names the others.
const (
	// Total labels a row that sums up the others.
	Total Class = "total"
	// DateFiller can be left out of a date without loss.
	DateFiller Class = "date filler"
	months     Class = "months"
)

// byClass has the words of each class, language after language.
var byClass = sync.OnceValue(func() map[Class][]string {
	words := map[Class][]string{}
	var class Class
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "[") {
			continue
		}
		if name, rest, startsClass := strings.Cut(line, ":"); startsClass {
			class, line = Class(name), rest
		}
		words[class] = append(words[class], strings.Fields(line)...)
	}
	return words
})

// Words returns those of a class. The caller must not change them.
func Words(class Class) []string { return byClass()[class] }

// Has reports whether a word is of a class.
func Has(class Class, word string) bool { return slices.Contains(Words(class), word) }

// Classes lists those that have words.
func Classes() (classes []Class) {
	for class := range byClass() {
		if class != "" && class != months {
			classes = append(classes, class)
		}
	}
	return classes
}

// Months returns the names of each month in all languages. The first is the English one.
func Months() (names [12][]string) {
	for i, forms := range Words(months) {
		names[i%12] = append(names[i%12], strings.Split(forms, ",")...)
	}
	return names
}
