// Package suggest words the remedy for a misspelt name.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the valid name closest to the given one, if any is close.
func Nearest(name string, valid []string) (string, bool) {
	name = strings.ToLower(name)
	best, bestDistance := "", max(2, len(name)/3)+1
	for _, candidate := range valid {
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(name, lower)
		if distance == 2 && letters(name) == letters(lower) {
			distance = 1 // two letters swapped
		}
		if len(name) >= 3 && strings.Contains(lower, name) {
			distance = min(distance, 2)
		}
		if distance < bestDistance && distance < max(len(name), len(lower)) {
			best, bestDistance = candidate, distance
		}
	}
	return best, best != ""
}

func letters(word string) string { return string(slices.Sorted(slices.Values([]rune(word)))) }

// Hint returns a clause that names the nearest valid name, or else lists them.
func Hint(name string, valid []string) string {
	const mostListed = 20
	if nearest, ok := Nearest(name, valid); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	switch {
	case len(valid) == 0:
		return "there are none to choose from"
	case len(valid) > mostListed:
		return "choose from " + strings.Join(valid[:mostListed], ", ") + ", …"
	}
	return "choose from " + strings.Join(valid, ", ")
}
