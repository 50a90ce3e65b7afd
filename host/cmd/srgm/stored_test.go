//go:build linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/srgm/srgm/host/internal/result"
)

// The files in testdata/v1 are as the first release wrote them, and never change.
func TestFilesOfFormatVersionOneStillOpen(t *testing.T) {
	t.Parallel()
	stored := decode[result.Result](t, must(os.ReadFile("testdata/v1/result.json"))(t))[0] // refuses a key that has gone
	cmd := command(t, "analyze", example("jira.csv"), "--format=json")
	cmd.Dir = t.TempDir()
	check(t, os.WriteFile(cmd.Dir+"/srgm.yaml", must(os.ReadFile("testdata/v1/srgm.yaml"))(t), 0o644))
	if diff := cmp.Diff(stored.Config, decode[result.Result](t, output(t, cmd))[0].Config); diff != "" {
		t.Errorf("srgm.yaml is read differently (-then +now):\n%s", diff)
	}
	list := command(t, "plugin", "list", "--config", must(os.Getwd())(t)+"/testdata/v1/srgm.yaml")
	if text := string(output(t, list)); !strings.Contains(text, "from version 1.0.0 in srgm.lock") {
		t.Errorf("srgm.lock is not in force:\n%s", text)
	}
}

// The files in testdata/v1.1 are as release 1.1 wrote them, and never change.
func TestFilesOfTheSecondReleaseStillOpen(t *testing.T) {
	t.Parallel()
	stored := decode[result.Result](t, must(os.ReadFile("testdata/v1.1/result.json"))(t))
	cmd := command(t, "analyze", must(filepath.Abs("testdata/v1.1/issues.json"))(t), "--format=json")
	cmd.Dir = t.TempDir()
	check(t, os.WriteFile(cmd.Dir+"/srgm.yaml", must(os.ReadFile("testdata/v1.1/srgm.yaml"))(t), 0o644))
	now := decode[result.Result](t, output(t, cmd))[0]
	if diff := cmp.Diff(stored[0].Config, now.Config); diff != "" || stored[1].Demonstration == nil {
		t.Errorf("srgm.yaml is read differently (-then +now):\n%s", diff)
	}
	if now.Data.Failures != 12 || now.Data.EndDate != "2024-06-30" {
		t.Errorf("the download is read as %+v", now.Data)
	}
	list := command(t, "plugin", "list", "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--config", must(filepath.Abs("testdata/v1.1/srgm.yaml"))(t))
	if text := string(output(t, list)); !strings.Contains(text, "srgm.lock") {
		t.Errorf("srgm.lock is not in force:\n%s", text)
	}
	output(t, command(t, "study", must(filepath.Abs("testdata/v1.1/study.yaml"))(t), "--samples=5"))
}

// Those in testdata/v1.2 are as release 1.2 wrote them. Its result is of the download that 1.1 saved.
func TestFilesOfTheThirdReleaseStillOpen(t *testing.T) {
	t.Parallel()
	stored := func(name string) string { return must(filepath.Abs("testdata/v1.2/" + name))(t) }
	then := decode[result.Result](t, must(os.ReadFile(stored("result.json")))(t))[0]
	cmd := command(t, "analyze", stored("../v1.1/issues.json"), "--format=json", "--config", writeFile(t, "srgm.yaml", string(must(os.ReadFile(stored("srgm.yaml")))(t))))
	now := decode[result.Result](t, output(t, cmd))[0]
	if diff := cmp.Diff(then.Config, now.Config); diff != "" || then.Decision == nil {
		t.Errorf("srgm.yaml is read differently (-then +now):\n%s", diff)
	}
	if rows := decode[result.Compared](t, must(os.ReadFile(stored("comparison.json")))(t))[0].Comparison.Rows; len(rows) != 5 {
		t.Errorf("the comparison has %d rows", len(rows))
	}
	download := results(t, "analyze", stored("issues.json"), "--model=plp/mle")[0]
	if download.Data.Failures != 12 || download.Open == nil || download.Open.Now != 4 {
		t.Errorf("the download is read as %+v, with %+v", download.Data, download.Open)
	}
	list := command(t, "plugin", "list", "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--config", stored("srgm.yaml"))
	if text := string(output(t, list)); !strings.Contains(text, "srgm.lock") {
		t.Errorf("srgm.lock is not in force:\n%s", text)
	}
	output(t, command(t, "study", stored("study.yaml"), "--samples=5"))
}

// Those in testdata/v1.3 are as release 1.3 wrote them. Its results are of its download.
func TestFilesOfTheFourthReleaseStillOpen(t *testing.T) {
	t.Parallel()
	d, home := newDepot(t), t.TempDir()
	check(t, os.Remove(d.project+"/srgm.yaml"))
	check(t, os.CopyFS(d.project, os.DirFS("testdata/v1.3")))
	stored := func(name string) []byte { return must(os.ReadFile("testdata/v1.3/" + name))(t) }
	d.run(home, 0, "installed flat 1.0.0", "plugin", "sync")
	if d.lock() != string(stored("srgm.lock")) {
		t.Errorf("a sync changes the lock to:\n%s", d.lock())
	}

	cmd := command(t, "check", "issues.json", "--format=json")
	cmd.Dir, cmd.Env = d.project, append(cmd.Env, "HOME="+home)
	printed, _ := cmd.Output() // the release is not ready
	then, now := decode[result.Checked](t, stored("check.json"))[0], decode[result.Checked](t, printed)[0]
	if diff := cmp.Diff(then.Config, now.Config); diff != "" {
		t.Errorf("srgm.yaml is read differently (-then +now):\n%s", diff)
	}
	if diff := cmp.Diff(then.Criteria[0].Bugs, now.Criteria[0].Bugs); diff != "" || len(now.Criteria[0].Bugs) == 0 {
		t.Errorf("the download is read differently (-then +now):\n%s", diff)
	}
	if results := decode[result.Result](t, stored("result.json")); results[0].Decision == nil || results[1].Fits[1].Criteria == nil {
		t.Error("the results have lost their decision or their criteria")
	}
	if rows := decode[result.Compared](t, stored("comparison.json"))[0].Comparison.Rows; len(rows) == 0 {
		t.Error("the comparison has no rows")
	}
	d.run(home, 0, "plp/mle", "study", "study.yaml", "--samples=5")
}
