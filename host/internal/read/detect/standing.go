package detect

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/config"
	"github.com/srgm/srgm/host/internal/read/column"
)

// Workflow says of each row whether it is open. The first of these that speaks decides: the
// team's own statuses, the tracker's category, and a status that is known.
type Workflow struct {
	// Standings has one for each row of the table, or none if no column gives a status.
	Standings []Standing
	// Status is the column by whose values a team would settle a row that is unsure.
	Status *column.Column
	// LastClosing, if set, holds the dates on which bugs were closed for good. Until then, one
	// that is resolved is still open.
	LastClosing *column.Column
}

// WorkflowOf reads the statuses of a layout.
func WorkflowOf(t column.Table, l Layout, team config.Statuses, hints []StatusHint) Workflow {
	var w Workflow
	r := standingReader{team: map[string]Standing{}, known: Standings{}, hints: hints}
	for _, u := range l.Others {
		switch {
		case u.Role == Status && Is(u.Key, category):
			r.categories = append(r.categories, u.Column)
		case u.Role == Status:
			r.statuses = append(r.statuses, u.Column)
		case u.Role == Closed && Is(withoutSubject(u.Name), lastClosing) && w.LastClosing == nil:
			w.LastClosing = u.Column
		}
	}
	for standing, statuses := range map[Standing][]string{StatusOpen: team.Open, StatusClosed: team.Closed} {
		for _, status := range statuses {
			r.team[strings.ToLower(strings.TrimSpace(status))] = standing
		}
	}
	columns := slices.Concat(r.statuses, r.categories)
	if len(columns) == 0 || slices.ContainsFunc(team.Closed, isOnlyResolved) {
		w.LastClosing = nil
	}
	if len(columns)+len(hints) == 0 {
		return w
	}
	if len(columns) > 0 {
		w.Status = columns[0]
	}
	r.lastClosing = w.LastClosing
	w.Standings = make([]Standing, len(t.Rows))
	for row := range w.Standings {
		w.Standings[row] = r.of(int32(row))
	}
	return w
}

// Of returns a row's standing.
func (w Workflow) Of(row int32) Standing {
	if w.Standings == nil {
		return StatusNone
	}
	return w.Standings[row]
}

type standingReader struct {
	team                 map[string]Standing
	known                Standings
	statuses, categories []*column.Column
	hints                []StatusHint
	lastClosing          *column.Column
}

func (r standingReader) of(row int32) Standing {
	if standing := r.byTheTeam(row); standing != StatusNone {
		return standing
	}
	if standing := r.byName(r.categories, row); standing > StatusUnknown {
		return standing
	}
	if slices.ContainsFunc(r.hints, func(h StatusHint) bool { return h.SaysOpen(row) }) {
		return StatusOpen
	}
	return r.byName(r.statuses, row)
}

func (r standingReader) byTheTeam(row int32) (standing Standing) {
	for i := 0; len(r.team) > 0 && i < len(r.statuses); i++ {
		standing = max(standing, r.team[strings.ToLower(r.statuses[i].Cells[row])])
	}
	return standing
}

// byName lets an open status win over any other.
func (r standingReader) byName(columns []*column.Column, row int32) (standing Standing) {
	for _, c := range columns {
		own := r.known.Of(c.Cells[row])
		awaitsClosing := own == StatusClosed && r.lastClosing != nil && r.lastClosing.Cells[row] == "" && isOnlyResolved(c.Cells[row])
		if awaitsClosing {
			own = StatusOpen
		}
		standing = max(standing, own)
	}
	return standing
}

func isOnlyResolved(status string) bool {
	return Is(strings.Join(withoutRank(status), ""), resolvedStatus)
}
