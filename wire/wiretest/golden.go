package wiretest

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const updateVariable = "WIRETEST_UPDATE"

// Golden locks the format of T. The file at path holds valid messages with their values, and refused ones with their class,
// path and offset. Golden fails, naming the field, if T no longer agrees with one, or if a sample is not among them.
//
// With WIRETEST_UPDATE=1 in the environment it writes the file instead: from the samples, and from values and faults that it
// makes to reach each field, arm and bound. The file is JSON Lines, which docs/tools.md describes for other languages.
func Golden[T any](t testing.TB, path string, samples ...T) {
	t.Helper()
	run := checkGolden[T]
	if os.Getenv(updateVariable) == "1" {
		run = writeGolden[T]
	}
	if err := guard(nil, func() error { return run(path, samples) }); err != nil {
		t.Errorf("wiretest: %v: %v", reflect.TypeFor[T](), err)
	}
}

// An entry is one line of the file.
type entry struct {
	Hex   *string         `json:"hex"`
	Value json.RawMessage `json:"value,omitempty"`
	Error *verdict        `json:"error,omitempty"`
}

// The zero verdict is that on a valid message.
type verdict struct {
	Class  string `json:"class"`
	Path   string `json:"path"`
	Offset int    `json:"offset"`
}

// The names of the classes. An error that matches several has the first.
const (
	classChecksum    = "checksum"
	classTruncated   = "truncated"
	classTrailing    = "trailing"
	classLimit       = "limit"
	classUnknownCase = "unknown_case"
	classBudget      = "budget" // which is no verdict, and never in a file
	classCustom      = "custom"
)

var classes = []struct {
	name string
	err  error
}{
	{classBudget, wire.ErrBudget}, {classChecksum, wire.ErrChecksum}, {classTruncated, wire.ErrTruncated}, {classTrailing, wire.ErrTrailing},
	{"non_canonical", wire.ErrNonCanonical}, {classLimit, wire.ErrLimit}, {"overflow", wire.ErrOverflow},
	{classUnknownCase, wire.ErrUnknownCase}, {"invalid", wire.ErrInvalid},
}

func verdictOf(err error) (v verdict) {
	if err == nil {
		return v
	}
	if e, ok := errors.AsType[*wire.Error](err); ok {
		v.Path, v.Offset = e.Path, e.Offset
	}
	for _, class := range classes {
		if errors.Is(err, class.err) {
			v.Class = cmp.Or(v.Class, class.name)
		}
	}
	v.Class = cmp.Or(v.Class, classCustom)
	return v
}

func (v verdict) String() string {
	if v.Class == "" {
		return "valid"
	}
	return fmt.Sprintf("refused as %s in %s at byte %d", v.Class, fieldName(v.Path), v.Offset)
}

func fieldName(path string) string { return cmp.Or(path, "the whole value") }

func writeGolden[T any](path string, samples []T) error {
	messages, root, err := lockingMessages(samples)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	lines := json.NewEncoder(&file)
	lines.SetEscapeHTML(false)
	for _, data := range messages {
		v, e := new(T), entry{Hex: new(hex.EncodeToString(data))}
		var value bytes.Buffer
		if refusal := wire.Unmarshal(data, v); refusal != nil {
			e.Error = new(verdictOf(refusal))
		} else if err := jsonvalue.Write(&value, root, mem.Of(v), jsonvalue.OneLine); err != nil {
			return err
		}
		e.Value = value.Bytes()
		if err := lines.Encode(e); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}

func checkGolden[T any](path string, samples []T) error {
	root, err := schemaOf[T]()
	if err != nil {
		return err
	}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(bytes.TrimSpace(text)) == 0 {
		return fmt.Errorf("%s is missing or empty; write it with %s=1 go test, and commit it", path, updateVariable)
	} else if err != nil {
		return err
	}
	var found []mismatch
	locked := map[string]bool{}
	for i, line := range bytes.Split(bytes.TrimPrefix(text, []byte("\ufeff")), []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		e, data, err := parseEntry(line)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		if m := compare[T](root, e, data); m != nil {
			m.text = fmt.Sprintf("%s:%d: %s", path, i+1, m.text)
			found = append(found, *m)
		}
		locked[string(data)] = true
	}
	if found != nil {
		return fmt.Errorf("the format has changed, in %d messages:\n%sIf that is meant, write the file again with %s=1 go test", len(found), summarize(found), updateVariable)
	}
	for i := range samples {
		if data, err := wire.Marshal(&samples[i]); err != nil {
			return fmt.Errorf("sample %d does not encode: %w", i, err)
		} else if !locked[string(data)] {
			return fmt.Errorf("sample %d is not in %s; add it with %s=1 go test", i, path, updateVariable)
		}
	}
	return nil
}

func parseEntry(line []byte) (e entry, data []byte, err error) {
	fields := json.NewDecoder(bytes.NewReader(line))
	fields.DisallowUnknownFields()
	if err := fields.Decode(&e); err != nil {
		return e, nil, err
	}
	if e.Hex == nil || (e.Value == nil) == (e.Error == nil) || e.Error != nil && e.Error.Class == "" || !json.Valid(line) {
		return e, nil, errors.New(`a line is one object, with "hex" and either "value" or an "error" with a "class"`)
	}
	data, err = hex.DecodeString(*e.Hex)
	return e, data, err
}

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

func compare[T any](root *schema.Node, e entry, data []byte) *mismatch {
	decoded := new(T)
	got := verdictOf(wire.Unmarshal(data, decoded))
	if e.Error != nil && got == *e.Error {
		return nil
	} else if e.Error != nil {
		return &mismatch{byRefusal, e.Error.Path, fmt.Sprintf("%s was %v, and is now %v", shortHex(data), e.Error, got)}
	}
	want := new(T)
	if e, ok := errors.AsType[*jsonvalue.Error](jsonvalue.Read(root, mem.Of(want), e.Value)); ok {
		return &mismatch{byValue, e.Path, "the value no longer fits the type: " + e.Error()}
	}
	switch again, err := wire.Marshal(want); {
	case err != nil:
		return &mismatch{byValue, verdictOf(err).Path, "the value no longer encodes: " + err.Error()}
	case !bytes.Equal(again, data):
		return firstDifference[T](data, again)
	case got.Class != "":
		return &mismatch{byValue, got.Path, fmt.Sprintf("%s was valid, and is now %v", shortHex(data), got)}
	}
	if again, err := wire.Marshal(decoded); err != nil || !bytes.Equal(again, data) {
		return &mismatch{byBytes, "", shortHex(data) + " now decodes as another value"}
	}
	return nil
}

// firstDifference names the fields that now stand where a value's bytes have changed.
func firstDifference[T any](was, now []byte) *mismatch {
	at := 0
	for at < min(len(was), len(now)-1) && was[at] == now[at] {
		at++
	}
	var paths []string
	var last wire.Span
	spans, _ := wire.Explain(now, new(T))
	for _, s := range spans {
		// A size or a sum differs because of some other field, unless there is no such field.
		isDerived := s.Role == "size" || s.Role == "sum"
		differs := !bytes.Equal(was[min(s.Offset, len(was)):min(s.Offset+s.Length, len(was))], now[s.Offset:s.Offset+s.Length])
		if (differs || s.Offset <= at && at < s.Offset+s.Length) && (paths == nil || s.Offset == last.Offset || last.Role == "size" || last.Role == "sum") {
			if name := fieldName(s.Path); !isDerived || paths == nil {
				paths, last = append(paths, name), s
			}
		}
	}
	where := cmp.Or(strings.Join(slices.Compact(paths), ", "), fieldName(""))
	return &mismatch{byBytes, where, fmt.Sprintf("the bytes differ from %s on, whose %s is %.64s: from byte %d they were %s, and are now %s",
		where, cmp.Or(last.Role, "value"), last.Value, last.Offset, shortHex(was[min(last.Offset, len(was)):]), shortHex(now[last.Offset:]))}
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
			lines, votes[field] = append(lines, m.text+"\n"), 0
		}
	}
	return strings.Join(lines, "")
}
