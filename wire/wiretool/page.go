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

func (t *tool) showPage(r *report) error {
	page := pageData{Title: r.format.name, Summary: r.summary(), Data: r.data}
	if at := r.where(); at != nil {
		page.Fault = &pageFault{at.Offset, at.Path, at.Err.Error()}
	}
	count, size := 0, 0
	r.spans(func(s decode.Span) {
		const longestText = 2000
		if s.Encoding != "utf8" || len(s.Value) > longestText {
			s.Value = dump.ShortValue(s)
		}
		if count, size = count+1, min(size, maxPageText)+len(s.Path)+len(s.Value); count <= maxPageSpans && size <= maxPageText {
			page.Paths, page.Roles, page.Encodings = append(page.Paths, s.Path), append(page.Roles, s.Role), append(page.Encodings, s.Encoding)
			page.Values, page.Offsets, page.Lengths = append(page.Values, s.Value), append(page.Offsets, s.Offset), append(page.Lengths, s.Length)
		}
	})
	if len(page.Paths) < count {
		return fmt.Errorf("the message has %d fields, which is too much for one page; leave out -html", count)
	}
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
