package api

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// owner returns "host", "plugins/NAME", or "" for code that all may import.
func owner(path string) string {
	parts := strings.Split(strings.TrimPrefix(path, module), "/")
	switch {
	case !strings.HasPrefix(path, module):
	case parts[0] == "host":
		return "host"
	case parts[0] == "plugins":
		return "plugins/" + parts[1]
	}
	return ""
}

func TestHostAndPluginsAreImportedByNobodyElse(t *testing.T) {
	owned := 0
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}} {{join .TestImports " "}} {{join .XTestImports " "}}`, "../...") {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if owner(imported) == "" {
				continue
			}
			if owned++; owner(imported) != owner(paths[0]) {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
	if owned == 0 {
		t.Error("no import of host or plugin code was seen at all")
	}
}

func pluginNames(t *testing.T) (names []string) {
	t.Helper()
	entries, err := os.ReadDir("../plugins")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestOnlyTheHostAndThePluginsAreInstalled(t *testing.T) {
	want := module + "host/cmd/srgm"
	for _, name := range pluginNames(t) {
		want += " " + module + "plugins/" + name + "/cmd/srgm-plugin-" + name
	}
	if got := strings.Join(goList(t, "-f", `{{if eq .Name "main"}}{{.ImportPath}}{{end}}`, "../..."), " "); got != want {
		t.Errorf("the programs are %s, want %s", got, want)
	}
}

func TestHostNamesNoPlugin(t *testing.T) {
	names := strings.Join(pluginNames(t), "|")
	// "imprecise" alone is also a kind of bounds.
	mention := regexp.MustCompile(`\b(` + names + `)/|srgm-plugin-(` + names + `)|== "(` + names + `)"`)
	err := filepath.WalkDir("../host", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "testdata") {
			return err
		}
		content, err := os.ReadFile(path)
		if found := mention.Find(content); found != nil {
			t.Errorf("%s names a plugin: %s", path, found)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
