package detect

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
)

// Standing is what a status says of a bug. Of several, the greatest counts.
type Standing int

// The standings.
const (
	StatusUnknown Standing = iota
	StatusClosed
	StatusOpen
)

// The statuses that are known, as column.Key spells them. Under any other, the closing date
// decides.
const (
	openStatuses = `open opened new reopened reopen inprogress assigned todo confirmed unconfirmed active backlog patchavailable inreview feedback
		unresolved acknowledged accepted blocked onhold triage started unstarted indeterminate selectedfordevelopment
		offen neu inarbeit inbearbeitung wiedereröffnet erneutgeöffnet zuerledigen ouvert ouverte nouveau encours rouvert rouverte àfaire abierta
		abierto nueva encurso reabierta reabierto porhacer aberto aberta nova emandamento reaberto aperto aperta nuovo incorso riaperto nieuw
		heropend öppen åben åpen avoin otwarte nowy otevřeno nyitott açık открыт открыта открыто новая вработе переоткрыт`
	// openingWords start a status that is open.
	openingWords   = "in under open reopened failed pending waiting awaiting needs to"
	closedStatuses = `closed resolved done fixed verified completed complete canceled cancelled rejected duplicate invalid wontfix wontdo notabug removed
		released inproduction declined obsolete geschlossen erledigt gelöst fertig behoben abgewiesen fermé fermée résolu résolue terminé terminée rejeté cerrada
		cerrado resuelta resuelto finalizada listo rechazada fechado fechada resolvido resolvida concluído chiuso chiusa risolto risolta completato
		gesloten opgelost gereed stängd löst lukket løst suljettu ratkaistu zamknięte zamknięty rozwiązane gotowe uzavřeno vyřešeno hotovo lezárt
		megoldva kapalı çözüldü закрыт закрыта закрыто решен решена решено готово закрито вирішено`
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
	isIn := func(list, word string) bool { return slices.Contains(strings.Fields(list), word) }
	words := withoutRank(status)
	key := strings.Join(words, "")
	switch {
	case isIn(closedStatuses, key):
		return StatusClosed
	case isIn(openStatuses, key):
		return StatusOpen
	case len(words) > 1 && isIn(openingWords, words[0]): // "In Testing", "Failed Retest", "Open - Reopened"
		return StatusOpen
	}
	return StatusUnknown
}

// reopenings begin the words for a bug that was opened again.
var reopenings = []string{"reopen", "wiedereröffnet", "erneutgeöffnet", "rouvert", "reabiert", "reabert", "riapert", "heropend", "переоткрыт"}

func saysReopened(status string) bool {
	key := strings.Join(withoutRank(status), "")
	return slices.ContainsFunc(reopenings, func(start string) bool { return strings.HasPrefix(key, start) })
}

// withoutRank returns the words of a status such as "3 - Reopened".
func withoutRank(status string) []string {
	words, _ := column.Words(status)
	if len(words) > 1 && column.IsNumber(words[0]) {
		return words[1:]
	}
	return words
}

// Witness is a column with no role that says of some bugs that they are open. It
// is only a guess at a status, so it never closes one.
type Witness struct {
	*column.Column
	open map[string]bool
}

// SaysOpen reports what it says of a row.
func (w Witness) SaysOpen(row int32) bool { return w.open[w.Cells[row]] }

// Witnesses returns those of a layout. "Reopened" can only be said of a bug. "Open" may be
// said of its milestone too, and counts only in a column that goes with the closing dates.
func Witnesses(t column.Table, l Layout) (witnesses []Witness) {
	const fewValues = 40
	for _, c := range t.All {
		isAboutOthers := Is(c.Key, List, Title) || wordsOf(c).has(notOwn)
		if c.Kind != column.Text || l.RoleOf(c) != "" || isAboutOthers || !c.HasFewValues(fewValues) {
			continue
		}
		standings := Standings{}
		isStatus := goesWithClosings(c, l, standings) && l.Other(Status) == nil
		w := Witness{Column: c, open: map[string]bool{}}
		for status, standing := range standings {
			if saysReopened(status) || isStatus && standing == StatusOpen {
				w.open[status] = true
			}
		}
		if len(w.open) > 0 {
			witnesses = append(witnesses, w)
		}
	}
	return witnesses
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
