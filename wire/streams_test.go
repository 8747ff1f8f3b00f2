package wire_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

type writeFunc func([]byte) (int, error)

func (f writeFunc) Write(p []byte) (int, error) { return f(p) }

func TestValuesFollowOneAnother(t *testing.T) {
	var stream bytes.Buffer
	var want [][]string
	sorted := tag("leb128,sorted=bytes,dive,end=00")
	enc := wire.NewEncoder(&stream, sorted)
	for i := range 200 { // the lengths cross every size of buffer
		want = append(want, []string{strings.Repeat("a", i*i), strings.Repeat("b", i*7+1)})
		require.NoError(t, enc.Encode(want[i]))
	}
	for _, wrap := range []func(io.Reader) io.Reader{iotest.HalfReader, iotest.DataErrReader, func(r io.Reader) io.Reader { return r }} {
		dec := wire.NewDecoder(wrap(bytes.NewReader(stream.Bytes())), sorted, wire.MaxBytes(50_000))
		var got []string
		for i := range want {
			require.NoError(t, dec.Decode(&got))
			require.True(t, slices.Equal(want[i], got), "value %d", i)
		}
		assert.Equal(t, io.EOF, dec.Decode(&got))
		assert.Nil(t, got)
	}
}

func TestEndInsideAValue(t *testing.T) {
	dec := wire.NewDecoder(bytes.NewReader(unhex("01 0002 03")))
	require.NoError(t, dec.Decode(new(stamp)))
	err := dec.Decode(new(stamp))
	fault{wire.ErrTruncated, "Time", 1}.check(t, err, "Decode")
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	assert.NotErrorIs(t, err, io.EOF)
	assert.Equal(t, err, dec.Decode(new(stamp)), "the position is lost")
}

func TestRestEndsTheStream(t *testing.T) {
	for _, content := range []string{"", "abc"} {
		dec, got := wire.NewDecoder(strings.NewReader(content), tag("rest")), ""
		require.NoError(t, dec.Decode(&got))
		assert.Equal(t, content, got)
		assert.Equal(t, io.EOF, dec.Decode(&got))
	}
}

// A reader that is asked for more than it has would block, if it were a pipe that stays open.
func TestDecoderNeverWaitsForBytesItDoesNotNeed(t *testing.T) {
	for _, c := range []struct {
		tag, text string
		into      any
		want      error
	}{
		{"leb128", "01", new(uint64), nil},
		{"compactsize", "00", new([]byte), nil},
		{"end=ffff", "01ffff", new([]byte), nil},
		{"end=ffff", "00ffff", new([]shape), nil},
		{"size=u8", "0100", new([]shape), nil},
		{"u8", "02 00 00", new([]shape), nil},
		{"", "", new(struct{}), nil},
		{"", "0107", new(blob), nil},
		{"u8", "ff 09", new([]shape), wire.ErrUnknownCase},
		{"", "07 01", new(struct {
			Long bool `wire:"marker=0001"`
			A, B uint8
		}), nil},
		{"trimmed", "010101010101010101", new(uint64), wire.ErrOverflow},
		{"rest,max=1", "0102", new([]byte), wire.ErrLimit},
		{"end=00,max=1", "0102", new([]byte), wire.ErrLimit},
	} {
		open := io.MultiReader(iotest.OneByteReader(bytes.NewReader(unhex(c.text))), readFunc(func([]byte) (int, error) {
			return 0, errors.New("it waited")
		}))
		assert.ErrorIs(t, wire.NewDecoder(open, tag(c.tag)).Decode(c.into), c.want, "%s on %s", c.tag, c.text)
	}
}

func TestBuffered(t *testing.T) {
	tail := strings.Repeat("the rest of the stream ", 1000)
	r := strings.NewReader("\x02hi" + tail)
	dec := wire.NewDecoder(r, tag("u8"))
	require.NoError(t, dec.Decode(new(string)))
	rest, err := io.ReadAll(io.MultiReader(dec.Buffered(), r))
	require.NoError(t, err)
	assert.Equal(t, tail, string(rest))
}

func TestTheReadersOwnErrors(t *testing.T) {
	for _, own := range []error{errOwn, io.ErrUnexpectedEOF, fmt.Errorf("wrapped: %w", io.EOF)} {
		for _, into := range []any{new(stamp), new(blob)} {
			r := io.MultiReader(strings.NewReader("\x05"), iotest.ErrReader(own))
			assert.Equal(t, own, wire.NewDecoder(r).Decode(into))
		}
	}
	assert.Equal(t, io.ErrNoProgress, wire.NewDecoder(readFunc(func([]byte) (int, error) { return 0, nil })).Decode(new(bool)))
	assert.ErrorContains(t, wire.NewDecoder(readFunc(func([]byte) (int, error) { return -1, nil })).Decode(new(bool)), "impossible count")
}

func TestATimeoutBetweenValuesCanBeRetried(t *testing.T) {
	dec := wire.NewDecoder(iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("ab"))))
	var got byte
	require.NoError(t, dec.Decode(&got))
	require.Equal(t, iotest.ErrTimeout, dec.Decode(&got))
	require.NoError(t, dec.Decode(&got))
	assert.Equal(t, byte('b'), got)
}

func TestStreamsLetGoOfLargeBuffers(t *testing.T) {
	const size = 8 << 20
	dec := wire.NewDecoder(io.MultiReader(bytes.NewReader(unhex("00008000")), iotest.HalfReader(io.LimitReader(zeros{}, size))), tag("u32le"))
	enc, before := wire.NewEncoder(io.Discard, tag("u32le")), liveHeap()
	require.NoError(t, dec.Decode(new([]byte)))
	require.NoError(t, enc.Encode(make([]byte, size)))
	assert.Less(t, liveHeap()-before, size/8)
	runtime.KeepAlive([]any{dec, enc})
}

func TestTheWritersOwnErrors(t *testing.T) {
	calls := 0
	enc := wire.NewEncoder(writeFunc(func(p []byte) (int, error) {
		calls++
		return []int{0, len(p), 1}[calls-1], []error{errOwn, nil, nil}[calls-1]
	}))
	assert.Equal(t, errOwn, enc.Encode(stamp{}))
	assert.NoError(t, enc.Encode(stamp{}), "nothing was written, so it may go on")
	assert.Equal(t, io.ErrShortWrite, enc.Encode(stamp{}))
	assert.Equal(t, io.ErrShortWrite, enc.Encode(stamp{}), "half a value is in the stream")
	assert.Equal(t, 3, calls)
}

func TestErrTellsATimeoutInsideAValue(t *testing.T) {
	slow := func() *wire.Decoder {
		return wire.NewDecoder(iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("abcd"))))
	}
	between, inside := slow(), slow()
	require.NoError(t, between.Decode(new(byte)))
	require.Equal(t, iotest.ErrTimeout, between.Decode(new(byte)))
	assert.NoError(t, between.Err())
	require.Equal(t, iotest.ErrTimeout, inside.Decode(new(stamp)))
	assert.Equal(t, iotest.ErrTimeout, inside.Err())
}

func TestInputOffset(t *testing.T) {
	dec := wire.NewDecoder(io.MultiReader(strings.NewReader("\x01a\xff"), io.LimitReader(zeros{}, 255), strings.NewReader("\x02a")), tag("u8"))
	for _, want := range []int64{2, 258, 258} {
		_ = dec.Decode(new(string))
		assert.Equal(t, want, dec.InputOffset())
	}
	assert.ErrorIs(t, dec.Err(), wire.ErrTruncated)
}
