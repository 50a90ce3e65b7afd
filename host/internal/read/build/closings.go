package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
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

// closingTime gives a row's closing time, or NaN.
type closingTime func(row int32) float64

// closingDates reads each column of closing dates. A cell that is no date closes nothing, nor does
// a date in the future, which is a plan or a placeholder.
func (b *builder) closingDates(created *column.Moments, clock calendar.Clock) (closings []closingTime) {
	for _, u := range b.Others {
		if u.Role != detect.Closed {
			continue
		}
		// One export writes all its dates alike, so there is always an order to fall back on.
		m, _ := u.Moments(calendar.Order(b.options.DateOrder), created.Order)
		timeOf, latest := timesOf(m, clock), present(clock)
		closings = append(closings, func(row int32) float64 {
			if t := timeOf(row); t <= latest {
				return t
			}
			return math.NaN()
		})
	}
	return closings
}

// addBacklog says which of the bugs, whose times are still in the order of the rows, are
// closed. An open status wins over a date, and over any other status.
func (b *builder) addBacklog(d *Data, rows []int32, closings []closingTime) {
	statuses := slices.DeleteFunc(slices.Clone(b.Others), func(u detect.Use) bool { return u.Role != detect.Status })
	if len(closings) == 0 && len(statuses) == 0 {
		return
	}
	backlog := &history.Backlog{CountOnly: len(closings) == 0, Bugs: make([]history.Bug, len(d.Times))}
	meanings, known := map[string]string{}, false
	var unknown []string
	for i, created := range d.Times {
		closed, meaning := math.Inf(1), ""
		for _, closing := range closings {
			if t := closing(rows[i]); t < closed && t > created-maxAge {
				closed = t
			}
		}
		for _, status := range statuses {
			if meaning != openStatuses {
				meaning = cmp.Or(statusMeaning(status.Cells[rows[i]], meanings), meaning)
			}
		}
		if meaning == "" && len(statuses) > 0 && statuses[0].Cells[rows[i]] != "" && !math.IsInf(closed, 1) {
			unknown = append(unknown, statuses[0].Cells[rows[i]])
		}
		known = known || meaning != ""
		isBackwards := math.Floor(closed) < math.Floor(created)
		switch {
		case meaning == openStatuses:
			closed = math.Inf(1)
		case isBackwards || meaning == closedStatuses && math.IsInf(closed, 1):
			closed = math.NaN()
		default:
			closed = max(closed, created)
		}
		backlog.Bugs[i] = history.Bug{Created: created, Closed: closed}
	}
	if len(unknown) > 0 {
		warning := "these statuses are not known, and count as closed because they have a closing date: " + Tally(unknown)
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	if known || !backlog.CountOnly {
		d.Backlog = backlog
	}
}

// allAreClosed looks at the whole export, since it is no surprise that every blocker is.
func (b *builder) allAreClosed(created closingTime, closings []closingTime) bool {
	for rows := range slices.Chunk(b.selection.Rows, 1000) {
		var d Data
		for _, row := range rows {
			d.Times = append(d.Times, created(row))
		}
		b.addBacklog(&d, rows, closings)
		if d.Backlog == nil || d.Backlog.Open() > 0 {
			return false
		}
	}
	return len(b.selection.Rows) > 0
}

// maxAge, in days, tells a placeholder such as 1970-01-01 from a date that is only wrong.
const maxAge = 20 * 365

// statusMeaning returns the list that has a status, or "".
func statusMeaning(status string, seen map[string]string) string {
	meaning, ok := seen[status]
	if ok {
		return meaning
	}
	// "In Testing", "Failed Retest" and "Open - Reopened" are all work that goes on.
	words, _ := column.Words(status)
	if len(words) > 1 && slices.Contains(strings.Fields(openingWords), words[0]) {
		meaning = openStatuses
	}
	for _, list := range []string{openStatuses, closedStatuses} {
		if slices.Contains(strings.Fields(list), column.Key(status)) {
			meaning = list
		}
	}
	seen[status] = meaning
	return meaning
}

// addFixed reads the bugs that were fixed in each interval. rows are those that became
// intervals. A column that cannot be that is pointed out, and costs the history nothing.
func (b *builder) addFixed(d *Data, rows []int32) {
	c := b.Other(detect.Closed, detect.ClosedSoFar)
	if c == nil || len(rows) == 0 {
		return
	}
	fixed, err := b.wholeNumbers(c, rows)
	isTotal := b.RoleOf(c) == detect.ClosedSoFar || b.Counts[0].Role == detect.Cumulative && slices.IsSorted(fixed)
	isNamed := slices.ContainsFunc(b.options.Columns, func(mapping string) bool { return strings.HasPrefix(mapping, "closed=") })
	const telling = 5 // so many different numbers seldom rise by chance
	if !isTotal && !isNamed && slices.IsSorted(fixed) && len(slices.Compact(slices.Clone(fixed))) >= telling {
		isTotal = true // which leaves more open
		warning := fmt.Sprintf("%s never falls, so it is read as a running total; if it holds each period's own, give --column closed=%d", c, c.Number)
		d.Warnings = append(slices.Clip(d.Warnings), warning)
	}
	if isTotal {
		fixed = history.Steps(fixed)
	}
	backlog, open := &history.Backlog{}, 0
	for i := 0; err == nil && i < len(fixed); i++ {
		backlog.Periods = append(backlog.Periods, history.Period{End: d.Times[i], Found: d.Counts[i], Fixed: int(fixed[i])})
		open += d.Counts[i] - int(fixed[i])
		if open < 0 || fixed[i] < 0 {
			err = c.Faultf(column.Conflict, rows[i], "has more bugs fixed than had been found, or falls")
		}
	}
	for _, own := range detect.Headed(b.Table, detect.OpenNow) {
		last := rows[len(rows)-1:]
		if err == nil && own.Kind == column.Numbers && b.RoleOf(own) == "" && own.FirstNumber(last) > float64(open) {
			err = own.Faultf(column.Conflict, last[0], "has more open than the %d that were found and not fixed", open)
		}
	}
	if err != nil {
		d.Notef("the open bugs are not counted, because of %v", err)
		return
	}
	d.Backlog = backlog
}
