package docs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The reference pages are their own tests. Their Go blocks are compiled as they stand, and each row of their tables of values
// and bytes becomes a call of a function in testdata/rows.go.txt.

func isReference(page string) bool { return strings.HasPrefix(page, "tags") || page == "recipes.md" }

var (
	valuesTable = regexp.MustCompile(`(?m)^\| Value \|( Tag \|)? Bytes \|\n.*\n((?:\|.*\n)+)`)
	cellText    = strings.NewReplacer("`", "", `\|`, "|")
)

// callsOf gives a row that starts with an error the type and the tag of the row before it.
func callsOf(page, text string) (calls []string) {
	for _, table := range valuesTable.FindAllStringSubmatch(text, -1) {
		var value, tag string
		for row := range strings.Lines(table[2]) {
			cells := strings.Split(strings.ReplaceAll(cellText.Replace(strings.ReplaceAll(row, " |", "\x00")), "| ", ""), "\x00")
			first, bytes := cells[0], strings.TrimSpace(cells[len(cells)-2])
			name := fmt.Sprintf("%q", page+": "+row)
			if strings.HasPrefix(first, "Err") {
				calls = append(calls, fmt.Sprintf("refusesBytes(t, %s, %s, %q, %q, wire.%s)", name, value, tag, bytes, first))
				continue
			}
			if value = first; table[1] != "" {
				tag = strings.TrimSpace(cells[1])
			}
			if strings.HasPrefix(bytes, "Err") {
				calls = append(calls, fmt.Sprintf("refusesValue(t, %s, %s, %q, wire.%s)", name, value, tag, bytes))
			} else {
				calls = append(calls, fmt.Sprintf("roundTrips(t, %s, %s, %q, %q)", name, value, tag, bytes))
			}
		}
	}
	return calls
}

func referenceProgram(t *testing.T) (declarations, calls string) {
	for page, blocks := range matches(t, "(?s)```go\n(.*?)```") {
		if !isReference(page) {
			continue
		}
		for _, block := range blocks {
			declarations += block[1] + "\n"
		}
		rows := callsOf(page, read(t, page))
		require.NotEmpty(t, rows, page)
		calls += strings.Join(rows, "\n") + "\n"
	}
	return declarations, calls
}

func TestEveryRowOfTheReference(t *testing.T) {
	declarations, calls := referenceProgram(t)
	file := filepath.Join(t.TempDir(), "rows_test.go")
	program := read(t, "testdata/rows.go.txt") + declarations + "func TestRows(t *testing.T) {\n" + calls + "}\n"
	require.NoError(t, os.WriteFile(file, []byte(program), 0o600))
	command := exec.CommandContext(t.Context(), "go", "test", "-vet=off", file)
	command.Env = append(os.Environ(), "GOARCH=") // this test may be running under an emulator
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestEveryWordHasAnExample(t *testing.T) {
	declarations, calls := referenceProgram(t)
	examples := declarations + calls + read(t, "gotypes.md")
	table, _, _ := strings.Cut(read(t, "tags.md"), "\n## ")
	words := regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(table, -1)
	require.Greater(t, len(words), 30)
	for _, word := range words {
		assert.Regexp(t, `[",]`+word[1], examples)
	}
}
