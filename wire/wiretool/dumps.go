package wiretool

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A dump has an offset at the start of each line, then bytes in hex, and perhaps the same bytes as text. Those of xxd,
// hexdump -C, od -tx1, tcpdump -X and Wireshark are read.

var (
	dumpLine = regexp.MustCompile(`^(?:0x)?([[:xdigit:]]{4,16})(:?)(?:(\s+)(\S.*))?$`)
	hexGroup = regexp.MustCompile(`^(\s{0,2})((?:[[:xdigit:]]{2})+)(?:\s|$)`)
)

// A dumpRow is one line.
type dumpRow struct {
	offset     string
	hasColon   bool
	gap        string // after the offset
	data       []byte
	widest     int   // of its groups, in bytes
	unreadable error // about what follows the offset
}

func parseRow(line string) (row dumpRow, ok bool) {
	m := dumpLine.FindStringSubmatch(line)
	if m == nil {
		return row, false
	}
	row = dumpRow{offset: m[1], hasColon: m[2] != "", gap: m[3]}
	const longestRow = 256
	for rest := m[4]; rest != "" && !isTextColumn(rest, row.data); {
		group := hexGroup.FindStringSubmatch(rest)
		if group == nil || len(row.data) > longestRow {
			row.unreadable = fmt.Errorf("%.40q is not bytes in hex, or the text of the bytes before it", strings.TrimSpace(rest))
			break
		}
		row.data, _ = hex.AppendDecode(row.data, []byte(group[2])) // the pattern admits only whole bytes
		row.widest = max(row.widest, len(group[2])/2)
		rest = rest[len(group[1])+len(group[2]):]
	}
	return row, true
}

// isTextColumn reports whether the rest of a line shows data as text. That may itself look like hex.
func isTextColumn(rest string, data []byte) bool {
	if len(data) == 0 || !strings.HasPrefix(rest, "  ") {
		return false
	}
	want := bytes.Clone(data)
	for i, b := range want {
		if b < ' ' || b > '~' {
			want[i] = '.'
		}
	}
	const half = 8
	plain := string(want)
	shown := strings.ReplaceAll(strings.TrimSpace(rest), "·", ".")
	dotted := strings.ReplaceAll(plain, " ", ".")
	forms := []string{plain, dotted, "|" + plain + "|", ">" + plain + "<"}
	if len(want) > half {
		forms = append(forms, plain[:half]+" "+plain[half:], dotted[:half]+" "+dotted[half:])
	}
	return slices.ContainsFunc(forms, func(form string) bool { return strings.TrimSpace(form) == shown })
}

func (r dumpRow) offsetIn(base int) (offset uint64, ok bool) {
	offset, err := strconv.ParseUint(r.offset, base, 63)
	return offset, err == nil
}

// bases returns those in which the offsets may be. With seven digits they are hexdump's, in hex, or od's, which are not.
func (r dumpRow) bases() []int {
	if len(r.offset) == len("0000000") {
		return []int{16, 8, 10}
	}
	return []int{16}
}

// leadsTo reports whether the offset of the next row is the right one. A dump of words rounds its last up.
func (r dumpRow) leadsTo(next dumpRow) bool {
	return slices.ContainsFunc(r.bases(), func(base int) bool {
		from, _ := r.offsetIn(base)
		to, ok := next.offsetIn(base)
		missing := from + uint64(len(r.data)) - to
		return ok && len(next.offset) == len(r.offset) && missing < uint64(r.widest)
	})
}

// isDump goes by the first two lines. Plain hex may start with a group that looks like an offset, so it refuses what could be both.
func isDump(text string) (bool, error) {
	firstLine, rest, _ := strings.Cut(text, "\n")
	secondLine, _, _ := strings.Cut(strings.TrimSpace(rest), "\n")
	first, ok := parseRow(strings.TrimSpace(firstLine))
	if !ok || len(first.data) == 0 {
		return false, nil
	}
	second, hasSecond := parseRow(strings.TrimSpace(secondLine))
	start, _ := first.offsetIn(16)
	goesOn := hasSecond && first.leadsTo(second) || strings.TrimSpace(secondLine) == "*"
	switch {
	case first.hasColon:
		return true, nil
	case first.widest > 1 && (goesOn || len(first.offset)%2 == 1 && start == 0):
		return false, errSwapped
	case first.widest > 1:
		return false, nil
	case goesOn || start == 0 && (len(first.gap) > 1 || hasSecond && len(second.offset) == len(first.offset)):
		return true, nil
	case start == 0 || start%16 == 0 && len(first.gap) > 1:
		return false, fmt.Errorf("line 1: %s may be the offset of a dump, or bytes; delete it, or use -hex to take it as bytes", first.offset)
	}
	return false, nil
}

var errSwapped = errors.New("this is a dump of words, whose bytes may be swapped, as plain hexdump, od -x and xxd -e swap them; use hexdump -C or xxd")

func readDump(text string, limit int) (data []byte, err error) {
	firstLine, _, _ := strings.Cut(text, "\n")
	first, _ := parseRow(strings.TrimSpace(firstLine))
	var firstErr error
	for _, base := range first.bases() {
		reading, err := readRows(text, base, limit)
		switch {
		case err != nil:
			firstErr = cmp.Or(firstErr, err)
		case data != nil && !bytes.Equal(data, reading):
			return nil, errors.New("the offsets of the dump may be in hex, octal or decimal, which give different bytes; use od -Ax -v")
		default:
			data = reading
		}
	}
	if data == nil {
		return nil, firstErr
	}
	return data, nil
}

func readRows(text string, base, limit int) (data []byte, err error) {
	var previous []byte
	number, repeats := 0, false
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "*" || line == "" {
			repeats = repeats || line == "*"
			continue
		}
		row, isRow := parseRow(line)
		offset, hasOffset := row.offsetIn(base)
		switch {
		case !isRow || !hasOffset:
			return nil, fmt.Errorf("line %d of the dump does not start with an offset", number)
		case row.widest > 2:
			return nil, errSwapped
		case row.unreadable != nil:
			return nil, fmt.Errorf("line %d of the dump: %w", number, row.unreadable)
		case repeats && offset > uint64(limit):
			return nil, tooLarge(limit)
		}
		for repeats && len(previous) > 0 && uint64(len(data)) < offset {
			data = append(data, previous...)
		}
		if offset != uint64(len(data)) {
			return nil, fmt.Errorf("line %d of the dump has the offset %s, and %d bytes come before it; is a line missing or repeated?", number, row.offset, len(data))
		}
		data = append(data, row.data...)
		previous = row.data
		repeats = false
	}
	if repeats {
		return nil, errors.New("the dump ends with *, and does not say how often its last line repeats")
	}
	return data, nil
}
