//go:build linux

package main

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
)

// simulated writes histories of a power law that improves fast, one to a file.
func simulated(t *testing.T, n int) (dir string, files []string) {
	t.Helper()
	dir = t.TempDir()
	for seed := range n {
		files = append(files, fmt.Sprintf("%s/%d.csv", dir, seed))
		history := output(t, command(t, "simulate", "--model=plp/mle", "--param=theta=0.003,beta=0.4", "--end=3000", fmt.Sprint("--seed=", seed+1)))
		check(t, os.WriteFile(files[seed], history, 0o644))
	}
	return dir, files
}

func compared(t *testing.T, args ...string) result.Comparison {
	t.Helper()
	printed, _ := command(t, append([]string{"compare", "--format=json"}, args...)...).Output() // a bad file gives status 2
	found := decode[result.Compared](t, printed)
	if len(found) != 1 {
		t.Fatalf("got %d objects", len(found))
	}
	for i := range found[0].Comparison.Rows {
		found[0].Comparison.Rows[i].Seconds = 0
	}
	return found[0].Comparison
}

func rowOf(t *testing.T, c result.Comparison, name string) result.Contender {
	t.Helper()
	i := slices.IndexFunc(c.Rows, func(row result.Contender) bool { return row.Name == name })
	if i < 0 {
		t.Fatalf("there is no row %s", name)
	}
	return c.Rows[i]
}

func TestTheTrueModelWinsInAnyOrderAndItsCopyTies(t *testing.T) {
	t.Parallel()
	dir, files := simulated(t, 30)
	const models = "--model=plp/mle,classic/goel-okumoto,classic/delayed-s"
	c := compared(t, dir, models)
	if f := c.Finding; f.Model != "plp/mle" || f.Baseline != result.Better || f.Against != result.Better || len(c.Models) != 1 {
		t.Errorf("got %s", c.Summary)
	}
	slices.Reverse(files)
	if reversed := compared(t, append(files, models)...); !reflect.DeepEqual(reversed, c) {
		t.Errorf("the order changed %+v to %+v", c, reversed)
	}
	twins := writeFile(t, "srgm.yaml", "version: 1\nmodels: [{name: plp/mle, label: one}, {name: plp/mle, label: '<b>two'}]\n")
	c = compared(t, dir, "--config", twins, "--report", dir+"/report.html")
	if rowOf(t, c, "one").Error != rowOf(t, c, "<b>two").Error || c.Finding.Against != result.Alike || len(c.Models) != 2 {
		t.Errorf("copies do not tie: %s", c.Summary)
	}
	if page := string(must(os.ReadFile(dir + "/report.html"))(t)); strings.Contains(page, "<b>two") || !strings.Contains(page, "<circle") {
		t.Error("the report has a label as markup, or no chart")
	}
	text := string(output(t, command(t, "compare", dir, "--config", twins)))
	_, lines, _ := strings.Cut(text, "# Chosen")
	again := compared(t, dir, "--config", writeFile(t, "srgm.yaml", "# Chosen"+lines))
	if again.Finding.Rival != "" || rowOf(t, again, "one").Error != rowOf(t, c, "one").Error {
		t.Errorf("the printed config gives %s", again.Summary)
	}
}

func TestABadFileOrPluginLosesNothingElse(t *testing.T) {
	t.Parallel()
	dir, files := simulated(t, 3)
	sound := compared(t, dir, "--model=plp/mle")
	c := compared(t, dir, files[0], writeFile(t, "bad.csv", "no table"), "--model=plp/mle,rogue/crashes", "--plugin-dir", pluginDir(t, "rogue", "rogue"))
	crashed := rowOf(t, c, "rogue/crashes")
	if len(c.Skipped) != 2 || len(c.Histories) != 3 || rowOf(t, c, "plp/mle").Error != rowOf(t, sound, "plp/mle").Error {
		t.Errorf("got %+v", c)
	}
	if crashed.Missed != 18 || c.Rows[len(c.Rows)-1].Name != crashed.Name || !strings.Contains(c.Summary, "too few") {
		t.Errorf("got %+v: %s", crashed, c.Summary)
	}
	if rowOf(t, c, "combined without rogue").Error != rowOf(t, sound, "combined forecast").Error {
		t.Error("the forecast without a plugin is not that of a run without it")
	}
}

func TestEveryBundledPluginIsKnownAsSuch(t *testing.T) {
	t.Parallel()
	for _, row := range compared(t, example("crow.csv"), "--model=*").Rows {
		if row.Added != "" {
			t.Errorf("%s passes for an added plugin", row.Name)
		}
	}
}
