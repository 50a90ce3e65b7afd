package build

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/srgm/srgm/host/internal/read/column"
	"github.com/srgm/srgm/host/internal/read/detect"
)

// Stranger is a row that does not look like a bug: its time, and the value that says so.
type Stranger struct {
	Time  float64
	Value string
}

// The values that say what a row is, as column.Key spells them. A bug that cannot be
// reproduced, or will not be fixed, is still a failure.
const (
	bugValues = "bug bugs defect fault failure error incident problem regression crash fehler bogue anomalie erreur defecto erro errore błąd ошибка баг"
	// voidValues rule a row out, whatever else it says.
	voidValues = `duplicate duplicated dup dupe duplicatebug notabug notbug notadefect notaproblem notanissue notanerror invalid rejected asdesigned bydesign
		worksasdesigned workingasdesigned worksasintended workingasintended nochangerequired usererror spam moved
		duplikat keinfehler doublon duplicado duplicada duplicato duplicaat дубликат`
	// looseValues are those that may mean something else, as in a column about the retest of a fix.
	looseValues = "rejected invalid spam moved"
	// fixWords come before such a value where it is said of the fix.
	fixWords = "qa uat fix patch retest test review verification reopened"
	// otherValues name another kind of item, in whichever column they stand.
	otherValues = `story userstory epic newfeature featurerequest changerequest enhancement improvement subtask testcase testplan testexecution testset
		productbacklogitem supportrequest servicerequest dependencyupgrade verbesserung unteraufgabe neuefunktion amélioration évolution mejora melhoria`
	// doubtfulValues do so only in a column of kinds: a bug may be found in the phase "Test".
	doubtfulValues = `task test feature question documentation docs support wish idea proposal suggestion request requirement change chore spike initiative
		discussion aufgabe tâche tarea tarefa задача`
)

// meaningOf returns the list that has a value, or "". Labels such as "type: feature" and
// "kind/bug" mean their last part. But "Defect - Sub-task" is still a bug, and "QA: Rejected" is
// about its fix.
func meaningOf(value string) string {
	parts := strings.FieldsFunc(strings.ReplaceAll(value, " - ", ":"), func(r rune) bool { return r == ':' || r == '/' })
	if len(parts) == 0 {
		return ""
	}
	last, before := parts[len(parts)-1], parts[:len(parts)-1]
	meaning := listOf(last)
	_, bracketed := column.Words(value)
	isAboutItsFix := func(part string) bool { return isAmong(fixWords, part) }
	callsItABug := func(part string) bool { return listOf(part) == bugValues }
	switch {
	case meaning != voidValues && meaning != "" && slices.ContainsFunc(slices.Concat(before, bracketed), callsItABug):
		return bugValues
	case isAmong(looseValues, last) && slices.ContainsFunc(before, isAboutItsFix):
		return ""
	}
	return meaning
}

func isAmong(list, value string) bool {
	return slices.Contains(strings.Fields(list), column.Key(value))
}

func listOf(value string) string {
	for _, list := range []string{bugValues, voidValues, otherValues, doubtfulValues} {
		if isAmong(list, value) {
			return list
		}
	}
	return ""
}

// duplicates returns, with the column's heading, the rows that have an id, a link or a yes under "Duplicate of".
func (s *Selection) duplicates() map[int32]string {
	found := map[int32]string{}
	for _, c := range detect.Headed(s.table, detect.Duplicate) {
		standsForNothing := func(row int32) bool {
			return column.Key(c.Cells[row]) == "" || isAmong("na no n none null nil false 0", c.Cells[row])
		}
		for _, row := range without(s.chosen, standsForNothing) {
			found[row] = c.Name
		}
	}
	return found
}

// openByStatus says of each row whether a status calls it open.
func (s *Selection) openByStatus() []bool {
	open, standings := make([]bool, len(s.table.Rows)), detect.Standings{}
	for _, c := range detect.Headed(s.table, detect.Status) {
		for _, row := range s.chosen {
			open[row] = open[row] || standings.Of(c.Cells[row]) == detect.StatusOpen
		}
	}
	return open
}

// findStrangers looks in every column with few values, and in labels. A row that a label or
// its type calls a bug stays one, unless a column about its type or its outcome says otherwise.
func (s *Selection) findStrangers() {
	sure, doubtful, bugs := s.duplicates(), map[int32]string{}, make([]bool, len(s.table.Rows))
	open := s.openByStatus()
	for _, c := range s.table.All {
		isList := detect.Is(c.Key, detect.List)
		if !mayClassify(c) {
			continue
		}
		groups := groupsOf([]*column.Column{c}, s.chosen)
		mayNameCauses := c.Key == "category" || c.Key == "bugtype" // such as Requirement or Test
		callsSomeBugs := slices.ContainsFunc(groups, func(g column.Group) bool { return column.Key(g.Name) == "bug" })
		namesKinds := isList || detect.Is(c.Key, detect.Kind) && !mayNameCauses || callsSomeBugs
		judges := namesKinds || detect.Is(c.Key, detect.Kind, detect.Verdict, detect.Status)
		for _, g := range groups {
			meaning := meaningOf(g.Name)
			isLoose := meaning == otherValues || isAmong(looseValues, g.Name)
			for i := 0; meaning != "" && i < len(g.Rows); i++ {
				switch row := g.Rows[i]; {
				case meaning == bugValues:
					bugs[row] = bugs[row] || namesKinds
				case isLoose && !judges && meaning == voidValues && open[row]: // a report that was thrown out is not open
				case isLoose && !judges:
					doubtful[row] = cmp.Or(doubtful[row], g.Name+" under "+c.Name)
				case meaning == voidValues || meaning == otherValues && !isList:
					sure[row] = cmp.Or(sure[row], g.Name)
				case namesKinds:
					doubtful[row] = cmp.Or(doubtful[row], g.Name)
				}
			}
		}
	}
	maps.DeleteFunc(doubtful, func(row int32, _ string) bool { return bugs[row] })
	maps.Copy(doubtful, sure)
	s.strangers = doubtful
	if s.BugsOnly {
		s.dropStrangers()
	}
}

func mayClassify(c *column.Column) bool {
	const fewValues = 40
	namesParts := strings.HasPrefix(c.Key, "component")
	if c.Kind != column.Text || detect.Is(c.Key, detect.Title) || namesParts {
		return false
	}
	return detect.Is(c.Key, detect.List) || c.HasFewValues(fewValues)
}

func (s *Selection) dropStrangers() {
	if len(s.strangers) == 0 {
		s.notef("--bugs-only finds no row to leave out")
		return
	}
	s.notef("--bugs-only leaves out %d of %s: %s", len(s.strangers), Plural(len(s.chosen), "row"), Tally(slices.Collect(maps.Values(s.strangers))))
	s.setAside(len(s.strangers), "row", "--bugs-only")
	s.chosen = without(s.chosen, func(row int32) bool { return s.strangers[row] != "" })
	s.strangers = nil
}

// strangersAmong returns those of some rows, whose times are given in the same order.
func (s *Selection) strangersAmong(rows []int32, times []float64) (found []Stranger) {
	for i := 0; len(s.strangers) > 0 && i < min(len(rows), len(times)); i++ {
		if value := s.strangers[rows[i]]; value != "" {
			found = append(found, Stranger{times[i], value})
		}
	}
	return found
}

// Tally words how often each of some values comes, the commonest first.
func Tally(values []string) string {
	const most = 5
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var items []string
	for _, name := range names[:min(len(names), most)] {
		items = append(items, fmt.Sprintf("%.40s (%d)", name, counts[name]))
	}
	if len(names) > most {
		items = append(items, "and others")
	}
	return strings.Join(items, ", ")
}
