package reference_test

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/decode"
	engine "github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The public functions try a program, and then the general code. Here each of the two runs by itself. So the general code is
// held to valid values too, and a program may never be in doubt of one: there are no cliffs.

func planOf(d dice, v reflect.Value, way plan.Way) (*plan.Plan, *plan.Config) {
	c := plan.Default
	c.Way = way
	for _, o := range d.options {
		c.Apply(&o)
	}
	n, err := plan.For(v.Type().Elem(), &c.Words)
	require.NoError(d.t, err)
	return n, &c
}

func agreeByEachWay(d dice, v reflect.Value, want []byte, bad *refusal) {
	for _, way := range []plan.Way{plan.ProgramOnly, plan.GeneralOnly} {
		n, c := planOf(d, v, way)
		for _, room := range []int{0, len(want), d.upTo(len(want))} {
			got, f := engine.Append(make([]byte, 0, room), n, mem.OfValue(v), c)
			require.Equal(d.t, bad == nil, f == nil, "way %d, with a room of %d: %+v", way, room, f)
			require.True(d.t, bad != nil || bytes.Equal(want, got), "way %d, with a room of %d: got %x, want %x", way, room, got, want)
		}
	}
}

func agreeOnBytesByEachWay(d dice, want reflect.Value, data []byte, bad *refusal) {
	n, c := planOf(d, want, plan.ProgramOnly) // Explain is the general code alone
	got := reflect.New(want.Type().Elem())
	_, f := decode.Slice(n, mem.OfValue(got), data, c, decode.Whole, nil)
	require.Equal(d.t, bad == nil, f == nil, "by the program alone: %+v", f)
	require.True(d.t, bad != nil || reflect.DeepEqual(want.Interface(), got.Interface()), "the program gives %+v, not %+v", got, want)
}

// requireNoCliff requires that the programs alone encode the valid value that v points to, and decode its bytes.
func requireNoCliff(t *testing.T, v reflect.Value, want []byte) {
	c := plan.Default
	c.Way = plan.ProgramOnly
	n, err := plan.For(v.Type().Elem(), &c.Words)
	require.NoError(t, err)
	got, f := engine.Append(nil, n, mem.OfValue(v), &c)
	require.True(t, f == nil && bytes.Equal(want, got), "the program gives %x for %v, not %x: %+v", got, v.Type(), want, f)
	_, f = decode.Slice(n, mem.OfValue(reflect.New(v.Type().Elem())), want, &c, decode.Whole, nil)
	require.Nil(t, f, "%x as %v", want, v.Type())
}
