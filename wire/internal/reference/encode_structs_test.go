package reference_test

import (
	"bytes"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

// encodeRaw gives a bit field as a byte for each bit, in the order in which they are filled.
func encodeRaw(n *big.Int, t reflect.Type, s spec) (out []byte) {
	if !s.has("bits") {
		return encodeNumber(n, encodingOf(t, s))
	}
	for i := range s.int("bits") {
		_, inValue := bitsAt(s, 0, i)
		out = append(out, byte(n.Bit(inValue)))
	}
	return out
}

// structWriter holds the encoding of each member of one struct.
type structWriter struct {
	layout
	pieces [][]byte
	absent []bool
}

// join returns the bytes of some members.
func (w *structWriter) join(from, to int) (out []byte) {
	bit := 0
	for i := from; i <= to; i++ {
		s := w.layout[i].spec
		if !s.has("bits") {
			out = append(out, w.pieces[i]...)
			continue
		}
		for _, set := range w.pieces[i] {
			if bit%8 == 0 {
				out = append(out, 0)
			}
			inByte, _ := bitsAt(s, bit, 0)
			out[len(out)-1] |= set << inByte
			bit++
		}
	}
	return out
}

func encodeStruct(v reflect.Value, outer context) ([]byte, *refusal) {
	l := layoutOf(v.Type())
	w := structWriter{l, make([][]byte, len(l)), make([]bool, len(l))}
	for i, m := range l {
		if bad := w.member(i, v, outer.in(v, m.Index[0])); bad != nil {
			return nil, bad.under("."+m.path, 0)
		}
	}
	// Of several faults, this order finds the one that the engine does.
	isVarint := func(m member) bool { return slices.Contains(varints, encodingOf(m.Type, m.spec)) }
	var due []int
	for pass, isDue := range []func(m member) bool{
		func(m member) bool { return m.spec.has("sizeof") && isVarint(m) },
		func(m member) bool { return m.spec.has("sizeof") && !isVarint(m) },
		func(m member) bool { return m.spec.has("sumof") },
		func(m member) bool { return m.spec.has("marker") },
	} {
		for i, m := range l {
			if isDue(m) {
				due = append(due, i)
			}
		}
		if pass == 0 {
			slices.Reverse(due)
		}
	}
	for _, i := range due {
		if bad := w.finish(i); bad != nil {
			return nil, bad.under("."+l[i].path, 0)
		}
	}
	return w.join(0, len(l)-1), nil
}

func (w *structWriter) member(i int, v reflect.Value, c context) (bad *refusal) {
	m, zero := w.layout[i], reflect.New(w.layout[i].Type).Elem()
	w.absent[i] = m.spec.has("if") && !c.holds(m.spec.words["if"])
	switch {
	case m.spec.has("lenof"):
		w.pieces[i], bad = w.carrier(i, measure(v.Field(w.layout[m.to].Index[0])))
	case w.absent[i] && m.Name == "_":
	case m.spec.has("sizeof"):
		w.pieces[i] = encodeRaw(new(big.Int), m.Type, m.spec)
	case m.spec.has("sumof"):
		w.pieces[i], bad = encode(zero, m.spec, c)
	case m.Name == "_" && m.Type.Kind() == reflect.Array:
		reflect.Copy(zero, reflect.ValueOf(blankSpec(m.StructField).bytes("const")))
		w.pieces[i], bad = encode(zero, m.spec, c)
	case m.Name == "_":
		setInteger(zero, parseNumber(blankSpec(m.StructField).words["const"]))
		w.pieces[i], bad = encode(zero, m.spec, c)
	case m.spec.words["optional"] == "rest" && i > 0 && w.layout[i-1].spec.words["optional"] == "rest" &&
		len(w.pieces[i-1]) == 0 && !v.Field(m.Index[0]).IsNil():
		bad = refuse(wire.ErrInvalid)
	default:
		w.pieces[i], bad = encode(v.Field(m.Index[0]), m.spec, c)
	}
	return bad
}

func (w *structWriter) carrier(i int, length *big.Int) ([]byte, *refusal) {
	m := w.layout[i]
	_, factor, constant := parseScaled(m.spec.words["lenof"] + m.spec.words["sizeof"])
	stored, remainder := new(big.Int).DivMod(length, factor, new(big.Int))
	switch stored.Add(stored, constant); {
	case w.absent[i] && length.Sign() == 0:
		return nil, nil
	case w.absent[i]:
		return nil, refuse(wire.ErrInvalid)
	case w.checkCarried(m, length) != nil:
		return nil, w.checkCarried(m, length)
	case remainder.Sign() != 0:
		return nil, refuse(wire.ErrInvalid)
	case stored.Sign() < 0:
		return nil, refuse(wire.ErrOverflow)
	}
	return encodeRaw(stored, m.Type, m.spec), checkInteger(stored, m.Type, m.spec)
}

// finish writes or checks what depends on the bytes of other members.
func (w *structWriter) finish(i int) (bad *refusal) {
	switch m := w.layout[i]; {
	case m.spec.has("sizeof"):
		w.pieces[i], bad = w.carrier(i, big.NewInt(int64(len(w.join(m.from, m.to)))))
	case w.absent[i]:
	case m.spec.has("sumof"):
		w.pieces[i], bad = encode(sumOf(m.Type, w.join(m.from, m.to)), m.spec, context{})
	case len(w.pieces[i]) == 0 && bytes.HasPrefix(w.join(i, len(w.layout)-1), m.spec.bytes("marker")):
		bad = refuse(wire.ErrInvalid)
	}
	return bad
}
