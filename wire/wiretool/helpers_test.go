package wiretool_test

import (
	"encoding/hex"
	"io"
	"strings"
	"unicode/utf16"

	"github.com/strictwire/strictwire/wire/wiretool"
)

const exitValid, exitRefused, exitMisuse = 0, 1, 2

type result struct {
	status         int
	stdout, stderr string
}

func runFrom(stdin io.Reader, types []wiretool.Type, args ...string) result {
	var stdout, stderr strings.Builder
	status := wiretool.Run(append([]string{"bin/tool"}, args...), stdin, &stdout, &stderr, types...)
	return result{status, stdout.String(), stderr.String()}
}

// run runs a tool that knows only T.
func run[T any](input string, flags ...string) result {
	return runFrom(strings.NewReader(input), []wiretool.Type{wiretool.Of[T]("T")}, append(flags, "T")...)
}

func raw(digits string) string {
	b, err := hex.DecodeString(digits)
	if err != nil {
		panic(err)
	}
	return string(b)
}

func inUTF16(text string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}
