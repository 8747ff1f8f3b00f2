package fault

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Bytes counts bytes in words.
func Bytes[N int | uint64](n N) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprintf("%d bytes", n)
}

// Int prints an integer that travels as a uint64.
func Int(v uint64, signed bool) string {
	if signed {
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatUint(v, 10)
}

// Shorten keeps both ends of a long path.
func Shorten(path string) string { return keepEnds(path, 48) }

func keepEnds(text string, keep int) string {
	if len(text) <= 2*keep+len("...") {
		return text
	}
	return strings.ToValidUTF8(text[:keep]+"..."+text[len(text)-keep:], "")
}

// Text prints bytes as a tag would have them: in single quotes if they are printable ASCII, and otherwise in hex.
func Text(b []byte) string {
	const most = 64
	more := ""
	if len(b) > most {
		b, more = b[:most], "..."
	}
	if slices.ContainsFunc(b, func(c byte) bool { return c < ' ' || c > '~' || c == '\'' }) {
		return hex.EncodeToString(b) + more
	}
	return "'" + string(b) + more + "'"
}
