package browser_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/wiretool"
)

type order struct {
	Head struct {
		ID uint16 `wire:"u16be"`
	}
	Items []struct{ Kind, Count uint8 } `wire:"u8"`
	Note  struct {
		Text string `wire:"u8"`
	}
}

// With so many items the page starts with its fields closed.
var longOrder = "0007" + "c8" + strings.Repeat("0102", 200) + "026869"

type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, message string) tab {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		wiretool.Run([]string{"tool", "-html", "Order"}, strings.NewReader(message), w, io.Discard, wiretool.Of[order]("Order"))
	}))
	t.Cleanup(server.Close)

	path, err := exec.LookPath("chromium")
	require.NoError(t, err)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1200, 700),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	if os.Geteuid() == 0 { // Chromium does not start as root with its sandbox
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	page := tab{t, ctx}
	page.do(chromedp.Navigate(server.URL))
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	require.NoError(p, chromedp.Do(p.ctx, steps...))
}

func evaluate[T any](p tab, expression string) T {
	v, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	require.NoError(p, err)
	return v
}

func (p tab) texts(selector string) string {
	return evaluate[string](p, fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.textContent).join('|')", selector))
}

func (p tab) centre(selector string) (x, y float64) {
	at := evaluate[[2]float64](p, fmt.Sprintf("(r => [r.x + r.width/2, r.y + r.height/2])(document.querySelector(%q).getBoundingClientRect())", selector))
	return at[0], at[1]
}

func (p tab) point(selector string) {
	x, y := p.centre(selector)
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
}

func (p tab) click(selector string) { p.do(chromedp.MouseClickXY(p.centre(selector))) }

func TestPointingAndClicking(t *testing.T) {
	page := open(t, longOrder)
	page.point("#tree .row")
	assert.Equal(t, "00|07", page.texts("#bytes .marked"))

	page.point(`[data-offset="6"]`)
	assert.Equal(t, "Items[1].Count at byte 6, 1 byte: 2", page.texts("#status"))
	assert.Equal(t, "Items  401 bytes", page.texts("#tree .marked"))

	page.click(`[data-offset="6"]`)
	assert.Equal(t, "Count  u8  2", page.texts("#tree .marked"))
}

func TestTheKeyboardIsNotTrapped(t *testing.T) {
	page := open(t, longOrder)
	evaluate[bool](page, `window.cancelled = []; addEventListener("keydown", e => e.defaultPrevented && cancelled.push(e.key)); true`)
	page.click("#tree .row")
	assert.Equal(t, "Head  2 bytes", page.texts(":focus[aria-expanded=true]"))

	page.do(chromedp.KeyEvent(kb.Tab))
	assert.Equal(t, "Items  401 bytes", page.texts(":focus[aria-expanded=false]"))
	page.do(chromedp.KeyEvent(kb.Enter))
	assert.Equal(t, "Items  401 bytes", page.texts(":focus[aria-expanded=true]"))

	page.do(chromedp.KeyEvent(kb.ArrowDown+kb.ArrowUp+" "), chromedp.KeyEvent("fc", chromedp.KeyModifiers(kb.ModifierCtrl)))
	assert.Empty(t, evaluate[[]string](page, "cancelled"))
}

func TestDataIsTextAndAFaultIsMarked(t *testing.T) {
	page := open(t, "0007 00 08 3c623e783c2f623e ff")
	assert.Contains(t, page.texts("#tree .row"), `"<b>x</b>"`)
	assert.Empty(t, page.texts("#tree b"))
	assert.Equal(t, "ff", page.texts("#bytes .fault"))
	assert.Contains(t, page.texts("#summary.refused"), "1 byte left")
}
