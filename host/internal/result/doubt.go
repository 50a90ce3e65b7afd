package result

import (
	"slices"

	"github.com/srgm/srgm/host/internal/config"
)

// Doubt is something that the data leave open, with the figures behind it. It is found where
// the evidence is, weighed in package decision, and worded in package view.
type Doubt struct {
	Name config.Doubt
	// Column and Values are the heading and the cells that it is about, and Count the rows.
	Column string
	Values []string
	Count  int
	// Detail is a date, a filter or a limit's name, whichever the doubt has.
	Detail string

	// MoreOpen is how many more bugs would be open if the doubt were true, and MoreFailures
	// says that the rate or the trend could be worse.
	MoreOpen     int
	MoreFailures bool
}

// AnyNumber is the MoreOpen of a doubt that sets no bound.
const AnyNumber = 1 << 30

// IsOfTheExport reports whether the doubt is worth telling even if no criterion depends on it.
func (d Doubt) IsOfTheExport() bool {
	switch d.Name {
	case config.OnlyOpen, config.FilteredOnOutcome, config.Uncovered, config.BulkImport:
		return false
	default:
		return true
	}
}

// Statuses returns those that a team would sort into open and closed to settle the doubt, each once.
func (d Doubt) Statuses() []string {
	if d.Name != config.UnsureStatus {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(d.Values)))
}
