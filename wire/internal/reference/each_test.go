package reference_test

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/decode"
	engine "github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	buffers "github.com/strictwire/strictwire/wire/internal/stream"
)

// DecodeEach and EncodeEach cannot be given types that are made at run time, so this runs what they do.
func TestRandomListsOneElementAtATime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t: t}
		s := d.list(d.lengthRule(), d.upTo(2))
		t.Log(s.typ, s.tag)
		n, err := plan.For(s.typ, &plan.Words{Tag: s.tag})
		require.NoError(t, err)
		if n.Kind != schema.List {
			return
		}
		v := reflect.New(s.typ).Elem()
		s.fill(dice{t: t, careless: one(d, false, true)}, v)
		data, bad := encode(v, s.spec(), context{})
		if n.ElemMin >= uint64(len(n.End)) {
			got, f := encodeEach(n, v)
			require.Equal(t, bad == nil, f == nil, "%+v", f)
			require.True(t, bad != nil || bytes.Equal(data, got), "got %x, want %x", got, data)
		}
		for range min(len(data), 6) {
			agreeOnEach(d, n, s.spec(), data)
			at := d.upTo(len(data) - 1)
			agreeOnEach(d, n, s.spec(), slices.Concat(data[:at], []byte{one[byte](d, 0, 1, 5, 0xff)}, one(d, nil, data[at+1:])))
		}
	})
}

func encodeEach(n *plan.Plan, v reflect.Value) (data []byte, f *fault.Fault) {
	list, f := engine.OpenList(n, v.Len(), &plan.Default)
	for i := 0; i < v.Len() && f == nil; i++ {
		if f = list.Add(mem.OfValue(v.Index(i).Addr())); f == nil {
			data = append(data, list.Take(0)...)
		}
	}
	if f != nil {
		return nil, f
	}
	f = list.Close()
	return append(data, list.Take(0)...), f
}

func agreeOnEach(d dice, n *plan.Plan, s spec, data []byte) {
	d.t.Logf("input %x", data)
	want, got, r := reflect.New(n.Type).Elem(), reflect.Zero(n.Type), reader{data: data, complete: map[any]bool{}}
	bad := r.value(want, s, context{})
	stream := decode.NewStream(buffers.New(&chunked{data, one(d, 1, 3, 4096)}), &plan.Default)
	list, f, _ := stream.OpenList(n, &plan.Default)
	for f == nil && !list.IsComplete() {
		room := reflect.MakeSlice(n.Type, 3, 3)
		var count int
		count, f = list.Next(mem.OfValue(room), room.Len())
		got = reflect.AppendSlice(got, room.Slice(0, count))
	}
	if bad == nil {
		require.Nil(d.t, f)
		require.True(d.t, reflect.DeepEqual(want.Interface(), got.Interface()), "got %+v, want %+v", got, want)
		return
	}
	require.NotNil(d.t, f, "want %+v", bad)
	requireVerdict(d.t, bad, &wire.Error{Path: f.Path(), Offset: f.Offset, Err: f.Cause}, true)
}
