package wiretool

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

func (t *tool) encodeOne(f *format, in io.Reader) error {
	input, err := readAll(in, t.maxBytes)
	if errors.Is(err, errTooLarge) {
		return refusedError{err}
	} else if err != nil {
		return err
	}
	text, err := io.ReadAll(asUTF8(bufio.NewReader(bytes.NewReader(input))))
	if err != nil {
		return err
	}
	err = t.encode(f, text)
	if _, isSyntax := errors.AsType[*jsonvalue.SyntaxError](err); isSyntax && isJSONLines(string(text)) {
		return fmt.Errorf("%w (for JSON Lines, add -stream)", err)
	}
	return err
}

func (t *tool) encodeEach(f *format, in io.Reader) error {
	limited := &io.LimitedReader{R: asUTF8(bufio.NewReader(in))}
	values := json.NewDecoder(limited)
	for number := 1; ; number++ {
		var text json.RawMessage
		limited.N = oneMoreThan(t.maxBytes)
		err := values.Decode(&text)
		switch {
		case err != nil && limited.N == 0 || len(text) > t.maxBytes:
			return refusedError{fmt.Errorf("value %d: %w", number, tooLarge(t.maxBytes))}
		case err == io.EOF:
			return nil
		case err == nil:
			err = t.encode(f, text)
		}
		if err != nil {
			return fmt.Errorf("value %d: %w", number, err)
		}
	}
}

func (t *tool) encode(f *format, text []byte) error {
	v := f.newValue()
	err := jsonvalue.Read(f.plan.Source, mem.OfValue(v), text)
	if _, isSyntax := errors.AsType[*jsonvalue.SyntaxError](err); isSyntax {
		return err
	} else if err != nil {
		return refusedError{err}
	}
	switch data, err := wire.Marshal(v.Interface(), f.opts...); {
	case err != nil:
		return refusedError{err}
	case t.form == rawForm:
		t.print(string(data))
	case t.form == base64Form:
		t.print(base64.StdEncoding.EncodeToString(data), "\n")
	default:
		t.print(hex.EncodeToString(data), "\n")
	}
	return nil
}
