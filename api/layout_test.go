package api

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

const (
	hostInternal = module + "host/internal/"
	wireTypes    = module + "sdk/proto/srgmv1"
)

// The parts of the host, as docs/architecture.md draws them.
var (
	plainData = []string{"config", "criterion", "history", "lexicon", "model", "result"}
	stages    = []string{"read", "plugin", "stats", "show"}
	joiners   = []string{"analysis", "cli", "web"}
)

// part returns the directory under host/internal that holds a package, or "".
func part(path string) string {
	rest, ok := strings.CutPrefix(path, hostInternal)
	if !ok {
		return ""
	}
	name, _, _ := strings.Cut(rest, "/")
	return name
}

// imports maps each package to those that it imports itself.
type imports map[string][]string

func (g imports) reaches(from, to string, seen map[string]bool) bool {
	if seen[from] {
		return false
	}
	seen[from] = true
	return slices.ContainsFunc(g[from], func(next string) bool { return next == to || g.reaches(next, to, seen) })
}

// breaches lists the rules of the layout that are broken.
func (g imports) breaches() (found []string) {
	for _, from := range slices.Sorted(maps.Keys(g)) {
		own := part(from)
		switch {
		case own == "":
			continue
		case !slices.Contains(slices.Concat(plainData, stages, joiners), own):
			found = append(found, from+" belongs to no part of the layout")
		case own != "plugin" && !slices.Contains(joiners, own) && g.reaches(from, wireTypes, map[string]bool{}):
			found = append(found, from+" depends on the wire format")
		}
		for _, to := range g[from] {
			if !mayImport(own, to) {
				found = append(found, fmt.Sprintf("%s imports %s", from, to))
			}
		}
	}
	return found
}

func mayImport(own, path string) bool {
	switch other := part(path); {
	case other == "":
		return own == "plugin" || !slices.Contains([]string{wireTypes, module + "sdk", module + "internal/protocol"}, path)
	case other == own || slices.Contains(plainData, other):
		return true
	case own == "analysis":
		return slices.Contains(stages, other)
	default:
		return slices.Contains(joiners, own)
	}
}

// readImports counts the tests of the statistics as part of them.
func readImports(t *testing.T) imports {
	t.Helper()
	g := imports{}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}|{{join .TestImports " "}} {{join .XTestImports " "}}`, "../...") {
		code, tests, _ := strings.Cut(line, "|")
		paths := strings.Fields(code)
		if g[paths[0]] = paths[1:]; part(paths[0]) == "stats" {
			g[paths[0]] = append(paths[1:], strings.Fields(tests)...)
		}
	}
	return g
}

func TestHostKeepsItsLayout(t *testing.T) {
	for _, breach := range readImports(t).breaches() {
		t.Error(breach)
	}
}

func TestABrokenRuleIsCaught(t *testing.T) {
	sound := readImports(t)
	for _, c := range [][2]string{
		{"stats/forecast", hostInternal + "plugin/runner"},
		{"show/view", hostInternal + "stats/trend"},
		{"config", hostInternal + "read/input"},
		{"read/input", hostInternal + "analysis"},
		{"analysis", hostInternal + "cli"},
		{"analysis", wireTypes},
		{"history", module + "internal/conformance"}, // the wire format, at one remove
		{"misc", "fmt"},
	} {
		g := maps.Clone(sound)
		from := hostInternal + c[0]
		if g[from] = append(slices.Clip(g[from]), c[1]); len(g.breaches()) <= len(sound.breaches()) {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
