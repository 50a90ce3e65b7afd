package view

import (
	"strings"

	"github.com/srgm/srgm/host/internal/result"
)

// reach is the most further testing for which a date is quoted. Beyond four lengths of
// the history, or two years, it is nothing that a team could plan on.
func reach(r *result.Result) float64 {
	const lengths, mostDays = 4, 730
	most := lengths * r.Data.End
	if r.Data.Origin != "" {
		most = min(most, mostDays)
	}
	return max(most, r.Horizon) * (1 + 1e-9)
}

// by words the moment at which some further testing will have been done.
func by(d result.Data, testing float64) string {
	date := d.Clock().Date(d.End + testing)
	switch {
	case date == "":
		return "after " + further(d, testing)
	case d.Usage != nil:
		return "after about " + further(d, significant(testing, 2)) + ", or by " + longDate(date) + " " + atThePace(d.Usage)
	}
	return "by " + longDate(date)
}

// further puts "more" between a length of time and its unit.
func further(d result.Data, testing float64) string {
	return strings.Replace(duration(d, testing), " ", " more ", 1)
}
