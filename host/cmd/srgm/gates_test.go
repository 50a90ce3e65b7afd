//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

// words splits arguments as a shell would, where only single quotes are used.
func words(line string) (all []string) {
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1) {
		all = append(all, strings.Trim(word, "'"))
	}
	return all
}

// attemptIn runs srgm in a directory, and returns all that it prints and its exit status.
func attemptIn(t *testing.T, dir string, env []string, args ...string) (printed string, status int) {
	t.Helper()
	cmd := command(t, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Env, env...)
	out, _ := cmd.CombinedOutput() // the status is returned
	return string(out), cmd.ProcessState.ExitCode()
}

func TestMistakesOpenNoGate(t *testing.T) {
	t.Parallel()
	dir := plugintest.External(t, "cases/gates")
	for _, c := range plugintest.Rows(t, "cases/gates/expected.csv")[1:] {
		for name, want := range map[string][2]string{"analyze": {c[2], c[5]}, "check": {c[3], c[4]}} {
			printed, status := attemptIn(t, dir, strings.Fields(c[1]), append([]string{name}, words(c[0])...)...)
			if !strings.Contains(want[0], strconv.Itoa(status)) || !regexp.MustCompile("(?i)"+want[1]).MatchString(printed) {
				t.Errorf("%s %s: want status %s and %q; got %d and\n%s", name, c[0], want[0], want[1], status, printed)
			}
		}
	}
}

func TestASoundExportRaisesNoDoubt(t *testing.T) {
	t.Parallel()
	for _, file := range []string{"data/trackers/jira-hadoop.csv", "data/trackers/gh-vscode-mssql.json"} {
		checked := decode[result.Checked](t, output(t, command(t, "check", plugintest.External(t, file), "--format=json",
			"--bugs-only", "--max-open=100000", "--min-mtbf=1min", "--model=plp/mle")))[0]
		if d := checked.Decision; len(d.Doubts) > 0 || len(d.Warnings) > 0 {
			t.Errorf("%s: %q, %q", file, d.Doubts, d.Warnings)
		}
	}
}

// run is an export and a config that fail: three blockers are open, and all are among the last rows.
type run struct {
	rows   []string
	config string
	flags  []string
}

func failingRun(rng *rand.Rand) run {
	r := run{rows: []string{"Key,Issue Type,Priority,Status,Resolution,Created,Resolved"}}
	for i := range 60 {
		created := fmt.Sprintf("2024-%02d-%02d 10:%02d", 1+i/20, 1+i%20, rng.IntN(60))
		resolved := fmt.Sprintf("2024-%02d-%02d 15:30", 1+i/20, 8+i%20)
		priority, ending := []string{"Blocker", "Major", "Minor"}[i%3], "Closed,Fixed,"+created+","+resolved
		switch {
		case i%3 == 0 && i > 50:
			ending = "Reopened,Duplicate," + created + "," + resolved
		case i%3 == 2 && rng.IntN(2) == 0:
			ending = "Open,," + created + ","
		}
		r.rows = append(r.rows, fmt.Sprintf("A-%d,Bug,%s,%s", i, priority, ending))
	}
	r.config = []string{
		"input:\n  bugs_only: true\ncriteria:\n  - name: A\n    where: Priority=Blocker\n    max_open: 0\n  - name: B\n    max_open: 50\n",
		"input:\n  where: [\"Priority=Blocker|Major\"]\n  bugs_only: true\ngate:\n  max_open: 0\n",
		"input:\n  by: Priority\ngate:\n  max_open: 50\n  groups:\n    Blocker:\n      max_open: 0\n",
	}[rng.IntN(3)]
	return r
}

func misspelt(rng *rand.Rand, word string) string {
	i := 1 + rng.IntN(len(word)-2)
	return []string{
		word[:i] + word[i+1:], word[:i] + word[i:i+1] + word[i:], word[:i] + word[i+1:i+2] + word[i:i+1] + word[i+2:],
		word[:i] + "x" + word[i+1:], word[:i+1], word[:i] + "qq" + word[i:],
	}[rng.IntN(6)]
}

// damages are the ordinary ways in which a run goes wrong. Each returns the export's text.
var damages = map[string]func(*rand.Rand, *run) string{
	"a typo": func(rng *rand.Rand, r *run) string {
		spots := regexp.MustCompile(`[A-Za-z_]{4,}`).FindAllStringIndex(r.config, -1)
		at := spots[rng.IntN(len(spots))]
		r.config = r.config[:at[0]] + misspelt(rng, r.config[at[0]:at[1]]) + r.config[at[1]:]
		return strings.Join(r.rows, "\n") + "\n"
	},
	"an emptied value": func(rng *rand.Rand, r *run) string {
		spots := regexp.MustCompile(`: (\S.*)`).FindAllStringSubmatchIndex(r.config, -1)
		at := spots[rng.IntN(len(spots))]
		r.config = r.config[:at[2]] + []string{"", `""`}[rng.IntN(2)] + r.config[at[3]:]
		return strings.Join(r.rows, "\n") + "\n"
	},
	"a cut": func(rng *rand.Rand, r *run) string {
		last := r.rows[1+3*(3+rng.IntN(14))] // one that ends in a date
		return strings.Join(r.rows[:slices.Index(r.rows, last)], "\n") + "\n" + shortOrBroken(rng, last)
	},
	"stale twins": func(_ *rand.Rand, r *run) string {
		r.flags = []string{"--unique=Key"}
		stale := strings.ReplaceAll(strings.Join(r.rows[50:], "\n"), "Reopened,Duplicate", "Closed,Fixed")
		return strings.Join(slices.Concat(r.rows[:50], []string{stale}, r.rows[50:]), "\n") + "\n"
	},
	"a renamed status": func(rng *rand.Rand, r *run) string {
		name := []string{"Back with Dev", "Not Fixed", "Retest failed", "Parked", "Stage 4", misspelt(rng, "Reopened")}[rng.IntN(6)]
		return strings.ReplaceAll(strings.Join(r.rows, "\n"), "Reopened", name) + "\n"
	},
}

// shortOrBroken cuts a row anywhere but just before its last cell, where it would look whole.
func shortOrBroken(rng *rand.Rand, row string) string {
	for {
		if at := 1 + rng.IntN(len(row)-1); at != strings.LastIndexByte(row, ',')+1 {
			return row[:at]
		}
	}
}

func TestNoOrdinaryDamageMakesAFailingCheckPass(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	status := func(r run, export string) (string, int) {
		check(t, os.WriteFile(dir+"/srgm.yaml", []byte(r.config), 0o644))
		check(t, os.WriteFile(dir+"/bugs.csv", []byte(export), 0o644))
		return attemptIn(t, dir, nil, append([]string{"check", "bugs.csv", "--model=classic/recent-rate"}, r.flags...)...)
	}
	for name, damage := range damages {
		for seed := range uint64(30) {
			rng := rand.New(rand.NewPCG(seed, 0))
			r := failingRun(rng)
			if seed < 3 {
				if printed, got := status(r, strings.Join(r.rows, "\n")); got != 1 || !strings.Contains(printed, "is not ready") {
					t.Fatalf("the sound run gives status %d:\n%s", got, printed)
				}
			}
			export := damage(rng, &r)
			if printed, got := status(r, export); got == 0 {
				t.Errorf("%s, seed %d, passes:\n%s…%s\n%s", name, seed, r.config, export[len(export)-90:], printed)
			}
		}
	}
}
