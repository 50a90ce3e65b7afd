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
	words, _ := column.Words(status)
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

// LikeStatuses returns the columns that hold bugs' statuses under a heading that is not known.
func LikeStatuses(t column.Table) []*column.Column {
	hasClosings := len(Headed(t, Closed)) > 0
	return slices.DeleteFunc(slices.Clone(t.All), func(c *column.Column) bool { return !holdsStatuses(c, hasClosings) })
}

// holdsStatuses asks for less where there are closing dates, which decide under a status that is not known.
func holdsStatuses(c *column.Column, hasClosings bool) bool {
	const fewValues = 40
	all, bracketed := column.Words(c.Name)
	heading := phrase(slices.Concat(all, bracketed))
	hasRole := Is(c.Key, Status, Verdict, Kind, List, Title)
	if c.Kind != column.Text || hasRole || heading.has(notOwn) || !c.HasFewValues(fewValues) {
		return false
	}
	seen := Standings{}
	var rows [StatusOpen + 1]int
	for _, cell := range c.Cells {
		if cell != "" {
			rows[seen.Of(cell)]++
		}
	}
	mostAreKnown := rows[StatusOpen]+rows[StatusClosed] > rows[StatusUnknown]
	hasBoth := rows[StatusOpen] > 0 && rows[StatusClosed] > 0
	if heading.has(Status) {
		return mostAreKnown || hasClosings && rows[StatusOpen] > 0
	}
	return mostAreKnown && hasBoth
}

// statuses returns the columns that say which bugs are open: those that a flag names, or else
// those with a known heading, or else those that hold statuses.
func (d *detector) statuses(l *Layout) (statuses []Use) {
	if d.has(Status) || len(l.Counts) > 0 {
		return d.all(Status)
	}
	for _, c := range Headed(d.Table, Status) {
		if c.Kind == column.Text {
			statuses = append(statuses, Use{Status, c})
		}
	}
	if len(statuses) > 0 {
		return statuses
	}
	for _, c := range LikeStatuses(d.Table) {
		statuses = append(statuses, Use{Status, c})
		l.notef("%s is read as the bugs' status; --column status=HEADING names another", c)
	}
	return statuses
}
