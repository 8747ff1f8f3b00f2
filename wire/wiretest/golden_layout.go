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
	"github.com/strictwire/strictwire/wire/internal/plan"
)

const layoutExtension = ".layout"

// layoutPath returns the path of the file that stands beside a golden file.
func layoutPath(path string) string {
	if extension := filepath.Ext(path); extension != layoutExtension {
		path = strings.TrimSuffix(path, extension)
	}
	return path + layoutExtension
}

func (s *subject) writeLayout(path string) error {
	text := layout.Version2.Heading() + "\n" + strings.Join(s.layoutLines(layout.Version2), "\n") + "\n"
	return os.WriteFile(layoutPath(path), []byte(text), 0o644)
}

func (s *subject) layoutLines(version layout.Version) []string {
	lines := layout.Lock(s.root, version)
	if options := decodingOptions(&s.config); options != nil && version >= layout.Version2 {
		lines = append(lines, "(options) "+strings.Join(options, ","))
	}
	return lines
}

// decodingOptions names the options that leave no trace in the fields, and that differ from their defaults.
func decodingOptions(c *plan.Config) (options []string) {
	for name, isSet := range map[string]bool{
		"EmptyNotNil":                       c.Flags.Has(plan.EmptyNotNil),
		"Unshared":                          c.Flags.Has(plan.Unshared),
		"ZeroCopy":                          c.Flags.Has(plan.ZeroCopy),
		fmt.Sprint("MaxAlloc=", c.MaxAlloc): c.MaxAlloc != plan.Default.MaxAlloc,
		fmt.Sprint("MaxBytes=", c.MaxBytes): c.MaxBytes != plan.Default.MaxBytes,
		fmt.Sprint("MaxDepth=", c.MaxDepth): c.MaxDepth != plan.Default.MaxDepth,
	} {
		if isSet {
			options = append(options, name)
		}
	}
	slices.Sort(options)
	return options
}

// compareLayout returns the lines in which the declaration differs from the one that is locked.
func (s *subject) compareLayout(goldenPath string) (changes string, err error) {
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
	for _, version := range []layout.Version{layout.Version2, layout.Version1} {
		if len(locked) == 0 || locked[0] != version.Heading() {
			continue
		}
		lines := s.layoutLines(version)
		if !slices.Equal(lines, s.layoutLines(layout.Version2)) {
			s.note("%s is of version 1, which locks no extents and no options; write it again with %s=1 go test", path, updateVariable)
		}
		return describeChanges(path, locked[1:], lines), nil
	}
	return "", fmt.Errorf("%s does not start with the line %q", path, layout.Version2.Heading())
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
