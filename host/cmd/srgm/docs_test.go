//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

func documents(t *testing.T) []string {
	t.Helper()
	root := plugintest.Root()
	return slices.Concat([]string{root + "/README.md"}, must(filepath.Glob(root+"/docs/*.md"))(t), must(filepath.Glob(root+"/docs/*/*.md"))(t))
}

// script turns a page into a shell script. A block marked sh is run, and one
// marked with a file's name after its language is written to that file.
func script(page string) string {
	var b strings.Builder
	for _, block := range regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		if language, file, body := block[1], block[2], block[3]; file != "" {
			fmt.Fprintf(&b, "cat > %s <<'END_OF_BLOCK'\n%sEND_OF_BLOCK\n", file, body)
		} else if language == "sh" {
			b.WriteString(body)
		}
	}
	return b.String()
}

func TestCommandsInTheDocsWork(t *testing.T) {
	t.Parallel()
	// The home directory is replaced, so Go must be told where its things are.
	goEnv := strings.Fields(string(output(t, exec.CommandContext(t.Context(), "go", "env", "GOCACHE", "GOMODCACHE"))))
	ran := 0
	for _, path := range documents(t) {
		commands := script(string(must(os.ReadFile(path))(t)))
		ran += strings.Count(commands, "srgm ")
		t.Run(filepath.Base(path), func(t *testing.T) {
			cmd := exec.CommandContext(t.Context(), "bash", "-exo", "pipefail", "-c", commands)
			cmd.Dir = t.TempDir()
			cmd.Env = append(os.Environ(), "PATH="+work+"/bin:"+os.Getenv("PATH"), "HOME="+cmd.Dir, "XDG_CONFIG_HOME=", "XDG_DATA_HOME=",
				"SRGM_SOURCE="+plugintest.Root(), "GOCACHE="+goEnv[0], "GOMODCACHE="+goEnv[1], "TEST_TELEMETRY_DIR="+work+"/telemetry")
			check(t, os.Symlink(example(""), cmd.Dir+"/examples"))
			output(t, cmd)
		})
	}
	if ran < 40 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestLinksInTheDocsResolve(t *testing.T) {
	t.Parallel()
	for _, path := range documents(t) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)(#[\w-]+)?\)`).FindAllStringSubmatch(string(must(os.ReadFile(path))(t)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", filepath.Base(path), link[1])
			}
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	t.Parallel()
	manual := string(must(os.ReadFile(plugintest.Root() + "/docs/commands.md"))(t))
	for _, name := range []string{"analyze", "fit", "simulate", "study", "serve", "plugin new", "plugin install"} {
		help := string(output(t, command(t, append(strings.Fields(name), "--help")...)))
		for _, flag := range regexp.MustCompile(`(?m)^      (--[\w-]+)`).FindAllStringSubmatch(help, -1) {
			if !strings.Contains(manual, "`"+flag[1]) {
				t.Errorf("docs/commands.md lacks %s of srgm %s", flag[1], name)
			}
		}
	}
}
