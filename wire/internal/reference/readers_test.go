package reference_test

import (
	"bufio"
	"bytes"
	"io"
	"reflect"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// seekable has no buffer that Read could work in, and can take bytes back.
type seekable struct{ io.ReadSeeker }

// readOne reads from one of the kinds of reader that Read knows, and requires that it takes just the bytes of the value.
func readOne(d dice, data []byte, length int, into any) error {
	r := one[io.Reader](d,
		bytes.NewReader(data),
		bytes.NewBuffer(data),
		bufio.NewReaderSize(&chunked{data, one(d, 1, 5, 4096)}, 16),
		seekable{bytes.NewReader(data)},
		&chunked{data, one(d, 1, 4096)},
	)
	err := wire.Read(r, into, d.publicOptions()...)
	if _, isBare := r.(*chunked); isBare && err != nil && strings.Contains(err.Error(), "cannot take back") {
		// The type has looked past its end. The readers that can take bytes back show that it does so rightly.
		return wire.Read(bytes.NewReader(data), into, d.publicOptions()...)
	}
	if left, _ := io.ReadAll(r); err == nil {
		require.True(d.t, bytes.Equal(data[length:], left), "a %T has %x left after %d bytes", r, left, length)
	}
	return err
}

// agreeOnEmpty decodes data again under EmptyNotNil, which may not change the verdict.
func agreeOnEmpty(d dice, t reflect.Type, data []byte, bad *refusal) {
	want, r := reflect.New(t), reader{data: data, complete: map[any]bool{}, emptyNotNil: true}
	r.top(want.Elem(), d.topSpec())
	want = d.forEngine(want)
	got := reflect.New(want.Type().Elem())
	requireVerdict(d.t, bad, wire.Unmarshal(data, got.Interface(), d.publicOptions(wire.EmptyNotNil())...), true)
	require.True(d.t, bad != nil || reflect.DeepEqual(want.Interface(), got.Interface()), "got %#v, want %#v", got, want)
}
