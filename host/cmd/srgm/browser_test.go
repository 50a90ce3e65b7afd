//go:build linux

package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

func TestBrowserSetsChosenModelsSideBySide(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	p.upload(example("crow.csv"))
	p.press("#jobs label", "Forecast")
	p.fill(setting("release.mission"), "50")
	p.click("#model-options > summary")
	for _, model := range []string{"plp/mle", "plp/bayes", "plp/bayes"} {
		p.choose("#model-list", model)
		p.click("#add-model")
	}
	p.choose(setting("models.2.options.prior"), "burr")
	p.choose(setting("models.2.options.loss"), "higgins-tsokos")
	p.click("#add-formula")
	p.do(chromedp.KeyEvent("a*(1-exp(-b*t)\r"))
	p.awaitText("#report .warning", "this ( is never closed")
	p.fill(setting("models.3.options.mean"), "a*(1-exp(-b*t))\r")
	p.awaitText("#report figure", "Each model's failure rate")
	p.picture("models")

	saved := decode[result.Result](t, must(os.ReadFile(p.download("#save-json", "result.json")))(t))[0]
	rows := evaluate[[][]string](p, "[..."+inView("#report table", "Prior")+".tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.textContent))")
	if len(rows) != 4 || rows[2][3] != "burr" || rows[2][4] != "higgins-tsokos" || rows[3][5] != "mean = a*(1-exp(-b*t))" {
		t.Fatalf("the table is %q", rows)
	}
	for i, row := range rows[:3] {
		beta, theta, end := *saved.Fits[i].Params.Get("beta"), *saved.Fits[i].Params.Get("theta"), saved.Data.End
		rate := beta / theta * math.Pow(end/theta, beta-1)
		chance := math.Exp(math.Pow(end/theta, beta) - math.Pow((end+50)/theta, beta))
		plugintest.Near(t, row[0]+"'s rate", must(strconv.ParseFloat(row[1], 64))(t)/rate, 1, 0.005)
		plugintest.Near(t, row[0]+"'s reliability", must(strconv.ParseFloat(strings.TrimSuffix(row[2], "%"), 64))(t)/100, chance, 0.005)
	}

	repeated := results(t, "analyze", example("crow.csv"), "--config", p.download("#save-yaml", "srgm.yaml"))[0]
	plugintest.Near(t, "the forecast from the downloaded srgm.yaml", repeated.Forecast.Expected, saved.Forecast.Expected, 0)
	p.click("#clear")
	p.analyse()
	p.do(chromedp.Navigate("file://" + p.download("#save-report", "report.html")))
	p.awaitText("main", "Reliability is growing")
	if charts := evaluate[int](p, "Object.keys(Chart.instances).length"); charts != 2 {
		t.Errorf("the report draws %d charts, want 2 before any is unfolded", charts)
	}
	evaluate[bool](p, `document.querySelectorAll("details").forEach((d) => (d.open = true)), true`)
	p.await("every plugin's charts are drawn", `[...document.querySelectorAll("canvas")].every((c) => Chart.getChart(c)) && Object.keys(Chart.instances).length > 12`)
}

func TestBrowserKeepsTextAsTextAndNamesItsOwnFields(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t, "--plugin-dir", pluginDir(t, "rogue", "rogue")))
	workbook, path := excelize.NewFile(), t.TempDir()+"/<img src=x>.xlsx"
	check(t, errors.Join(workbook.SetCellStr("Sheet1", "A1", "Count (<b>)"), workbook.SetSheetCol("Sheet1", "A2", &[]int{19, 14, 9, 8, 4, 3, 3, 1}), workbook.SaveAs(path)))
	p.upload(path)
	p.click("#model-options > summary")
	p.choose("#model-list", "rogue/markup")
	p.click("#add-model")
	p.click("#analyze")
	p.awaitText("#report", `<img src=x>.xlsx [Sheet1]: 61 failures over 8 time units in 8 intervals, read as counts in column "Count (<b>)"`)
	p.awaitText("#report", "Note: =1+1 <img src=x onerror=alert(1)>")
	if elements := evaluate[int](p, `document.querySelectorAll("img, b").length`); elements > 0 {
		t.Errorf("markup became %d elements", elements)
	}
	p.click("#clear")

	p.press("#jobs label", "Forecast")
	p.fill(setting("release.target_open"), "2,5\r")
	p.awaitText("#message", "“Target: most open bugs” must be a whole number")
	p.click("#clear")
	p.fill(setting("release.target_mtbf"), "soon\r")
	p.awaitText("#message", "“Target: mean time between failures (MTBF)”")

	p.upload(writeFile(t, "bad.csv", "time\n1\nsoon\n"))
	p.awaitText("#readings", `bad.csv: row 3: column "time" has "soon", which is not a number`)
	p.click("#analyze")
	p.awaitText("#message", "row 3")
}

func TestBrowserGoesFromAnAmbiguousFileToAReportByKeyboard(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	const table = "first,second,kind\n2024-01-03,2024-02-01,bug\n2024-01-09,2024-02-11,idea\n2024-01-20,2024-03-02,bug\n2024-02-21,2024-04-01,bug\n"
	key := func(selector, keys string) {
		p.tabTo(selector)
		p.do(chromedp.KeyEvent(keys))
	}
	p.tabTo("#choose-file")
	p.upload(writeFile(t, "two's.csv", table))
	p.awaitText("#readings button", "“first” holds the dates")
	p.picture("ambiguous")
	key(".choice", "\r")
	key("#undo", "\r")
	key(".choice", "\r")
	p.awaitText("#readings", "4 failures")
	key("#filters .add-filter", "\r")
	key("#filter-search", "bug")
	key("#filter-values input", " \r")
	p.awaitText("#readings", "3 failures")
	key("#add-criterion", "\r")
	key(".metric", "T")
	key(setting("criteria.0.min_mtbf"), "90d\r")
	p.awaitText("#command", `srgm check "two's.csv" --settings`)
	key("#save-report", "\r")
	saved := filepath.Join(p.downloads, "report.html")
	eventually(t, "the report is saved", func() bool { info, err := os.Stat(saved); return err == nil && info.Size() > 0 })
	p.do(chromedp.Navigate("file://" + saved))
	p.awaitText(".lead", "not ready")
	if !evaluate[bool](p, `[...document.querySelectorAll("figure")].every((f) => f.querySelector("canvas").ariaLabel && f.querySelector("tbody tr"))`) {
		t.Error("a chart has no text equivalent")
	}
}

func TestBrowserRunsTheOtherMethods(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	p.fill(setting("release.name"), "3.4")
	p.press("#jobs label", "Demonstration")
	p.fill(setting("release.target_mtbf"), "250\r")
	p.awaitText("#unheeded", "Not used for this question: “Name of the release”")
	p.picture("plans")
	p.wantRepeats(t.TempDir(), "")
	p.choose("#example", "soak.csv")
	p.awaitText("#readings", "soak.csv")
	p.fill(setting("demonstration.ratio"), "2\r")
	p.awaitText("#report", "Continue:")
	p.awaitText("#command", "srgm demonstrate example:soak.csv --target-mtbf 250")

	p.click("#clear")
	p.upload(example("effort.csv"))
	p.press("#jobs label", "Forecast")
	p.settle()
	if !p.shows("#grid") {
		p.click("#preview > summary")
	}
	p.choose(`[aria-label="What F holds"]`, "effort")
	p.click("#analyze")
	p.awaitText("#report", "Effort against failures found")

	p.upload(example("rollout.csv"))
	p.choose(setting("input.per"), "sessions")
	p.press("#jobs label", "Check")
	p.click("#add-criterion")
	p.choose(".metric", "min_reliability")
	p.fill(setting("criteria.0.min_reliability"), "99.9%")
	want := checked(t, example("rollout.csv"), "--per=sessions", "--min-reliability=0.999").Decision
	p.wantVerdict(want.Summary, p.analyse())
	p.awaitText("#report", fmt.Sprint("more sessions, or by ", strings.TrimLeft(want.Milestones[0].Date[8:], "0")))
	p.picture("usage")
}
