package input

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/srgm/srgm/host/internal/history"
	"github.com/srgm/srgm/internal/plugintest"
)

// public loads a history apart from the reader under test.
func public(t *testing.T, name string) history.History {
	t.Helper()
	h := plugintest.History(t, name)
	return history.History{Kind: history.Kind(h.Kind), Times: h.Times, Counts: h.Counts, End: h.End}
}

func TestPublicLayoutsEqualTheirPlainTwins(t *testing.T) {
	timed, counted := public(t, "musa/sys3"), public(t, "musa/sys3g")
	for _, c := range []struct {
		file    string
		options Options
		want    history.History
	}{
		{"rsrat-times.csv", Options{}, timed},
		{"rsrat-counts.csv", Options{}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "SYS3", End: "77537"}, timed},
		{"sfrat-style.xlsx", Options{Sheet: "COUNTS"}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "reordered"}, counted},
		{"sfrat-style.xlsx", Options{Sheet: "CUMULATIVE"}, counted},
	} {
		expect(t, c.file+c.options.Sheet, ReadFile(plugintest.External(t, "data/layouts/"+c.file), today(c.options))[0], c.want)
	}
	for _, name := range plugintest.Musa(t) {
		expect(t, name, ReadFile(plugintest.External(t, "data/musa/"+name+".csv"), today(Options{}))[0], public(t, "musa/"+name))
	}
}

// endless repeats a text for ever after a start, and counts what is taken.
type endless struct {
	start, repeated string
	taken           int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.start)
	if e.start = e.start[n:]; e.start == "" {
		e.start = strings.Repeat(e.repeated, 1<<14)
	}
	e.taken += n
	return n, nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, c := range []struct {
		start, repeated, want string
		mostMiB               int
	}{
		{"gap\n", "1\n", "1,000,000 rows", 4},
		{"time,count\n", ",", "columns", 1},
		{"time\n", "1", "longer than", 40},
		{"time,x\n1,\"", "a\n", "not closed", 40},
		{"[", " ", "64 MiB", 66},
		{"<rss><item>", "a", "64 MiB", 66},
		{"[", `{"time":1,"text":"` + strings.Repeat("x", 400) + `"},`, "256 MiB", 257},
	} {
		source := &endless{start: c.start, repeated: c.repeated}
		if err := Read("f", source, today(Options{}))[0].Err; err == nil || !strings.Contains(err.Error(), c.want) || source.taken > c.mostMiB<<20 {
			t.Errorf("%q…: got %v after %d MiB, want %q", c.start, err, source.taken>>20, c.want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	start := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, layout := range []struct {
		name, head string
		row        func(i int) string
	}{
		{"times", "time\n", func(i int) string { return fmt.Sprintf("%d.25\n", i) }},
		{"sfrat", "FN,IF,FT\n", func(i int) string { return fmt.Sprintf("%d,2,%d\n", i+1, 2*i+2) }},
		{"jira", "Issue key,Issue Type,Created\n", func(i int) string {
			return fmt.Sprintf("A-%d,Bug,%s\n", i, start.Add(time.Duration(i)*time.Minute).Format("02/Jan/06 3:04 PM"))
		}},
		{"closings", "Key,Priority,Status,Created,Resolved\n", func(i int) string {
			created := start.Add(time.Duration(i) * time.Minute)
			return fmt.Sprintf("A-%d,Major,Closed,%s,%s\n", i, created.Format(time.DateTime), created.Add(time.Hour).Format(time.DateTime))
		}},
		{"json", "", func(i int) string {
			return fmt.Sprintf("{\"createdAt\":%q}\n", start.Add(time.Duration(i)*time.Minute).Format(time.RFC3339))
		}},
	} {
		for _, rows := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", layout.name, rows), func(b *testing.B) {
				content := []byte(layout.head)
				for i := range rows {
					content = append(content, layout.row(i)...)
				}
				for b.Loop() {
					if m := Read("f", bytes.NewReader(content), today(Options{}))[0]; m.Err != nil || m.Failures() != rows {
						b.Fatal(m.Err, m.Failures())
					}
				}
			})
		}
	}
}
