package detect

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// Standing is what a status says of a bug. Of several, the greatest counts.
type Standing int8

// The standings.
const (
	// StatusNone is that of an empty cell.
	StatusNone Standing = iota
	StatusUnknown
	StatusClosed
	StatusOpen
)

// Standings remembers the statuses that it has looked up.
type Standings map[string]Standing

// Of returns what a status says.
func (seen Standings) Of(status string) Standing {
	standing, ok := seen[status]
	if !ok {
		standing = standingOf(status)
		seen[status] = standing
	}
	return standing
}

func standingOf(status string) Standing {
	words := withoutRank(status)
	key := strings.Join(words, "")
	switch {
	case status == "":
		return StatusNone
	case Is(key, closedStatus, resolvedStatus):
		return StatusClosed
	case Is(key, openStatus) || saysReopened(status) || isNegated(key) || phrase(words).has(setback):
		return StatusOpen
	case len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !Is(word, closedStatus) }): // "Cancelled/Rejected"
		return StatusClosed
	case len(words) > 1 && Is(words[0], openStart): // "In Testing", "Open - Reopened"
		return StatusOpen
	}
	return StatusUnknown
}

// isNegated takes "Not Fixed", "Unverified" and "Nicht behoben".
func isNegated(key string) bool {
	return slices.ContainsFunc(negation.words(), func(not string) bool {
		rest, found := strings.CutPrefix(key, not)
		return found && Is(strings.TrimPrefix(rest, "yet"), closedStatus, resolvedStatus)
	})
}

// IsOutcome reports whether a heading is that of a status, a resolution or a closing date.
func IsOutcome(c *column.Column) bool { return Is(withoutSubject(c.Name), Status, Verdict, Closed) }

func saysReopened(status string) bool {
	key := strings.Join(withoutRank(status), "")
	return slices.ContainsFunc(reopening.words(), func(start string) bool { return strings.HasPrefix(key, start) })
}

// withoutRank returns the words of a status such as "3 - Reopened".
func withoutRank(status string) []string {
	words, _ := column.Words(status)
	if len(words) > 1 && column.IsNumber(words[0]) {
		return words[1:]
	}
	return words
}

// StatusHint is a column with no role that says of some bugs that they are open. It
// is only a guess at a status, so it never closes one.
type StatusHint struct {
	*column.Column
	open map[string]bool
}

// SaysOpen reports what it says of a row.
func (hint StatusHint) SaysOpen(row int32) bool { return hint.open[hint.Cells[row]] }

// StatusHints returns those of a layout. "Reopened" can only be said of a bug. "Open" may be
// said of its milestone too, and counts only in a column that goes with the closing dates.
func StatusHints(t column.Table, l Layout) (hints []StatusHint) {
	const fewValues = 40
	for _, c := range t.All {
		isAboutOthers := Is(c.Key, List, Title) || wordsOf(c).has(notOwn)
		if c.Kind != column.Text || l.RoleOf(c) != "" || isAboutOthers || !c.HasFewValues(fewValues) {
			continue
		}
		standings := Standings{}
		isStatus := goesWithClosings(c, l, standings) && l.Other(Status) == nil
		hint := StatusHint{Column: c, open: map[string]bool{}}
		for status, standing := range standings {
			if saysReopened(status) || isStatus && standing == StatusOpen {
				hint.open[status] = true
			}
		}
		if len(hint.open) > 0 {
			hints = append(hints, hint)
		}
	}
	return hints
}

// goesWithClosings reports whether a column calls most dated bugs closed, and hardly any others.
// It leaves all the column's values in standings.
func goesWithClosings(c *column.Column, l Layout, standings Standings) bool {
	var dated, undated, datedAndClosed, undatedButClosed int
	for row, status := range c.Cells {
		isDated := slices.ContainsFunc(l.Others, func(u Use) bool { return u.Role == Closed && u.Cells[row] != "" })
		isClosed := standings.Of(status) == StatusClosed
		switch {
		case isDated && isClosed:
			datedAndClosed++
		case isClosed:
			undatedButClosed++
		}
		if isDated {
			dated++
		} else {
			undated++
		}
	}
	return 3*datedAndClosed >= 2*dated && dated > 0 && 10*undatedButClosed <= undated
}

// statuses returns the columns that a flag names as the status, or else those with a known heading.
func (d *detector) statuses(l Layout) (statuses []Use) {
	if d.has(Status) || len(l.Counts) > 0 {
		return d.all(Status)
	}
	for _, c := range Headed(d.Table, Status) {
		if c.Kind == column.Text {
			statuses = append(statuses, Use{Status, c})
		}
	}
	return statuses
}
