//go:build linux

package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/srgm/srgm/host/internal/result"
	"github.com/srgm/srgm/internal/plugintest"
)

var screenshots = flag.String("screenshots", "", "save pictures of the web page in this directory")

// tab is headless Chromium. A console message or an outside request fails the test.
type tab struct {
	*testing.T
	ctx       context.Context
	downloads string
}

func openTab(t *testing.T, address string) *tab {
	t.Helper()
	plugintest.Require(t, "Chromium", "chromium", "--version")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1280, 900))
	if os.Getuid() == 0 {
		options = append(options, chromedp.NoSandbox) // it will not start as root otherwise
	}
	downloads := t.TempDir()
	ctx, expire := context.WithTimeout(context.WithoutCancel(t.Context()), 4*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var watchers sync.WaitGroup
	t.Cleanup(func() { closeTab(); closeBrowser(); expire(); watchers.Wait() })
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	watchers.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("the console says: %s", message.Text)
		}
	})
	watchers.Go(func() {
		for event, err := range requests {
			if err != nil {
				return
			}
			if url := event.Request.URL; !strings.HasPrefix(url, address) && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:") && !strings.HasPrefix(url, "file://"+downloads) {
				t.Errorf("an outside request: %s", url)
			}
		}
	})
	must(chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads}))(t)
	page := &tab{T: t, ctx: ctx, downloads: downloads}
	page.do(chromedp.Navigate(address), chromedp.WaitReady(chromedp.CSS(".model")))
	return page
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	check(p.T, chromedp.Do(p.ctx, steps...))
}

func evaluate[T any](p *tab, script string) T {
	p.Helper()
	return must(chromedp.Run(p.ctx, chromedp.Evaluate[T](script)))(p.T)
}

func (p *tab) click(selector string) { p.Helper(); p.do(chromedp.Click(chromedp.CSS(selector))) }

func (p *tab) choose(selector, value string) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`{ const e = document.querySelector(%q); e.value = %q; e.dispatchEvent(new Event("change", {bubbles: true})) }`, selector, value))
}

func (p *tab) awaitText(selector, text string) {
	p.Helper()
	eventually(p.T, fmt.Sprintf("%s has %q", selector, text), func() bool {
		return evaluate[bool](p, fmt.Sprintf(`{ const e = document.querySelector(%q); e.checkVisibility() && e.textContent.includes(%q) }`, selector, text))
	})
}

func (p *tab) upload(path string) {
	p.Helper()
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}

func (p *tab) download(link, name string) string {
	p.Helper()
	path := filepath.Join(p.downloads, name)
	p.click(link)
	eventually(p.T, name+" is saved", func() bool { info, err := os.Stat(path); return err == nil && info.Size() > 0 })
	return path
}

func (p *tab) picture(name string) {
	p.Helper()
	for _, width := range []int64{390, 1280} {
		p.do(chromedp.EmulateViewport(width, 900))
		eventually(p.T, "the page fits its width", func() bool { return evaluate[bool](p, "document.documentElement.scrollWidth <= innerWidth") })
		if *screenshots != "" {
			p.do(chromedp.Sleep(time.Second))
			check(p.T, os.WriteFile(fmt.Sprintf("%s/%s-%d.png", *screenshots, name, width), must(chromedp.Run(p.ctx, chromedp.FullScreenshot(100)))(p.T), 0o644))
		}
	}
}

func TestBrowserChangesAPriorAndDownloadsTheResult(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	p.upload(example("crow.csv"))
	p.awaitText("#readings", "40 failures")
	p.click("#model-options > summary")
	p.picture("form")
	estimates := map[string]bool{}
	for _, prior := range []string{"jeffreys", "burr"} {
		beta := *results(t, "fit", example("crow.csv"), "--model=plp/bayes", "--set=prior="+prior)[0].Fits[0].Params.Get("beta")
		estimate := fmt.Sprintf("beta%.7g", beta) // two cells of a row
		p.choose(`[data-model="plp/bayes"][data-option="prior"]`, prior)
		p.click("#analyze")
		p.awaitText("#report", estimate)
		estimates[estimate] = true
	}
	if len(estimates) != 2 {
		t.Errorf("the prior made no difference: %v", estimates)
	}

	saved := decode[result.Result](t, must(os.ReadFile(p.download("#save-json", "result.json")))(t))[0]
	repeated := results(t, "analyze", example("crow.csv"), "--config", p.download("#save-yaml", "srgm.yaml"))[0]
	plugintest.Near(t, "the forecast from the downloaded srgm.yaml", repeated.Forecast.Expected, saved.Forecast.Expected, 0)
	p.do(chromedp.Navigate("file://" + p.download("#save-report", "report.html")))
	p.awaitText("main", "Reliability is growing")
	if charts := evaluate[int](p, "Object.keys(Chart.instances).length"); charts != 2 {
		t.Errorf("the report draws %d charts, want 2 before any is unfolded", charts)
	}
	evaluate[bool](p, `document.querySelectorAll("details").forEach((d) => (d.open = true)), true`)
	eventually(t, "every plugin's charts are drawn", func() bool {
		return evaluate[bool](p, `[...document.querySelectorAll("canvas")].every((c) => Chart.getChart(c)) && Object.keys(Chart.instances).length > 12`)
	})
}

func TestBrowserTakesEveryKindOfInput(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t, "--plugin-dir", pluginDir(t, "rogue", "rogue")))
	workbook, path := excelize.NewFile(), t.TempDir()+"/<img src=x>.xlsx"
	check(t, errors.Join(workbook.SetCellStr("Sheet1", "A1", "Count (<b>)"), workbook.SetSheetCol("Sheet1", "A2", &[]int{19, 14, 9, 8, 4, 3, 3, 1}), workbook.SaveAs(path)))
	p.upload(path)
	p.awaitText("#readings", "61 failures")
	p.click("#model-options > summary")
	p.click(`[value="rogue/markup"]`)
	p.click("#analyze")
	p.awaitText("#report", `<img src=x>.xlsx [Sheet1]: 61 failures over 8 time units in 8 intervals, read as counts in column "Count (<b>)"`)
	p.awaitText("#report", "Note: =1+1 <img src=x onerror=alert(1)>")
	if elements := evaluate[int](p, `document.querySelectorAll("img, b").length`); elements > 0 {
		t.Errorf("markup became %d elements", elements)
	}
	p.click(`[value="rogue/markup"]`)

	p.upload(writeFile(t, "bad.csv", "time\n1\nsoon\n"))
	p.awaitText("#readings", `bad.csv: row 3: column "time" has "soon", which is not a number`)
	p.click("#analyze")
	p.awaitText("#message", "row 3")

	p.choose("#paste", "day\tcount\n1\t5\n2\t2\n")
	p.awaitText("#readings", "pasted table: 7 failures")
	p.click(`[value="rogue/sleeps"]`)
	p.click("#analyze")
	p.click("#cancel")
	p.awaitText("#message", "Cancelled")
	p.click("#choose-default")
	p.click("#model-options > summary")

	for file, target := range map[string]string{"crow": "300", "shuttle": "30", "no-growth": "50", "jira": "1w"} {
		p.choose("#example", file+".csv")
		p.awaitText("#readings", file+".csv")
		p.choose(`[name="release.target_mtbf"]`, target)
		p.do(chromedp.SendKeys(chromedp.CSS(`[name="horizon"]`), "\r")) // by keyboard
		p.awaitText("#report", file+".csv")
		p.picture(file)
	}
}

// tabTo presses Tab until an element that matches has the focus.
func (p *tab) tabTo(selector string) {
	p.Helper()
	for range 80 {
		if evaluate[bool](p, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
		p.do(chromedp.KeyEvent("\t"))
	}
	p.Fatalf("the keyboard does not reach %s", selector)
}

func TestBrowserGoesFromAnAmbiguousFileToAReportByKeyboard(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	const table = "first,second,kind\n2024-01-03,2024-02-01,bug\n2024-01-09,2024-02-11,idea\n2024-01-20,2024-03-02,bug\n2024-02-21,2024-04-01,bug\n"
	p.upload(writeFile(t, "two's.csv", table)) // the system's dialog is not ours to drive
	p.awaitText("#readings", "Pick the right reading")
	p.awaitText("#grid", "2024-01-09")
	p.picture("ambiguous")
	p.tabTo("#readings button")
	p.do(chromedp.KeyEvent("\r"))
	p.awaitText("#readings", "4 failures")
	p.tabTo(`[aria-label="Which rows to keep, by kind"]`)
	p.do(chromedp.KeyEvent(kb.ArrowDown))
	p.awaitText("#readings", "3 failures")
	p.tabTo(`[name="release.target_mtbf"]`)
	p.do(chromedp.KeyEvent("90d\r"))
	p.awaitText("#command", `srgm analyze "two's.csv" --column date=first --where kind=bug --target-mtbf 90d`)
	p.tabTo("#save-report")
	p.do(chromedp.KeyEvent("\r"))
	saved := filepath.Join(p.downloads, "report.html")
	eventually(t, "the report is saved", func() bool { info, err := os.Stat(saved); return err == nil && info.Size() > 0 })
	p.do(chromedp.Navigate("file://" + saved))
	p.awaitText(".lead", "Not ready")
	if !evaluate[bool](p, `[...document.querySelectorAll("figure")].every((f) => f.querySelector("canvas").ariaLabel && f.querySelector("tbody tr"))`) {
		t.Error("a chart has no text equivalent")
	}
}

func TestBrowserRunsTheExampleAndTheOtherMethods(t *testing.T) {
	t.Parallel()
	p := openTab(t, serve(t))
	p.click("#try")
	p.awaitText("#report", "The target is an MTBF of 250")

	p.choose("#example", "soak.csv")
	p.awaitText("#readings", "soak.csv")
	p.click("#demonstration-options > summary")
	p.click("#demonstrate")
	p.awaitText("#report", "Continue:")
	p.awaitText("#command", "srgm demonstrate soak.csv --target-mtbf 250")

	p.choose("#example", "effort.csv")
	p.awaitText("#readings", "effort.csv")
	p.choose(`[aria-label="What F holds"]`, "effort")
	p.click("#analyze")
	p.awaitText("#report", "Effort against failures found")
}
