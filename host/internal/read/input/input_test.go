package input

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"github.com/srgm/srgm/host/internal/history"
)

func times(end float64, at ...float64) history.History {
	return history.History{Kind: history.Times, Times: at, End: end}
}

func counts(ends []float64, k ...int) history.History {
	return history.History{Kind: history.Counts, Times: ends, Counts: k, End: ends[len(ends)-1]}
}

func today(o Options) Request { return Request{Options: o, Now: time.Now()} }

func read(content string, o Options) []Member { return Read("f", strings.NewReader(content), today(o)) }

func expect(t *testing.T, name string, m Member, want history.History) {
	t.Helper()
	if m.Err != nil {
		t.Errorf("%s: %v", name, m.Err)
	} else if diff := cmp.Diff(want, m.History, cmpopts.EquateApprox(1e-12, 0), cmpopts.EquateEmpty(), cmpopts.IgnoreFields(want, "Clock")); diff != "" {
		t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

type layoutCase struct {
	name, content string
	options       Options
	want          history.History
}

func layoutCases() []layoutCase {
	three, periods := times(9.5, 1.5, 4, 9.5), counts([]float64{2, 5, 6}, 3, 0, 1)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("Time\tWho\r\n1.5\tZoë\r\n4\t\r\n9.5\tx\r\n")
	const bugs = "Key,Type,Labels,Labels,Created\nA-3,Bug,ui,db,03/Jan/24 6:00 PM\nA-4,Task,,,05/Jan/24 12:00 AM\nA-1,Bug,db,,01/Jan/24 6:00 AM\n"
	return append(awkwardCases(), []layoutCase{
		{"times", "time\n1.5\n4\n9.5\n", Options{}, three},
		{"ties and time 0", "time\n0\n2\n2\n", Options{}, times(2, 0, 2, 2)},
		{"gaps with a quiet end", "gap\n1.5\n0\n2.5\n-6\n", Options{}, times(10, 1.5, 1.5, 4)},
		{"runs", "runs\n3\n1\n5\n", Options{}, history.History{Kind: history.Runs, Times: []float64{3, 4, 9}, End: 9}},
		{"counts by end", "count,time\n3,2\n0,5\n1,6\n", Options{}, periods},
		{"counts by length", "Duration (h),Failures\n2,3\n3,0\n1,1\n", Options{}, periods},
		{"cumulative from a starting row", "time,cumulative\n0,0\n2,3\n5,3\n6,4\n", Options{}, periods},
		{"counts alone", "count\n3\n0\n1\n", Options{}, counts([]float64{1, 2, 3}, 3, 0, 1)},
		{"week numbers", "week,bugs\n37,3\n38,0\n40,1\n", Options{}, counts([]float64{1, 2, 4}, 3, 0, 1)},
		{"weeks by their last day", "date,count\n2024-01-21,1\n2024-01-14,0\n2024-01-07,3\n", Options{}, counts([]float64{7, 14, 21}, 3, 0, 1)},
		{"months", "month,count\n2024-01,3\n2024-02,0\n2024-03,1\n", Options{}, counts([]float64{31, 60, 91}, 3, 0, 1)},
		{"SFRAT times", "FN,IF,FT\n1,1.5,1.5\n2,2.5,4\n3,5.5,9.5\n", Options{}, three},
		{"SFRAT counts", "CFC,T,FC\n3,2,3\n3,5,0\n4,6,1\n", Options{}, periods},
		{"Rsrat counts", "time,fault\n2,3\n3,0\n1,1\n", Options{}, periods},
		{"Rsrat, rising", "time,fault\n2,3\n5,0\n6,1\n", Options{}, periods},
		{"Rsrat times", "time,fault,indicator\n3,0,1\n0,0,1\n2,0,0\n", Options{}, times(5, 3, 3)},
		{"R's row names", "\"time\" \"count\"\n\"1\" 2 3\n\"2\" 5 0\n\"3\" 6 1\n", Options{}, periods},
		{"another unit beside it", "time (h),gap (min)\n1.5,90\n4,150\n9.5,330\n", Options{}, three},
		{"a bare rising column", "1.5\n4\n9.5", Options{}, three},
		{"a bare column of gaps", "1.5\n2.5\n5.5\n", Options{As: "gaps"}, three},
		{"--as beats the heading", "time\n1.5\n2.5\n5.5\n", Options{As: "gaps"}, three},
		{"mapped by heading", "a,b,c\nx,3,2\ny,0,3\nz,1,1\n", Options{Columns: []string{"count=B", "duration=c"}}, periods},
		{"mapped by number", "2 3\n5 0\n6 1\n", Options{Columns: []string{"time=1", "count=2"}}, periods},

		{"semicolons and decimal commas", "\ufeffsep=;\r\nNr;Time\r\n1;1,5\r\n2;4\r\n3;9,5\r\n", Options{}, three},
		{"decimal commas alone", "time\r1,5\r4\r9,5\r", Options{}, three},
		{"thousands", "time;x\n1.000,5;a\n2\u00a0000;b\n", Options{}, times(2000, 1000.5, 2000)},
		{"a named decimal mark", "gap\n1,234\n", Options{Decimal: "point"}, times(1234, 1234)},
		{"UTF-16", utf16, Options{}, three},
		{"Windows-1252", "time,who\n1.5,Zo\xeb\n2,x\n4,Zo\xeb\n9.5,Zo\xeb\n", Options{Where: []string{"who=zoë"}}, three},
		{"a title, comments and a total", "Failures\nDate:,2024-05-01\n\ntime,count\n2,3\n# quiet, \"week\n5,0\n,\n6,1\nTotal,4\n", Options{}, periods},
		{"an unlabelled total", "time,count\n2,3\n5,0\n6,1\n,4\n", Options{}, periods},
		{"NumPy's header", "# time count\n2 3\n5 0\n6 1\n", Options{}, periods},
		{"a comment above bare values", "# time\n# from the rig\n1.5\n4\n9.5\n", Options{}, three},
		{"a megabyte field", "time,text\n1.5,\"" + strings.Repeat("a,\"\"b\n", 200_000) + "\"\n4,5\" wide\n9.5,\n", Options{}, three},
		{"JSON records", `[{"time":1.5},{"x":1,"time":"4"},{"time":9.5}]`, Options{}, three},
		{"JSON numbers", `[1.5, 4, 9.5]`, Options{}, three},
		{"JSON columns", `{"name":"x","time":[2,5,6],"count":[3,0,1]}`, Options{}, periods},
		{"JSON lines", "{\"gap\":1.5}\n{\"gap\":2.5}\n{\"gap\":5.5}\n", Options{}, three},

		{"Jira", bugs, Options{Where: []string{"type=bug"}}, times(4, 0.25, 2.75)},
		{"Jira's repeated labels", bugs, Options{Where: []string{"Labels=db", "Labels!=ui"}}, times(4, 0.25)},
		{"alternatives", bugs, Options{Where: []string{"Type=Bug|Task"}}, times(4, 0.25, 2.75, 4)},
		{"GitLab", "Title,Labels,Created At (UTC)\nTotal is wrong,\"bug,ui\",2024-01-02 12:00:00\n#2,bug,2024-01-01 06:00:00\nx,ui,2024-01-03 00:00:00\n",
			Options{Where: []string{"labels=bug"}}, times(2, 0.25, 1.5)},
		{"Bugzilla", "bug_id,\"opendate\"\n7,2024-01-01 06:00:00\n8,2024-01-02 12:00:00\n", Options{}, times(1.5, 0.25, 1.5)},
		{"GitHub's pages, less pull requests", `[{"created_at":"2024-01-01T06:00:00Z"},{"created_at":"2024-01-01T07:00:00Z","pull_request":{"url":"u"}}][{"created_at":"2024-01-02T12:00:00Z","pull_request":null}]`,
			Options{}, times(1.5, 0.25, 1.5)},
		{"Jira's REST API", `{"total":2,"issues":[{"fields":{"created":"2024-01-01T08:00:00.000+0200"}},{"fields":{"created":"2024-01-02T12:00:00.000+0000"}}]}`, Options{}, times(1.5, 0.25, 1.5)},
		{"dates with no time", "date\n13/01/2024\n02/01/2024\n", Options{}, times(12, 0.5, 11.5)},
		{"date and time apart", "date,time\n2024-01-01,06:00\n2024-01-02,12:00\n", Options{}, times(1.5, 0.25, 1.5)},

		{"a pivot table", "Date,Count of Key\n2024-01-07,3\n2024-01-14,1\nGrand Total,4\n", Options{}, counts([]float64{7, 14}, 3, 1)},
		{"a mapped date keeps the counts", "Date,Hours,Failures\n2024-01-01,8,5\n2024-01-02,8,3\n", Options{Columns: []string{"date=1"}}, counts([]float64{1, 2}, 5, 3)},
		{"mapped counts keep the time", "time,x\n2,3\n5,0\n6,1\n", Options{Columns: []string{"count=x"}}, periods},
		{"months as Excel spells them", "Month,Bugs\nMar-24,1\nFeb-24,0\nJan-24,3\n", Options{}, counts([]float64{31, 60, 91}, 3, 0, 1)},
		{"ISO weeks over a new year", "week,bugs\n202452,3\n202501,0\n202503,1\n", Options{}, counts([]float64{7, 14, 28}, 3, 0, 1)},
		{"compact dates", "day,bugs\n20240131,5\n20240201,3\n", Options{}, counts([]float64{1, 2}, 5, 3)},
		{"dates under an unknown heading", "Stichtag;Failures\n14.01.2024;1\n07.01.2024;3\n", Options{}, counts([]float64{7, 14}, 3, 1)},
		{"a date for each end", "Start Date,End Date,Bugs\n2024-01-01,2024-01-05,5\n2024-01-08,2024-01-31,1\n", Options{}, counts([]float64{5, 31}, 5, 1)},
		{"a time for each end", "start time,end time,count\n100,102,3\n102,105,0\n105,106,1\n", Options{}, periods},
		{"Unix times", "time\n1704088800\n1704196800\n", Options{}, times(1.5, 0.25, 1.5)},
		{"an elapsed timestamp", "timestamp\n25000\n31000\n", Options{}, times(31000, 25000, 31000)},
		{"hours, minutes and seconds", "gap (min)\n0:01:30\n0:02:30\n0:05:30\n", Options{}, three},
		{"bugs with a fault code", "title,Date,Fault\na,2024-01-01 06:00,404\nb,2024-01-02 12:00,500\n", Options{}, times(1.5, 0.25, 1.5)},
		{"Redmine", "#,Category,Created\n12,,2024-01-01 06:00\n13,ui,2024-01-02 12:00\n", Options{}, times(1.5, 0.25, 1.5)},
		{"a suspension", "time,status\n1,F\n4,F\n9,S\n", Options{Where: []string{"status=F"}}, times(9, 1, 4)},
		{"--start before counts, --end after", "date,count\n2024-01-14,5\n2024-01-21,3\n", Options{Start: "2024-01-01", End: "20240204", Bin: "week"}, counts([]float64{7, 14, 21, 28, 35}, 0, 5, 3, 0, 0)},

		{"--end", "time\n1.5\n4\n", Options{End: "10"}, times(10, 1.5, 4)},
		{"--end with no failure", "time\n", Options{End: "10"}, times(10)},
		{"--end on counts", "count\n3\n", Options{End: "4"}, counts([]float64{1, 4}, 3, 0)},
		{"--until", "time\n1.5\n4\n9.5\n", Options{Until: "5"}, times(5, 1.5, 4)},
		{"--until inside an interval", "time,count\n2,3\n5,0\n6,1\n", Options{Until: "5.5"}, counts([]float64{2, 5}, 3, 0)},
		{"--start", "time\n1.5\n4\n9.5\n", Options{Start: "2"}, times(7.5, 2, 7.5)},
		{"--bin", "time\n1.5\n4\n9.5\n", Options{Bin: "4"}, counts([]float64{4, 8, 9.5}, 2, 0, 1)},
		{"--end as a span", bugs, Options{End: "1w"}, times(11, 0.25, 2.75, 4)},
		{"--start and --until as dates", bugs, Options{Start: "2023-12-31", Until: "2024-01-03"}, times(4, 1.25, 3.75)},
		{"--bin day", "date\n2024-01-01\n2024-01-03\n2024-01-03\n", Options{Bin: "day"}, counts([]float64{1, 2, 3}, 1, 0, 2)},
		{"a filter adds up the gaps first", "gap,sev\n2,high\n1,low\n3,high\n4,low\n", Options{Where: []string{"sev=high"}}, times(10, 2, 6)},
		{"unless the logs stand apart", "gap,sys\n2,a\n1,a\n3,b\n4,b\n", Options{Where: []string{"sys=b"}}, times(7, 3, 7)},
	}...)
}

func TestLayouts(t *testing.T) {
	for _, c := range layoutCases() {
		expect(t, c.name, read(c.content, c.options)[0], c.want)
	}
}

func TestRefusalsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{"time\n1\n\nabc\n", Options{}, `row 4: column "time" has "abc", which is not a number`},
		{"time\n1\nNaN\n", Options{}, "row 3"},
		{"time\n1\n0x10\n", Options{}, "row 3"},
		{"time\n1\n#N/A\n3\n", Options{}, "row 3"},
		{"1O\n20\n30\n", Options{}, "row 1"},
		{"time\n5\n3\n", Options{}, "row 3: column \"time\" goes backwards"},
		{"time,count\n2,1\n1,1\n", Options{}, "row 3: column \"time\" goes backwards"},
		{"time,count\n1,2\n2,-1\n", Options{}, "row 3: column \"count\" is negative"},
		{"time,count\n1,2.5\n", Options{}, "not a whole number"},
		{"time,count\n1,2\n1,3\n", Options{}, "row 3: the interval that ends at 1 has failures but no length"},
		{"time,count\n1,\n2,\n", Options{}, "empty throughout"},
		{"gap\n1\n-2\n3\n", Options{}, "row 3: column \"gap\" is negative"},
		{"runs\n1\n0\n", Options{}, "row 3"},
		{"T,CFC\n1,5\n2,4\n", Options{}, "row 3: column \"CFC\" goes backwards"},
		{"T,FC,CFC\n1,2,2\n2,1,4\n", Options{}, "row 3: column \"CFC\" (4) contradicts"},
		{"IF,FT\n5,5\n3,8\n4,13\n2,15\n", Options{}, "row 4: column \"IF\" (4) contradicts"},
		{"time (h),gap (min)\n1,60\n3,120\n4,600\n8,240\n", Options{}, "row 4"},
		{"FN,IF\n1,5\n3,2\n", Options{}, "row 3: column \"FN\" goes from 1 to 3"},
		{"3\n1\n2\n", Options{}, "--as gaps"},
		{"1,5\n2,7\n", Options{}, "no headings"},
		{"a,b\n1,2\n", Options{}, "--column"},
		{"gap\n120\n1,234\n", Options{}, `row 3: "1,234" is ambiguous`},
		{"gap\n120\n340\n1.234\n", Options{}, `row 4: "1.234" is ambiguous`},
		{"gap;x\n1,5;a\n2,5;b\n3.5;c\n", Options{}, "row 4"},
		{"time,count\n1,5,2\n", Options{}, "row 2 has 3 fields"},
		{"time,note\n1,\"open\n2,x\n3,\"y\"\n", Options{}, "row 2 opens a quote"},
		{"time,count\n1,1\nTotal,1\n2,1\n", Options{}, "row 3: \"Total\" stands among the data"},
		{"created\n01/02/2024\n03/04/2024\n", Options{}, "--date-order"},
		{"created\n13/01/2024\n14/01/2024\n01/15/2024\n", Options{}, "row 4"},
		{"id,created\n1,2024-01-01\n2,\n", Options{}, "row 3: column \"created\" is empty"},
		{"date,count\n2024-01-01,1\n2024-01-01,2\n", Options{}, "repeats the date of row 2"},
		{"[{\"time\":1},\n{\"time\":2", Options{}, "row 2: the JSON is broken"},
		{"[{\"time\":1}", Options{}, "the JSON is broken"},
		{`{"time":[1,2],"count":[null,2]}`, Options{}, `row 1: column "count" is empty`},
		{"Time,Ausfälle\n10,5\n20,3\n30,0\n", Options{}, "--column count=Ausfälle"},
		{"Date,Neu\n2024-01-07,5\n2024-01-14,3\n", Options{}, "--column count=Neu"},
		{"time,event\n3,1\n8,1\n90,0\n", Options{}, "--where"},
		{"Sprint,Bugs\nS1,5\nS1,3\n", Options{}, `row 3: column "Sprint" repeats`},
		{"Date,Bugs\n24/01/15,5\n24/01/16,3\n", Options{}, "--date-order"},
		{"Title,Closed\na,2024-01-07\n", Options{}, "export the creation date"},
		{"Summary,Created\na,2024-01-07\nApp crashes on start,\n", Options{}, `row 3: column "Created" is empty`},
		{"date\n2024-01-07\n2024-09-07\n", Options{Until: "2024-06"}, "names a month"},
		{"", Options{}, "empty"},
		{"time\n0\n0\n", Options{}, "--end"},
		{"count\n600000\n600000\n", Options{}, "limit of 1,000,000"},
		{"time\n1\n9\n", Options{End: "5"}, "--until"},
		{"time\n1\n9\n", Options{End: "2024-01-01"}, "no dates"},
		{"time,count\n2,1\n4,1\n", Options{Bin: "3"}, "cannot be split"},
		{"time,count\n2,1\n", Options{As: "gaps"}, "--as gaps is for a lone column"},
		{"time,type\n1,Bug\n", Options{Where: []string{"tpye=Bug"}}, `did you mean "type"?`},
		{"time,type\n1,Bug\n", Options{Where: []string{"type=Bugs"}}, `did you mean "Bug"?`},
	} {
		if err := read(c.content, c.options)[0].Err; err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.content, err, c.want)
		}
	}
}

func TestAssumptionsAreNoted(t *testing.T) {
	for content, want := range map[string]string{
		"hours,failures\n10,5\n20,4\n":                                          "read as the intervals' ends",
		"sprint,bugs\nS1,5\nS2,3\n":                                             "the oldest first",
		"time,x\n1,7\n2,0\n9,4\n":                                               `if column "x" counts them`,
		`{"total":9,"issues":[{"created":"2024-01-01"}]}`:                       "1 of 9 records",
		"time,fault\n2,3\n5,0\n":                                                "read as cumulative time",
		"Issue Type,Created\nBug,2024-01-01\nBug,2024-01-02\nTask,2024-01-03\n": "1 of these 3 rows do not look like bugs: Task (1)",
		"Issue key,Created\nA-1,2024-01-01\nA-1,2024-01-01\n":                   "1 repeated value",
		"gap\n2\n1\n3\n4\n5\n15\n":                                              "row 7 equals the sum",
		"count\n1\n5\n\n3\n4\n":                                                 "row 4 has no value",
		"week,stunden,count\n1,8,1\n2,6,2\n":                                    `column "stunden" is not used`,
	} {
		if m := read(content, Options{})[0]; m.Err != nil || !strings.Contains(strings.Join(slices.Concat(m.Notes, m.Warnings, m.Incomplete), "\n"), want) {
			t.Errorf("%q: got %q, %v; want a note with %q", content, m.Notes, m.Err, want)
		}
	}
}

func TestOneBadGroupDoesNotStopTheRest(t *testing.T) {
	members := read("part,time,count\na,1,2\nb,1,x\na,2,1\nb,2,1\n", Options{By: "Part"})
	if len(members) != 2 || members[1].Group != "b" || members[1].Err == nil {
		t.Fatalf("got %+v, want group b refused", members)
	}
	expect(t, "a", members[0], counts([]float64{1, 2}, 2, 1))
}
