package reference_test

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

func encodeLength(length int, encoding string) ([]byte, *refusal) {
	n := big.NewInt(int64(length))
	if !fitsEncoding(n, encoding) {
		return nil, refuse(wire.ErrOverflow)
	}
	return encodeNumber(n, encoding), nil
}

func agrees(length int, text string, c context) *refusal {
	stated, bad := c.stated(text)
	if bad == nil && stated.Cmp(big.NewInt(int64(length))) != 0 {
		return refuse(wire.ErrInvalid)
	}
	return bad
}

func aligned(content []byte, s spec) []byte {
	for s.has("align") && len(content)%s.int("align") != 0 {
		content = append(content, 0)
	}
	return content
}

func encodeFrame(v reflect.Value, s spec, c context) ([]byte, *refusal) {
	c.padded = s.has("pad")
	content, bad := encode(v, s.without("size"), c)
	stated, badSize := c.stated(s.words["size"])
	switch {
	case bad != nil || badSize != nil:
		return nil, cmp.Or(bad, badSize)
	case rlpBases[s.words["size"]] > 0:
		return append(rlpPrefix(content, s.words["size"]), content...), nil
	case stated == nil:
		prefix, bad := encodeLength(len(content), s.words["size"])
		return append(prefix, content...), bad
	case !c.padded:
		return content, agrees(len(content), s.words["size"], c)
	case stated.BitLen() > 31 || int(stated.Int64()) < len(content):
		return nil, refuse(wire.ErrOverflow)
	}
	return append(content, make([]byte, int(stated.Int64())-len(content))...), nil
}

func encodeOptional(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	if flag := cmp.Or(s.words["optional"], "u8"); flag != "rest" {
		out = encodeNumber(measure(v), flag)
	}
	if v.IsNil() {
		return out, nil
	}
	content, bad := encode(v.Elem(), parseSpec(s.inner), c.inner())
	if out = append(out, content...); bad == nil && len(out) == 0 {
		return nil, refuse(wire.ErrInvalid)
	}
	return out, bad
}

// encode gives no offsets with a refusal.
func encode(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	switch {
	case s.has("if") && !c.holds(s.words["if"]) && isZero(v) && !hasEmptyUnderNull(v, s):
		return nil, nil
	case s.has("if") && !c.holds(s.words["if"]):
		return nil, refuse(wire.ErrInvalid)
	case s.has("align"):
		out, bad = encode(v, s.without("align"), c)
		return aligned(out, s), bad
	case s.has("size"):
		return encodeFrame(v, s, c)
	case s.has("optional"):
		return encodeOptional(v, s, c)
	case takesNull(v.Type(), s) && v.IsNil():
		return nullBytes(s), checkWireOfList(v)
	case s.has("marker") && v.Kind() == reflect.Bool:
		return bytes.Repeat(s.bytes("marker"), int(measure(v).Int64())), nil
	case v.Kind() == reflect.Pointer:
		if v.IsNil() {
			return nil, refuse(wire.ErrInvalid)
		}
		return encode(v.Elem(), s, c)
	case v.Kind() == reflect.Bool:
		out = encodeRaw(measure(v), v.Type(), s, c)
	case isInteger(v):
		if bad = checkInteger(integerOf(v), v.Type(), s); bad == nil {
			out = encodeRaw(integerOf(v), v.Type(), s, c)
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
		out, bad = encodeStruct(v, c)
	default:
		out, bad = encodeList(v, s, c)
	}
	if bad == nil && v.CanAddr() {
		bad = checkWire(v)
	}
	return out, bad
}

func encodeUnion(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	variants := setVariants(v)
	switch {
	case len(variants) != 1:
		return nil, refuse(wire.ErrInvalid)
	case specOf(v.Type().Field(0)).has("peek"):
	case !s.has("switch"):
		out = encodeNumber(caseOf(v), specOf(v.Type().Field(0)).encoding)
	case variantFor(v.Type(), c.field(s.words["switch"])) < 0:
		return nil, refuse(wire.ErrUnknownCase)
	case variantFor(v.Type(), c.field(s.words["switch"])) != variants[0]:
		return nil, refuse(wire.ErrInvalid)
	}
	variant := v.Type().Field(variants[0])
	content, bad := encode(v.Field(variants[0]).Elem(), specOf(variant), c.in(v, 0))
	if bad == nil && specOf(v.Type().Field(0)).has("peek") && (len(content) == 0 || variantFor(v.Type(), reflect.ValueOf(content[0])) != variants[0]) {
		bad = refuse(wire.ErrInvalid)
	}
	return append(out, content...), bad.under("."+variant.Name, 0)
}

func encodeList(v reflect.Value, s spec, c context) (out []byte, bad *refusal) {
	switch bad = checkLength(v.Len(), s); {
	case bad != nil:
	case s.has("null") && s.int("null") == v.Len():
		bad = refuse(wire.ErrOverflow)
	case s.encoding != "":
		out, bad = encodeLength(v.Len(), s.encoding)
	case s.has("len"):
		bad = agrees(v.Len(), s.words["len"], c)
	case endsAtPadding(v, s, c) && strings.Contains(v.String(), "\x00"):
		bad = refuse(wire.ErrInvalid)
	}
	if bad != nil {
		return nil, bad
	}
	if isPacked(v.Type(), s) {
		content, bad := encodePacked(v, s, c)
		return append(out, content...), bad
	}
	whole := isByteString(v.Type(), s)
	var elements [][]byte
	if whole {
		elements = slices.Collect(slices.Chunk(bytesOf(v), 1))
		if !isValidContent(v, bytesOf(v), s) {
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

func encodeEntries(v reflect.Value, s spec, c context) (entries [][]byte, bad *refusal) {
	var keys []entry
	for key := range v.Seq() {
		encoding, bad := encode(key, parseSpec(s.key), c)
		if bad != nil {
			return nil, &refusal{isVague: true} // it is not defined where a bad key sorts
		}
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

// hasEmptyUnderNull reports whether a zero value has a list that is empty and not nil, where null= tells the two apart.
func hasEmptyUnderNull(v reflect.Value, s spec) bool {
	switch v.Kind() {
	case reflect.Slice, reflect.Map:
		return s.has("null") && !v.IsNil()
	case reflect.Array:
		for _, element := range v.Seq2() {
			if hasEmptyUnderNull(element, parseSpec(s.inner)) {
				return true
			}
		}
	case reflect.Struct:
		for f, field := range v.Fields() {
			if f.IsExported() && hasEmptyUnderNull(field, specOf(f)) {
				return true
			}
		}
	}
	return false
}
