//go:build linux

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/result"
)

// attempt runs srgm, and returns its output and exit status.
func attempt(t *testing.T, args ...string) (stdout string, status int) {
	t.Helper()
	cmd := command(t, args...)
	out, _ := cmd.Output() // the status is returned
	return string(out), cmd.ProcessState.ExitCode()
}

func TestEveryOutcomeIsTheSameInEveryFormat(t *testing.T) {
	t.Parallel()
	crow, soak, release := example("crow.csv"), example("soak.csv"), example("release.csv")
	partial := writeFile(t, "partial.json", `{"total":9,"issues":[{"created":"2024-01-01"},{"created":"2024-01-09"}]}`)
	future := writeFile(t, "future.csv", "Key,Type,Created\n1,Bug,2024-01-01\n2,Bug,2024-01-03\n3,Task,2094-01-04\n4,Bug,2024-01-09\n")
	relapse := "time\n"
	for hour := range 60 {
		relapse += fmt.Sprintln(5000 + hour)
	}
	for _, c := range []struct {
		args    []string
		outcome result.Outcome
		lead    string
		status  int
	}{
		{[]string{"analyze", crow}, result.NotAsked, "Reliability is growing", 0},
		{[]string{"analyze", crow, "--target-mtbf=20"}, result.Ready, "Ready to release.", 0},
		{[]string{"analyze", crow, "--target-mtbf=20", "--max-failures=99"}, result.Ready, "Ready to release. Gate passed.", 0},
		{[]string{"analyze", crow, "--target-mtbf=130"}, result.NotSure, "Not yet sure.", 0},
		{[]string{"analyze", crow, "--target-mtbf=400"}, result.NotReady, "Not ready.", 0},
		{[]string{"analyze", crow, "--target-mtbf=400", "--max-failures=99"}, result.NotReady, "Not ready. Gate passed, but", 0},
		{[]string{"analyze", crow, "--target-mtbf=20", "--max-failures=1"}, result.NotReady, "Not ready. Gate failed.", 1},
		{[]string{"analyze", partial, "--end=2024-06-01", "--target-mtbf=1h"}, result.Undecided, "No decision: the export is incomplete.", 0},
		{[]string{"analyze", partial, "--max-failures=999"}, result.Undecided, "No decision: the export is incomplete.", 1},
		{[]string{"analyze", future, "--where=Type=Bug", "--min-mtbf=1d"}, result.Undecided, "No decision: it is not clear when", 1},
		{[]string{"analyze", release, "--bugs-only", "--target-open=40", "--target-mtbf=6h"}, result.Ready, "Ready to release. The open bugs are few enough", 0},
		{[]string{"analyze", release, "--bugs-only", "--target-open=10", "--target-mtbf=6h"}, result.NotReady, "Not ready. The open bugs hold it back", 0},
		{[]string{"analyze", release, "--bugs-only", "--max-open=40", "--target-mtbf=9d"}, result.NotReady, "the rate of new failures holds it back", 0},
		{[]string{"analyze", release, "--bugs-only", "--max-open=10"}, result.NotReady, "Not ready. Gate failed. The open bugs hold it back", 1},
		{[]string{"demonstrate", soak, "--end=1100", "--target-mtbf=200"}, result.Ready, "Accept", 0},
		{[]string{"demonstrate", soak, "--until=600", "--target-mtbf=200"}, result.NotSure, "Continue", 1},
		{[]string{"demonstrate", writeFile(t, "relapse.csv", relapse), "--target-mtbf=50"}, result.NotReady, "Reject", 1},
		{[]string{"demonstrate", partial, "--end=2024-06-01", "--target-mtbf=1d"}, result.Undecided, "No decision: the export is incomplete.", 1},
	} {
		in := func(more ...string) string {
			text, status := attempt(t, slices.Concat(c.args, more)...)
			if status != c.status {
				t.Errorf("%v %v: status %d, want %d", c.args, more, status, c.status)
			}
			return text
		}
		report := t.TempDir() + "/r.html"
		r := decode[result.Result](t, []byte(in("--format=json", "--report", report)))[0]
		accepted := r.Demonstration != nil && r.Demonstration.Decision == result.Accept
		if d := r.Decision; d.Outcome != c.outcome || d.Ready != (c.outcome == result.Ready) || accepted && !d.Ready {
			t.Errorf("%v: the JSON has %+v", c.args, d)
		}
		for format, text := range map[string]string{"text": in(), "markdown": in("--format=markdown"), "HTML": html.UnescapeString(string(must(os.ReadFile(report))(t)))} {
			if !strings.Contains(text, c.lead) || c.outcome != result.Ready && strings.Contains(text, "Ready to release") {
				t.Errorf("%v: the %s does not lead with %q", c.args, format, c.lead)
			}
		}
		rows := must(csv.NewReader(bytes.NewBufferString(in("--format=csv"))).ReadAll())(t)
		if got := rows[1][slices.Index(rows[0], "outcome")]; got != string(c.outcome) {
			t.Errorf("%v: the CSV has %q", c.args, got)
		}
		tally := map[result.Outcome]string{
			result.NotAsked: "are improving", result.Ready: "are ready", result.NotSure: "are not yet sure", result.NotReady: "are not ready", result.Undecided: "have no decision",
		}
		summary := in(c.args[1], "--report", report)
		overview, want := string(must(os.ReadFile(report))(t)), "Of 2 histories, 2 "+tally[c.outcome]
		if !strings.Contains(overview, want) || c.args[0] == "analyze" && !strings.Contains(summary, want) {
			t.Errorf("%v: the summary is\n%s", c.args, summary)
		}
	}
}

func TestTheQuestionChangesNoWeightOfARealModel(t *testing.T) {
	t.Parallel()
	base := []string{"analyze", example("jira.csv"), "--where=Component/s=Reports", "--target-mtbf=30d"}
	known := func(more ...string) []float64 {
		r := results(t, slices.Concat(base, more)...)[0]
		figures := append([]float64{r.Release.Intensity.Value, *r.Release.Intensity.Upper}, r.Release.Target.Chance.Y...)
		for _, f := range r.Fits {
			figures = append(figures, *f.Weight)
		}
		return figures
	}
	want := known()
	for _, more := range [][]string{{"--horizon=1d"}, {"--horizon=3y", "--mission=2d"}, {"--horizon=4w", "--max-failures=1e9", "--report", t.TempDir() + "/r.html"}} {
		if diff := cmp.Diff(want, known(more...)); diff != "" {
			t.Errorf("%v:\n%s", more, diff)
		}
	}
}

func TestNothingAfterUntilChangesTheOpenBugs(t *testing.T) {
	t.Parallel()
	lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(example("release.csv")))(t))), "\n")
	for seed, until := range []string{"2025-04-10", "2025-05-04", "2025-06-02"} {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		later := func() string { return fmt.Sprintf("2025-%02d-%02d 10:00", 7+rng.IntN(5), 1+rng.IntN(28)) }
		changed := slices.Clone(lines[:2])
		for _, line := range lines[2:] {
			cells := strings.Split(line, ",")
			if cells[6] > until+"~" {
				cells[6] = later()
			}
			if cells[7] == "" || cells[7] > until+"~" {
				cells[4], cells[7] = "Closed", "2026-01-01 10:00"
			}
			changed = append(changed, strings.Join(cells, ","))
		}
		open := func(file string) *result.Open {
			return results(t, "analyze", file, "--where=Issue Type=Bug", "--until", until, "--target-open=20", "--horizon=3w")[0].Open
		}
		if diff := cmp.Diff(open(example("release.csv")), open(writeFile(t, "changed.csv", strings.Join(changed, "\n")))); diff != "" {
			t.Errorf("until %s:\n%s", until, diff)
		}
	}
}
