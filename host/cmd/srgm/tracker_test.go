//go:build linux

package main

import (
	"bytes"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	mock "github.com/srgm/srgm/host/internal/read/tracker/trackertest"
	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

func withTokens(cmd *exec.Cmd, dir string) *exec.Cmd {
	cmd.Dir, cmd.Env = dir, append(cmd.Env, "GITHUB_TOKEN="+mock.Token, "GITLAB_TOKEN="+mock.Token, "JIRA_API_TOKEN="+mock.Token)
	return cmd
}

func TestASavedDownloadGivesTheSameAnalysis(t *testing.T) {
	t.Parallel()
	dir, m := t.TempDir(), (&mock.Mock{API: mock.Cloud, Issues: 120}).Start(t)
	run := func(args ...string) []byte { return output(t, withTokens(command(t, args...), dir)) }
	run("data", m.API.Name(), "--tracker-url", m.URL, "--save", "saved.json")
	question := []string{"--where=labels=bug", "--horizon=30d", "--until=2020-01-05", "--format=json", "--report=report.html"}
	live := decode[result.Result](t, run(append([]string{"analyze", m.API.Name(), "--tracker-url", m.URL}, question...)...))[0]
	for _, name := range []string{"saved.json", "report.html"} {
		if bytes.Contains(must(os.ReadFile(dir+"/"+name))(t), []byte(mock.Token)) {
			t.Errorf("%s has the token", name)
		}
	}
	// A file of a tracker's name is read as a file.
	check(t, os.Rename(dir+"/saved.json", dir+"/jira:APP"))
	later := decode[result.Result](t, run(append([]string{"analyze", "jira:APP"}, question...)...))[0]
	if plugintest.Near(t, "the forecast", later.Forecast.Expected, live.Forecast.Expected, 0); later.Data.Failures < 48 {
		t.Errorf("%d failures", later.Data.Failures)
	}
}

func TestAProjectCannotChooseTheTrackersAddress(t *testing.T) {
	t.Parallel()
	m := (&mock.Mock{API: mock.Cloud, Issues: 5, Interfere: func(int, http.ResponseWriter, *http.Request) bool { return false }}).Start(t)
	for _, settings := range []string{"tracker_url: " + m.URL, "input:\n  tracker_url: " + m.URL} {
		cmd := withTokens(command(t, "data", "jira:APP", "--config", writeFile(t, "srgm.yaml", "version: 1\n"+settings)), t.TempDir())
		if text, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || m.Requests.Load() > 0 {
			t.Errorf("%s", text)
		}
	}
}

func TestAnIncompleteDownloadGivesNoForecast(t *testing.T) {
	t.Parallel()
	m := (&mock.Mock{API: mock.GitHub, Issues: 250, Interfere: func(n int, w http.ResponseWriter, _ *http.Request) bool {
		if n == 3 {
			w.WriteHeader(http.StatusNotFound)
		}
		return n == 3
	}}).Start(t)
	cmd := withTokens(command(t, "analyze", m.API.Name(), "--tracker-url", m.URL), t.TempDir())
	if text, _ := cmd.Output(); cmd.ProcessState.ExitCode() != 2 || len(text) > 0 {
		t.Errorf("exit status %d, with %s", cmd.ProcessState.ExitCode(), text)
	}
}

// The recipes take the API's address from a variable of their CI service.
func TestTheRecipesForCIWork(t *testing.T) {
	t.Parallel()
	page := string(must(os.ReadFile(plugintest.Root() + "/docs/release-check.md"))(t))
	for api, variables := range map[mock.API][2]string{mock.GitHub: {"GITHUB_API_URL", "GITHUB_REPOSITORY"}, mock.GitLab: {"CI_API_V4_URL", "CI_PROJECT_PATH"}} {
		recipe := regexp.MustCompile(`srgm check .*\$` + variables[0] + `.*(\n +--.*)*`).FindString(page)
		m, dir := (&mock.Mock{API: api, Issues: 120}).Start(t), t.TempDir()
		_, project, _ := strings.Cut(api.Name(), ":")
		shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(recipe, "\n", " "))
		shell.Env = slices.Concat(command(t).Env, []string{"PATH=" + work + "/bin", variables[0] + "=" + m.URL, variables[1] + "=" + project, "GITHUB_STEP_SUMMARY=summary.md"})
		check(t, os.WriteFile(dir+"/srgm.yaml", []byte("criteria: [{name: Few open bugs, max_open: 120}]"), 0o644))
		output(t, withTokens(shell, dir))
		summary := map[mock.API]string{mock.GitHub: "summary.md", mock.GitLab: "release.xml"}[api]
		for _, file := range []string{"report.html", summary} {
			if written, _ := os.ReadFile(dir + "/" + file); !bytes.Contains(written, []byte("Few open bugs")) {
				t.Errorf("%q leaves no checklist in %s", recipe, file)
			}
		}
	}
}
