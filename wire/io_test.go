package wire_test

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type reminder struct {
	Kind uint8
	Text string `wire:"u8"`
	Done bool
}

// bare hides all the methods of a reader but Read, and counts the calls.
type bare struct {
	io.Reader
	calls int
}

func (b *bare) Read(p []byte) (int, error) {
	b.calls++
	return b.Reader.Read(p)
}

// readersOf returns a reader of each kind that Read tells apart, and some that users have.
func readersOf(t *testing.T, data []byte) map[string]io.Reader {
	path := filepath.Join(t.TempDir(), "data")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	file, err := os.Open(path)
	require.NoError(t, err)
	pipe, into, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(file.Close(), pipe.Close())) })
	go func() {
		_, _ = into.Write(data)
		_ = into.Close()
	}()
	return map[string]io.Reader{
		"bytes.Reader": bytes.NewReader(data),
		"bytes.Buffer": bytes.NewBuffer(bytes.Clone(data)),
		"bufio":        bufio.NewReader(bytes.NewReader(data)),
		"small bufio":  bufio.NewReaderSize(iotest.HalfReader(bytes.NewReader(data)), 16),
		"file":         file,
		"pipe":         pipe,
		"one byte":     iotest.OneByteReader(bytes.NewReader(data)),
		"data and EOF": iotest.DataErrReader(bytes.NewReader(data)),
	}
}

func TestReadTakesNoByteAfterTheValue(t *testing.T) {
	long := strings.Repeat("x", 200)
	data := slices.Concat(unhex("07 02 6869 00"), unhex("08 02 796f 00"), unhex("09 c8"), []byte(long), unhex("01"))
	codec := wire.MustCompile[reminder]()
	for name, r := range readersOf(t, data) {
		var first, second, third reminder
		require.NoError(t, errors.Join(wire.Read(r, &first), codec.Read(r, &second), wire.Read(r, &third)), name)
		assert.Equal(t, []reminder{{7, "hi", false}, {8, "yo", false}, {9, long, true}}, []reminder{first, second, third}, name)
		assert.Equal(t, io.EOF, wire.Read(r, &third), name)
		assert.Zero(t, third, name)
	}
}

func TestReadOfACutValue(t *testing.T) {
	for name, r := range readersOf(t, unhex("07 02 68")) {
		err := wire.Read(r, new(reminder))
		assert.ErrorIs(t, err, wire.ErrIncomplete, name)
		assert.ErrorIs(t, err, io.ErrUnexpectedEOF, name)
	}
}

func TestReadEndsALoopOverValuesThatMayBeEmpty(t *testing.T) {
	for name, r := range readersOf(t, nil) {
		assert.Equal(t, io.EOF, wire.Read(r, new([]byte), wire.Tag("rest")), name)
		assert.NoError(t, wire.Read(r, new(struct{})), name)
	}
}

func TestReadNeverLosesABytePastTheEndInSilence(t *testing.T) {
	type flagged struct {
		Kind  uint8
		IsSet bool `wire:"marker=ffff"`
	}
	for name, r := range readersOf(t, unhex("01 ff 02")) {
		var got flagged
		err := wire.Read(r, &got)
		if name == "pipe" || name == "one byte" || name == "data and EOF" {
			assert.ErrorContains(t, err, "cannot take back the 2 extra bytes", name)
			assert.Zero(t, got, name)
			continue
		}
		require.NoError(t, err, name)
		left, _ := io.ReadAll(r)
		assert.Equal(t, unhex("ff 02"), left, name)
	}
}

func TestAMarkerAcrossTheEndOfABufioBuffer(t *testing.T) {
	type summed struct {
		Body  []byte `wire:"u8"`
		IsSet bool   `wire:"marker=ffff"`
	}
	// A sorted list keeps its previous element, so the value outgrows the buffer.
	for length := range 40 {
		want := []summed{{Body: bytes.Repeat([]byte{1}, length+1)}}
		data, err := wire.Marshal(want, wire.Tag("u8,sorted=bytes"))
		require.NoError(t, err)
		r := bufio.NewReaderSize(bytes.NewReader(append(data, 0xff, 7)), 16)
		var got []summed
		require.NoError(t, wire.Read(r, &got, wire.Tag("u8,sorted=bytes")), length)
		left, _ := io.ReadAll(r)
		assert.Equal(t, want, got)
		assert.Equal(t, []byte{0xff, 7}, left, length)
	}
}

func TestReadAsksForAllThatIsSureToCome(t *testing.T) {
	r := &bare{Reader: bytes.NewReader(append(unhex("00c8"), make([]byte, 200*4+1)...))}
	require.NoError(t, wire.Read(r, new([]uint32), wire.Tag("u16be,dive,u32be")))
	assert.Equal(t, 2, r.calls)
}

func TestReadDoesNotShareTheReadersMemory(t *testing.T) {
	data := unhex("02 0102")
	var got []byte
	require.NoError(t, wire.Read(bytes.NewBuffer(data), &got, wire.Tag("u8"), wire.ZeroCopy()))
	clear(data)
	assert.Equal(t, []byte{1, 2}, got)
}

func TestAHostileCountOnAReaderAllocatesLittle(t *testing.T) {
	for _, words := range []string{"u32be", "u32be,dive,leb128"} {
		for name, r := range readersOf(t, unhex("03ffffff 01020304")) {
			size := allocatedBy(func() { assert.ErrorIs(t, wire.Read(r, new([]uint8), wire.Tag(words)), wire.ErrIncomplete, name) })
			assert.Less(t, size, 256<<10, name)
		}
	}
}

type failingWriter struct {
	taken int
	err   error
}

func (w failingWriter) Write([]byte) (int, error) { return w.taken, w.err }

func TestReadAndWriteReturnTheirStreamsOwnErrors(t *testing.T) {
	errBroken := errors.New("broken")
	for _, start := range []string{"", "07 02 68"} {
		broken := func() io.Reader { return io.MultiReader(bytes.NewReader(unhex(start)), iotest.ErrReader(errBroken)) }
		assert.ErrorIs(t, wire.Read(broken(), new(reminder)), errBroken)
		assert.ErrorIs(t, wire.Read(bufio.NewReader(broken()), new(reminder)), errBroken)
	}
	assert.ErrorIs(t, wire.Write(failingWriter{1, errBroken}, reminder{}), errBroken)
	assert.ErrorIs(t, wire.Write(failingWriter{1, nil}, reminder{}), io.ErrShortWrite)
	for _, err := range []error{wire.Read(nil, new(reminder)), wire.Read((*bytes.Reader)(nil), new(reminder)), wire.Write(nil, reminder{})} {
		assert.ErrorIs(t, err, wire.ErrInvalid)
	}
}

type callLog [][]byte

func (l *callLog) Write(b []byte) (int, error) {
	*l = append(*l, bytes.Clone(b))
	return len(b), nil
}

func TestWriteMakesOneCallOrNone(t *testing.T) {
	var calls callLog
	require.NoError(t, wire.MustCompile[reminder]().Write(&calls, &reminder{7, "hi", false}))
	assert.ErrorIs(t, wire.Write(&calls, reminder{Text: "\xff"}), wire.ErrInvalid)
	huge := make([]byte, 5<<20)
	require.NoError(t, wire.Write(&calls, huge, wire.Tag("rest")))
	assert.True(t, reflect.DeepEqual(callLog{unhex("07 02 6869 00"), huge}, calls))
}

// An envelope decodes its content in a call of its own.
type envelope uint16

func (e *envelope) MarshalWire(w *wire.Writer) error { return w.Value("", uint16(*e), "size=u8,u16be") }

func (e *envelope) UnmarshalWire(r *wire.Reader) error {
	var content []byte
	if err := r.Value("", &content, "u8"); err != nil {
		return err
	}
	return wire.Unmarshal(content, (*uint16)(e), wire.Tag("u16be"))
}

func TestOnlyTheEndOfTheInputIsIncomplete(t *testing.T) {
	type trailed struct {
		Items []uint16 `wire:"rest,dive,u16be"`
		Last  uint8
	}
	for _, c := range []struct {
		data, words  string
		target       any
		isIncomplete bool
	}{
		{"02 07", "size=u8,u16be", new(uint16), true},
		{"01 07 ff ff", "size=u8,u16be", new(uint16), false},
		{"0001 02 09", "", new(trailed), true},
		{"04 0001 02 09", "size=u8", new(trailed), false},
		{"02 07", "", new(envelope), true},
		{"01 07", "", new(envelope), false},
	} {
		for name, decode := range decoders(unhex(c.data), wire.Tag(c.words)) {
			err := decode(c.target)
			assert.ErrorIs(t, err, wire.ErrTruncated, "%s by %s", c.data, name)
			assert.Equal(t, c.isIncomplete, errors.Is(err, wire.ErrIncomplete), "%s by %s", c.data, name)
		}
	}
}
