package reference_test

import (
	"bytes"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

// encodeRaw gives a bit field that shares its bytes as a byte for each bit, in the order in which they are filled.
func encodeRaw(n *big.Int, t reflect.Type, s spec, c context) (out []byte) {
	if !s.has("bits") {
		return encodeNumber(n, encodingOf(t, s))
	}
	for i := range s.int("bits") {
		_, inValue := bitsAt(s, 0, i)
		out = append(out, byte(n.Bit(inValue)))
	}
	if c.sharesBytes {
		return out
	}
	var whole bitWriter
	whole.add(out, s)
	return whole.out
}

type bitWriter struct {
	out  []byte
	bits int
}

func (w *bitWriter) add(bits []byte, s spec) {
	for _, set := range bits {
		if w.bits%8 == 0 {
			w.out = append(w.out, 0)
		}
		inByte, _ := bitsAt(s, w.bits, 0)
		w.out[len(w.out)-1] |= set << inByte
		w.bits++
	}
}

// structWriter holds the encoding of each member of one struct.
type structWriter struct {
	layout
	pieces  [][]byte
	padding []int // at the end of each piece, that its sizes do not count
	absent  []bool
}

// join returns the bytes of some members.
func (w *structWriter) join(from, to int) []byte {
	var all bitWriter
	for i := from; i <= to; i++ {
		if m := w.layout[i]; m.sharesBytes() {
			all.add(w.pieces[i], m.spec)
		} else {
			all.out = append(all.out, w.pieces[i]...)
		}
	}
	return all.out
}

func encodeStruct(v reflect.Value, outer context) ([]byte, *refusal) {
	l := layoutOf(v.Type())
	w := structWriter{l, make([][]byte, len(l)), make([]int, len(l)), make([]bool, len(l))}
	for i, m := range l {
		if bad := w.member(i, v, outer.in(v, m.Index[0])); bad != nil {
			return nil, m.refusal(bad, 0)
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
	c.sharesBytes = m.sharesBytes()
	if w.isTargetOf("lenof", i) {
		c.carried = new(big.Int)
	}
	switch {
	case m.spec.has("lenof"):
		list := v.Field(w.layout[m.to].Index[0])
		if list.Kind() == reflect.Pointer && list.IsNil() && !w.layout[m.to].spec.has("if") && !w.absent[i] {
			return refuse(wire.ErrInvalid)
		}
		w.pieces[i], bad = w.carrier(i, measure(pointee(list)))
	case w.absent[i] && m.Name == "_":
	case m.spec.has("sizeof"):
		w.pieces[i] = aligned(encodeRaw(new(big.Int), m.Type, m.spec, c), m.spec)
	case m.spec.has("sumof"):
		w.pieces[i], bad = encode(zero, m.spec, c)
	case m.Name == "_":
		setConstant(zero, blankSpec(m.StructField))
		w.pieces[i], bad = encode(zero, m.spec, c)
	case w.endsFrame(i) && !w.absent[i] && w.hasEnded(i) && !v.Field(m.Index[0]).IsNil():
		bad = refuse(wire.ErrInvalid)
	case w.alignsFrames(i):
		content, bad := encode(v.Field(m.Index[0]), m.spec.without("align"), c)
		w.pieces[i] = aligned(content, m.spec)
		w.padding[i] = len(w.pieces[i]) - len(content)
		return bad
	default:
		w.pieces[i], bad = encode(v.Field(m.Index[0]), m.spec, c)
	}
	return bad
}

// hasEnded reports whether a member before i has said, by being nil, that no bytes are left.
func (w *structWriter) hasEnded(i int) bool {
	for k := range i {
		if w.endsFrame(k) && !w.absent[k] && len(w.pieces[k]) == 0 {
			return true
		}
	}
	return false
}

func setConstant(v reflect.Value, s spec) {
	switch {
	case isInteger(v):
		setInteger(v, parseNumber(s.words["const"]))
	case v.Kind() != reflect.Bool:
		setBytes(v, s.bytes("const"))
	}
}

func setBytes(v reflect.Value, b []byte) {
	switch {
	case v.Kind() == reflect.String:
		v.SetString(string(b))
	case v.Kind() == reflect.Array:
		reflect.Copy(v, reflect.ValueOf(b))
	case len(b) > 0:
		v.SetBytes(bytes.Clone(b))
	}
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
	return aligned(encodeRaw(stored, m.Type, m.spec, context{sharesBytes: m.sharesBytes()}), m.spec), checkStored(stored, m)
}

// finish writes or checks what depends on the bytes of other members.
func (w *structWriter) finish(i int) (bad *refusal) {
	switch m := w.layout[i]; {
	case m.spec.has("sizeof"):
		w.pieces[i], bad = w.carrier(i, big.NewInt(int64(len(w.join(m.from, m.to))-w.padding[m.to])))
	case w.absent[i]:
	case m.spec.has("sumof"):
		w.pieces[i], bad = encode(sumOf(m.Type, w.join(m.from, m.to)), m.spec.without("if"), context{sharesBytes: m.sharesBytes()})
	case len(w.pieces[i]) == 0 && bytes.HasPrefix(w.join(i, len(w.layout)-1), m.spec.bytes("marker")):
		bad = refuse(wire.ErrInvalid)
	}
	return bad
}
