package input

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/host/internal/result/plain"
)

// followAdvice reads a file in each way that an error offers, which must give what it promises.
func followAdvice(t *testing.T, content string, err error) (choices []Choice) {
	t.Helper()
	q, ok := errors.AsType[*Question](err)
	for i := 0; ok && i < len(q.Choices); i++ {
		c, failures := q.Choices[i], 0
		for _, m := range read(content, c.Options) {
			failures += m.Failures()
			if m.Err != nil {
				t.Errorf("%q with %s: %v", content, c.Flags(), m.Err)
			}
		}
		if !strings.HasPrefix(c.Gives, plain.Plural(failures, "failure")+" ") {
			t.Errorf("%q with %s: %d failures; it promised %s", content, c.Flags(), failures, c.Gives)
		}
		choices = append(choices, c)
	}
	return choices
}

func TestEveryQuestionCanBeAnswered(t *testing.T) {
	weeks := counts([]float64{1, 2, 3, 4}, 3, 0, 2, 1)
	for _, c := range []struct {
		content, cause, flags string
		want                  history.History
	}{
		{"Week,Bugs\n1,4\n2,9\n3,11\n4,12\n", "running total", "--column cumulative=Bugs", counts([]float64{1, 2, 3, 4}, 4, 5, 2, 1)},
		{"count\n10\n18\n23\n26\n27\n27\n", "running total", "--column cumulative=count", counts([]float64{1, 2, 3, 4, 5, 6}, 10, 8, 5, 3, 1, 0)},
		{"1 40\n2 7\n3 90\n", "no headings", "--column gap=2", times(137, 40, 47, 137)},
		{"Time to failure\n3\n8\n20\n", "from the failure before", "--as gaps", times(31, 3, 11, 31)},
		{"id,date,count\n17,2024-01-01,40\n31,2024-01-05,2\n32,2024-01-06,9\n", "one bug", "--as times --column date=date", times(6, 0.5, 4.5, 5.5)},
		{"FT,Z\n1,4.5\n2,1\n3,6\n", "only number the rows", "--column gap=Z", times(11.5, 4.5, 5.5, 11.5)},
		{"Defects,Odometer\n3,10\n0,25\n1,70\n", `"Odometer" may say when`, "--column time=Odometer --column count=Defects", counts([]float64{10, 25, 70}, 3, 0, 1)},
		{"Week,S1,S2,S3\n1,1,2,0\n2,0,0,0\n3,2,0,0\n4,0,0,1\n", "name no time", "--column count=S1+S2+S3", weeks},
		{"week,bugs\n<n>,<how many>\n1,3\n2,0\n3,2\n4,1\n", "not a number", "--skip-rows 2", weeks},
		{"Owner,QA\n\nKW,1,2,3,4\nNeu,3,0,2,1\nAlt,9,9,4,7\n", "", "--column time=KW --column count=Neu --transpose", weeks},
		{"gap\n120\n1,234\n", "ambiguous", "--decimal point", times(1354, 120, 1354)},
		{"created\n01/02/2024\n03/02/2024\n", "ambiguous", "--date-order dmy", times(3, 0.5, 2.5)},
		{"time,event\n3,1\n8,1\n90,0\n", "mark which rows", "--where event=1", times(90, 3, 8)},
		{"Woche,Fehler\n1,3\n2,0\n3,1\n\nweek,bugs\n1,4\n2,2\n", "look like data too", "--header-row 6", counts([]float64{1, 2}, 4, 2)},
	} {
		err, found := read(c.content, Options{})[0].Err, false
		for _, choice := range followAdvice(t, c.content, err) {
			if choice.Flags() == c.flags {
				found = true
				expect(t, c.content, read(c.content, choice.Options)[0], c.want)
			}
		}
		if !found || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %v, want %q and %s", c.content, err, c.cause, c.flags)
		}
	}
}

func TestNoAdviceIsGivenThatCannotWork(t *testing.T) {
	for content, want := range map[string]string{
		"Title,Created\na,1-Aug\nb,3-Aug\nc,9-Aug\nd,12-Aug\ne,20-Aug\nf,21-Aug\n": "has no year",
		"7,Fan never stops\n9,Map is blank\n12,Bell rings twice\n":                 "creation date",
		"Created\n31/31/2024\n": "no day of the calendar",
	} {
		if err := read(content, Options{})[0].Err; err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") {
			t.Errorf("%q: got %v, want %q and no flag", content, err, want)
		}
	}
}

func TestRowsThatAreNoBugs(t *testing.T) {
	const export = `Key,Type,Phase,Outcome,Labels,Created
1,Bug,Test,Fixed,,2024-01-01
2,Bug,Test,Won't Fix,documentation,2024-01-02
3,Bug,Field,,ui,2024-01-03
4,Bug,Field,Duplicate,,2024-01-04
5,Story,Field,Fixed,,2024-01-05
6,Test,Test,Fixed,,2024-01-06
7,,Test,Works as designed,,2024-01-07
8,,Test,,"ui,type: feature",2024-01-08
`
	for want, o := range map[string]Options{"5 of these 8 rows": {}, "1 of these 4 rows": {Where: []string{"Type=Bug"}}, "2 of these 5 rows": {Until: "2024-01-05"}} {
		if m := read(export, o)[0]; !strings.Contains(fmt.Sprint(m.Warnings), want) {
			t.Errorf("%+v: got %q, %v; want %q", o, m.Warnings, m.Err, want)
		}
	}
	m := read(export, Options{BugsOnly: true})[0]
	expect(t, "--bugs-only", m, times(8, 0.5, 1.5, 2.5))
	if len(m.Warnings) > 0 || !strings.Contains(fmt.Sprint(m.Notes), "leaves out 5 of 8 rows: Duplicate (1)") {
		t.Errorf("got %q and %q", m.Warnings, m.Notes)
	}
}

func TestFiltersOnListsAndEmptyColumns(t *testing.T) {
	const issues = `[{"createdAt":"2024-01-01","labels":["a, b"],"type":""},{"createdAt":"2024-01-02","labels":["b"],"type":""}]`
	expect(t, "an item with a comma", read(issues, Options{Where: []string{"labels=b"}})[0], times(1, 0.5))
	if err := read(issues, Options{Where: []string{"type=Bug"}})[0].Err; err == nil || !strings.Contains(err.Error(), "empty in every row") {
		t.Errorf("got %v", err)
	}
}

func TestOneRowCannotMakeTheQuietTime(t *testing.T) {
	bugs := "Type,Created\n"
	for day := 1; day <= 20; day++ {
		bugs += fmt.Sprintf("Bug,2020-01-%02d\n", day)
	}
	onlyBugs := []string{"Type=Bug"}
	for _, c := range []struct {
		content string
		options Options
		inDoubt bool
	}{
		{bugs, Options{}, false},
		{bugs + "Task,2020-02-10\n", Options{Where: onlyBugs}, false},
		{bugs + "Task,2021-01-21\n", Options{Where: onlyBugs}, true},
		{bugs + "Task,2021-01-21\nTask,2021-01-22\n", Options{Where: onlyBugs, End: "+1d"}, true},
		{bugs + "Bug,2094-01-21\n", Options{}, true},
		{bugs + "Task,2094-01-21\n", Options{Where: onlyBugs, End: "2020-01-31"}, false},
		{bugs + "Bug,2094-01-21\n", Options{Until: "2020-01-31"}, false},
		{"date,count\n2020-01-01,4\n2020-01-02,5\n2020-01-03,1\n2021-01-04,0\n", Options{}, true},
		{"time\n3\n8\n12\n20\n24\n2600\n", Options{}, true},
		{"gap\n3\n5\n4\n8\n4\n-2600\n", Options{}, false},
	} {
		if m := read(c.content, c.options)[0]; m.Err != nil || (m.EndInDoubt != "") != c.inDoubt || !c.inDoubt && m.Clock.Dated() && m.End > 60 {
			t.Errorf("%q with %+v: it ends at %g, %q, %v", c.content[len(c.content)-22:], c.options, m.End, m.EndInDoubt, m.Err)
		}
	}
}
