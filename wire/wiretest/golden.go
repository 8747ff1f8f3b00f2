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
	"slices"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

const updateVariable = "WIRETEST_UPDATE"

// An entry is one line of the file.
type entry struct {
	Hex     *string         `json:"hex"`
	Value   json.RawMessage `json:"value,omitempty"`
	Meaning meaning         `json:"meaning,omitempty"`
	Error   *verdict        `json:"error,omitempty"`
}

// The zero verdict is that on a valid message.
type verdict struct {
	Class  string `json:"class"`
	Path   string `json:"path"`
	Offset int    `json:"offset"`
}

func verdictOf(err error) (v verdict) {
	if err == nil {
		return v
	}
	if e, ok := errors.AsType[*wire.Error](err); ok {
		v.Path, v.Offset = e.Path, e.Offset
	}
	v.Class = fault.ClassOf(err)
	return v
}

func (v verdict) String() string {
	if v.Class == "" {
		return "valid"
	}
	return fmt.Sprintf("refused as %s in %s at byte %d", v.Class, fieldName(v.Path), v.Offset)
}

func fieldName(path string) string { return cmp.Or(path, "the whole value") }

func (s *subject) golden(path string, samples []mem.Ptr) error {
	if os.Getenv(updateVariable) == "1" {
		return s.writeGolden(path, samples)
	}
	return s.checkGolden(path, samples)
}

func (s *subject) writeGolden(path string, samples []mem.Ptr) error {
	valid, err := s.validMessages(samples, 0)
	if err != nil {
		return err
	}
	messages := s.probe(valid)
	var file bytes.Buffer
	lines := json.NewEncoder(&file)
	lines.SetEscapeHTML(false)
	for _, data := range slices.Concat(messages.valid, messages.refused) {
		v := s.newValue()
		e := entry{Hex: new(hex.EncodeToString(data))}
		var value bytes.Buffer
		if refusal := s.Unmarshal(data, v); refusal != nil {
			e.Error = new(verdictOf(refusal))
		} else if err := jsonvalue.Write(&value, s.root, v, jsonvalue.OneLine); err != nil {
			return err
		} else {
			e.Meaning = meaningOf(s.root, v)
		}
		e.Value = value.Bytes()
		if err := lines.Encode(e); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(path, file.Bytes(), 0o644), s.writeLayout(path))
}

func (s *subject) checkGolden(path string, samples []mem.Ptr) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(bytes.TrimSpace(text)) == 0 {
		return fmt.Errorf("%s is missing or empty; write it with %s=1 go test, and commit it", path, updateVariable)
	} else if err != nil {
		return err
	}
	var found []mismatch
	locked := map[string]bool{}
	lacksMeaning := false
	for i, line := range bytes.Split(bytes.TrimPrefix(text, []byte("\ufeff")), []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		e, data, err := parseEntry(line)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		if m := s.compare(e, data); m != nil {
			m.text = fmt.Sprintf("%s:%d: %s", path, i+1, m.text)
			found = append(found, *m)
		}
		locked[string(data)] = true
		lacksMeaning = lacksMeaning || e.Value != nil && e.Meaning == nil && len(meaningOf(s.root, s.decoded(data))) > 0
	}
	if lacksMeaning {
		s.note("%s does not record extents, or what hooks with hidden fields make of its bytes; write it again with %s=1 go test", path, updateVariable)
	}
	changes, err := s.compareLayout(path)
	if err != nil {
		return err
	}
	changes += summarize(found)
	if changes != "" {
		return fmt.Errorf("the format has changed:\n%sIf that is meant, write the files again with %s=1 go test", changes, updateVariable)
	}
	for i := range samples {
		if data, err := s.Marshal(samples[i]); err != nil {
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
