package table

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/srgm/srgm/host/internal/history/calendar"
)

// These are the tables whose columns are not named by a row of headings.

// casre reads the files of Nikora's CASRE, which have the unit of time on the first
// line and then columns in a fixed order.
func (h head) casre() (layout, bool) {
	if len(h.rows) < 2 || h.shapes[0] != "t" || strings.Trim(h.shapes[1], "v") != "" || h.rows[1].cell(0) != "1" {
		return layout{}, false
	}
	unit := calendar.UnitName(h.rows[0].label())
	names := map[int][]string{
		3: {"failure number", "gap (" + unit + ")", "severity"},
		4: {"interval number", "count", "duration (" + unit + ")", "severity"},
	}[len(h.shapes[1])]
	return layout{names: names, body: 1, known: len(names)}, unit != "" && names != nil
}

var (
	legendLine = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^[#/ ]*(?:column|col\.?|field) ?#?(\d{1,2}) ?[:=.)-]+ ?(.+)$`)
	})
	unitLine = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)\btime units?(?: is| are)?(?: in| of|:| =)? (?:cpu |execution |working |calendar )?(\w+)`)
	})
)

// legend reads lines such as "Column1: Failure Number" above the data, as the
// files of Lyu's Handbook of Software Reliability Engineering have them.
func (h head) legend(first int) (l layout, ok bool) {
	unit := ""
	for at, r := range h.rows[:max(first, 0)] {
		text := r.text()
		if found := legendLine().FindStringSubmatch(text); found != nil {
			if n, _ := strconv.Atoi(found[1]); n == len(l.names)+1 {
				if l.names = append(l.names, found[2]); n == 1 {
					l.top = at
				}
				l.body = at + 1
			}
		} else if found := unitLine().FindStringSubmatch(text); found != nil {
			unit = calendar.UnitName(found[1])
		}
	}
	if len(l.names) == 0 || len(l.names) < len(h.shapes[first]) {
		return l, false
	}
	// A row of headings between the legend and the data outranks the legend.
	if l.body < first && h.hasValuesUnder(h.headerAt(first-1).names, first) && len(h.names(first-1, first)) == len(l.names) {
		return l, false
	}
	for i, name := range l.names {
		if unit != "" && !strings.ContainsAny(name, "([") {
			l.names[i] += " (" + unit + ")"
		}
	}
	l.body, l.known = first, h.holders(l.names)
	return l, true
}
