package wiretest

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
)

// A mismatch is an entry that the type no longer agrees with.
type mismatch struct {
	certainty certainty
	path      string
	text      string
}

// certainty is how surely the path is the field that has changed, and not one that it has shifted.
type certainty int

const (
	byValue certainty = iota
	byBytes
	byRefusal
)

func (s *subject) compare(e entry, data []byte) *mismatch {
	decoded := s.newValue()
	err := s.Unmarshal(data, decoded)
	got := verdictOf(err)
	if e.Error != nil && (got == *e.Error || isRefusedEarlier(err, *e.Error)) {
		return nil
	} else if e.Error != nil {
		return &mismatch{byRefusal, e.Error.Path, fmt.Sprintf("%s was %v, and is now %v", shortHex(data), e.Error, got)}
	}
	want := s.newValue()
	if e, ok := errors.AsType[*jsonvalue.Error](jsonvalue.Read(s.root, want, e.Value)); ok {
		return &mismatch{byValue, e.Path, "the value no longer fits the type: " + e.Error()}
	}
	switch again, err := s.Marshal(want); {
	case err != nil:
		return &mismatch{byValue, verdictOf(err).Path, "the value no longer encodes: " + err.Error()}
	case !bytes.Equal(again, data):
		return s.firstDifference(data, again)
	case got.Class != "":
		return &mismatch{byValue, got.Path, fmt.Sprintf("%s was valid, and is now %v", shortHex(data), got)}
	}
	if again, err := s.Marshal(decoded); err != nil || !bytes.Equal(again, data) {
		return &mismatch{byBytes, "", shortHex(data) + " now decodes as another value"}
	}
	now := meaningOf(s.root, decoded)
	if path, hasChanged := now.changeIn(e.Meaning); hasChanged {
		return &mismatch{byValue, path, fmt.Sprintf("in %s, %s meant %.80s, and now means %.80s",
			shortHex(data), path, e.Meaning[path], cmp.Or(now[path], "nothing of the kind"))}
	}
	return nil
}

// isRefusedEarlier reports whether err refuses a frame by its size, where the file has an error at that frame or later.
// Releases that read such a frame first wrote those files. The layout and the valid messages still lock the bound.
func isRefusedEarlier(err error, recorded verdict) bool {
	if _, ok := errors.AsType[*fault.FrameSizeError](err); !ok {
		return false
	}
	return recorded.Offset >= verdictOf(err).Offset
}

// firstDifference names the field that now stands where a value's bytes have changed.
func (s *subject) firstDifference(was, now []byte) *mismatch {
	spans, _ := s.explain(now, s.newValue())
	var found wire.Span
	for i, span := range spans {
		if !differs(span, was, now) && (found.Role != "" || i < len(spans)-1) {
			continue
		}
		// A size or a sum differs because of some other field, unless there is no such field.
		if isDerived := span.Role == "size" || span.Role == "sum"; !isDerived || found.Role == "" {
			found = span
			if !isDerived {
				break
			}
		}
	}
	return &mismatch{byBytes, found.Path, fmt.Sprintf("the bytes differ from %s on, whose %s is %.64s: from byte %d they were %s, and are now %s",
		fieldName(found.Path), cmp.Or(found.Role, "value"), found.Value, found.Offset, shortHex(was[min(found.Offset, len(was)):]), shortHex(now[found.Offset:]))}
}

func differs(s wire.Span, was, now []byte) bool {
	end := s.Offset + s.Length
	var first, last int
	if _, err := fmt.Sscanf(s.Encoding, "bits %d-%d", &first, &last); err != nil || end > len(was) {
		return end > len(was) || !bytes.Equal(was[s.Offset:end], now[s.Offset:end])
	}
	for bit := first; bit <= last; bit++ {
		at := s.Offset + bit/8
		mask := byte(0x80) >> (bit % 8)
		if strings.HasSuffix(s.Encoding, "lsb") {
			mask = 1 << (bit % 8)
		}
		if (was[at]^now[at])&mask != 0 {
			return true
		}
	}
	return false
}

func shortHex(data []byte) string {
	const most = 24
	if len(data) > most {
		return hex.EncodeToString(data[:most]) + "..."
	}
	return cmp.Or(hex.EncodeToString(data), "no bytes")
}

// summarize gives one mismatch for each of a few fields: the surest first, and then those that most messages point to.
func summarize(found []mismatch) string {
	const most = 6
	votes := map[string]int{}
	for _, m := range found {
		votes[anyIndex(m.path)]++
	}
	slices.SortStableFunc(found, func(a, b mismatch) int {
		return cmp.Or(cmp.Compare(a.certainty, b.certainty), cmp.Compare(votes[anyIndex(b.path)], votes[anyIndex(a.path)]))
	})
	var lines []string
	for _, m := range found {
		if field := anyIndex(m.path); votes[field] > 0 && len(lines) < most {
			lines = append(lines, m.text+"\n")
			votes[field] = 0
		}
	}
	return strings.Join(lines, "")
}
