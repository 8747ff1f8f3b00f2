// These tests keep the manual true to the code.
package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// matches returns, for each page, the groups of each match of pattern.
func matches(t *testing.T, pattern string) map[string][][]string {
	pages, err := filepath.Glob("*.md")
	require.NoError(t, err)
	deeper, err := filepath.Glob("*/*.md")
	require.NoError(t, err)
	found := map[string][][]string{}
	for _, page := range slices.Concat(pages, deeper, []string{"../README.md"}) {
		if all := regexp.MustCompile(pattern).FindAllStringSubmatch(read(t, page), -1); all != nil {
			found[page] = all
		}
	}
	require.NotEmpty(t, found)
	return found
}

var indentation = regexp.MustCompile(`(?m)^\t+`)

// testedCode is the tests and the example programs, which tests run, without indentation.
func testedCode(t *testing.T) string {
	var code strings.Builder
	require.NoError(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, ".go") && strings.Contains(path, "examples") {
			code.WriteString(read(t, path))
		}
		return err
	}))
	return indentation.ReplaceAllString(code.String(), "")
}

func TestGoBlocksAreTestedCode(t *testing.T) {
	code := testedCode(t)
	for page, blocks := range matches(t, "(?s)```go\n(.*?)```") {
		if isReference(page) {
			continue
		}
		for _, block := range blocks {
			assert.True(t, strings.Contains(code, "\n"+indentation.ReplaceAllString(block[1], "")), "%s:\n%s", page, block[1])
		}
	}
}

func TestTextBlocksAreCheckedOutput(t *testing.T) {
	code := testedCode(t)
	for page, blocks := range matches(t, "(?s)```text\n(.*?)```") {
		for _, block := range blocks {
			for line := range strings.Lines(block[1]) {
				assert.True(t, regexp.MustCompile(`(?m)^// (\w+: )?`+regexp.QuoteMeta(line)).MatchString(code), "%s: %s", page, line)
			}
		}
	}
}

func TestNamedTestsExist(t *testing.T) {
	code := testedCode(t)
	for page, names := range matches(t, "`(Test[A-Z]\\w+)`") {
		for _, name := range names {
			assert.True(t, strings.Contains(code, "func "+name[1]+"("), "%s: %s", page, name[1])
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for page, links := range matches(t, `\]\(([\w./]+\.(?:md|svg|png))?(?:#([\w-]+))?\)`) {
		for _, link := range links {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if text := read(t, target); link[2] != "" {
				heading := regexp.MustCompile(`(?mi)^#+ ` + strings.ReplaceAll(link[2], "-", `\W+`) + `$`)
				assert.True(t, heading.MatchString(text), "%s: %s", page, link[0])
			}
		}
	}
}
