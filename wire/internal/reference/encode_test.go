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

func encodeNumber(n *big.Int, encoding string) []byte {
	switch v := n.Uint64(); {
	case encoding == "leb128" && v >= 0x80:
		return append([]byte{byte(v%0x80) + 0x80}, encodeNumber(new(big.Int).Rsh(n, 7), encoding)...)
	case encoding == "leb128", encoding == "compactsize" && v < 0xfd:
		return []byte{byte(v)}
	case encoding == "compactsize" && v <= 0xffff:
		return append([]byte{0xfd}, encodeNumber(n, "u16le")...)
	case encoding == "compactsize" && v <= 0xffffffff:
		return append([]byte{0xfe}, encodeNumber(n, "u32le")...)
	case encoding == "compactsize":
		return append([]byte{0xff}, encodeNumber(n, "u64le")...)
	}
	bits := bitsOf(encoding)
	b := new(big.Int).Mod(n, power(bits)).FillBytes(make([]byte, bits/8))
	if !strings.HasSuffix(encoding, "be") {
		slices.Reverse(b)
	}
	return b
}

func encodeLength(length int, encoding string) ([]byte, *refusal) {
	n := big.NewInt(int64(length))
	if !fitsEncoding(n, encoding) {
		return nil, refuse(wire.ErrOverflow)
	}
	return encodeNumber(n, encoding), nil
}

func agrees(length int, stated *big.Int) *refusal {
	if stated.Cmp(big.NewInt(int64(length))) != 0 {
		return refuse(wire.ErrInvalid)
	}
	return nil
}

// encode gives no offsets with a refusal.
func encode(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	switch {
	case s.has("size"):
		return encodeFrame(v, s, c)
	case s.has("optional"):
		if v.IsNil() {
			return []byte{0}, nil
		}
		out, bad = encode(v.Elem(), parseSpec(s.inner), c.inner())
		return append([]byte{1}, out...), bad
	case v.Kind() == reflect.Pointer:
		if v.IsNil() {
			return nil, refuse(wire.ErrInvalid)
		}
		return encode(v.Elem(), s, c)
	case v.Kind() == reflect.Bool:
		out = map[bool][]byte{false: {0}, true: {1}}[v.Bool()]
	case isInteger(v):
		if bad = checkInteger(integerOf(v), v.Type(), s); bad == nil {
			out = encodeNumber(integerOf(v), encodingOf(v.Type(), s))
		}
	case v.CanFloat() && math.IsNaN(v.Float()):
		bad = refuse(wire.ErrInvalid)
	case v.Kind() == reflect.Float32:
		out = encodeNumber(big.NewInt(int64(math.Float32bits(float32(v.Float())))), s.encoding)
	case v.Kind() == reflect.Float64:
		out = encodeNumber(new(big.Int).SetUint64(math.Float64bits(v.Float())), s.encoding)
	case isUnion(v.Type()):
		out, bad = encodeUnion(v, s, c)
	case v.Kind() == reflect.Struct:
		out, bad = encodeStruct(v)
	default:
		out, bad = encodeList(v, s, c)
	}
	if bad == nil && v.CanAddr() {
		bad = checkWire(v)
	}
	return out, bad
}

func encodeFrame(v reflect.Value, s spec, c context) ([]byte, *refusal) {
	content, bad := encode(v, s.without("size"), c)
	if text := s.words["size"]; bad != nil {
		return nil, bad
	} else if text[0] <= 'Z' {
		return content, agrees(len(content), c.lookup(text))
	}
	prefix, bad := encodeLength(len(content), s.words["size"])
	return append(prefix, content...), bad
}

func encodeStruct(v reflect.Value) (out []byte, bad *refusal) {
	for f, field := range v.Fields() {
		s, name := specOf(f), f.Name
		var b []byte
		switch {
		case f.Tag.Get("wire") == "-":
		case s.has("lenof"):
			name = s.words["lenof"]
			list, _ := v.Type().FieldByName(name)
			count := context{scope: v}.lookup(name)
			if bad = checkBounds(count, specOf(list)); bad == nil {
				b, bad = encodeNumber(count, encodingOf(f.Type, s)), checkInteger(count, f.Type, s)
			}
		case name == "_" && f.Type.Kind() == reflect.Array:
			b = blankSpec(f).bytes("const")
		case name == "_":
			b = encodeNumber(parseNumber(blankSpec(f).words["const"]), encodingOf(f.Type, s))
		default:
			b, bad = encode(field, s, context{scope: v})
		}
		if bad != nil {
			return nil, bad.under("."+name, 0)
		}
		out = append(out, b...)
	}
	return out, nil
}

func encodeUnion(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	arms := setArms(v)
	switch {
	case len(arms) != 1:
		return nil, refuse(wire.ErrInvalid)
	case !s.has("switch"):
		out = encodeNumber(caseOf(v), specOf(v.Type().Field(0)).encoding)
	case armFor(v.Type(), c.lookup(s.words["switch"])) < 0:
		return nil, refuse(wire.ErrUnknownCase)
	case armFor(v.Type(), c.lookup(s.words["switch"])) != arms[0]:
		return nil, refuse(wire.ErrInvalid)
	}
	arm := v.Type().Field(arms[0])
	content, bad := encode(v.Field(arms[0]).Elem(), specOf(arm), context{})
	return append(out, content...), bad.under("."+arm.Name, 0)
}

func encodeList(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	switch bad = checkLength(v.Len(), s); {
	case bad != nil:
	case s.encoding != "":
		out, bad = encodeLength(v.Len(), s.encoding)
	case parseNumber(s.words["len"]) != nil:
		bad = agrees(v.Len(), parseNumber(s.words["len"]))
	case s.has("len"):
		bad = agrees(v.Len(), c.lookup(s.words["len"]))
	}
	if bad != nil {
		return nil, bad
	}
	whole := isByteString(v.Type(), s)
	var elements [][]byte
	if whole {
		elements = slices.Collect(slices.Chunk(bytesOf(v), 1))
		if v.Kind() == reflect.String && !utf8.ValidString(v.String()) || s.has("const") && !bytes.Equal(bytesOf(v), s.bytes("const")) {
			return nil, refuse(wire.ErrInvalid)
		}
	} else if elements, bad = encodeElements(v, s, c.inner()); bad != nil {
		return nil, bad
	}
	at := len(out)
	out = slices.Concat(out, slices.Concat(elements...), s.bytes("end"))
	for i, element := range elements {
		if s.has("end") && bytes.HasPrefix(out[at:], s.bytes("end")) {
			if whole {
				return nil, refuse(wire.ErrInvalid)
			}
			return nil, refuse(wire.ErrInvalid).under(index(i), 0)
		}
		at += len(element)
	}
	return out, nil
}

func encodeElements(v reflect.Value, s spec, c context) (elements [][]byte, bad *refusal) {
	if v.Kind() == reflect.Map {
		return encodeEntries(v, s, c)
	}
	var previous entry
	for i := range v.Len() {
		this := entry{value: v.Index(i)}
		this.encoding, bad = encode(this.value, parseSpec(s.inner), c)
		if bad == nil && s.has("sorted") && i > 0 && compareEntries(previous, this, s) >= 0 {
			bad = refuse(wire.ErrNonCanonical)
		}
		if bad != nil {
			return nil, bad.under(index(i), 0)
		}
		previous, elements = this, append(elements, this.encoding)
	}
	return elements, nil
}

// encodeEntries expects keys that encode: which of several bad ones is met first is not defined.
func encodeEntries(v reflect.Value, s spec, c context) (entries [][]byte, bad *refusal) {
	var keys []entry
	for key := range v.Seq() {
		encoding, _ := encode(key, parseSpec(s.key), c)
		keys = append(keys, entry{key, encoding})
	}
	slices.SortFunc(keys, func(a, b entry) int { return compareEntries(a, b, s) })
	for i, key := range keys {
		value := reflect.New(v.Type().Elem()).Elem()
		value.Set(v.MapIndex(key.value))
		encoding, bad := encode(value, parseSpec(s.inner), c)
		if bad != nil {
			return nil, bad.under(index(i)+".value", 0)
		}
		entries = append(entries, slices.Concat(key.encoding, encoding))
	}
	return entries, nil
}
