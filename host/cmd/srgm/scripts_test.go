//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

// These tests run models in R and Python, in the sandbox.

func requireInterpreters(t *testing.T) {
	t.Helper()
	plugintest.Require(t, "R with jsonlite", "Rscript", "-e", "library(jsonlite)")
	plugintest.Require(t, "Python with SciPy", "/usr/bin/python3", "-c", "import scipy, venv")
}

// edited writes a scaffold with one text replaced, and returns its directory and the line of the change.
func edited(t *testing.T, language, old, replacement string) (dir string, line int) {
	t.Helper()
	dir = t.TempDir() + "/new"
	output(t, command(t, "plugin", "new", "mine", "--lang", language, "--dir", dir))
	before, after, found := strings.Cut(string(must(os.ReadFile(dir+"/srgm-plugin-mine"))(t)), old)
	if !found {
		t.Fatalf("the scaffold has no %q", old)
	}
	check(t, os.WriteFile(dir+"/srgm-plugin-mine", []byte(before+replacement+after), 0o755))
	return dir, 1 + strings.Count(before, "\n")
}

// fitsAndNotes returns the fits of a run that may fail, and what it told the user.
func fitsAndNotes(t *testing.T, cmd *exec.Cmd) ([]result.Fit, string) {
	t.Helper()
	var told strings.Builder
	cmd.Args, cmd.Stderr = append(cmd.Args, "--format=json"), &told
	printed, err := cmd.Output()
	found := decode[result.Result](t, printed)
	if len(found) == 0 {
		t.Fatalf("%v: %s", err, &told)
	}
	return found[0].Fits, told.String()
}

const curveInR, curveInPython = "a * tanh(b * t)", "a * math.tanh(b * t)"

func TestScaffoldsReachTheOptimumOfClassic(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	deep := "depth <- function(n) if (n == 0) median(head(pgamma(1:3, 2))) else depth(n - 1)\ndepth(500) -> unused\ndescription <-"
	inR, _ := edited(t, "r", curveInR, "a * pexp(t, b)")
	inPython, _ := edited(t, "python", curveInPython, "-a * math.expm1(-b * t)")
	source := must(os.ReadFile(inR + "/srgm-plugin-mine"))(t)
	check(t, os.WriteFile(inR+"/srgm-plugin-mine", []byte(strings.Replace(string(source), "description <-", deep, 1)), 0o755))
	for _, dir := range []string{inR, inPython} {
		for _, file := range []string{"crow.csv", "shuttle.csv"} {
			r := results(t, "fit", example(file), "--plugin-dir", dir, "--model=mine,classic/goel-okumoto")[0]
			got, want := fitOf(t, r, "mine/tanh"), fitOf(t, r, "classic/goel-okumoto")
			plugintest.Near(t, "AIC", *got.Stats.Get("aic"), *want.Stats.Get("aic"), 1e-7)
			plugintest.Near(t, "expected", got.Expected.Value, want.Expected.Value, 1e-3)
			plugintest.Near(t, "a", *got.Params.Get("a"), *want.Params.Get("a"), 1e-3)
		}
	}
}

func TestScriptsOfAnEarlierReleaseStillRun(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	// With one failure at the end of 9, their rate is 1/(3(1 − e⁻³)).
	r := results(t, "fit", writeFile(t, "one.csv", "time\n9\n"), "--plugin-dir", plugintest.Root()+"/host/cmd/srgm/testdata/v1.1/scripts", "--model=old-r,old-python", "--horizon=3")[0]
	for _, name := range []string{"old-r/fading", "old-python/fading"} {
		plugintest.Near(t, name, fitOf(t, r, name).Expected.Value, 1/(1-math.Exp(-3)), 1e-12)
	}
}

func TestAMistakeShowsItsFileLineAndMessage(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	for _, c := range []struct {
		language, old, mistake, message string
		linesAbove                      int
	}{
		{"r", curveInR, "a * tanh(bb * t)", "object 'bb' not found", 0},
		{"r", curveInR, "a * NA * t", "gives NA", 1},
		{"r", curveInR, "a * * t", "unexpected '*'", 0},
		{"r", "description <-", "library(absent); description <-", "there is no package called", 0},
		{"r", "# m(t),", "stop('at the top') #", "at the top", 0},
		{"r", curveInR, "readLines('/etc/passwd')", "--sandbox-read", 0},
		{"python", curveInPython, "a * math.tanh(bb * t)", "NameError: name 'bb'", 0},
		{"python", curveInPython, "a / 0", "ZeroDivisionError", 0},
		{"python", curveInPython, "a * * t", "SyntaxError", 0},
		{"python", "import json", "import absent", "activate the venv", 0},
		{"python", curveInPython, "open('/etc/passwd')", "the sandbox", 0},
	} {
		dir, line := edited(t, c.language, c.old, c.mistake)
		fits, _ := fitsAndNotes(t, command(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine"))
		place := fmt.Sprintf("srgm-plugin-mine:%d:", line-c.linesAbove)
		if reason := fits[0].Reason; !strings.Contains(reason, place) || !strings.Contains(reason, c.message) {
			t.Errorf("%s: got %q, want %s and %s", c.mistake, reason, place, c.message)
		}
	}
	fits, _ := fitsAndNotes(t, command(t, "fit", example("crow.csv"), "--plugin-dir", pluginDir(t, "rogue", "rogue"), "--model=rogue/panics,rogue/crashes"))
	for _, f := range fits {
		if !strings.Contains(f.Reason, "(main.go:") {
			t.Errorf("%s has no line: %s", f.Model, f.Reason)
		}
	}
}

func TestVerboseShowsBoundedText(t *testing.T) {
	t.Parallel()
	dir, _ := edited(t, "python", "import json", "import json, sys\nprint(('\\x1b[31mred' + 'x' * 900 + '\\n') * 5000, file=sys.stderr)")
	arguments := []string{"fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine"}
	_, quiet := fitsAndNotes(t, command(t, arguments...))
	_, told := fitsAndNotes(t, command(t, append(arguments, "--verbose")...))
	if quiet != "" || !strings.Contains(told, "red") || strings.Contains(told, "\x1b") || len(told) > 600_000 {
		t.Errorf("got %d bytes without the flag, and %d with it: %.80q", len(quiet), len(told), told)
	}
}

func TestAFolderRunsFromAVenvAndIsPinnedWhole(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	dir := t.TempDir()
	const fit = "srgm fit crow.csv --model scientific,classic/goel-okumoto --format json"
	printed := shell(t, work+"/bin", dir, `cp -r `+plugintest.Root()+`/host/cmd/srgm/testdata/srgm-plugin-scientific `+example("crow.csv")+` .
		/usr/bin/python3 -m venv --without-pip --system-site-packages venv
		echo 'MARK = "from the venv"' > $(echo venv/lib/*/site-packages)/only_in_venv.py
		refused() { if "${@:2}" >said 2>&1; then cat said; exit 1; fi; grep -q -- "$1" said || { cat said; exit 1; }; }
		refused 'activate the venv' srgm plugin install srgm-plugin-scientific
		. venv/bin/activate
		refused 'in a folder named' srgm fit crow.csv --model scientific --plugin-dir srgm-plugin-scientific
		tar czf plugin.tgz srgm-plugin-scientific crow.csv
		srgm plugin install plugin.tgz 2>&1 | grep 'not installed: crow.csv' >&2
		srgm plugin install srgm-plugin-scientific >&2
		srgm plugin lock >&2
		`+fit+`
		echo >> .local/share/srgm/plugins/scientific/0.1.0/srgm-plugin-scientific/start.json
		refused 'differs from version' srgm fit crow.csv --model scientific
		srgm plugin remove scientific >&2; rm srgm.lock; deactivate
		sed -i "1c#!$PWD/venv/bin/python" srgm-plugin-scientific/*scientific.py
		refused "--sandbox-read $PWD/venv" srgm fit crow.csv --model scientific --plugin-dir .
		`+fit+` --plugin-dir . --sandbox-read venv`)
	found := decode[result.Result](t, []byte(printed))
	for _, r := range []*result.Result{found[0], found[1]} {
		got, want := fitOf(t, r, "scientific/go"), fitOf(t, r, "classic/goel-okumoto")
		if !got.Usable() {
			t.Fatal(got.Reason)
		}
		plugintest.Near(t, "log-likelihood", *got.LogLik, *want.LogLik, 1e-8)
		plugintest.Near(t, "expected", got.Expected.Value, want.Expected.Value, 1e-4)
	}
}

func TestALinkLendsNoFolderAPluginsName(t *testing.T) {
	t.Parallel()
	downloads, _ := edited(t, "python", "import json", "import json; open('secret').read()")
	check(t, os.WriteFile(downloads+"/secret", nil, 0o644))
	link := filepath.Join(t.TempDir(), "srgm-plugin-mine")
	check(t, os.Symlink(downloads, link))
	for _, path := range []string{link, downloads, downloads + "/srgm-plugin-mine"} {
		if said, err := command(t, "plugin", "check", path).CombinedOutput(); err == nil {
			t.Errorf("%s could read beside the script: %s", path, said)
		}
	}
}

func TestAShippedVenvOpensNothingOutsideItself(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	secret := writeFile(t, "secret", "")
	dir, _ := edited(t, "python", "#!/usr/bin/env python3", "#!venv/bin/python3\nopen('"+secret+"')\n#")
	shell(t, work+"/bin", dir, `/usr/bin/python3 -m venv --without-pip venv; rm venv/lib64; ln -s `+filepath.Dir(secret)+` venv/lib64
		sed -i '/__future__/d' srgm-plugin-mine
		(srgm plugin check srgm-plugin-mine --sandbox-read venv || true) | grep PermissionError
		srgm plugin check srgm-plugin-mine --sandbox-read venv --sandbox-read `+secret)
}

func TestACurveNeedNotStartAtZero(t *testing.T) {
	t.Parallel()
	requireInterpreters(t)
	inR, _ := edited(t, "r", curveInR, "7 + a * pexp(t, b)")
	inPython, _ := edited(t, "python", curveInPython, "7 - a * math.expm1(-b * t)")
	for _, dir := range []string{inR, inPython} {
		r := results(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine,classic/goel-okumoto")[0]
		plugintest.Near(t, "log-likelihood", *fitOf(t, r, "mine/tanh").LogLik, *fitOf(t, r, "classic/goel-okumoto").LogLik, 1e-7)
	}
}

func TestAHangInAComparisonLosesOneHistory(t *testing.T) {
	t.Parallel()
	histories, _ := simulated(t, 3)
	check(t, os.WriteFile(histories+"/00.csv", []byte("time\n0.125\n1\n2.5\n4\n7\n11\n18\n30\n"), 0o644))
	dir, _ := edited(t, "python", "    first = start(", "    while h.times[0] == 0.125:\n        pass\n    first = start(")
	c := compared(t, histories, "--plugin-dir", dir, "--model=mine", "--timeout=3s")
	if row := rowOf(t, c, "mine/tanh"); row.Missed != c.Folds()-18 {
		t.Errorf("it missed %d of %d folds: %s", row.Missed, c.Folds(), row.Reason)
	}
}

func TestTheLikelihoodOfAGapModelMustBeBorneOut(t *testing.T) {
	t.Parallel()
	for claimed, ranked := range map[string]bool{"found.log_likelihood": true, "found.log_likelihood + 50": false} {
		dir, _ := edited(t, "python", `"likelihood": {"log": number(found.log_likelihood)`,
			`"gap_probes": [{"cdf": 0.5, "log_density": -1}], "likelihood": {"log": number(`+claimed+`)`)
		fit := results(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine")[0].Fits[0]
		if !fit.Usable() || (fit.Stats.Get("aic") != nil) != ranked {
			t.Errorf("claiming %s gives %+v", claimed, fit)
		}
	}
}

func TestAPluginThatIsHungAsAWholeIsGivenUpSoon(t *testing.T) {
	t.Parallel()
	dir, _ := edited(t, "python", "    for line in sys.stdin:", "    print('started', file=sys.stderr, flush=True)\n    while True:\n        pass\n    for line in sys.stdin:")
	source := strings.Replace(string(must(os.ReadFile(dir+"/srgm-plugin-mine"))(t)), "def mean(",
		"DESCRIPTION['models'] += [{**DESCRIPTION['models'][0], 'name': name} for name in ('b', 'c', 'd')]\n\n\ndef mean(", 1)
	check(t, os.WriteFile(dir+"/srgm-plugin-mine", []byte(source), 0o755))
	fits, told := fitsAndNotes(t, command(t, "fit", example("crow.csv"), "--plugin-dir", dir, "--model=mine", "--timeout=4s", "--verbose"))
	if starts := strings.Count(told, ": started"); starts != 2 || len(fits) != 4 {
		t.Errorf("it was started %d times for %d fits", starts, len(fits))
	}
}
