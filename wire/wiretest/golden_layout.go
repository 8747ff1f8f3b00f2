package wiretest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/layout"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const layoutExtension = ".layout"

// layoutPath returns the path of the file that stands beside a golden file.
func layoutPath(path string) string {
	if extension := filepath.Ext(path); extension != layoutExtension {
		path = strings.TrimSuffix(path, extension)
	}
	return path + layoutExtension
}

func writeLayout(path string, root *schema.Node) error {
	text := layout.LockHeading + "\n" + strings.Join(layout.Lock(root), "\n") + "\n"
	return os.WriteFile(layoutPath(path), []byte(text), 0o644)
}

// compareLayout returns the lines in which the declaration differs from the one that is locked.
func (s *subject[T]) compareLayout(goldenPath string) (changes string, err error) {
	path := layoutPath(goldenPath)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		s.note("%s is missing, so only the examples in %s are locked; write it with %s=1 go test", path, goldenPath, updateVariable)
		return "", nil
	} else if err != nil {
		return "", err
	}
	var locked []string
	for line := range strings.Lines(strings.TrimPrefix(string(text), "\ufeff")) {
		if fields := strings.Fields(line); len(fields) > 0 {
			locked = append(locked, strings.Join(fields, " "))
		}
	}
	if len(locked) == 0 || locked[0] != layout.LockHeading {
		return "", fmt.Errorf("%s does not start with the line %q", path, layout.LockHeading)
	}
	return describeChanges(path, locked[1:], layout.Lock(s.root)), nil
}

func describeChanges(path string, was, now []string) string {
	if slices.Equal(was, now) {
		return ""
	}
	gone := linesOnlyIn(was, now)
	added := linesOnlyIn(now, was)
	if len(gone) == 0 && len(added) == 0 { // only their order has changed
		at := 0
		for was[at] == now[at] {
			at++
		}
		gone, added = was[at:at+1], now[at:at+1]
	}
	const most = 8
	var text strings.Builder
	for _, line := range gone[:min(len(gone), most)] {
		fmt.Fprintf(&text, "%s: was: %s\n", path, line)
	}
	for _, line := range added[:min(len(added), most)] {
		fmt.Fprintf(&text, "%s: now: %s\n", path, line)
	}
	return text.String()
}

func linesOnlyIn(these, others []string) (only []string) {
	counts := map[string]int{}
	for _, line := range others {
		counts[line]++
	}
	for _, line := range these {
		if counts[line]--; counts[line] < 0 {
			only = append(only, line)
		}
	}
	return only
}
