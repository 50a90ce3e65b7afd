package sandbox

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestWithoutASandboxOnlyBundledAndTrustedPluginsRun(t *testing.T) {
	host, err := Policy{}.HostDir()
	if err != nil {
		t.Fatal(err)
	}
	trusted, none := filepath.Join(t.TempDir(), "ours"), errors.New("old kernel")
	policy := Policy{Trust: []string{trusted}}
	for path, want := range map[string]string{
		filepath.Join(host, "srgm-plugin-a"):           "none (bundled)",
		filepath.Join(trusted, "a", "srgm-plugin-a"):   "none (trusted)",
		filepath.Join(trusted+"-not", "srgm-plugin-a"): "",
	} {
		mode, err := policy.mode(path, none)
		if mode != want || want == "" && (err == nil || !strings.Contains(err.Error(), "--trust")) {
			t.Errorf("%s: got %q, %v; want %q", path, mode, err, want)
		}
	}
	if mode, _ := policy.mode(filepath.Join(trusted, "srgm-plugin-a"), nil); mode != "landlock+seccomp" {
		t.Errorf("trust lifts a sandbox that works: %q", mode)
	}
}

func TestFirstLinesOfScripts(t *testing.T) {
	for line, want := range map[string]string{
		"/usr/bin/python3 -u":                     "[/usr/bin/python3 -u] []",
		"/usr/bin/env Rscript\r":                  "[Rscript] []",
		"/usr/bin/env -S python3 -u -X 'a b'":     "[python3 -u -X a b] []",
		" /usr/bin/env -Spython3 -u":              "[python3 -u] []",
		"/usr/bin/env --split-string=A=1 python3": "[python3] [A=1]",
		"/usr/bin/env -C /tmp python3":            `option "-C"`,
		"/usr/bin/env -S":                         "names no interpreter",
	} {
		s, err := parseScript(line)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.command, s.env)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}
