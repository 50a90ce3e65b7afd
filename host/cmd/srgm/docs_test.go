//go:build linux

package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/srgm/srgm/internal/plugintest"
)

func documents(t *testing.T, root string) []string {
	t.Helper()
	return slices.Concat([]string{root + "/README.md", root + "/CONTRIBUTING.md"}, must(filepath.Glob(root+"/docs/*.md"))(t), must(filepath.Glob(root+"/docs/*/*.md"))(t))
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

// A page may check a release that is not ready. Its blocks of output show which verdict it expects.
const notReadyIsNoFault = `srgm() { command srgm "$@" || [ "$? $1" = "1 check" ]; }` + "\n"

// followPage runs a page's commands beside a copy of the examples. Each block marked output
// must be in what they print, apart from the width of spaces and what "…" stands for.
func followPage(t *testing.T, bin, examples, path string) {
	t.Helper()
	page, dir := string(must(os.ReadFile(path))(t)), t.TempDir()
	check(t, os.CopyFS(dir+"/examples", os.DirFS(examples)))
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	printed := shell(t, bin, dir, "set +x; exec 2>&1\n"+notReadyIsNoFault+script(page))
	for _, block := range regexp.MustCompile("(?ms)^```output\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		for part := range strings.SplitSeq(block[1], "…") {
			if !strings.Contains(squeezed(printed), squeezed(part)) {
				t.Errorf("%s shows\n%s\nbut its commands print\n%s", filepath.Base(path), part, printed)
				return
			}
		}
	}
}

// followWalkthrough uses the page and the examples of a package.
func followWalkthrough(t *testing.T, bin, unpacked string) {
	t.Helper()
	followPage(t, bin, unpacked+"/examples", unpacked+"/docs/walkthrough.md")
}

func TestCommandsInTheDocsWork(t *testing.T) {
	t.Parallel()
	ran := 0
	for _, path := range documents(t, plugintest.Root()) {
		commands := script(string(must(os.ReadFile(path))(t)))
		if ran += strings.Count(commands, "srgm "); filepath.Base(path) == "writing-a-plugin.md" {
			continue // it is followed from the package
		}
		t.Run(filepath.Base(path), func(t *testing.T) { followPage(t, work+"/bin", example(""), path) })
	}
	if ran < 40 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestLinksInTheDocsResolve(t *testing.T) {
	t.Parallel()
	checkLinks(t, plugintest.Root())
}

// checkLinks follows the links between pages, and the examples that they name.
func checkLinks(t *testing.T, root string) {
	t.Helper()
	for _, path := range documents(t, root) {
		for _, file := range regexp.MustCompile(`\bexamples/[\w/.-]*\w`).FindAllString(string(must(os.ReadFile(path))(t)), -1) {
			if _, err := os.Stat(filepath.Join(root, file)); err != nil {
				t.Errorf("%s names %s, which is not there", filepath.Base(path), file)
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(string(must(os.ReadFile(path))(t)), -1) {
			file, anchor := cmp.Or(link[1], filepath.Base(path)), link[2]
			page, err := os.ReadFile(filepath.Join(filepath.Dir(path), file))
			if err != nil || anchor != "" && !slices.Contains(anchors(string(page)), anchor) {
				t.Errorf("%s has a link %s to nothing", filepath.Base(path), link[0])
			}
		}
	}
}

// anchors returns those of a page's headings.
func anchors(page string) (found []string) {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(heading[1]), "")
		found = append(found, strings.ReplaceAll(words, " ", "-"))
	}
	return found
}

func TestEveryFlagIsDocumented(t *testing.T) {
	t.Parallel()
	commands := []string{
		"init", "check", "analyze", "demonstrate", "data", "serve", "fit", "backtest", "compare", "simulate", "study",
		"plugin new", "plugin install", "plugin pack", "plugin sync", "plugin lock",
	}
	manual := string(must(os.ReadFile(plugintest.Root() + "/docs/commands.md"))(t))
	for _, name := range commands {
		help := string(output(t, command(t, append(strings.Fields(name), "--help")...)))
		for _, flag := range regexp.MustCompile(`(?m)^      (--[\w-]+)`).FindAllStringSubmatch(help, -1) {
			if !strings.Contains(manual, "`"+flag[1]) {
				t.Errorf("docs/commands.md lacks %s of srgm %s", flag[1], name)
			}
		}
	}
}
