package detect

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/read/column"
)

// The classes of words that are about use.
const (
	usageWord  Role = "usage"
	notUse     Role = "notuse"
	runningUse Role = "runninguse"
)

// LooksLikeUsage reports whether a column's heading names an amount of testing or of use.
func LooksLikeUsage(c *column.Column) bool {
	words, bracketed := column.Words(c.Name)
	isUse := func(word string) bool { return Is(word, usageWord) }
	isOutcome := func(word string) bool { return Is(word, notUse) }
	return c.Kind == column.Numbers && slices.ContainsFunc(slices.Concat(words, bracketed), isUse) && !slices.ContainsFunc(words, isOutcome)
}

// UsageName is what a clock is called that counts a column's amounts.
func UsageName(c *column.Column) string {
	words, bracketed := column.Words(c.Name)
	words = slices.DeleteFunc(words, func(word string) bool { return Is(word, runningUse) || word == "total" })
	switch {
	case c.Unit != "" && (len(bracketed) > 0 || len(words) < 2):
		return c.Unit
	case len(words) == 0:
		return "units of use"
	}
	return strings.Join(words, " ")
}

// HeadsRunningUse reports whether a heading says that its amounts are those so far.
func HeadsRunningUse(c *column.Column) bool {
	words, bracketed := column.Words(c.Name)
	all := slices.Concat(words, bracketed)
	for i, word := range all {
		if Is(word, runningUse) || i > 0 && Is(all[i-1]+word, runningUse) {
			return true
		}
	}
	return false
}

// MayBeRunningUse reports whether amounts could be a running total. Such a one never falls, and
// either is a meter of time or begins with no more than a step or two. A rollout begins higher.
func MayBeRunningUse(c *column.Column, amounts []float64) bool {
	const fewest = 5
	if len(amounts) < fewest || !slices.IsSorted(amounts) {
		return false
	}
	steps := history.Steps(amounts)[1:]
	rises := len(slices.Compact(slices.Clone(amounts))) - 1
	saysTotal := strings.Contains(c.Key, "total")
	startsLow := amounts[0] <= 2*stat.Mean(steps[:fewest-1], nil)
	return 2*rises > len(steps) && (saysTotal || startsLow || c.Unit != "")
}
