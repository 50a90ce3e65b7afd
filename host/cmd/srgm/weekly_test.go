//go:build linux

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"
)

// These browser tests are about the weekly check, and about verdicts that are false or stale.

// analyse returns the verdict that the button gives.
func (p *tab) analyse() string {
	p.Helper()
	p.click("#analyze")
	return p.verdict()
}

func (p *tab) verdict() string {
	p.Helper()
	p.awaitText("#report .lead", "")
	return p.text("#report .lead")
}

func (p *tab) wantVerdict(got, want string) {
	p.Helper()
	if !strings.Contains(got, want) {
		p.Fatalf("the verdict is %q, want %q; the settings are %s", got, want, p.text("#in-force"))
	}
}

func (p *tab) wantNoResult() {
	p.Helper()
	if p.shows("#outcome") || p.shows("#save-report") {
		p.Fatal("a result is shown beside other inputs than its own")
	}
}

// filter opens the dialog with a button, and ticks some values of a column.
func (p *tab) filter(button, column string, keeps bool, values ...string) {
	p.Helper()
	p.click(button)
	p.choose("#filter-column", column)
	if !keeps {
		p.click("#filter-but")
	}
	for _, value := range values {
		p.click(fmt.Sprintf("#filter-values [value=%q]", value))
	}
	p.click("#filter-done")
}

// repeat runs a command in a folder whose own settings would let anything pass, and returns what it prints.
func repeat(t *testing.T, dir, line string) string {
	t.Helper()
	const lenient = "input: {where: [Priority=Trivial], end: 5000}\ngate: {max_failures: 1e6}\nhorizon: 1\n"
	if _, err := os.Stat(dir + "/srgm.yaml"); err != nil {
		check(t, os.WriteFile(dir+"/srgm.yaml", []byte(lenient), 0o644))
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir = dir
	cmd.Env = slices.Concat(command(t).Env, []string{"PATH=" + work + "/bin", "SRGM_UNTIL=2"})
	printed, _ := cmd.CombinedOutput() // the verdict is in the text
	return string(printed)
}

// wantRepeats runs the command that the page shows, and the one in the saved file's first line.
func (p *tab) wantRepeats(dir, stdin string) {
	p.Helper()
	verdict, line := p.verdict(), p.text("#command")
	if printed := repeat(p.T, dir, line); !strings.Contains(printed, verdict) {
		p.Errorf("the page says %q, but %s prints\n%s", verdict, line, printed)
	}
	saved := must(os.ReadFile(p.download("#save-yaml", "srgm.yaml")))(p.T)
	check(p.T, os.WriteFile(dir+"/srgm.yaml", saved, 0o644))
	line = regexp.MustCompile("`(.*)`").FindStringSubmatch(string(saved))[1]
	if printed := repeat(p.T, dir, "printf '"+stdin+"' | "+line); !strings.Contains(printed, verdict) {
		p.Errorf("the page says %q, but %s prints\n%s", verdict, line, printed)
	}
}

func TestBrowserLetsNoSettingFollowToOtherData(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	p.click("#try")
	p.wantVerdict(p.verdict(), "not ready")
	p.picture("example")
	p.wantRepeats(t.TempDir(), "")

	p.upload(example("crow.csv"))
	p.wantNoResult()
	p.awaitText("#in-force", "None.")
	p.press("#jobs label", "Forecast")
	p.fill(setting("release.target_mtbf"), "400")
	p.click("#reading-options > summary")
	p.fill(setting("input.end"), "20000")
	p.click("#reading-options > summary")
	p.wantVerdict(p.analyse(), "Ready")
	p.awaitText("#in-force", "Testing went on until: 20000")

	p.upload(example("no-growth.csv"))
	p.wantNoResult()
	p.awaitText("#notice", "no longer apply: Testing went on until: 20000")
	p.wantVerdict(p.analyse(), "Not ready")
	p.picture("forecast")
	p.press("#in-force button", "Target")
	p.wantNoResult()
	p.awaitText("#stale", "no longer holds")
	p.awaitText("#in-force", "None.")

	workbook, path := excelize.NewFile(), t.TempDir()+"/sheets.xlsx"
	must(workbook.NewSheet("Later"))(t)
	for sheet, failures := range map[string][]int{"Sheet1": {9, 4, 6, 1}, "Later": {5, 7, 2, 3}} {
		check(t, errors.Join(workbook.SetCellStr(sheet, "A1", "count"), workbook.SetSheetCol(sheet, "A2", &failures)))
	}
	check(t, workbook.SaveAs(path))
	p.upload(path)
	p.choose("#sheet", "Sheet1")
	p.click("#preview > summary")
	p.choose(`[aria-label="What count holds"]`, "gap")
	p.awaitText("#readings", "4 failures")
	p.choose("#sheet", "Later")
	p.awaitText("#readings", "17 failures")
}

// weeklyExport has a bug a day. Those of the first ten days are parked; late ones are open and critical.
func weeklyExport(days int, priority string) string {
	text := "Key," + priority + ",Labels,Status,Created,Resolved\n"
	for day := range days {
		date := fmt.Sprintf("2025-%02d-%02d", 1+day/28, 1+day%28)
		switch {
		case day < 10:
			text += fmt.Sprintf("A-%d,2 - High,ui,Parked,%s,%s\n", day, date, date)
		case day < 60:
			text += fmt.Sprintf("A-%d,3 - Low,\"ui,api\",Done,%s,%s\n", day, date, date)
		default:
			text += fmt.Sprintf("A-%d,1 - Critical,late,Open,%s,\n", day, date)
		}
	}
	return text
}

func TestBrowserDoesTheWeeklyJob(t *testing.T) {
	t.Parallel()
	address := serve(t)
	p := openTab(t, address)
	path := writeFile(t, "export.csv", weeklyExport(62, "Severity"))
	p.drop(path)
	p.awaitText("#readings", "62 failures")
	p.click("#add-criterion")
	p.click("#analyze")
	p.awaitText("#message", "Criterion 1 needs a limit")
	p.fill(setting("criteria.0.max_open"), "2")
	p.filter(".criterion .add-filter", "Severity", true, "1 - Critical", "2 - High")
	p.wantVerdict(p.analyse(), "No decision")
	p.picture("doubt")
	p.press("#doubts button", "“Parked” is open")
	p.awaitText("#report .lead", "not ready")
	p.click("#statuses > summary")
	p.choose(`[aria-label="Status Parked"]`, "closed")
	p.wantNoResult()
	p.wantVerdict(p.analyse(), "is ready")
	p.wantRepeats(filepath.Dir(path), "")

	p.click("#filters .add-filter")
	p.fill("#filter-search", "lat")
	p.click(`#filter-values [value="late"]`)
	p.click("#filter-but")
	p.picture("filter")
	p.click("#filter-done")
	p.wantNoResult()
	p.awaitText("#readings", "60 failures")
	p.press("#in-force button", "Labels is not late")

	// Next week's export has the same name, and the page has been closed meanwhile.
	check(t, os.WriteFile(path, []byte(weeklyExport(63, "Severity")), 0o644))
	p.upload(path)
	p.awaitText("#readings", "63 failures")
	p.do(chromedp.Navigate(address))
	p.awaitText("#in-force", "Severity is 1 - Critical or 2 - High")
	p.upload(path)
	p.wantVerdict(p.analyse(), "not ready")
	saved := p.download("#save-yaml", "srgm.yaml")

	p.upload(writeFile(t, "renamed.csv", weeklyExport(63, "Impact")))
	p.awaitText("#notice", "this file has no column “Severity”")
	p.click("#analyze")
	p.awaitText("#message", "Criterion 1")
	p.picture("astray")

	p.click("#clear")
	p.drop(path, saved)
	p.awaitText("#in-force", "Counts as closed: Parked")
	p.wantVerdict(p.analyse(), "not ready")
	for _, lines := range []string{"plugins: {dirs: [.]}", "extends: other.yaml", "input: {usage: hours.csv}", "sandbox: {off: true}"} {
		p.drop(writeFile(t, "srgm.yaml", lines))
		key, _, _ := strings.Cut(lines, ":")
		p.awaitText("#message", "was not loaded: "+key)
	}
	p.wantVerdict(p.verdict(), "not ready")

	p.click("#clear")
	p.click("#suggest")
	p.awaitText("#in-force", "No open 1 - Critical bugs")
}

func TestBrowserSettlesADoubtForOneFileOnly(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	closed := strings.ReplaceAll(weeklyExport(60, "Severity"), "Parked", "Done")
	p.upload(writeFile(t, "closed.csv", closed))
	p.click("#add-criterion")
	p.fill(setting("criteria.0.max_open"), "0\r")
	p.wantVerdict(p.verdict(), "No decision")
	p.click(`[data-doubt="only_closed"] button`)
	p.awaitText("#report .lead", "is ready")
	p.upload(writeFile(t, "other.csv", strings.ReplaceAll(closed, "A-", "B-")))
	p.wantVerdict(p.analyse(), "No decision")
}

func TestBrowserLosesNoClickOrKey(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t, "--plugin-dir", pluginDir(t, "rogue", "rogue")))
	const table = "day\tcount\n1\t5\n2\t2\n3\t4\n4\t1\n"
	button := evaluate[[]float64](p, `{ const box = document.querySelector("#analyze").getBoundingClientRect(); [box.x + 9, box.y + 9] }`)
	p.click("#paste")
	must(chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: table}))(t)
	p.do(chromedp.MouseClickXY(button[0], button[1]))
	p.awaitText("#report", "pasted table: 12 failures")
	p.wantRepeats(t.TempDir(), table)

	p.click("#model-options > summary")
	p.choose("#model-list", "rogue/sleeps")
	p.click("#add-model")
	p.fill(setting("release.name"), "x\r\r")
	p.awaitText("#cancel", "")
	p.do(chromedp.KeyEvent("\r"))
	if !p.shows("#cancel") || p.text("#message") != "" {
		t.Error("a further Enter ended the run")
	}
	p.click("#cancel")
	p.awaitText("#message", "Cancelled")
}

func TestBrowserAlwaysAgreesWithTheCommandLine(t *testing.T) {
	t.Parallel()
	p, rng := openTab(t, serve(t)), rand.New(rand.NewPCG(39, 1))
	lines := slices.Collect(strings.Lines(string(must(os.ReadFile(example("release.csv")))(t))))
	files := []string{example("release.csv"), writeFile(t, "early.csv", strings.Join(lines[:150], "")), writeFile(t, "release.csv", strings.Join(lines[:260], ""))}
	file, where, limit, until := files[0], "", 10, ""
	p.upload(file)
	p.click("#add-criterion")
	p.fill(setting("criteria.0.max_open"), "10")
	p.click("#reading-options > summary")
	verdicts := map[bool]int{}
	for range 16 {
		switch rng.IntN(4) {
		case 0:
			file = files[(slices.Index(files, file)+1+rng.IntN(2))%len(files)]
			until = ""
			p.upload(file)
		case 1:
			if where != "" {
				p.press("#in-force button", "Rows:")
			}
			keeps, value := rng.IntN(2) == 0, []string{"Blocker", "Major", "Minor"}[rng.IntN(3)]
			where = "Priority" + map[bool]string{true: "=", false: "!="}[keeps] + value
			p.filter("#filters .add-filter", "Priority", keeps, value)
		case 2:
			limit = (limit + 1 + rng.IntN(60)) % 80
			p.fill(setting("criteria.0.max_open"), strconv.Itoa(limit))
		default:
			until = fmt.Sprintf("2025-03-%d", 20+rng.IntN(10))
			p.fill(setting("input.until"), until)
		}
		args := []string{file, "--max-open", strconv.Itoa(limit), "--until=" + until}
		if where != "" {
			args = append(args, "--where", where)
		}
		want := checked(t, args...).Decision
		if p.shows("#report .lead") {
			p.wantVerdict(want.Summary, p.verdict())
		}
		p.wantVerdict(want.Summary, p.analyse())
		verdicts[want.Ready]++
	}
	if len(verdicts) < 2 {
		t.Errorf("the verdict never changed: %v", verdicts)
	}
}
