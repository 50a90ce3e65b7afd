//go:build linux

package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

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
	ctx, expire := context.WithTimeout(context.WithoutCancel(t.Context()), 8*time.Minute)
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
	page.do(chromedp.Navigate(address), chromedp.WaitReady(chromedp.CSS("#in-force > *")))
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

func (p *tab) await(what, script string) {
	p.Helper()
	for deadline := time.Now().Add(time.Minute); !evaluate[bool](p, "Boolean("+script+")"); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("gave up waiting until %s; the page says:\n%s", what, p.text("#readings")+p.text("#in-force")+p.text("#bar"))
		}
	}
}

// inView is a script for the first visible element that matches, and has some text.
func inView(selector, text string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%q)].find((e) => e.checkVisibility() && e.textContent.includes(%q))", selector, text)
}

func (p *tab) shows(selector string) bool {
	p.Helper()
	return evaluate[bool](p, "Boolean("+inView(selector, "")+")")
}

func (p *tab) awaitText(selector, text string) {
	p.Helper()
	p.await(fmt.Sprintf("%s has %q", selector, text), inView(selector, text))
}

func (p *tab) text(selector string) string {
	p.Helper()
	return evaluate[string](p, fmt.Sprintf("document.querySelector(%q).innerText", selector))
}

// settle waits until the server has answered all that the page asks by itself.
func (p *tab) settle() {
	p.Helper()
	p.await("the file is read", `document.querySelector("#readings").ariaBusy === "false" && !document.querySelector("#rows[aria-busy=true]")`)
}

// press clicks with the mouse on what a user would see there.
func (p *tab) press(selector, text string) {
	p.Helper()
	p.settle()
	p.await(fmt.Sprintf("%s with %q can be clicked", selector, text), "(window.aim = "+inView(selector, text)+") && !aim.disabled")
	at := evaluate[[]float64](p, `{
		aim.scrollIntoView({block: "center", inline: "center"});
		const box = aim.getBoundingClientRect();
		const at = [box.x + box.width / 2, box.y + box.height / 2];
		aim.contains(document.elementFromPoint(...at)) ? at : [];
	}`)
	if len(at) == 0 {
		p.Fatalf("%s with %q is covered", selector, text)
	}
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (p *tab) click(selector string) { p.Helper(); p.press(selector, "") }

// choose walks through a list with the arrow keys.
func (p *tab) choose(selector, value string) {
	p.Helper()
	p.settle()
	p.await(selector+" offers "+value, fmt.Sprintf("(window.aim = %s) && [...aim.options].some((o) => o.value === %q)", inView(selector, ""), value))
	steps := evaluate[int](p, fmt.Sprintf("aim.focus(), [...aim.options].findIndex((o) => o.value === %q) - aim.selectedIndex", value))
	p.do(chromedp.KeyEvent(strings.Repeat(kb.ArrowDown, max(0, steps)) + strings.Repeat(kb.ArrowUp, max(0, -steps))))
}

// fill types over what a field has.
func (p *tab) fill(selector, text string) {
	p.Helper()
	p.click(selector)
	evaluate[bool](p, "aim.select(), true")
	p.do(chromedp.KeyEvent(kb.Backspace + text))
}

func setting(key string) string { return `[data-key="` + key + `"]` }

// tabTo presses Tab until an element that matches has the focus.
func (p *tab) tabTo(selector string) {
	p.Helper()
	p.settle()
	for range 120 {
		if evaluate[bool](p, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
		p.do(chromedp.KeyEvent("\t"))
	}
	p.Fatalf("the keyboard does not reach %s", selector)
}

// drop lets go of files over the page's heading.
func (p *tab) drop(paths ...string) {
	p.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		must(chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 600, Y: 30, Data: data}))(p.T)
	}
}

// upload stands in for the system's dialog, which is not ours to drive.
func (p *tab) upload(path string) {
	p.Helper()
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	p.awaitText("#source", filepath.Base(path))
}

func (p *tab) download(link, name string) string {
	p.Helper()
	path := filepath.Join(p.downloads, name)
	check(p.T, os.RemoveAll(path))
	p.click(link)
	eventually(p.T, name+" is saved", func() bool { info, err := os.Stat(path); return err == nil && info.Size() > 0 })
	return path
}

// picture checks that the page fits a phone, and saves how it looks if that is asked for.
func (p *tab) picture(name string) {
	p.Helper()
	p.settle()
	for _, width := range []int64{390, 1280} {
		p.do(chromedp.EmulateViewport(width, 900))
		p.await("the page fits its width", "document.documentElement.scrollWidth <= innerWidth")
		for _, scheme := range []string{"dark", "light"} {
			if *screenshots == "" {
				break
			}
			features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
			must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}))(p.T)
			p.do(chromedp.Sleep(500 * time.Millisecond))
			picture := must(chromedp.Run(p.ctx, chromedp.FullScreenshot(100)))(p.T)
			check(p.T, os.WriteFile(fmt.Sprintf("%s/%s-%d-%s.png", *screenshots, name, width, scheme), picture, 0o644))
		}
	}
}
