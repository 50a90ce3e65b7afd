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
	return Read("test", strings.NewReader(text), options)[0]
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

func TestOpenBugsAreNotTalkedAway(t *testing.T) {
	for headings, cells := range map[string]string{
		",Status,Retest":      ",Reopened,Rejected",
		",Status,Found by":    ",Open,Test Case",
		",Status,Component/s": ",Open,Spam",
		",Resolved":           "," + time.Now().AddDate(1, 0, 0).Format(time.DateTime),
		",Status,Resolved":    ",Failed Retest,2020-06-01 00:00:00",
		",Status,Bug Status":  ",Completed,Open",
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
	if m := readText("week,found,fixed,open\n1,9,9,2\n2,4,4,1\n3,6,6,3\n", Options{}); m.Err != nil || m.Backlog != nil {
		t.Errorf("the table's own count is overruled (%v)", m.Err)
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
