package logbook

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// MayMean reports whether a value that the user wrote is only another spelling of one in the export.
// It takes "Blockers" and "Blokcer" for "Blocker", "Crit" for "Critical", "Sev 1" for "Sev1", and
// "P1 (Blocker)" for either of its parts. Values with other numbers, such as P1 and P2, differ.
func MayMean(written, value string) bool {
	writtenRank, writtenWords := rankAndWords(written)
	rank, words := rankAndWords(value)
	if writtenWords == "" || words == "" {
		return writtenRank != "" && isSameRank(writtenRank, rank)
	}
	ranksAgree := writtenRank == "" || rank == "" || isSameRank(writtenRank, rank)
	// High is no slip for Highest, though the export may have only that.
	isOwnWord := detect.IsPriority(written) && detect.IsPriority(words)
	return ranksAgree && (writtenWords == words || !isOwnWord && isSlip(writtenWords, words))
}

// rankAndWords parts "P1 - Show stopper" into "p1" and "showstopper". The parts of a number stay apart.
func rankAndWords(name string) (rank, words string) {
	all, bracketed := column.Words(name)
	key := ""
	for _, word := range slices.Concat(all, bracketed) {
		if key != "" && isDigit(rune(key[len(key)-1])) && isDigit(rune(word[0])) {
			key += "."
		}
		key += word
	}
	split := strings.LastIndexFunc(key, isDigit) + 1
	return key[:split], key[split:]
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isSameRank allows for a slip in the letters before a number, as in "Sevrity 1".
func isSameRank(written, rank string) bool {
	lead := func(text string) int { return max(0, strings.IndexFunc(text, isDigit)) }
	writtenName, name := written[:lead(written)], rank[:lead(rank)]
	return written[lead(written):] == rank[lead(rank):] && (writtenName == name || writtenName == "" || name == "" || isSlip(writtenName, name))
}

// isSlip is true of one letter that is wrong, missing or added, of two that are swapped, and of a
// word's beginning.
func isSlip(written, word string) bool {
	const shortest = 3
	a, b := []rune(written), []rune(word)
	switch {
	case max(len(a), len(b)) < shortest:
		return false
	case len(a) >= shortest && strings.HasPrefix(word, written):
		return true
	case levenshtein.ComputeDistance(written, word) == 1:
		return true
	}
	for i := 1; i < len(a); i++ {
		swapped := slices.Clone(a)
		swapped[i-1], swapped[i] = a[i], a[i-1]
		if slices.Equal(swapped, b) {
			return true
		}
	}
	return false
}
