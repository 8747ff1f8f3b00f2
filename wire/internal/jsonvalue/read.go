package jsonvalue

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// An Error is JSON that does not fit its type.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string {
	return strings.TrimPrefix(fault.Shorten(e.Path)+": "+e.Err.Error(), ": ")
}

// Read sets the zero n at p from JSON. It leaves the rules of tags to encoding. The error is an [*Error] or a [*SyntaxError].
func Read(n *schema.Node, p mem.Ptr, text []byte) error { return read(n, p, text, shapes{}) }

func read(n *schema.Node, p mem.Ptr, text []byte, known shapes) error {
	d, err := parse(text)
	if err != nil {
		return err
	}
	r := reader{document: d, shapes: known, outer: schema.Outer{Reread: encode.Reread}}
	if err := r.value(n, p, 0); err != nil {
		return &Error{string(r.path), err}
	}
	return nil
}

type reader struct {
	document
	path   []byte // it stays where an error is
	outer  schema.Outer
	shapes shapes
	inHook bool
}

func (r *reader) within(s fault.Segment, read func() error) error {
	outer := len(r.path)
	r.path = s.AppendTo(r.path)
	err := read()
	if err == nil {
		r.path = r.path[:outer]
	}
	return err
}

func (r *reader) part(s fault.Segment, n *schema.Node, p mem.Ptr, t token) error {
	return r.within(s, func() error { return r.value(n, p, t) })
}

func (r *reader) blame(name string, problem string) error {
	return r.within(fault.Segment{Name: name}, func() error { return errors.New(problem) })
}

func (r *reader) value(n *schema.Node, p mem.Ptr, t token) error {
	if n.HasNull && n.Kind != schema.String && n.Kind != schema.Optional {
		if r.kind(t) == null {
			return nil
		}
		n.SetEmpty(p)
	}
	switch n.Kind {
	case schema.Bool, schema.Marker:
		*mem.As[bool](p) = r.source[r.tokens[t].from] == 't'
		return r.expect(t, aBool)
	case schema.Int, schema.BigInt:
		return r.integer(n, p, t)
	case schema.Float:
		return r.float(p.Value(n.Type), t)
	case schema.ByteArray, schema.Bytes, schema.String:
		return r.byteString(n, p, t)
	case schema.Array, schema.List, schema.Map:
		return r.list(n, p, t)
	case schema.Struct:
		return r.structure(n, p, t)
	case schema.Union:
		return r.union(n, p, t)
	case schema.Optional:
		return r.option(n, p, t)
	case schema.Pointer:
		return r.value(n.Elem, allocate(n.Elem, p), t)
	case schema.Hook:
		return r.hook(n, p, t)
	}
	return r.value(n.Elem, p, t)
}

// allocate points the pointer at p to a new n.
func allocate(n *schema.Node, p mem.Ptr) mem.Ptr {
	p.SetPtr(mem.OfValue(reflect.New(n.Type)))
	return p.Deref()
}

func (r *reader) integer(n *schema.Node, p mem.Ptr, t token) (err error) {
	var digits []byte
	if r.kind(t) == aString && (n.Kind == schema.BigInt || isQuoted(n)) {
		digits, err = r.text(t)
	} else if err = r.expect(t, aNumber); err == nil {
		digits = r.literal(t)
	}
	if err != nil {
		return err
	}
	const longest = 100_000 // parsing takes quadratic time
	v := new(big.Int)
	if _, ok := v.SetString(string(digits[:min(len(digits), longest)]), 10); !ok || len(digits) > longest {
		return fmt.Errorf("%.80q is not a whole number in decimal digits", digits)
	}
	switch into := p.Value(n.Type); {
	case n.Kind == schema.BigInt:
		if !n.SetBigInt(p, v) {
			return fmt.Errorf("%.80s does not fit %v", digits, n.Type)
		}
	case n.Signed && v.IsInt64() && !into.OverflowInt(v.Int64()):
		into.SetInt(v.Int64())
	case !n.Signed && v.IsUint64() && !into.OverflowUint(v.Uint64()):
		into.SetUint(v.Uint64())
	default:
		return fmt.Errorf("%.80s does not fit %v", digits, n.Type.Kind())
	}
	return nil
}

var quotedFloats = map[string]float64{`"Infinity"`: math.Inf(1), `"-Infinity"`: math.Inf(-1), `"-0"`: math.Copysign(0, -1), `"NaN"`: math.NaN()}

func (r *reader) float(into reflect.Value, t token) error {
	if r.kind(t) == aString {
		if v, ok := quotedFloats[string(r.literal(t))]; ok {
			into.SetFloat(v)
			return nil
		}
	}
	if err := r.expect(t, aNumber); err != nil {
		return err
	}
	v, err := strconv.ParseFloat(string(r.literal(t)), into.Type().Bits())
	if err != nil {
		return fmt.Errorf("%.80s does not fit %v", r.literal(t), into.Kind())
	}
	into.SetFloat(v)
	return nil
}

func (r *reader) hex(t token) ([]byte, error) {
	if r.kind(t) != aString {
		return nil, fmt.Errorf("it must be a string of hex digits, not %s", r.kind(t))
	}
	digits, err := r.text(t)
	if err != nil {
		return nil, err
	}
	data, err := hex.AppendDecode(nil, bytes.TrimPrefix(digits, []byte("0x")))
	if err != nil {
		return nil, fmt.Errorf("%.80q is not bytes in hex, two digits each", digits)
	}
	return data, nil
}

func (r *reader) byteString(n *schema.Node, p mem.Ptr, t token) error {
	read := r.text
	if isHex(n) {
		read = r.hex
	}
	switch content, err := read(t); {
	case err != nil:
		return err
	case n.Kind == schema.String:
		*mem.As[string](p) = string(content)
	case n.Kind == schema.Bytes:
		*mem.As[[]byte](p) = append(n.View(p), content...) // Under null=, empty stays empty.
	case len(content) != n.Len:
		return fmt.Errorf("it must have %s, not %d", fault.Bytes(n.Len), len(content))
	default:
		copy(n.View(p), content)
	}
	return nil
}

func (r *reader) list(n *schema.Node, p mem.Ptr, t token) error {
	if err := r.expect(t, anArray); err != nil {
		return err
	}
	into, length := p.Value(n.Type), 0
	for i, item := range r.items(t) {
		var err error
		switch length++; {
		case n.Kind == schema.Map:
			err = r.within(fault.Segment{Index: i}, func() error { return r.entry(n, into, item) })
		case n.Kind == schema.List: // it grows only by elements that prove to fit
			into.Grow(1)
			into.SetLen(length)
			fallthrough
		case i < n.Len:
			err = r.part(fault.Segment{Index: i}, n.Elem, mem.OfValue(into.Index(i).Addr()), item)
		}
		if err != nil {
			return err
		}
	}
	if n.Kind == schema.Array && length != n.Len {
		return fmt.Errorf("it must have %d elements, not %d", n.Len, length)
	}
	return nil
}

func (r *reader) entry(n *schema.Node, into reflect.Value, t token) error {
	given, err := r.object(t, []string{fault.Key.Name, fault.Value.Name})
	if err != nil {
		return err
	}
	key := reflect.New(n.Type.Key())
	value := reflect.New(n.Type.Elem())
	if err := r.required(given, fault.Key.Name, n.Key, mem.OfValue(key)); err != nil {
		return err
	}
	if into.IsNil() {
		into.Set(reflect.MakeMap(n.Type))
	} else if into.MapIndex(key.Elem()).IsValid() {
		return r.blame(fault.Key.Name, "an earlier entry has this key")
	}
	err = r.required(given, fault.Value.Name, n.Elem, mem.OfValue(value))
	into.SetMapIndex(key.Elem(), value.Elem())
	return err
}

// object returns the values of an object by their keys, which must be among the known ones.
func (r *reader) object(t token, known []string) (map[string]token, error) {
	if err := r.expect(t, anObject); err != nil {
		return nil, err
	}
	given := map[string]token{}
	for i, key := range r.items(t) {
		if i%2 == 1 {
			continue
		}
		text, err := r.text(key)
		switch name := string(text); {
		case err != nil:
			return nil, err
		case !slices.Contains(known, name):
			if quoted := Quote(name); quoted[1:len(quoted)-1] != name || name == "" {
				name = quoted
			}
			return nil, r.blame(name, fmt.Sprintf("there is no such field among %v", known))
		case given[name] != 0:
			return nil, r.blame(name, "the field is repeated")
		default:
			given[name] = key + 1
		}
	}
	return given, nil
}

func (r *reader) required(given map[string]token, name string, n *schema.Node, p mem.Ptr) error {
	t, ok := given[name]
	if !ok {
		return r.blame(name, "the field is missing")
	}
	return r.part(fault.Segment{Name: name}, n, p, t)
}

func (r *reader) structure(n *schema.Node, p mem.Ptr, t token) error {
	var names []string
	_ = members(n, p, &r.outer, func(m member) error { names = append(names, m.Name); return nil })
	given, err := r.object(t, names)
	if err != nil {
		return err
	}
	return members(n, p, &r.outer, func(m member) error {
		if !m.isAbsent(&r.outer) {
			return r.required(given, m.Name, m.Node, m.at)
		} else if t, ok := given[m.Name]; ok && r.kind(t) != null {
			return r.blame(m.Name, fmt.Sprintf("the field is given, and if=%s does not hold", m.Node.Condition.Text))
		}
		return nil
	})
}

func (r *reader) union(n *schema.Node, p mem.Ptr, t token) error {
	var names []string
	for _, variant := range n.Fields {
		names = append(names, variant.Name)
	}
	given, err := r.object(t, names)
	if err == nil && len(given) != 1 && !r.inHook {
		err = fmt.Errorf("it must have just one of the variants %v", names)
	}
	for i, variant := range n.Fields {
		if t, ok := given[variant.Name]; ok && err == nil {
			slot, isValue := n.Select(p, i)
			if !isValue {
				slot = allocate(variant.Node, slot)
			}
			err = r.part(fault.Segment{Name: variant.Name}, variant.Node, slot, t)
		}
	}
	return err
}

func (r *reader) option(n *schema.Node, p mem.Ptr, t token) error {
	switch {
	case r.kind(t) == null:
		return nil
	case !isBoxed(n):
		return r.value(n.Elem, allocate(n.Elem, p), t)
	}
	return r.list(&schema.Node{Kind: schema.Array, Type: reflect.ArrayOf(1, n.Elem.Type), LengthRule: schema.LengthRule{Len: 1}, Elem: n.Elem}, allocate(n.Elem, p), t)
}
