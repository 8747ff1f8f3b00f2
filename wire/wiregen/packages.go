package wiregen

import (
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/gen"
)

// packageOf returns the package that a file belongs to.
func packageOf(file string) (gen.Package, error) {
	var home gen.Package
	dir, err := filepath.Abs(filepath.Dir(file))
	if err != nil {
		return home, err
	}
	if home.Path, err = importPathOf(dir); err != nil {
		return home, err
	}
	isTestFile := strings.HasSuffix(file, "_test.go")
	isExternal := isTestFile && isCalledFrom(home.Path+"_test")
	if isExternal {
		home.Path += "_test"
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return home, err
	}
	var others []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && name != filepath.Base(file) && name[0] != '_' && name[0] != '.' {
			others = append(others, filepath.Join(dir, name))
		}
	}
	err = home.ReadNames(others, isTestFile)
	return home, err
}

var moduleLine = regexp.MustCompile(`(?m)^\s*module\s+"?([^\s"]+)`)

func importPathOf(dir string) (string, error) {
	for root := dir; ; root = filepath.Dir(root) {
		text, _ := os.ReadFile(filepath.Join(root, "go.mod")) // Most folders on the way have none.
		if match := moduleLine.FindSubmatch(text); match != nil {
			return path.Join(string(match[1]), filepath.ToSlash(strings.TrimPrefix(dir, root))), nil
		}
		if root == filepath.Dir(root) {
			return "", fmt.Errorf("%s is in no module", dir)
		}
	}
}

// isCalledFrom reports whether a function of a package is on the stack. A generated test file joins the package of its test.
func isCalledFrom(importPath string) bool {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if name, _ := url.PathUnescape(frame.Function); strings.HasPrefix(name, importPath+".") {
			return true
		}
	}
	return false
}
