package reference_test

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire"
)

type reader struct {
	data        []byte
	pos, bit    int
	isSized     bool // data ends where a size says, and not just where the input does
	emptyNotNil bool
	complete    map[any]bool // the addresses of the fields that have been read
}

// cutMarker is noted in complete, which all frames share, when one ends in the middle of a marker.
type cutMarker struct{}

// top reads a top-level value. Where later fields would need its bytes, the engine may blame a marker that is cut and not them.
func (r *reader) top(v reflect.Value, s spec) *refusal {
	bad := r.value(v, s, context{})
	if bad != nil && r.complete[cutMarker{}] {
		bad.isVague = true
	}
	return bad
}

func (r *reader) endsEarly() *refusal {
	if r.isSized {
		return refuse(wire.ErrTruncated)
	}
	return refuse(wire.ErrIncomplete)
}

func (r *reader) left() int { return len(r.data) - r.pos }

func (r *reader) take(n *big.Int) ([]byte, *refusal) {
	if n.Cmp(big.NewInt(int64(r.left()))) > 0 {
		return nil, r.endsEarly()
	}
	r.pos += int(n.Int64())
	return bytes.Clone(r.data[r.pos-int(n.Int64()) : r.pos]), nil
}

func (r *reader) flag(t reflect.Type, s spec) (bool, *refusal) {
	n, bad := r.raw(t, s)
	if bad == nil && (n.Sign() < 0 || n.BitLen() > 1) {
		bad = refuse(wire.ErrInvalid)
	}
	return bad == nil && n.Sign() > 0, bad
}

func (r *reader) zeros(count int) *refusal {
	b, bad := r.take(big.NewInt(int64(count)))
	if bad == nil && !bytes.Equal(b, make([]byte, count)) {
		return refuse(wire.ErrInvalid)
	}
	return bad
}

// absent requires that nothing has been counted or measured for a field that is not there.
func absent(c context) *refusal {
	for _, frame := range c.frames {
		if size, bad := frame(); bad != nil || size.Sign() > 0 {
			return cmp.Or(bad, refuse(wire.ErrInvalid))
		}
	}
	if c.carried != nil && c.carried.Sign() > 0 {
		return refuse(wire.ErrInvalid)
	}
	return nil
}

func (r *reader) optional(v reflect.Value, s spec, c context) (bad *refusal) {
	present, start := r.left() > 0, r.pos
	if flag := s.words["optional"]; flag != "rest" {
		present, bad = r.flag(reflect.TypeFor[bool](), spec{encoding: flag})
	}
	if !present {
		return bad
	}
	v.Set(reflect.New(v.Type().Elem()))
	if bad = r.value(v.Elem(), parseSpec(s.inner), c.inner()); bad == nil && r.pos == start {
		return refuse(wire.ErrInvalid)
	}
	return bad
}

func (r *reader) marker(v reflect.Value, marker []byte) *refusal {
	if next := r.data[r.pos:]; bytes.HasPrefix(next, marker) {
		v.SetBool(true)
		r.pos += len(marker)
	} else if bytes.HasPrefix(marker, next) {
		r.complete[cutMarker{}] = true
	}
	return nil
}

func (r *reader) frame(size *big.Int, isSized bool, v reflect.Value, s spec, c context) (bad *refusal) {
	inside := reader{pos: r.pos, bit: r.bit, complete: r.complete, isSized: r.isSized || isSized, emptyNotNil: r.emptyNotNil}
	r.bit = 0
	if _, bad := r.take(size); bad != nil {
		return bad
	}
	inside.data = r.data[:r.pos]
	switch bad = inside.value(v, s, c); {
	case bad == nil && c.padded:
		return inside.zeros(inside.left())
	case bad == nil && inside.left() > 0:
		return refuse(wire.ErrTrailing)
	}
	return bad
}

func (r *reader) value(v reflect.Value, s spec, c context) (bad *refusal) {
	switch start := r.pos; {
	case s.has("if") && !c.holds(s.words["if"]):
		return absent(c)
	case len(c.frames) > 0 && (!c.alignsFrames || !s.has("align")):
		size, bad := c.frames[0]()
		if c.frames = c.frames[1:]; bad != nil {
			return bad
		}
		return r.frame(size, len(c.frames) > 0 || !c.endsWithInput, v, s, c)
	case s.has("align"):
		if bad = r.value(v, s.without("align"), c); bad != nil {
			return bad
		}
		return r.zeros((s.int("align") - (r.pos-start)%s.int("align")) % s.int("align"))
	case s.has("size"):
		size, bad := c.stated(s.words["size"])
		if rlpBases[s.words["size"]] > 0 {
			size, bad = r.rlpSize(s.words["size"])
		} else if size == nil {
			size, bad = r.length(s.words["size"])
		}
		if c.padded = s.has("pad"); bad != nil {
			return bad
		}
		return r.frame(size, true, v, s.without("size"), c)
	case c.leaf != nil:
		return c.leaf(r)
	case s.has("optional"):
		return r.optional(v, s, c)
	case r.skipsNull(v.Type(), s):
		return checkWireOfList(v)
	case s.has("marker") && v.Kind() == reflect.Bool:
		return r.marker(v, s.bytes("marker"))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return r.value(v.Elem(), s, c)
	case v.Kind() == reflect.Bool:
		var set bool
		set, bad = r.flag(v.Type(), s)
		v.SetBool(set)
		if set && s.has("const") {
			bad = refuse(wire.ErrInvalid)
		}
	case isInteger(v):
		var n *big.Int
		if n, bad = r.raw(v.Type(), s); bad == nil {
			bad = checkInteger(n, v.Type(), s)
		}
		if bad == nil {
			setInteger(v, n)
		}
	case v.CanFloat():
		bad = r.float(v, s)
	case isUnion(v.Type()):
		bad = r.union(v, s, c)
	case v.Kind() == reflect.Struct:
		bad = r.structure(v, c)
	default:
		bad = r.list(v, s, c)
		if isNil := v.Kind() != reflect.Array && v.IsZero(); isNil && (r.emptyNotNil || s.has("null")) {
			makeEmpty(v)
		}
	}
	if bad != nil {
		return bad
	}
	return checkWire(v)
}

// takesNull is true of the types on which null= acts, and not of a pointer that only passes the word on.
func takesNull(t reflect.Type, s spec) bool {
	isStringPointer := t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.String
	return s.has("null") && (t.Kind() == reflect.Slice || t.Kind() == reflect.Map || isStringPointer)
}

func nullBytes(s spec) []byte { return encodeNumber(parseNumber(s.words["null"]), s.encoding) }

func (r *reader) skipsNull(t reflect.Type, s spec) bool {
	if !takesNull(t, s) || !bytes.HasPrefix(r.data[r.pos:], nullBytes(s)) {
		return false
	}
	r.pos += len(nullBytes(s))
	return true
}

// checkWireOfList checks a nil slice or map. A nil pointer has nothing to check.
func checkWireOfList(v reflect.Value) *refusal {
	if v.Kind() == reflect.Pointer || !v.CanAddr() {
		return nil
	}
	return checkWire(v)
}

func (r *reader) float(v reflect.Value, s spec) *refusal {
	n, bad := r.number(s.encoding)
	if v.SetFloat(math.Float64frombits(n.Uint64())); v.Kind() == reflect.Float32 {
		v.SetFloat(float64(math.Float32frombits(uint32(n.Uint64()))))
	}
	if math.IsNaN(v.Float()) {
		return refuse(wire.ErrInvalid)
	}
	return bad
}

func (r *reader) union(v reflect.Value, s spec, c context) (bad *refusal) {
	var discriminant reflect.Value
	isPeek := specOf(v.Type().Field(0)).has("peek")
	if s.has("switch") {
		discriminant = c.field(s.words["switch"])
	} else if isPeek && r.left() == 0 {
		return r.endsEarly()
	} else if isPeek {
		discriminant = reflect.ValueOf(r.data[r.pos])
	} else if n, bad := r.narrow(specOf(v.Type().Field(0)).encoding); bad != nil {
		return bad
	} else {
		discriminant = reflect.ValueOf(*n)
	}
	i := variantFor(v.Type(), discriminant)
	if i < 0 {
		return refuse(wire.ErrUnknownCase)
	}
	variant, start := v.Type().Field(i), r.pos
	v.Field(i).Set(reflect.New(variant.Type.Elem()))
	if bad = r.value(v.Field(i).Elem(), specOf(variant), c.in(v, 0)); bad == nil && isPeek && r.pos == start {
		bad = refuse(wire.ErrInvalid)
	}
	return bad.under("."+variant.Name, start)
}

// count returns nil for a list with no count.
func (r *reader) count(v reflect.Value, s spec, c context) (count *big.Int, bad *refusal) {
	switch {
	case v.Kind() == reflect.Array:
		return big.NewInt(int64(v.Len())), nil
	case c.carried != nil:
		count = c.carried
	case s.encoding != "":
		if count, bad = r.length(s.encoding); bad != nil {
			return nil, bad
		}
	case !s.has("len"):
		return nil, nil
	default:
		count, bad = c.stated(s.words["len"])
	}
	return count, cmp.Or(bad, checkBounds(count, s))
}

// each calls element until the list ends. It leaves a terminator unread.
func (r *reader) each(count *big.Int, s spec, element func(i int) *refusal) *refusal {
	end := s.bytes("end")
	for i := 0; ; i++ {
		switch {
		case count != nil && count.Cmp(big.NewInt(int64(i))) == 0:
			return nil
		case count != nil:
		case r.left() < len(end):
			return r.endsEarly()
		case s.has("end") && bytes.HasPrefix(r.data[r.pos:], end), r.left() == 0:
			return checkLength(i, s)
		case checkLength(i+1, s.without("min")) != nil:
			return refuse(wire.ErrLimit)
		}
		if bad := element(i); bad != nil {
			return bad
		}
	}
}

func (r *reader) list(v reflect.Value, s spec, c context) *refusal {
	count, bad := r.count(v, s, c)
	if endsAtPadding(v, s, c) {
		count = big.NewInt(int64(bytes.IndexByte(append(bytes.Clone(r.data[r.pos:]), 0), 0)))
		bad = checkBounds(count, s)
	}
	switch {
	case bad != nil:
		return bad
	case isPacked(v.Type(), s):
		return r.packed(v, count, s)
	case isByteString(v.Type(), s):
		bad = r.byteString(v, count, s)
	default:
		var previous entry
		bad = r.each(count, s, func(i int) *refusal {
			start := r.pos
			return r.element(v, i, s, c.inner(), &previous).under(index(i), start)
		})
	}
	r.pos += len(s.bytes("end"))
	return bad
}

func (r *reader) byteString(v reflect.Value, count *big.Int, s spec) *refusal {
	start := r.pos
	if count != nil {
		if _, bad := r.take(count); bad != nil {
			return bad
		}
	} else if s.has("end") {
		if bad := r.each(nil, s, func(int) *refusal { _, bad := r.take(big.NewInt(1)); return bad }); bad != nil {
			return bad
		}
	} else {
		r.pos = len(r.data)
		if bad := checkLength(r.pos-start, s); bad != nil {
			return bad
		}
	}
	b := r.data[start:r.pos]
	if !isValidContent(v, b, s) {
		return refuse(wire.ErrInvalid)
	}
	setBytes(v, b)
	return nil
}

func (r *reader) element(list reflect.Value, i int, s spec, c context, previous *entry) *refusal {
	elem := reflect.New(list.Type().Elem()).Elem()
	if list.Kind() != reflect.Map {
		if bad := r.ordered(elem, parseSpec(s.inner), s, s.has("sorted"), c, previous); bad != nil {
			return bad
		}
		if list.Kind() == reflect.Slice {
			list.Set(reflect.Append(list, elem))
		}
		list.Index(i).Set(elem)
		return nil
	}
	key, start := reflect.New(list.Type().Key()).Elem(), r.pos
	if bad := r.ordered(key, parseSpec(s.key), s, true, c, previous); bad != nil {
		return bad.under(".key", start)
	}
	start = r.pos
	if bad := r.value(elem, parseSpec(s.inner), c); bad != nil {
		return bad.under(".value", start)
	}
	if list.IsNil() {
		list.Set(reflect.MakeMap(list.Type()))
	}
	list.SetMapIndex(key, elem)
	return nil
}

func (r *reader) ordered(v reflect.Value, own, list spec, sorted bool, c context, previous *entry) *refusal {
	start := r.pos
	bad := r.value(v, own, c)
	if !sorted || bad != nil && !r.hasReadKey(v, list.words["sorted"]) {
		return bad
	}
	this := entry{value: v}
	if bad == nil {
		this.encoding = r.data[start:r.pos]
	}
	if previous.value.IsValid() && compareEntries(*previous, this, list) >= 0 {
		return refuse(wire.ErrNonCanonical)
	}
	*previous = this
	return bad
}

// hasReadKey reports whether what an element is sorted by is known, though the element has a fault.
func (r *reader) hasReadKey(element reflect.Value, by string) bool {
	key := element
	switch by {
	case "bytes":
		return false
	case "":
	default:
		key, _ = context{}.in(element, 0).declared(by)
		if r.complete[key.Addr().Interface()] {
			return true
		}
	}
	return isUnion(pointee(key).Type()) && len(setVariants(pointee(key))) == 1
}

func makeEmpty(v reflect.Value) {
	switch v.Kind() {
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
	}
}
