package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"
)

var allGroups = []Group{InputFlags, ModelFlags, FitFlags, ReleaseFlags, DemonstrationFlags, FormatFlags, PluginFlags}

// load reads a user's file, a project's and some flags in a directory of their own.
func load(t *testing.T, user, project string, args ...string) (*Loaded, error) {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, dir+"/home")
	}
	write(t, userFile(), user)
	write(t, FileName, project)
	return loadFlags(t, args...)
}

func loadFlags(t *testing.T, args ...string) (*Loaded, error) {
	t.Helper()
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	for _, g := range allGroups {
		flags.AddFlagSet(g.Flags())
	}
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return Load(flags)
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func mustLoad(t *testing.T, user, project string, args ...string) *Loaded {
	t.Helper()
	l, err := load(t, user, project, args...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestTheHighestSourceWins(t *testing.T) {
	t.Setenv("SRGM_END", "variable")
	t.Setenv("SRGM_UNTIL", "variable")
	l := mustLoad(t,
		"input: {bin: user, start: user, end: user, until: user}",
		"input: {start: project, end: project, until: project}",
		"--until=flag")
	want := Input{Bin: "user", Start: "project", End: "variable", Until: "flag"}
	if diff := cmp.Diff(want, l.Input); diff != "" {
		t.Error(diff)
	}
}

func TestValuesArriveAsTheyWereWritten(t *testing.T) {
	t.Setenv("SRGM_SEED", "010")
	const filter = `Title=a, "b"`
	l := mustLoad(t, "gate: {max_open: 7}", "horizon: 2026-03-02\ngate: {max_open: 0, groups: {P1.Urgent: {max_open: 010}}}", "--where", filter)
	switch group := l.Gate.Groups["P1.Urgent"]; {
	case l.Seed != 10 || l.Horizon != "2026-03-02" || !slices.Equal(l.Input.Where, []string{filter}):
		t.Errorf("got the seed %d, the horizon %q and the filters %q", l.Seed, l.Horizon, l.Input.Where)
	case *l.Gate.MaxOpen != 0 || group.MaxOpen == nil || *group.MaxOpen != 10:
		t.Errorf("got the gate %v with the groups %v", l.Gate.Given(), l.Gate.Groups)
	}
}

func TestAHigherTargetReplacesOneOfAnotherKind(t *testing.T) {
	l := mustLoad(t, "release: {target_intensity: 3}", "release: {target_mtbf: 2d}")
	if l.Release.TargetIntensity != 0 || l.Release.TargetMTBF != "2d" {
		t.Errorf("got %+v", l.Release)
	}
}

func TestOnlyTheUserWidensTheSandbox(t *testing.T) {
	t.Setenv("SRGM_NO_SANDBOX", "true")
	l := mustLoad(t, "sandbox: {memory_mib: 2048}", "sandbox: {off: true, memory_mib: 4096, timeout: 5s, read: [/]}")
	want := Sandbox{MemoryMiB: 2048, Timeout: "5s"}
	if diff := cmp.Diff(want, l.Sandbox); diff != "" || !strings.Contains(strings.Join(l.Warnings, " "), "tries to widen") {
		t.Errorf("%s\n%q", diff, l.Warnings)
	}
	if _, err := l.With("sandbox: {timeout: 1s}"); err == nil {
		t.Error("the settings of one analysis may touch the sandbox")
	}
}

func TestArgumentsRepeatAConfig(t *testing.T) {
	want := mustLoad(t, "", `
models: [a/b]
level: 0.8
input: {where: ["A=1|2", "B!=x,y"], covariates: [E, F], bugs_only: true}
release: {mission: 1d, target_open: 0}
gate: {max_open: 0, min_reliability: 0.25, require_growth: true}
selection: {drift_weight: 0}`).Config
	args, ok := want.Arguments(allGroups...)
	if diff := cmp.Diff(want, mustLoad(t, "", "", args...).Config); diff != "" || !ok {
		t.Errorf("%q:\n%s", args, diff)
	}
}

func TestAFaultNamesItsSetting(t *testing.T) {
	for project, key := range map[string]string{
		"level: 90":                    "level",
		"input: {date_order: dym}":     "input.date_order",
		"gate: {max_intensity: -1}":    "gate.max_intensity",
		"gate: {min_reliability: 0.9}": "gate.min_reliability",
	} {
		_, err := load(t, "", project)
		if fault, ok := errors.AsType[*SettingError](err); !ok || fault.Key != key {
			t.Errorf("%s gives %#v", project, err)
		}
	}
}

func TestSpellingLeavesTheUsersTextAlone(t *testing.T) {
	got := Spelling(AsKey).Apply(`--date-order is needed for "a --end b"; x--end and --nothing stay`)
	if want := `input.date_order is needed for "a --end b"; x--end and --nothing stay`; got != want {
		t.Errorf("got %s", got)
	}
}
