package input

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// steadyBugs has two bugs a day for 60 days from 1 March 2020, each with the given further cells.
func steadyBugs(headings, cells string) string {
	text := "Issue Type,Created" + headings + "\n"
	for i := range 120 {
		text += "Bug," + time.Date(2020, time.March, 1, 12*i, 0, 0, 0, time.UTC).Format(time.DateTime) + cells + "\n"
	}
	return text
}

func readText(text string, options Options) Member {
	return Read("test", strings.NewReader(text), today(options))[0]
}

func TestQuietTimeThatWasNeverSeenIsInDoubt(t *testing.T) {
	steady := steadyBugs("", "")
	for name, c := range map[string]struct {
		text    string
		options Options
	}{
		"an early row hides no late one": {steady + "Epic,2019-12-01 10:00:00\nTask,2020-12-30 10:00:00\n", Options{BugsOnly: true}},
		"nor does a long history":        {steady + "Bug,2011-01-01 10:00:00\nBug,2020-07-30 10:00:00\n", Options{}},
		"a mistyped week":                {"week,bugs\n1,9\n2,7\n3,9\n4,8\n5,9\n6,7\n7,9\n8,8\n9,9\n110,0\n", Options{}},
		"an end in the future":           {steady, Options{End: time.Now().AddDate(1, 0, 0).Format(time.DateOnly)}},
	} {
		if m := readText(c.text, c.options); m.Err != nil || m.EndInDoubt == "" {
			t.Errorf("%s: the end %g is not in doubt (%v)", name, m.End, m.Err)
		}
	}
}

func TestNoFlagVouchesForTheFuture(t *testing.T) {
	in := func(days int) string { return time.Now().AddDate(0, 0, days).Format(time.DateOnly) }
	planned := "week ending,found\n"
	for week := -8; week <= 20; week++ {
		planned += fmt.Sprintf("%s,%d\n", in(7*week), max(-week, 0))
	}
	mistyped := steadyBugs("", "") + "Task," + in(3000) + " 10:00:00\n"
	for _, text := range []string{planned, mistyped, steadyBugs("", "")} {
		for _, o := range []Options{{End: in(140)}, {End: in(3001), Until: in(70)}, {End: in(147), Bin: "week"}} {
			o.BugsOnly = text != planned
			if m := readText(text, o); m.Err != nil || m.EndInDoubt == "" {
				t.Errorf("%.20q with %+v is not in doubt (%v)", text, o, m.Err)
			}
			o.Until, o.Bin = "today", ""
			if m := readText(text, o); m.Err != nil || m.EndInDoubt != "" {
				t.Errorf("%.20q with %+v: %s (%v)", text, o, m.EndInDoubt, m.Err)
			}
		}
	}
}

func TestOpenBugsAreNotTalkedAway(t *testing.T) {
	for headings, cells := range map[string]string{
		",Status,Retest":       ",Reopened,Rejected",
		",Status,Found by":     ",Open,Test Case",
		",Status,Component/s":  ",Open,Spam",
		",Resolved":            "," + time.Now().AddDate(1, 0, 0).Format(time.DateTime),
		",Status,Resolved":     ",Failed Retest,2020-06-01 00:00:00",
		",Status,Bug Status":   ",Completed,Open",
		",Ticket State,Fixed":  ",Reopened,2020-06-01 00:00:00",
		",Fix Status,Closed":   ",Done,",
		",Status,Type":         ",Open,Defect - Sub-task",
		",Status,Tracker":      ",Open,Sub-task (Bug)",
		",Phase,Resolved":      ",3 - Reopened,2020-06-01 00:00:00",
		",Status,Bug Type":     ",Open,Requirement",
		",Status,Duplicate Of": ",Open,n/a",
		",State,Resolved":      ",QA: Rejected,",
	} {
		if m := readText(steadyBugs(headings, cells), Options{BugsOnly: true}); m.Err != nil || m.Backlog.Open() != 120 {
			t.Errorf("%s: they are not all open (%v)", cells, m.Err)
		}
	}
	const rising = "week,found,closed\n1,20,0\n2,9,1\n3,15,2\n4,8,4\n5,9,7\n6,4,9\n"
	for open, options := range map[int]Options{65 - 9: {}, 65 - 23: {Columns: []string{"closed=3"}}} {
		if got := readText(rising, options).Backlog.Open(); got != open {
			t.Errorf("with %v, %d are open, want %d", options.Columns, got, open)
		}
	}
}

// Of five bugs, the last has no closing date.
func TestAColumnUnderAnotherHeadingOnlyEverOpensBugs(t *testing.T) {
	const table = "Created,Fixed On,%s\n2024-01-01,2024-01-02,%s\n2024-01-03,2024-01-04,%s\n2024-01-05,2024-01-06,%s\n2024-01-07,2024-01-08,%s\n2024-01-09,,%s\n"
	for column, open := range map[[6]string]int{
		{"Where it stands", "Open", "Closed", "Closed", "Closed", "New"}:                2,
		{"Ticket State", "Reopened", "Shipped", "Shipped", "Shipped", "New"}:            2,
		{"Previous Status", "Reopened", "Closed", "Closed", "Closed", "New"}:            1,
		{"Fix Status", "Done", "Done", "Done", "Done", "Done"}:                          1,
		{"Approval Status", "Accepted", "Accepted", "Accepted", "Accepted", "Accepted"}: 1,
		{"Milestone State", "open", "closed", "closed", "closed", "closed"}:             1,
	} {
		m := readText(fmt.Sprintf(table, column[0], column[1], column[2], column[3], column[4], column[5]), Options{})
		if m.Err != nil || m.Backlog.Open() != open {
			t.Errorf("with %q, want %d open (%v)", column, open, m.Err)
		}
	}
}

func TestBugsOnlyDropsARejectedReportAndKeepsARejectedFix(t *testing.T) {
	for cells, kept := range map[string]bool{
		"6 - Rejected,,": false, "Cancelled/Rejected,,": false, "Closed,Invalid,": true, "Closed,,yes": false, "Closed,,A-7": false,
		"QA: Rejected,,": true, "Reopened,Rejected,": true, "Open,,-": true,
	} {
		m := readText("Created,Status,Retest,Duplicate of\n2024-01-01,Open,,\n2024-01-03,"+cells+"\n", Options{BugsOnly: true})
		if m.Err != nil || (m.Failures() == 2) != kept {
			t.Errorf("%s: %d are left (%v)", cells, m.Failures(), m.Err)
		}
	}
}

// Each table has two bugs. Both count as closed, and one column may say otherwise of the first.
func TestAClosingThatIsDisputedGetsAWarningWhoseAdviceWorks(t *testing.T) {
	for table, advice := range map[string]string{
		"Created,Status,QA Status\n2024-01-01,Done,Reopened\n2024-01-03,Done,Verified\n":                            "status=3",
		"Created,Closed On,Fix Date\n2024-01-01,,2024-01-02\n2024-01-03,2024-01-09,2024-01-04\n":                    "closed=2",
		"Created,Closed On,Fix Date\n2024-01-01,2024-01-02,\n2024-01-03,2024-01-09,2024-01-04\n":                    "",
		"Created,Closed On,Fix Date\n2024-01-01,,2024-01-02\n2024-01-03,2024-01-04,2024-01-04\n":                    "closed=2",
		"Created,Status,SLA Status\n2024-01-01,Done,In SLA\n2024-01-03,Done,Closed\n":                               "",
		"Created,Completed,Canceled\n2024-01-01,,2024-01-02\n2024-01-03,2024-01-09,\n":                              "",
		"Created,Resolved,Closed,State\n2024-01-01,2024-01-02,,Resolved\n2024-01-03,2024-01-04,2024-01-09,Closed\n": "",
	} {
		warnings := strings.Join(readText(table, Options{}).Warnings, "\n")
		_, got, _ := strings.Cut(warnings, "give --column ")
		if got != advice {
			t.Errorf("%swant the advice %q, and got %q", table, advice, warnings)
		}
		if advice != "" && readText(table, Options{Columns: []string{advice}}).Backlog.Open() != 1 {
			t.Errorf("%s--column %s does not leave one bug open", table, advice)
		}
	}
}

// Found less fixed is 4, 6, 3 and 1 at the ends of the weeks.
func TestATablesOwnCountIsNotOverruled(t *testing.T) {
	const table = "week,found,fixed,%s\n1,9,5,%d\n2,6,4,%d\n3,3,6,%d\n4,5,7,%d\n"
	for heading, c := range map[string]struct {
		cells   [4]int
		counted bool
	}{
		"open":            {[4]int{5, 5, 5, 5}, false},
		"Open at end":     {[4]int{9, 7, 8, 6}, false},
		"Noch zu tun":     {[4]int{34, 36, 33, 31}, false},
		"Reopened":        {[4]int{0, 2, 0, 1}, false},
		"Remaining":       {[4]int{4, 6, 3, 1}, true},
		"Reopens":         {[4]int{0, 0, 0, 0}, true},
		"Bugs re-opened":  {[4]int{0, 2, 0, 1}, false},
		"Tests remaining": {[4]int{80, 60, 45, 30}, true},
		"Tests passed":    {[4]int{80, 60, 95, 70}, true},
	} {
		m := readText(fmt.Sprintf(table, heading, c.cells[0], c.cells[1], c.cells[2], c.cells[3]), Options{})
		if m.Err != nil || (m.Backlog != nil) != c.counted {
			t.Errorf("beside %q, want the open bugs counted: %v (%v)", heading, c.counted, m.Err)
		}
	}
}

func TestHoursOfTestingAreNotPassedOverForTheCalendar(t *testing.T) {
	for clock, rows := range map[string][3]string{"Day": {"1", "2", "3"}, "Date": {"2024-01-01", "2024-01-02", "2024-01-03"}} {
		for heading, asks := range map[string]bool{"Hours run": true, "Soak time (hours)": true, "Uptime %": false, "Hours to fix": false, "Testers": false} {
			m := readText(fmt.Sprintf("%s,%s,Failures\n%s,8,4\n%s,5,0\n%s,7,1\n", clock, heading, rows[0], rows[1], rows[2]), Options{})
			if (m.Err != nil) != asks || asks && !strings.Contains(m.Err.Error(), "--column duration=2") {
				t.Errorf("%s and %s give %v", clock, heading, m.Err)
			}
		}
	}
}

func TestPeriodsThatRunBackwardsAreRefused(t *testing.T) {
	for heading, labels := range map[string][4]string{
		"Sprint": {"Sprint 11", "Sprint 10", "Sprint 9", "Sprint 8"}, "Month": {"Dec", "Nov", "Oct", "Sep"}, "Release": {"R2.1", "R2.0", "R1.10", "R1.9"},
	} {
		const table = "%s,Bugs\n%s,9\n%s,4\n%s,6\n%s,1\n"
		backwards := readText(fmt.Sprintf(table, heading, labels[0], labels[1], labels[2], labels[3]), Options{})
		forwards := readText(fmt.Sprintf(table, heading, labels[3], labels[2], labels[1], labels[0]), Options{})
		if backwards.Err == nil || forwards.Err != nil {
			t.Errorf("%s: backwards gives %v, and forwards %v", heading, backwards.Err, forwards.Err)
		}
	}
}
