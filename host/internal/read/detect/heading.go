package detect

import (
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/history/calendar"
	"github.com/srgm/srgm/host/internal/read/column"
)

// measures are the roles from which a history is built.
var measures = []Role{Time, Gap, Duration, Runs, Count, Cumulative, Date, created, Interval, span, Period, Index, Indicator}

func (r Role) counts() bool { return r == Count || r == Cumulative }

func measureOf(key string) Role {
	if i := slices.IndexFunc(measures, func(r Role) bool { return Is(key, r) }); i >= 0 {
		return measures[i]
	}
	return ""
}

// knownRole recognises a heading as a whole, with a unit in brackets or as its last word.
func knownRole(heading string) Role {
	all, bracketed := column.Words(heading)
	role, last := measureOf(strings.Join(all, "")), len(all)-1
	endsInUnit := last > 0 && calendar.UnitName(all[last]) != "" && !strings.ContainsAny(heading, ",;\t|")
	switch {
	case role != "":
	case last > 1 && all[0] == "count" && all[1] == "of": // a pivot table's
		role = Count
	case endsInUnit:
		role = roleWithUnit(strings.TrimSuffix(strings.Join(all[:last], ""), "in"))
	}
	cumulative := slices.Contains(bracketed, "cumulative") || slices.Contains(bracketed, "cum")
	switch {
	case cumulative && role == Count:
		return Cumulative
	case cumulative && (role == span || role == Duration || role == Runs):
		return Time
	}
	return role
}

func roleWithUnit(stem string) Role {
	switch {
	case stem == "test" || stem == "cpu":
		return span
	case stem == "cumulative" || stem == "total":
		return Time
	case Is(stem, Time, Gap, Duration, span):
		return measureOf(stem)
	}
	return ""
}

// phrase is the words of a heading, those in brackets too.
type phrase []string

func (p phrase) has(roles ...Role) bool {
	return slices.ContainsFunc(p, func(word string) bool { return Is(word, roles...) })
}

func (p phrase) says(some ...string) bool {
	return slices.ContainsFunc(some, func(word string) bool { return slices.Contains(p, word) })
}

// likelyRole reads a heading word by word, if it knows them all. That counts only where
// no heading of the same sort is known as a whole.
func likelyRole(heading string) Role {
	all, bracketed := column.Words(heading)
	p := phrase(slices.Concat(all, bracketed))
	knowsAll := !slices.ContainsFunc(all, func(word string) bool { return !Is(word, plural, singular, timeWord, periodWord, running, filler) })
	counts := p.has(plural) || p.has(singular) && p.says("count")
	aboutFailures := counts || p.has(singular)
	switch {
	case namesFinding(all):
		return created
	case Is(strings.Join(all, ""), wait):
		return wait
	case len(all) == 1 && Is(all[0], plural):
		return Count
	case len(all) < 2 || !knowsAll:
		return ""
	case p.says("between", "inter") && aboutFailures:
		return Gap
	case phrase(all).has(timeWord):
		return likelyTime(p, aboutFailures)
	case counts && (p.has(running) || p.says("total", "far")):
		return Cumulative
	case counts:
		return Count
	case p.has(periodWord) && p.says("length"):
		return Duration
	case p.has(periodWord) && !aboutFailures:
		return Period
	case aboutFailures && p.says("number", "no", "num") && len(all) == 2:
		return Index
	}
	return ""
}

// namesFinding takes "Raised", "Date found" and "Defect logged on".
func namesFinding(all []string) bool {
	rest := slices.DeleteFunc(slices.Clone(all), func(word string) bool {
		return Is(word, singular) || slices.Contains([]string{"date", "on", "at", "of", "issue"}, word)
	})
	key := strings.Join(rest, "")
	return Is(strings.Join(all, ""), finding) || Is(withoutSubject(strings.Join(all, "")), finding) || Is(strings.TrimSuffix(strings.TrimPrefix(key, "date"), "date"), finding) || Is(strings.TrimSuffix(key, "on"), finding)
}

func likelyTime(p phrase, aboutFailures bool) Role {
	switch {
	case p.has(plural): // a rate, perhaps
		return ""
	case p.has(running) || p.says("total", "at"):
		return Time
	case p.says("to") && aboutFailures:
		return wait
	case aboutFailures:
		return ""
	case p.says("unit"):
		return Period
	}
	return span
}

// measuresNothing reports whether a heading is that of an id, a version or a sum over
// the whole file, whose numbers are neither times nor counts.
func measuresNothing(c *column.Column) bool {
	all, _ := column.Words(c.Name)
	if len(all) == 0 {
		return c.Name != "" // such as #
	}
	return strings.HasSuffix(c.Name, "Id") || strings.HasSuffix(c.Name, "ID") || Is(c.Key, ID, Kind, Duplicate) || Is(all[len(all)-1], noMeasure)
}

// isLater reports whether a heading is that of one of a bug's other dates.
func isLater(c *column.Column) bool {
	return Is(c.Key, Closed) || slices.ContainsFunc(later.words(), func(word string) bool { return strings.Contains(c.Key, word) })
}

// Headed returns the columns of a table that have a role, in the order of the role's words.
func Headed(t column.Table, role Role) []*column.Column {
	place := func(c *column.Column) (int, bool) {
		if place, found := places()[word{c.Key, role}]; found || !slices.Contains(takeSubjects, role) {
			return place, found
		}
		place, found := places()[word{withoutSubject(c.Name), role}]
		return place, found
	}
	found := slices.DeleteFunc(slices.Clone(t.All), func(c *column.Column) bool {
		_, found := place(c)
		return c.Cells == nil || !found
	})
	slices.SortStableFunc(found, func(a, b *column.Column) int {
		first, _ := place(a)
		second, _ := place(b)
		return first - second
	})
	return found
}

// takeSubjects are the roles whose headings may start with what the rows are: "Issue Resolved Date".
var takeSubjects = []Role{Closed, Status, Verdict, Title, ID, priority}

// withoutSubject returns a heading's key without such a start.
func withoutSubject(heading string) string {
	key := column.Key(heading)
	for _, start := range subject.words() {
		if rest, found := strings.CutPrefix(key, start); found && rest != "" {
			return rest
		}
	}
	return key
}

// MayClose reports whether a heading looks like that of a closing date.
func MayClose(c *column.Column) bool {
	return slices.ContainsFunc(closing.words(), func(stem string) bool { return strings.Contains(c.Key, stem) }) && !wordsOf(c).has(planned, notOwn)
}

func wordsOf(c *column.Column) phrase {
	all, bracketed := column.Words(c.Name)
	return slices.Concat(all, bracketed)
}

// Means reports whether a heading has a role once its idle words are left out, as "Bugs
// open at end" has, and "Open stories" has not.
func Means(heading string, role Role) bool {
	all, _ := column.Words(heading)
	key := strings.Join(all, "")
	isIdle := func(word string) bool {
		return Is(word, plural, periodWord, filler) || word == "end" || word == "still"
	}
	return Is(key, role) || Is(strings.Join(slices.DeleteFunc(all, isIdle), ""), role)
}

// holdsTestingTime takes "Hours run" and "Soak time (h)", but not "Hours to fix".
func holdsTestingTime(c *column.Column) bool {
	p := wordsOf(c)
	return p.has(shortTime) && p.has(underTest) && !p.has(plural)
}

// IsAside reports whether a sheet's name says that it is no log.
func IsAside(sheet string) bool {
	all, _ := column.Words(sheet)
	startsSo := slices.ContainsFunc(aside.words(), func(start string) bool { return strings.HasPrefix(column.Key(sheet), start) })
	return startsSo || phrase(all).has(changes) && !NamesALog(sheet)
}

// NamesALog reports whether a sheet's name says that it lists failures.
func NamesALog(sheet string) bool {
	all, _ := column.Words(sheet)
	return phrase(all).has(plural, singular)
}
