package reference_test

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire"
)

type reader struct {
	data []byte
	pos  int
}

func (r *reader) left() int { return len(r.data) - r.pos }

func (r *reader) take(n *big.Int) ([]byte, *refusal) {
	if n.Cmp(big.NewInt(int64(r.left()))) > 0 {
		return nil, refuse(wire.ErrTruncated)
	}
	r.pos += int(n.Int64())
	return bytes.Clone(r.data[r.pos-int(n.Int64()) : r.pos]), nil
}

func (r *reader) number(encoding string) (*big.Int, *refusal) {
	if isVarint(encoding) {
		return r.varint(encoding)
	}
	bits := bitsOf(encoding)
	b, bad := r.take(big.NewInt(int64(bits / 8)))
	if !strings.HasSuffix(encoding, "be") {
		slices.Reverse(b)
	}
	n := new(big.Int).SetBytes(b)
	if encoding[0] == 'i' && n.BitLen() == bits {
		n.Sub(n, power(bits))
	}
	return n, bad
}

func (r *reader) varint(encoding string) (*big.Int, *refusal) {
	start := r.pos
	n, bad := r.number("u8")
	if bad == nil && encoding == "compactsize" && n.Int64() >= 0xfd {
		n, bad = r.number([]string{"u16le", "u32le", "u64le"}[n.Int64()-0xfd])
	}
	for shift := 7; bad == nil && encoding == "leb128" && n.Bit(shift) == 1; shift += 7 {
		var next *big.Int
		if next, bad = r.number("u8"); shift == 63 && next.Int64() > 1 {
			return nil, refuse(wire.ErrOverflow)
		}
		n.SetBit(n, shift, 0).Or(n, next.Lsh(next, uint(shift)))
	}
	if bad == nil && len(encodeNumber(n, encoding)) != r.pos-start {
		bad = refuse(wire.ErrNonCanonical)
	}
	return n, bad
}

func (r *reader) flag() (bool, *refusal) {
	n, bad := r.number("u8")
	if n.Int64() > 1 {
		bad = refuse(wire.ErrInvalid)
	}
	return n.Int64() == 1, bad
}

func (r *reader) value(v reflect.Value, s spec, c context) (bad *refusal) {
	switch {
	case s.has("size"):
		return r.frame(v, s, c)
	case s.has("optional"):
		if present, bad := r.flag(); !present {
			return bad
		}
		v.Set(reflect.New(v.Type().Elem()))
		return r.value(v.Elem(), parseSpec(s.inner), c.inner())
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return r.value(v.Elem(), s, c)
	case v.Kind() == reflect.Bool:
		var set bool
		set, bad = r.flag()
		v.SetBool(set)
	case isInteger(v):
		var n *big.Int
		if n, bad = r.integer(v.Type(), s); bad == nil {
			setInteger(v, n)
		}
	case v.CanFloat():
		bad = r.float(v, s)
	case isUnion(v.Type()):
		bad = r.union(v, s, c)
	case v.Kind() == reflect.Struct:
		bad = r.structure(v)
	default:
		bad = r.list(v, s, c)
	}
	if bad != nil {
		return bad
	}
	return checkWire(v)
}

func (r *reader) integer(t reflect.Type, s spec) (*big.Int, *refusal) {
	n, bad := r.number(encodingOf(t, s))
	if bad != nil {
		return nil, bad
	}
	return n, checkInteger(n, t, s)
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

func (r *reader) frame(v reflect.Value, s spec, c context) (bad *refusal) {
	var size *big.Int
	if text := s.words["size"]; text[0] <= 'Z' {
		size = c.lookup(text)
	} else if size, bad = r.number(text); bad != nil {
		return bad
	}
	inside := reader{pos: r.pos}
	if _, bad := r.take(size); bad != nil {
		return bad
	}
	inside.data = r.data[:r.pos]
	if bad = inside.value(v, s.without("size"), c); bad == nil && inside.left() > 0 {
		return refuse(wire.ErrTrailing)
	}
	return bad
}

func (r *reader) structure(v reflect.Value) *refusal {
	carried := map[string]*big.Int{}
	for f, field := range v.Fields() {
		s, name, start := specOf(f), f.Name, r.pos
		var bad *refusal
		switch {
		case f.Tag.Get("wire") == "-":
		case s.has("lenof"):
			name = s.words["lenof"]
			list, _ := v.Type().FieldByName(name)
			if carried[name], bad = r.number(encodingOf(f.Type, s)); bad == nil {
				if bad = checkBounds(carried[name], specOf(list)); bad == nil {
					bad = checkInteger(carried[name], f.Type, s)
				}
			}
		case name == "_":
			bad = r.value(reflect.New(f.Type).Elem(), blankSpec(f), context{})
		default:
			bad = r.value(field, s, context{scope: v, carried: carried[name]})
		}
		if bad != nil {
			return bad.under("."+name, start)
		}
	}
	return nil
}

func (r *reader) union(v reflect.Value, s spec, c context) (bad *refusal) {
	var discriminant *big.Int
	if s.has("switch") {
		discriminant = c.lookup(s.words["switch"])
	} else if discriminant, bad = r.number(specOf(v.Type().Field(0)).encoding); bad != nil {
		return bad
	}
	i := armFor(v.Type(), discriminant)
	if i < 0 {
		return refuse(wire.ErrUnknownCase)
	}
	arm, start := v.Type().Field(i), r.pos
	v.Field(i).Set(reflect.New(arm.Type.Elem()))
	return r.value(v.Field(i).Elem(), specOf(arm), context{}).under("."+arm.Name, start)
}

// count returns nil for a list with no count.
func (r *reader) count(v reflect.Value, s spec, c context) (count *big.Int, bad *refusal) {
	switch {
	case v.Kind() == reflect.Array:
		return big.NewInt(int64(v.Len())), nil
	case c.carried != nil:
		return c.carried, nil
	case s.encoding != "":
		if count, bad = r.number(s.encoding); bad != nil {
			return nil, bad
		}
	case !s.has("len"):
		return nil, nil
	case parseNumber(s.words["len"]) != nil:
		count = parseNumber(s.words["len"])
	default:
		count = c.lookup(s.words["len"])
	}
	return count, checkBounds(count, s)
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
			return refuse(wire.ErrTruncated)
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
	switch {
	case bad != nil:
		return bad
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
	if bad := r.each(count, s, func(int) *refusal { _, bad := r.take(big.NewInt(1)); return bad }); bad != nil {
		return bad
	}
	switch b := r.data[start:r.pos]; {
	case v.Kind() == reflect.String && !utf8.Valid(b), s.has("const") && !bytes.Equal(b, s.bytes("const")):
		return refuse(wire.ErrInvalid)
	case v.Kind() == reflect.String:
		v.SetString(string(b))
	case v.Kind() == reflect.Array:
		reflect.Copy(v, reflect.ValueOf(b))
	case len(b) > 0:
		v.SetBytes(bytes.Clone(b))
	}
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
	hasCase := isUnion(v.Type()) && len(setArms(v)) == 1 && list.words["sorted"] != "bytes"
	if !sorted || bad != nil && !hasCase {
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
