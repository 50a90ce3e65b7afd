package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// loadTree writes some files, and loads the one named team/srgm.yaml.
func loadTree(t *testing.T, files map[string]string) (*Loaded, string, error) {
	t.Helper()
	root := t.TempDir()
	t.Setenv("XDG_CONFIG_HOME", root)
	for name, content := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	l, err := LoadFile(filepath.Join(root, "team", FileName))
	return l, root, err
}

func TestTheNearerFileWins(t *testing.T) {
	l, root, err := loadTree(t, map[string]string{
		"org/srgm.yaml": `
level: 0.8
seed: 7
criteria: [{name: Blockers, max_open: 0}, {name: Growth, require_growth: true}]
plugins: {require: [{name: acme, version: "<2", source: models}], token_hosts: [models.invalid]}
sandbox: {off: true}`,
		"team/srgm.yaml": `
extends: ../org/srgm.yaml
level: 0.95
criteria: [{name: Own, max_open: 9}, {name: blockers, max_open: 2}]
plugins: {require: [{name: acme, version: ">=2"}]}`,
	})
	if err != nil {
		t.Fatal(err)
	}
	if l.Level != 0.95 || l.Seed != 7 || len(l.Criteria) != 3 || *l.Criteria[0].MaxOpen != 2 {
		t.Errorf("got %+v", l.Config)
	}
	if want := (Requirement{"acme", ">=2", filepath.Join(root, "org", "models")}); !slices.Equal(l.Plugins.Require, []Requirement{want}) {
		t.Errorf("it requires %v", l.Plugins.Require)
	}
	if l.Sandbox.Off || len(l.Plugins.TokenHosts) > 0 || len(l.Warnings) != 2 {
		t.Errorf("the organisation's file has a say in %+v and %v, with the warnings %q", l.Sandbox, l.Plugins.TokenHosts, l.Warnings)
	}
}

func TestExtendsThatCannotBeFollowedIsRefused(t *testing.T) {
	for extends, want := range map[string]string{
		"../org/srgm.yaml":              "circle",
		"srgm.yaml":                     "circle",
		"../nowhere.yaml":               "there is no file",
		"https://org.invalid/srgm.yaml": "not a local file",
		"":                              "has no value",
	} {
		_, _, err := loadTree(t, map[string]string{"team/srgm.yaml": "extends: " + extends, "org/srgm.yaml": "extends: ../team/srgm.yaml"})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line 1") {
			t.Errorf("%q: got %v", extends, err)
		}
	}
}
