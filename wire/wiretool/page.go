package wiretool

import (
	"crypto/sha256"
	_ "embed" // the page
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/dump"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.js
	pageScript string
)

// A browser takes some seconds over this many spans, and so many bytes of them.
const maxPageSpans, maxPageText = 1_000_000, 128 << 20

// pageData is what page.js shows.
type pageData struct {
	Title   string
	Summary []line
	Data    []byte
	Fault   *pageFault

	// The spans, column by column.
	Paths, Roles, Encodings, Values []string
	Offsets, Lengths                []int
}

type pageFault struct {
	Offset     int
	Path, Text string
}

var errPageTooLarge = fmt.Errorf("the message has over %d fields or %d MiB of text, which is too much for one page; leave out -html",
	maxPageSpans, maxPageText>>20)

// fitsPage keeps no spans, and reads no further than the limit.
func (f *format) fitsPage(data []byte) bool {
	count := 0
	size := 0
	tracer := new(decode.Tracer)
	tracer.Yield = func(s decode.Span) {
		count++
		size += len(s.Path) + len(pageValue(s))
		tracer.IsDone = tracer.IsDone || count > maxPageSpans || size > maxPageText
	}
	f.trace(data, decode.Whole, tracer)
	return !tracer.IsDone
}

func pageValue(s decode.Span) string {
	const longestText = 2000
	if s.Encoding != "utf8" || len(s.Value) > longestText {
		return dump.ShortValue(s)
	}
	return s.Value
}

func (t *tool) showPage(r *report) error {
	page := pageData{Title: r.format.name, Summary: r.summary(), Data: r.data}
	if at := r.where(); at != nil {
		page.Fault = &pageFault{at.Offset, at.Path, at.Err.Error()}
	}
	r.spans(func(s decode.Span) {
		page.Paths = append(page.Paths, s.Path)
		page.Roles = append(page.Roles, s.Role)
		page.Encodings = append(page.Encodings, s.Encoding)
		page.Values = append(page.Values, pageValue(s))
		page.Offsets = append(page.Offsets, s.Offset)
		page.Lengths = append(page.Lengths, s.Length)
	})
	data, err := json.Marshal(page) // which escapes <, so the data cannot close its element
	if err != nil {
		return err
	}
	// A checkout may have given the script other line endings than those that a browser hashes.
	script := strings.ReplaceAll(pageScript, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	t.print(strings.NewReplacer("{{hash}}", base64.StdEncoding.EncodeToString(hash[:]), "{{data}}", string(data), "{{script}}", script).Replace(pageHTML))
	return nil
}
