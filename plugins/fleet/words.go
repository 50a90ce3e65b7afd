package fleet

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/srgm/srgm/plugins/fleet/internal/recurrent"
)

// significance is the p-value below which a finding calls a difference real.
const significance = 0.05

func (p powerLaw) trendFinding() string {
	if p.misfit != "" {
		return "The power law does not fit the latest ages, so do not rely on its forecast: " + p.misfit + "."
	}
	if p.Beta == 0 {
		return "On the fitted curve, a system fails much less often as it ages."
	}
	trend := "shows no clear sign of failing more or less often as it ages"
	b := p.betaBounds(1 - significance)
	switch {
	case b.Upper < 1:
		trend = "fails less often as it ages"
	case b.Lower > 1:
		trend = "fails more often as it ages"
	}
	oldest := p.sample.fleet.Oldest()
	return fmt.Sprintf("On the fitted curve, a system has %s by %s, and %s.", failures(p.Mean(oldest)), age(oldest, p.unit), trend)
}

func surgeWords(s recurrent.Surge, oldest float64, unit string) string {
	where := fmt.Sprintf("in their last %s %s", rounded(s.Width, 3), cmp.Or(unit, "units of age"))
	if s.OldestOnly {
		where = "past " + age(oldest-s.Width, unit)
	}
	return fmt.Sprintf("the systems had %s %s, where the curve expects %s", failures(float64(s.Failures)), where, rounded(s.Expected, 2))
}

func alikeFinding(ratesDiffer, shapesDiffer, shapesTested bool) string {
	switch {
	case ratesDiffer && shapesDiffer:
		return "The systems do not behave alike: some fail more often than others, and they change differently with age."
	case ratesDiffer:
		return "The systems do not behave alike: some fail more often than others of the same age."
	case shapesDiffer:
		return "The systems do not behave alike: their failure rates change differently with age."
	case shapesTested:
		return "The systems seem to behave alike: chance can explain their differences in how often and how early they fail."
	}
	return "The systems seem to fail about equally often, but the data cannot show whether they change alike with age."
}

func countFinding(mean, oldest float64, unit string, incomplete bool) string {
	caveat := ""
	if incomplete {
		caveat = ", not counting the ages at which none was observed"
	}
	return fmt.Sprintf("The records show an average of %s per system by %s%s.", failures(mean), age(oldest, unit), caveat)
}

func failures(count float64) string {
	text := rounded(count, 2)
	if text != "1" {
		return text + " failures"
	}
	return "1 failure"
}

func age(x float64, unit string) string {
	return strings.TrimSpace("an age of " + rounded(x, 4) + " " + unit)
}

// rounded writes a positive number with its whole part, and with decimals up to
// the given number of significant digits.
func rounded(x float64, digits int) string {
	if x >= math.Pow10(digits-1) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// list joins the first few items, so that a note stays short.
func list(items []string) string {
	const mostItems, mostRunes = 5, 40
	shown := make([]string, min(len(items), mostItems))
	for i := range shown {
		shown[i] = fmt.Sprintf("%.*s", mostRunes, items[i])
	}
	if len(items) > mostItems {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(items)-mostItems)
	}
	return strings.Join(shown, ", ")
}
