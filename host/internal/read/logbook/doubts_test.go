package logbook

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/config"
)

// weekly returns an export of so many bugs, whose other cells a function gives.
func weekly(headings string, n int, cells func(i int) string) string {
	rows := []string{"Created," + headings}
	for i := range n {
		rows = append(rows, fmt.Sprintf("2024-01-%02d %02d:00,%s", 1+i/24, i%24, cells(i)))
	}
	return strings.Join(rows, "\n") + "\n"
}

func alternating(cells ...string) func(int) string {
	return func(i int) string { return cells[i%len(cells)] }
}

func TestEachDoubtIsRaisedByItsEvidenceAlone(t *testing.T) {
	const closed, open = "Closed,2024-02-01", "Open,"
	sound := weekly("Status,Resolved,Type,Labels", 40, alternating(closed+",Bug,bug", open+",Bug,", open+",Task,ui"))
	where := func(filters ...string) config.Input { return config.Input{Where: filters} }
	for _, c := range []struct {
		export  string
		options config.Input
		want    config.Doubt
	}{
		{sound, config.Input{BugsOnly: true}, ""},
		{sound, where("Labels=ui"), ""},
		{sound, where("Type!=Epic"), ""},
		{sound, config.Input{End: "2024-06-01"}, ""},
		{sound, config.Input{End: "today"}, config.Stale},
		{sound, where("Type=Bug|Incident"), config.UnknownValue},
		{sound, where("Status=Closed"), config.FilteredOnOutcome},
		{sound, where("Labels=bug"), config.OtherBugs},
		{weekly("Status,Resolved", 40, alternating(open)), config.Input{}, config.OnlyOpen},
		{weekly("Status,Resolved", 40, alternating(closed)), config.Input{Until: "2024-01-01"}, config.OnlyClosed},
		{weekly("Status,Resolved", 5, alternating(closed)), config.Input{}, ""},
		{weekly("Status,Resolved,#", 500, alternating(closed+",", open+",")), config.Input{}, config.Capped},
		{weekly("Status,Resolved", 40, alternating("Shipped,2024-02-01", open)), config.Input{}, config.UnsureStatus},
		{weekly("Status,Resolved", 40, alternating("Shipped,2024-02-01", open)), config.Input{Statuses: config.Statuses{Closed: []string{"shipped"}}}, ""},
	} {
		var got, want []config.Doubt
		for _, doubt := range must(released(t, c.export, c.options).History())(t).Doubts {
			got = append(got, doubt.Name)
		}
		if c.want != "" {
			want = append(want, c.want)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%.70q with %+v: got %q, want %q", c.export, c.options, got, want)
		}
	}
}

func TestTheFirstWordOnABugDecides(t *testing.T) {
	team := config.Input{Statuses: config.Statuses{Open: []string{"Done"}, Closed: []string{"Resolved"}}}
	for _, c := range []struct {
		headings, cells string
		options         config.Input
		isOpen          bool
	}{
		{"Status,Status Category", "Done,done", team, true},
		{"Status,Status Category", "In Production Use,done", config.Input{}, false},
		{"Status,Status Category", "Resolved,indeterminate", config.Input{}, true},
		{"Status,Resolved", "Nicht behoben,2024-01-05", config.Input{}, true},
		{"Status,Resolved", "Resolved,", config.Input{}, false},
		{"Status,Resolved Date,Closed Date", "Resolved,2024-01-05,", config.Input{}, true},
		{"Status,Resolved Date,Closed Date", "Resolved,2024-01-05,", team, false},
		{"Status,Resolved Date,Closed Date", "Closed,2024-01-01,2024-01-05", config.Input{Until: "2024-01-03"}, true},
		{"Status,Resolved", "Closed,", config.Input{Until: "2024-01-01"}, true},
		{"Status,Labels", "Open,duplicate", config.Input{BugsOnly: true}, true},
		{"Status,Resolution,Resolved", "Closed,Duplicate,2024-01-05", config.Input{BugsOnly: true, Until: "2024-01-02"}, true},
	} {
		blank := "Closed" + strings.Repeat(",", strings.Count(c.cells, ","))
		export := fmt.Sprintf("Created,%s\n2024-01-01,%s\n2024-01-09,%s\n", c.headings, c.cells, blank)
		if c.options.BugsOnly { // the release must start before its duplicate
			c.options.Start = "2023-12-31"
			export += "2023-12-30," + strings.Replace(blank, "Closed,,", "Closed,,2023-12-30", 1) + "\n"
		}
		if got := must(released(t, export, c.options).History())(t).Backlog.Open(); (got == 1) != c.isOpen || got > 1 {
			t.Errorf("%s = %s with %+v: %d are open", c.headings, c.cells, c.options, got)
		}
	}
}

func TestAFilterThatCannotBeMeantIsRefused(t *testing.T) {
	release := released(t, shop, config.Input{})
	for _, filters := range [][]string{
		{"Priority=Blocker|Minr"}, {"Priority!=Majro"}, {"Priority=Blocker", "Priority=Major"}, {"Priority=Minor", "Priority!=Minor"}, {"Prio=Minor"},
	} {
		if _, err := release.Narrowed(must(ParseFilters(filters))(t)); err == nil {
			t.Errorf("%q is taken", filters)
		}
	}
}

func TestAStarMatchesAnyTextUnlessItIsWrittenSo(t *testing.T) {
	export := weekly("Version", 5, alternating("3.4.0", "3.4.1", "3.40", "2.*", "2.1"))
	for filter, want := range map[string]int{"Version=3.4.*": 2, "Version=2.*": 1, "Version!=3.*": 2, "Version=*.1": 2} {
		if got := len(where(t, released(t, export, config.Input{}), filter).Rows()); got != want {
			t.Errorf("%s keeps %d, want %d", filter, got, want)
		}
	}
}
