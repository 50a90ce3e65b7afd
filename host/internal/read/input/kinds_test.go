package input

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/history/calendar"
)

// awkwardCases has a file of each kind that takes more than its headings to read.
func awkwardCases() []layoutCase {
	gaps, weeks, bugs := times(10, 4, 5, 10), counts([]float64{1, 2, 3, 4}, 3, 0, 2, 1), times(1.5, 0.25, 1.5)
	const first, second = "2024-01-01T06:00:00Z", "2024-01-02T12:00:00Z"
	both := func(format string) string { return fmt.Sprintf(format, first) + "," + fmt.Sprintf(format, second) }
	in := func(page *charmap.Charmap, text string) string {
		encoded, _ := page.NewEncoder().String(text)
		return encoded
	}
	const russian = "Тема;Создано\nа;1 января 2024 06:00\nб;2 янв 2024 12:00\n"
	return []layoutCase{
		{"a column's number is no heading", "1,3\n2,0\n3,2\n4,1\n", Options{Columns: []string{"time=1", "count=2"}}, weeks},
		{"nor is a word in the data", "What,Team,When\na,Web," + first + "\nb,Bugs," + second, Options{}, bugs},
		{"nor one in its first row", "What,Team,When\na,Runs," + first + "\nb,Web," + second, Options{}, bugs},
		{"two lines of headings", "Failure,Time between\nno.,failures\n1,4\n2,1\n3,5\n", Options{}, gaps},
		{"the upper line says cumulative", ",Cumulative\nWeek,Bugs\n1,3\n2,3\n3,5\n4,6\n", Options{}, weeks},
		{"the lower line has the unit", "No,Gap\n,(hours)\n1,4\n2,1\n3,5\n", Options{}, gaps},
		{"a heading of several words", "Test week  Failures found\n1 3\n2 0\n3 2\n4 1\n", Options{}, weeks},
		{"with single spaces", "Test week Number of failures\n1 3\n2 0\n3 2\n4 1\n", Options{}, weeks},
		{"rules", "Build 7\n=======\nweek | bugs\n-----+-----\n1 | 3\n2 | 0\n3 | 2\n4 | 1\n-----+-----\n", Options{}, weeks},
		{"a Markdown table", "| week | bugs |\n|---|--:|\n| 1 | 3 |\n| 2 | 0 |\n| 3 | 2 |\n| 4 | 1 |\n", Options{}, weeks},
		{"the handbook's gaps", "RIG\n---\nA test of 3 builds.\n(time unit in hours)\nColumn1: Failure Number\nColumn2: Time-To-Failure\n---\n1 4\n2 1\n3 5\n", Options{}, gaps},
		{"its counts", "Column 1: Test Interval\nColumn 2: Number of Failures\n\n1\t3\n2\t0\n3\t2\n4\t1\n", Options{}, weeks},
		{"CASRE's gaps", "Minutes\n 1  4  1\n 2  1  3\n 3  5  1\n", Options{}, gaps},
		{"its counts, by severity", "Weeks\n1 2 1 1\n1 1 1 2\n2 0 1 1\n3 2 1 1\n4 1 1 1\n", Options{}, weeks},
		{"mixed units", "gap\n4 hours\n60 minutes\n4h 60m\n", Options{}, gaps},
		{"units under an unknown heading", "Spent\tBugs seen\n1 day\t3\n1 day\t0\n24 hours\t2\n1 day\t1\n", Options{Columns: []string{"count=2"}}, weeks},
		{"a side note", "week,bugs\n1,3\n2,0,holiday\n3,2\n4,1\n", Options{}, weeks},
		{"a sentence below", "gap\n4\n1\n5\nTaken from the rig\n", Options{}, gaps},
		{"across the columns", "Results\nWeek;1;2;3;4\nBugs;3;0;2;1\n", Options{}, weeks},
		{"a serial number beside hours", "Hours,Defects\n4,1\n5,2\n10,3\n31,4\n", Options{Until: "10"}, gaps},
		{"an id beside times", "Ticket,When\n104,4\n230,5\n231,10\n", Options{}, gaps},
		{"events beside a date", "[" + both(`{"title":"a","count":"40","firstSeen":%q}`) + "]", Options{}, bugs},
		{"GraphQL", `{"data":{"repository":{"issues":{"edges":[` + both(`{"node":{"createdAt":%q,"labels":{"nodes":[{"name":"bug"}]}}}`) + `]}}}}`, Options{Where: []string{"labels=bug"}}, bugs},
		{"Azure DevOps", `{"count":2,"value":[` + both(`{"id":1,"fields":{"System.CreatedDate":%q}}`) + `]}`, Options{}, bugs},
		{"pages in an array", `[{"issues":[{"created":"` + first + `"}],"isLast":false},{"issues":[{"created":"` + second + `"}],"isLast":true}]`, Options{}, bugs},
		{"JavaScript's dates", "Created\nMon Jan 01 2024 07:00:00 GMT+0100 (Central European Standard Time)\nTue Jan 02 12:00:00 UTC 2024\n", Options{}, bugs},
		{"Polish", in(charmap.Windows1250, "Tytuł;Data zgłoszenia\na;01/sty/24 06:00\nb;02/sty/24 12:00\n"), Options{}, bugs},
		{"Windows-1251", in(charmap.Windows1251, russian), Options{}, bugs},
		{"KOI8-R", in(charmap.KOI8R, russian), Options{}, bugs},
		{"--encoding", in(charmap.MacintoshCyrillic, russian), Options{Encoding: "x-mac-cyrillic"}, bugs},
		{"Jira's XML", `<rss><channel><item><created>Mon, 1 Jan 2024 06:00:00 +0000</created><labels><label>a</label><label>b</label></labels></item>` +
			`<item><created>Tue, 2 Jan 2024 12:00:00 +0000</created><comments><comment created="x">c</comment></comments></item></channel></rss>`, Options{Where: []string{"labels=b"}}, times(1.5, 0.25)},
		{"Bugzilla's", `<?xml version="1.0"?><!DOCTYPE bugzilla SYSTEM "b.dtd"><bugzilla>` + both(`<bug><creation_ts>%s</creation_ts></bug>`) + `</bugzilla>`, Options{}, bugs},
		{"an empty export", `{"total":0,"issues":[]}`, Options{End: "4w", Where: []string{"labels=bug"}}, times(28)},
		{"one with dates", `[]`, Options{Start: "2024-01-01", End: "2024-01-31"}, times(31)},
		{"--header-row", "week,bugs\n9,9\n\ngap\n4\n1\n5\n", Options{HeaderRow: "4"}, gaps},
		{"--unique", "Key,Created\nA-1," + first + "\nA-2," + second + "\nA-1," + first, Options{Unique: "key"}, bugs},
	}
}

func TestWhatIsNoHistoryIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"Id,Title\n4,a\n9,b\n": "creation date",
		`{"ok":true,"items":[{"id":"4","title":"a"}],"total":1}`: "creation date",
		`{"total":6}`: "name no time",
		`{"message":"Bad credentials","status":"401"}`:                       "Bad credentials",
		"week,bugs\n1,3\n2,0\n3,1\ntime,count\n1,4\n2,2\n":                   "row 5",
		"Woche,Fehler\n1,3\n2,0\n3,1\n\nweek,bugs\n1,4\n2,2\n":               "--header-row 6",
		"Team,gap\na,2\nb,3\nTotal,9\n":                                      "not their sum",
		"gap\n2 hours\n30\n":                                                 "not all its cells have a unit",
		"<html><body>Log in</body></html>":                                   "HTML",
		"<rss><channel><item><created>2024-01-01</created>":                  "the XML is broken",
		"<rss>" + strings.Repeat("<a>", 100):                                 "nested too deeply",
		strings.Repeat(`{"a":`, 20_000) + "[]" + strings.Repeat("}", 20_000): "the JSON is broken",
	} {
		if err := read(content, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", content, err, want)
		}
	}
}

func TestIncompleteExportsSaySo(t *testing.T) {
	const bug = `{"id":1,"createdAt":"2024-01-01"}`
	for content, want := range map[string]string{
		`{"issues":[` + bug + `],"nextPageToken":"x"}`:                                               "more follow",
		`{"data":{"issues":{"nodes":[` + bug + `],"pageInfo":{"hasNextPage":true}}}}`:                "more follow",
		`{"data":{"issues":{"nodes":[` + bug + `]}},"errors":[{"message":"timed out"}]}`:             "timed out",
		`[` + bug + `]{"message":"API rate limit exceeded"}`:                                         "rate limit",
		`[` + bug + `,{"error":"invalid_token"}]`:                                                    "invalid_token",
		`<rss><channel><issue total="7"/><item><created>2024-01-01</created></item></channel></rss>`: "1 of 7",
	} {
		if m := read(content, Options{})[0]; m.Failures() != 1 || !strings.Contains(fmt.Sprint(m.Incomplete), want) {
			t.Errorf("%s: got %d failures, %q, %v; want %q", content, m.Failures(), m.Incomplete, m.Err, want)
		}
	}
	// These are only signs, which a team can settle.
	for content, want := range map[string]string{strings.Repeat(bug, 30): "--limit of gh", strings.Repeat(bug, 1000): "cap", bug + bug: "--unique"} {
		if m := read(content, Options{})[0]; len(m.Incomplete) > 0 || !strings.Contains(told(m), want) {
			t.Errorf("got %q and %q, want a note with %q", m.Incomplete, told(m), want)
		}
	}
}

func TestEveryRowAndColumnIsAccountedFor(t *testing.T) {
	m := read("Build 7\n\nweek,team,bugs,staff\n1,a,3,2\n# quiet\n1,b,0,2\n2,a,1,1\nTotal,,4,\n", Options{Where: []string{"team=a"}})[0]
	want := `Rows used: 2, from row 4 to row 7
Rows not used: row 1 (title or legend); row 3 (headings); row 5 (comments); row 8 (total or footer); 1 row (--where)
Columns used: "week" (period), "team" (to choose rows), "bugs" (count)
Columns not used: "staff"`
	if got := strings.Join(m.Account, "\n"); got != want || !strings.Contains(fmt.Sprint(m.Notes), `"staff" is not used`) {
		t.Errorf("got %v, notes %q and\n%s", m.Err, m.Notes, got)
	}
}

func TestFleets(t *testing.T) {
	const fleet = "system,age,event,start\nb,9,0,2\na,7,1,\nb,4,1,2\na,3,1,\na,8,0,\nc,5,1,0\n"
	want := history.NewFleet([]history.System{{Name: "b", Start: 2, End: 9, Times: []float64{4}}, {Name: "a", End: 8, Times: []float64{3, 7}}, {Name: "c", End: 5, Times: []float64{5}}}, calendar.Clock{})
	m := read(fleet, Options{})[0]
	if expect(t, "a fleet", m, want); !strings.Contains(fmt.Sprint(m.Notes), "last failure of 1 system") {
		t.Errorf("the notes are %q", m.Notes)
	}
	expect(t, "each system apart", read(fleet, Options{By: "system"})[0], times(8, 3, 7))
	for row, cause := range map[string]string{"a,8.5,1,": "after its end", "b,1,1,": "before its start", "a,6,0,": "two ends", "a,6,2,": "event 2", "b,6,1,3": "one start"} {
		if err := read(fleet+row, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), "row 8") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", row, err, cause)
		}
	}
	if m := read("system,time\na,1\nb,2\na,5\n", Options{})[0]; !strings.Contains(fmt.Sprint(m.Notes), "--column system=system") {
		t.Errorf("systems are pooled with the notes %q", m.Notes)
	}
}

func TestCovariates(t *testing.T) {
	const table = "T,FC,effort,F\n0,0,9,9\n1,4,2,10\n2,1,3.5,20\n3,2,1,30\n"
	want := counts([]float64{1, 2}, 4, 1)
	want.Covariates = []history.Covariate{{Name: "F", Values: []float64{10, 20}, Planned: []float64{5, 0}, Cost: 2}, {Name: "effort", Values: []float64{2, 3.5}}}
	expect(t, "cut, with a plan", read(table, Options{Covariates: []string{"f", "effort"}, Effort: []string{"F=5,0"}, EffortCost: []string{"F=2"}, Until: "2"})[0], want)
	if cut := history.Until(want, 1).Covariates[0]; len(cut.Planned) > 0 || cap(cut.Values) != 1 {
		t.Errorf("a cut sees future effort: %+v", cut)
	}
	for cause, c := range map[string]struct {
		rows    string
		options Options
	}{
		"row 6: the effort in column \"F\" is missing": {"4,1,1,\n", Options{Covariates: []string{"F"}}},
		"the failures themselves":                      {"", Options{Covariates: []string{"FC"}}},
		"not among the --covariates":                   {"", Options{Covariates: []string{"F"}, Effort: []string{"E=1"}}},
		"whose effort is missing":                      {"", Options{Covariates: []string{"F"}, End: "9"}},
	} {
		if err := read(table+c.rows, c.options)[0].Err; err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
