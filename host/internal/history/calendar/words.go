package calendar

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/srgm/srgm/host/internal/lexicon"
)

// monthsByPrefix has 0 for the start of two months' names, unless it is all of one.
var monthsByPrefix = sync.OnceValue(func() map[string]int {
	months, whole := map[string]int{}, map[string]int{}
	for i, names := range lexicon.Months() {
		for _, name := range names {
			whole[name] = i + 1
			for letters := []rune(name); len(letters) >= 3; letters = letters[:len(letters)-1] {
				if month, seen := months[string(letters)]; !seen {
					months[string(letters)] = i + 1
				} else if month != i+1 {
					months[string(letters)] = 0
				}
			}
		}
	}
	maps.Copy(months, whole)
	return months
})

// monthNumber returns the month that a name or abbreviation stands for, or 0.
func monthNumber(word string) int {
	for month := time.January; month <= time.December; month++ { // the usual case, with no allocation
		if strings.EqualFold(word, month.String()[:3]) {
			return int(month)
		}
	}
	return monthsByPrefix()[strings.ToLower(word)]
}

// isFiller reports whether a word can be left out of a date without loss.
func isFiller(word string) bool {
	word = strings.ToLower(word)
	if lexicon.Has(lexicon.DateFiller, word) {
		return true
	}
	weekdays := []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
	return len(word) >= 3 && slices.ContainsFunc(weekdays, func(day string) bool { return strings.HasPrefix(day, word) })
}

// zoneHours holds the abbreviations that have one common meaning.
var zoneHours = map[string]int{
	"PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CST": -6, "CDT": -5, "EST": -5, "EDT": -4,
	"BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "JST": 9,
}
