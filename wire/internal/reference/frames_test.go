package reference_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"
)

// forSeeds runs a property with so many fixed seeds. Its failures are small enough to read without shrinking.
func forSeeds(t *testing.T, count int, property func(d dice)) {
	for seed := range uint64(count) {
		property(dice{t: seeded{t, seed}, random: rand.New(rand.NewPCG(seed, 0))})
	}
}

// seeded names its seed in a failure, and logs nothing else.
type seeded struct {
	*testing.T
	seed uint64
}

func (s seeded) Errorf(format string, args ...any) {
	s.T.Errorf("with seed %d: %s", s.seed, fmt.Sprintf(format, args...))
}

func (seeded) Logf(string, ...any) {}

func (d dice) valueOf(s shape) reflect.Value {
	v := reflect.New(s.typ)
	s.fill(d, v.Elem())
	return v
}

// A padded frame gives any value a fixed size, though the value does not write all of its memory.
func TestRandomTypesInPaddedFrames(t *testing.T) {
	forSeeds(t, scaled(300), func(d dice) {
		s := d.structure(d.upTo(1))
		if d.upTo(1) == 0 {
			p := d.conditional("F", 0)
			s = shape{typ: reflect.StructOf(p.fields), fill: p.fill}
		}
		v := d.valueOf(s)
		data, bad := encode(v.Elem(), spec{}, context{})
		if bad == nil && !s.open {
			outcomes{}.agreeAround(d, structOf(v.Elem().Interface(), fmt.Sprintf("size=%d,pad", len(data)+d.upTo(3))))
		}
	})
}

// A size that outgrows its first byte moves all that follows it, and a string of RLP with one byte loses its prefix.
func TestRandomFramesWithLongContent(t *testing.T) {
	forSeeds(t, scaled(300), func(d dice) { outcomes{}.agreeAround(d, d.valueOf(d.neighbours(2))) })
}

var widening = []string{"leb128", "compactsize", "quicvarint", "rlpstring", "rlpstring", "rlplist"}

// neighbours is a struct of frames, each of which holds bytes or more frames.
func (d dice) neighbours(depth int) shape {
	var fields []reflect.StructField
	var parts []part
	for i := range 1 + d.upTo(2) {
		name := fmt.Sprint("F", i)
		content := d.longBytes()
		if depth > 0 && d.upTo(2) > 0 {
			content = d.neighbours(depth - 1)
		}
		switch d.upTo(5) {
		case 0:
			fields = append(fields, declare("_", reflect.TypeFor[uint32](), "leb128,sizeof="+name))
		case 1:
			// A size of 128 or 129 starts as this marker does, and the second byte tells them apart.
			fields = append(fields, declare(name+"Marker", reflect.TypeFor[bool](), "marker=8001"))
			content.tag = "size=leb128"
		default:
			content.tag = "size=" + one(d, widening...)
		}
		parts = append(parts, partOf(name, content))
		fields = append(fields, parts[i].fields...)
	}
	return shape{typ: reflect.StructOf(fields), fill: func(d dice, v reflect.Value) {
		for _, p := range parts {
			p.fill(d, v)
		}
	}}
}

func (d dice) longBytes() shape {
	return shape{typ: reflect.TypeFor[[]byte](), fill: func(d dice, v reflect.Value) {
		length := one(d, 0, 1, 1, 1, 54, 55, 56, 63, 64, 127, 128, 252, 253, 256, 4095, 4096, 4097, 16384)
		if length > 0 {
			v.SetBytes(make([]byte, length))
			d.bytes(v)
		}
	}}
}
