// Package browser opens a page in headless Chromium, for tests.
package browser

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
)

const patience = time.Minute

// Page is an open file. Its test fails if it writes to the console, throws, opens a
// dialogue or asks for anything outside itself.
type Page struct {
	t       testing.TB
	ctx     context.Context
	address string

	mu         sync.Mutex
	complaints []string
}

// Open starts a browser, which ends with the test, and loads a file into it.
func Open(t testing.TB, file string) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(executable(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(patience))
	ctx, stopClock := context.WithTimeout(context.Background(), 5*patience)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	p := &Page{t: t, ctx: ctx, address: (&url.URL{Scheme: "file", Path: file}).String()}
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
		assert.Empty(t, p.Complaints())
	})
	require.NoError(t, chromedp.Listen(ctx, p.hear))
	p.Do(chromedp.EmulateViewport(1400, 860), chromedp.Navigate(p.address))
	return p
}

func executable(t testing.TB) string {
	for _, name := range []string{os.Getenv("COTERIE_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testkit.Missing(t, "a browser: install chromium, or name another in COTERIE_BROWSER")
	return ""
}

func (p *Page) hear(event any) {
	var complaint string
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		complaint = fmt.Sprintf("console.%s was called", e.Type)
	case *runtime.EventExceptionThrown:
		complaint = e.ExceptionDetails.Text
		if thrown := e.ExceptionDetails.Exception; thrown != nil {
			complaint += " " + thrown.Description
		}
	case *log.EventEntryAdded:
		complaint = e.Entry.Text
	case *page.EventJavascriptDialogOpening:
		complaint = "a dialogue opened: " + e.Message
	case *network.EventRequestWillBeSent:
		if e.Request.URL != p.address && !strings.HasPrefix(e.Request.URL, "data:") {
			complaint = "asked for " + e.Request.URL
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if complaint != "" {
		p.complaints = append(p.complaints, complaint)
	}
}

// Complaints returns what the page has done wrong, and forgets it.
func (p *Page) Complaints() (complaints []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	complaints, p.complaints = p.complaints, nil
	return complaints
}

// Do runs actions, which must succeed.
func (p *Page) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	require.NoError(p.t, chromedp.Do(p.ctx, actions...))
}

// Await waits until a JavaScript expression is true.
func (p *Page) Await(condition string) {
	p.t.Helper()
	for start := time.Now(); !Eval[bool](p, "Boolean("+condition+")"); time.Sleep(20 * time.Millisecond) {
		require.Less(p.t, time.Since(start), patience, "waiting for %s", condition)
	}
}

// Text returns the text of the first element that matches a CSS selector.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	return Eval[string](p, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

// Eval returns the value of a JavaScript expression.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	require.NoError(p.t, err, expression)
	return value
}
