package input

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/history"
)

// scribe writes a random history down as people do.
type scribe struct {
	*rand.Rand
	heads []string
	rows  [][]string
}

func (s *scribe) pick(options ...string) string { return options[s.IntN(len(options))] }

// column adds one at a random place.
func (s *scribe) column(head string, cell func(row int) string) {
	at := s.IntN(len(s.heads) + 1)
	s.heads = slices.Insert(s.heads, at, head)
	for i := range s.rows {
		s.rows[i] = slices.Insert(s.rows[i], at, cell(i))
	}
}

func (s *scribe) numbers(head string, values []float64) {
	s.column(head, func(i int) string { return fmt.Sprint(values[i]) })
}

// history fills the table in one of the layouts, and returns what it says.
func (s *scribe) history() history.History {
	n := 5 + s.IntN(30)
	s.rows = make([][]string, n)
	gaps, found, tally := make([]float64, n), make([]float64, n), make([]int, n)
	for i := range n {
		tally[i] = s.IntN(9)
		gaps[i], found[i] = float64(1+s.IntN(60)), float64(tally[i])
	}
	at, weeks := history.Totals(gaps), history.Totals(slices.Repeat([]float64{1}, n))
	counted := func() {
		if s.IntN(2) == 0 {
			s.numbers(s.pick("count", "Bugs", "No. of Failures", "Defects found", "Errors noted"), found)
		} else {
			s.numbers(s.pick("CFC", "Cumulative Failures", "Total bugs", "Running total of defects"), history.Totals(found))
		}
	}
	switch s.IntN(6) {
	case 0:
		s.numbers(s.pick("time", "FT", "Failure time", "Cumulative hours"), at)
	case 1:
		s.numbers(s.pick("gap", "IF", "Time between failures", "TBF (h)"), gaps)
	case 2:
		s.numbers(s.pick("runs", "Runs to failure"), gaps)
		return history.History{Kind: history.Runs, Times: at, End: at[n-1]}
	case 3:
		counted()
		s.numbers(s.pick("Week", "Test week", "T"), weeks)
		return counts(weeks, tally...)
	case 4:
		counted()
		s.numbers(s.pick("duration", "Interval length"), gaps)
		return counts(at, tally...)
	default:
		layout := s.pick(time.RFC3339, "02/Jan/06 3:04 PM", "02.01.2006 15:04", "Mon Jan 02 2006 15:04:05 GMT+0000 (GMT)")
		for i := range at {
			at[i] += 0.25 - gaps[0]
		}
		s.column(s.pick("Created", "Raised", "Erstellt am", "When"), func(i int) string {
			return time.Date(2024, 3, 1, int(24*at[i]), 0, 0, 0, time.UTC).Format(layout)
		})
	}
	return times(at[n-1], at...)
}

// clutter adds what must not change the history.
func (s *scribe) clutter(delimiter string) string {
	if s.IntN(2) == 0 {
		step := 1 + 3*s.IntN(2)
		s.column(s.pick("ID", "No", "#", "Ticket"), func(i int) string { return strconv.Itoa(1 + step*i) })
	}
	if s.IntN(2) == 0 {
		s.column(s.pick("Board", "Remark"), func(int) string {
			return s.pick("Bugs", "Runs", "time", "Total is wrong", "Export runs twice", "count", "Web")
		})
	}
	var lines []string
	for range s.IntN(4) {
		lines = append(lines, s.pick("Failures", "Release 4", "", "-------", "Bugs found in test, by week", "Date:"+delimiter+"2024-05-01", "# from the rig", "Time in hours", "Build"+delimiter+"12"))
	}
	lines = append(lines, strings.Join(s.heads, delimiter))
	if s.IntN(5) == 0 {
		lines = append(lines, "==========")
	}
	for _, row := range s.rows {
		if lines = append(lines, strings.Join(row, delimiter)); s.IntN(150) == 0 {
			lines[len(lines)-1] += s.pick(delimiter+delimiter+"see the log", "\n# a pause")
		}
	}
	return strings.Join(append(lines, s.pick("", "", "Exported by the tracker")), s.pick("\n", "\r\n"))
}

func TestAHistoryIsReadBackOrRefused(t *testing.T) {
	const files = 3000
	refused := 0
	for seed := range uint64(files) {
		s := &scribe{Rand: rand.New(rand.NewPCG(seed, 1))}
		want := s.history()
		content := s.clutter(s.pick(",", ";", "\t"))
		if m := read(content, Options{})[0]; m.Err != nil {
			refused++
		} else if expect(t, content, m, want); t.Failed() {
			return
		}
	}
	if refused > files/10 {
		t.Errorf("%d of %d files are refused", refused, files)
	}
}

// disturb adds what a hand-kept table may have, and a reader could take for data.
func (s *scribe) disturb() {
	headings := strings.Fields("T t time Time FC count Bugs Failures gap IF runs CFC cumulative duration hours Week day FN fault indicator Created date X")
	switch s.IntN(4) {
	case 0, 1:
		first := s.IntN(2)
		s.column(s.pick(append(headings, "", "No", "Test hours", "Total defects")...), func(i int) string { return strconv.Itoa(first + i) })
	case 2:
		hint := make([]string, len(s.heads))
		for i := range hint {
			hint[i] = s.pick("<fill in>", "e.g. 12", "(required)", "")
		}
		s.rows = slices.Insert(s.rows, 0, hint)
	default:
		s.column(s.pick("", "Owner", "Notes"), func(int) string { return s.pick("", "", "kim") })
		s.column("", func(int) string { return "" })
	}
}

func TestWhatIsAddedGivesTheSameHistoryOrAQuestion(t *testing.T) {
	for seed := range uint64(3000) {
		s := &scribe{Rand: rand.New(rand.NewPCG(seed, 2))}
		want := s.history()
		s.disturb()
		content := s.clutter(s.pick(",", ";", "\t"))
		if m := read(content, Options{})[0]; m.Err == nil {
			expect(t, content, m, want)
		} else if seed%10 == 0 {
			followAdvice(t, content, m.Err)
		}
		if t.Failed() {
			return
		}
	}
}

// Thousandths look like grouped thousands, so only the whole column shows how its values run.
func TestTheDecimalMarkChangesNoReading(t *testing.T) {
	outcome := func(m Member) string {
		if q, asked := errors.AsType[*Question](m.Err); asked {
			return fmt.Sprint(q.Cause, q.Choices)
		}
		return fmt.Sprint(m.Err, m.History)
	}
	for seed := range uint64(400) {
		s := &scribe{Rand: rand.New(rand.NewPCG(seed, 3)), rows: make([][]string, 12)}
		thousandths, rises := 990_000*s.IntN(2), s.IntN(4) > 0
		s.column(s.pick("time", "hours", "Time to failure", "gap", "Effort", "Zeit"), func(row int) string {
			step := 500 * (1 + s.IntN(6))
			if row%2 == 1 {
				step += 1 + s.IntN(499)
			}
			thousandths += step
			if !rises {
				thousandths = step
			}
			return fmt.Sprint(float64(thousandths) / 1000)
		})
		s.column(s.pick("No", "Bugs"), func(row int) string { return strconv.Itoa(1 + row%7) })
		content := strings.Join(s.heads, ",")
		for _, row := range s.rows {
			content += "\n" + strings.Join(row, ",")
		}
		withPoints := outcome(read(content, Options{})[0])
		withCommas := outcome(read(strings.NewReplacer(",", ";", ".", ",").Replace(content), Options{})[0])
		if withPoints != withCommas {
			t.Fatalf("%s\nwith points: %s\nwith commas: %s", content, withPoints, withCommas)
		}
	}
}

func TestAClockIsNotPassedOverForItsMixedSpelling(t *testing.T) {
	for _, rig := range [][]string{
		{"3,5", "13 h", "23 h", "33,5", "43 h"},
		{"3.5", "13 h", "23 h", "33.5", "43 h"},
		{"3,5", "3,5", "3,5", "33.5", "43.5"},
	} {
		content := "Bugs;Week;Rig"
		for i, cell := range rig {
			content += fmt.Sprintf("\n%d;%d;%s", 7*i%5, i+1, cell)
		}
		err := read(content, Options{})[0].Err
		if err == nil || !strings.Contains(err.Error(), `"Rig" may say when the failures came`) {
			t.Errorf("%q: got %v", rig, err)
		}
	}
}
