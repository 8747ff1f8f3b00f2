package schema_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

func build[T any](t *testing.T, tag string) *schema.Node {
	n, err := schema.Build(schema.Request{Type: reflect.TypeFor[T](), Tag: tag})
	require.NoError(t, err)
	return n
}

type tree struct {
	Label    uint16 `wire:"u16be"`
	Children []tree `wire:"u8"`
}

func TestLayersGoFromTheOutsideIn(t *testing.T) {
	var kinds []schema.Kind
	for n := build[*[]uint16](t, "size=u8,optional,size=u8,dive,u16le"); n != nil; n = n.Elem {
		kinds = append(kinds, n.Kind)
	}
	assert.Equal(t, []schema.Kind{schema.Frame, schema.Optional, schema.Frame, schema.List, schema.Int}, kinds)
}

func TestARecursiveTypeIsACycle(t *testing.T) {
	root := build[tree](t, "")
	assert.Same(t, root, root.Fields[1].Node.Elem)
	assert.EqualValues(t, 3, root.MinSize)
	assert.EqualValues(t, 1+2*3, build[[]tree](t, "leb128,min=2").MinSize)
}

func TestOnlyAFrameClosesRest(t *testing.T) {
	type open struct {
		Data *[]byte `wire:"rest"`
	}
	assert.True(t, build[open](t, "").Open)
	assert.False(t, build[open](t, "size=u8").Open)
}

func TestTraits(t *testing.T) {
	assert.True(t, build[uint16](t, "u16le").UsesOnly(0))
	assert.False(t, build[uint16](t, "u16le,max=9").UsesOnly(0))
	assert.True(t, build[[]bool](t, "u8,max=9").UsesOnly(schema.Bounded))
	assert.False(t, build[[]bool](t, "u8,sorted").UsesOnly(schema.Bounded))
}

func TestIsSlip(t *testing.T) {
	for text, want := range map[string]bool{"wier": true, "WIRE": true, "wires": true, "wir": true, "weir": false, "json": false} {
		assert.Equal(t, want, schema.IsSlip(text, "wire"), text)
	}
}
