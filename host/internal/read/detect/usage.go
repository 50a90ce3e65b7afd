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
	scaleWord  Role = "scale"
)

// LooksLikeUsage reports whether a column's heading names an amount of testing or of use.
func LooksLikeUsage(c *column.Column) bool {
	words, bracketed := column.Words(c.Name)
	isUse := func(word string) bool { return Is(word, usageWord) }
	isOutcome := func(word string) bool { return Is(word, notUse) }
	namesUse := slices.ContainsFunc(slices.Concat(words, bracketed), isUse)
	namesOutcome := slices.ContainsFunc(words, isOutcome) // as "failed tests" does
	return c.Kind == column.Numbers && namesUse && !namesOutcome
}

// UsageName is what a clock is called that counts a column's amounts.
func UsageName(c *column.Column) string {
	words, bracketed := column.Words(c.Name)
	isAboutSums := func(word string) bool { return Is(word, runningUse) || word == "total" }
	words = slices.DeleteFunc(words, isAboutSums)
	switch {
	case c.Unit != "" && (len(bracketed) > 0 || len(words) < 2):
		return c.Unit
	case len(words) == 0:
		return "units of use"
	case slices.ContainsFunc(bracketed, isScale):
		return strings.Join(words, " ") + " (" + strings.Join(slices.DeleteFunc(bracketed, isAboutSums), " ") + ")"
	}
	return strings.Join(words, " ")
}

// isScale is true of "thousands" and of the "000s" of a heading.
func isScale(word string) bool { return Is(word, scaleWord) || strings.Contains(word, "00") }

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

// fewestRising is the fewest amounts whose rise says anything.
const fewestRising = 5

// KeepsRising reports whether amounts mostly rise, and fall no more often than a slip of the pen explains.
func KeepsRising(amounts []float64) bool {
	const stepsPerSlip = 10
	if len(amounts) < fewestRising {
		return false
	}
	steps, rises, falls := history.Steps(amounts)[1:], 0, 0
	for _, step := range steps {
		if step > 0 {
			rises++
		} else if step < 0 {
			falls++
		}
	}
	return 2*rises > len(steps) && falls <= len(steps)/stepsPerSlip
}

// MayBeRunningUse reports whether amounts could be a running total. Such a one keeps rising, and
// either is a meter of time or begins with no more than a step or two. A rollout begins higher.
func MayBeRunningUse(c *column.Column, amounts []float64) bool {
	if !KeepsRising(amounts) {
		return false
	}
	firstSteps := history.Steps(amounts)[1:fewestRising]
	saysTotal := strings.Contains(c.Key, "total")
	startsLow := amounts[0] <= 2*stat.Mean(firstSteps, nil)
	return saysTotal || startsLow || c.Unit != ""
}
