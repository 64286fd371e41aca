package server

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// A tab is the page in headless Chromium. A step that fails ends the test.
type tab struct {
	t         *testing.T
	ctx       context.Context
	downloads string
}

// launch starts Chromium, or skips the test.
func launch(t *testing.T) context.Context {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox)
		ctx, release := chromedp.NewExecAllocator(context.Background(), options...)
		t.Cleanup(release)
		ctx, closeBrowser := chromedp.NewContext(ctx)
		t.Cleanup(closeBrowser)
		if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
			t.Fatal(err)
		}
		return ctx
	}
	t.Skip("the page is not tested, because Chromium is not installed")
	return nil
}

// openTab shows the page of a new server. Uncaught exceptions and breaches of the page's policy fail the test.
func openTab(t *testing.T, chromium context.Context, config Config) tab {
	address := start(t, New(config)).url
	if config.Token != "" {
		address += "/#token=" + config.Token
	}
	ctx, closeTab := chromedp.NewContext(chromium)
	b := tab{t, ctx, t.TempDir()}
	var listening sync.WaitGroup
	t.Cleanup(func() { closeTab(); listening.Wait() })
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(1366, 768)); err != nil {
		t.Fatal(err)
	}
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Source != "network" { // Refusals are the page's to show.
				t.Errorf("the console says: %s", message.Text)
			}
		}
	})
	params := browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloads}
	if _, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, params); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.Navigate(address))
	b.await(`!$('#start').hidden`)
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b tab, expression string) T {
	b.t.Helper()
	const prelude = `{const $ = s => document.querySelector(s), all = s => [...document.querySelectorAll(s)]; `
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](prelude+expression+"}"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

func eventually(holds func() bool) bool {
	for end := time.Now().Add(30 * time.Second); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

// await waits for a condition in JavaScript, in which $ finds one element and all finds all.
func (b tab) await(condition string) {
	b.t.Helper()
	if !eventually(func() bool { return evaluate[bool](b, "Boolean("+condition+")") }) {
		b.t.Fatalf("never true: %s\nThe page says:\n%.1500s", condition, evaluate[string](b, "document.body.innerText"))
	}
}

func (b tab) see(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`all(%q).some(e => e.checkVisibility() && e.textContent.includes(%q))`, selector, text))
}

// middle brings an element into view, and returns its centre.
func (b tab) middle(selector string) (x, y float64) {
	b.t.Helper()
	b.await(fmt.Sprintf(`$(%q)?.checkVisibility()`, selector))
	at := evaluate[[2]float64](b, fmt.Sprintf(
		`const e = $(%q); e.scrollIntoView({block: 'center'}); const r = e.getBoundingClientRect(); [r.x + r.width/2, r.y + r.height/2]`, selector))
	return at[0], at[1]
}

// click presses a control that nothing covers. It aims and presses in one step, since a chart that
// arrives in between would move the control. Parts of a chart get a real mouse.
func (b tab) click(selector string) {
	b.t.Helper()
	x, y := b.middle(selector)
	if evaluate[bool](b, fmt.Sprintf(`$(%q) instanceof SVGElement`, selector)) {
		b.do(chromedp.MouseClickXY(x, y))
		return
	}
	b.await(fmt.Sprintf(`(e => {
		e.scrollIntoView({block: 'center'});
		const r = e.getBoundingClientRect(), free = !e.disabled && e.contains(document.elementFromPoint(r.x + r.width/2, r.y + r.height/2));
		if (free) { e.focus(); e.click(); }
		return free;
	})($(%q))`, selector))
}

func (b tab) choose(selector, value string) {
	b.t.Helper()
	evaluate[bool](b, fmt.Sprintf(`const e = $(%q); e.value = %q; e.dispatchEvent(new Event('change'))`, selector, value))
}

// cell selects a cell's input. Rows and columns count from 1.
func cell(row, column int) string {
	return fmt.Sprintf("#jobs tbody tr:nth-child(%d) td:nth-of-type(%d) input", row, column)
}

// retype replaces what an input holds, key by key.
func (b tab) retype(selector, text string) {
	b.t.Helper()
	b.click(selector)
	evaluate[bool](b, "document.activeElement.select(); true")
	b.do(chromedp.KeyEvent(text))
}

func (b tab) upload(name, text string) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.t.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}

// download presses a download button, and returns the file that the browser saved.
func (b tab) download(output, name string) string {
	b.t.Helper()
	b.click("#downloads [value=" + output + "]")
	var data []byte
	if !eventually(func() bool { data, _ = os.ReadFile(filepath.Join(b.downloads, name)); return len(data) > 0 }) {
		b.t.Fatalf("%s was not saved", name)
	}
	return string(data)
}

// look checks that the view fits a tablet and a laptop, and saves it if TAKT_SCREENSHOTS names a folder.
func (b tab) look(name string) {
	b.t.Helper()
	for _, size := range [][2]int64{{768, 1024}, {1366, 768}} {
		b.do(chromedp.EmulateViewport(size[0], size[1]))
		b.await(fmt.Sprintf(`innerWidth === %d && document.documentElement.scrollWidth <= innerWidth`, size[0]))
		b.await(`all('#result svg').every(svg => !svg.checkVisibility() || Math.abs(svg.viewBox.baseVal.width - svg.clientWidth) < 20)`)
		if folder := os.Getenv("TAKT_SCREENSHOTS"); folder != "" {
			evaluate[bool](b, "scrollTo(0, 0); true")
			picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, fmt.Sprintf("%s-%d.png", name, size[0])), picture, 0o600)
			}
			if err != nil {
				b.t.Fatal(err)
			}
		}
	}
}
