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
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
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
		return fmt.Errorf("the format has changed:\n%sIf that is meant, write the file again with %s=1 go test", summarize(found), updateVariable)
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
