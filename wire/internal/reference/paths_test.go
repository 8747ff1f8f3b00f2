package reference_test

import (
	"cmp"
	"math"
	"math/big"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/strictwire/strictwire/wire"
)

// context is what a value needs to know of the structs around it.
type context struct {
	scopes  []scope  // innermost last; that of a variant is empty
	carried *big.Int // its count, from a lenof field
	frames  []func() (*big.Int, *refusal)
	padded  bool

	endsWithInput bool // the last of the frames has no size of its own

	alignsFrames bool                   // its padding goes outside its frames
	sharesBytes  bool                   // it is a bit field among the members of its struct
	leaf         func(*reader) *refusal // reads a count or a size, inside its condition and padding
}

// A scope is a struct, and how many of its fields are complete.
type scope struct {
	value   reflect.Value
	earlier int
}

func (c context) inner() context { return context{scopes: c.scopes} }

func (c context) in(v reflect.Value, earlier int) context {
	return context{scopes: append(slices.Clip(c.scopes), scope{v, earlier})}
}

// field returns what a path names, past any pointers. A nil one gives zero.
func (c context) field(path string) reflect.Value {
	v, _ := c.declared(path)
	return pointee(v)
}

func pointee(v reflect.Value) reflect.Value {
	for v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v = reflect.New(v.Type().Elem())
		}
		v = v.Elem()
	}
	return v
}

// declared returns the field that a path names, and its tag.
func (c context) declared(path string) (reflect.Value, spec) {
	v := c.scopes[len(c.scopes)-1].value
	if name, isOuter := strings.CutPrefix(path, "^"); isOuter {
		path = name
		name, _, _ = strings.Cut(name, ".")
		for _, s := range c.scopes[:len(c.scopes)-1] {
			if s.earlier == 0 {
				continue
			}
			if f, ok := s.value.Type().FieldByName(name); ok && f.Index[0] < s.earlier {
				v = s.value
			}
		}
	}
	var f reflect.StructField
	for name := range strings.SplitSeq(path, ".") {
		f, _ = pointee(v).Type().FieldByName(name)
		for _, i := range f.Index {
			v = pointee(v).Field(i)
		}
	}
	return v, specOf(f)
}

// measure returns the value or the length of v.
func measure(v reflect.Value) *big.Int {
	switch {
	case isInteger(v):
		return integerOf(v)
	case v.Kind() == reflect.Bool || v.Kind() == reflect.Pointer:
		return map[bool]*big.Int{true: big.NewInt(0), false: big.NewInt(1)}[v.IsZero()]
	}
	return big.NewInt(int64(v.Len()))
}

var scaledSyntax = regexp.MustCompile(`^([\w.^]+)(?:[*/](\d+))?([+-]\d+)?$`)

func parseScaled(text string) (path string, factor, constant *big.Int) {
	m := scaledSyntax.FindStringSubmatch(text)
	return m[1], parseNumber(cmp.Or(m[2], "1")), parseNumber(cmp.Or(m[3], "0"))
}

func natural(n *big.Int) (*big.Int, *refusal) {
	if !fitsBits(n, 64, false) {
		return n, refuse(wire.ErrOverflow)
	}
	return n, nil
}

// stated returns the length that the value of len= or size= gives, or nil if that is an encoding.
func (c context) stated(text string) (*big.Int, *refusal) {
	if n := parseNumber(text); n != nil || text[0] >= 'a' {
		return n, nil
	}
	path, factor, constant := parseScaled(text)
	return natural(constant.Add(constant, factor.Mul(factor, measure(c.field(path)))))
}

var termSyntax = regexp.MustCompile(`^(!?)([\w.^]+)(?:&(\w+))?([=!<>]*)(.*)$`)

// nextTerm matches the bar before a term, and not one among the values of a comparison.
var nextTerm = regexp.MustCompile(`\|([!^A-Z])`)

func (c context) holds(conditions string) bool {
	return !slices.ContainsFunc(strings.Split(conditions, " and "), func(condition string) bool { return !c.holdsOne(condition) })
}

func (c context) holdsOne(condition string) bool {
	return slices.ContainsFunc(strings.Split(nextTerm.ReplaceAllString(condition, " or $1"), " or "), func(term string) bool {
		m := termSyntax.FindStringSubmatch(term)
		if source := c.field(m[2]); strings.HasPrefix(m[5], "'") && !isInteger(source) {
			return listedText(bytesOf(source), m[5]) == (m[4] == "==")
		}
		if m[3] == "" && m[4] == "" {
			v, s := c.declared(m[2])
			if !s.has("if") && !s.has("optional") {
				v = pointee(v)
			}
			return isZero(v) == (m[1] == "!")
		}
		n := measure(c.field(m[2]))
		if m[3] != "" {
			n.And(n, parseNumber(m[3]))
		}
		if m[4] == "==" || m[4] == "!=" {
			return listed(n, m[5]) == (m[4] == "==")
		}
		order := n.Cmp(parseNumber(cmp.Or(m[5], "0")))
		return map[string]bool{
			"": order != 0, "!": order == 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
		}[m[1]+m[4]]
	})
}

// isZero takes empty for nil, and does not take -0 for 0.
func isZero(v reflect.Value) bool {
	switch kind := v.Kind(); {
	case isInteger(v):
		return integerOf(v).Sign() == 0
	case v.CanFloat():
		return math.Float64bits(v.Float()) == 0
	case kind == reflect.Slice || kind == reflect.Map:
		return v.Len() == 0
	case kind == reflect.Array:
		for i := range v.Len() {
			if !isZero(v.Index(i)) {
				return false
			}
		}
		return true
	case kind == reflect.Struct:
		return !slices.ContainsFunc(layoutOf(v.Type()), func(f member) bool { return f.Name != "_" && !isZero(v.Field(f.Index[0])) })
	}
	return v.IsZero()
}

// A member is a field that is on the wire.
type member struct {
	reflect.StructField
	spec     spec
	path     string // its name in a refusal
	from, to int    // the members that its sizeof= or sumof= covers
}

type layout []member

var layouts sync.Map // reflect.Type to layout

func layoutOf(t reflect.Type) layout {
	known, ok := layouts.Load(t)
	if !ok {
		known, _ = layouts.LoadOrStore(t, findLayout(t))
	}
	return known.(layout)
}

func findLayout(t reflect.Type) (l layout) {
	for f := range t.Fields() {
		if f.Tag.Get("wire") != "-" && f.Type != extentType {
			l = append(l, member{StructField: f, spec: specOf(f), path: f.Name})
		}
	}
	for i := range l {
		m := &l[i]
		if text := m.spec.words["lenof"] + m.spec.words["sizeof"] + m.spec.words["sumof"]; text != "" {
			text, _, _ = parseScaled(text)
			from, to, isRange := strings.Cut(text, "..")
			if m.from, m.to = l.index(from, 0), l.index(to, len(l)-1); !isRange {
				m.to = m.from
			}
			if !m.spec.has("sumof") {
				m.path = l[m.to].Name
			}
		}
	}
	return l
}

func (l layout) index(name string, otherwise int) int {
	if name == "" {
		return otherwise
	}
	return slices.IndexFunc(l, func(m member) bool { return m.Name == name })
}

// sharesBytes reports whether m is a bit field with no bytes around it.
func (m member) sharesBytes() bool {
	return m.spec.has("bits") && !slices.ContainsFunc([]string{"if", "align", "size"}, m.spec.has)
}

// refusal places a refusal of the member. The fields of an embedded struct go by their own names.
func (m member) refusal(bad *refusal, start int) *refusal {
	if m.Anonymous && bad.path != "" {
		return bad
	}
	return bad.under("."+m.path, start)
}

// sizeAround returns the earlier sizeof member whose range holds member i and ends first, or -1.
func (l layout) sizeAround(i int) int {
	found := -1
	for k, m := range l[:i] {
		if m.spec.has("sizeof") && m.from <= i && i <= m.to && (found < 0 || m.to < l[found].to) {
			found = k
		}
	}
	return found
}

func (l layout) isFramed(i int) bool { return l.isTargetOf("sizeof", i) }

func (l layout) isTargetOf(word string, i int) bool {
	return slices.ContainsFunc(l, func(m member) bool { return m.spec.has(word) && m.to == i })
}

// alignsFrames reports whether member i has padding, and needs the frame of an earlier size to know where that starts.
func (l layout) alignsFrames(i int) bool {
	m, t := l[i], l[i].Type
	if !m.spec.has("align") || !l.isFramed(i) {
		return false
	}
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	isList := t.Kind() == reflect.String || t.Kind() == reflect.Slice || t.Kind() == reflect.Map
	hasRule := m.spec.encoding != "" || l.isTargetOf("lenof", i) || slices.ContainsFunc([]string{"len", "end", "size", "optional"}, m.spec.has)
	return isOpen(m.Type, m.spec) || isList && !hasRule
}

// endsFrame reports whether member i, if it is nil, lets nothing follow it.
func (l layout) endsFrame(i int) bool {
	return l[i].spec.words["optional"] == "rest" && !l[i].spec.has("size") && !l.isFramed(i)
}

// isOpen reports whether a value runs to the end of its frame.
func isOpen(t reflect.Type, s spec) bool {
	switch {
	case s.has("size") || t == reflect.TypeFor[record]() || t == reflect.TypeFor[family]():
		return false
	case s.has("optional"):
		return s.words["optional"] == "rest" || isOpen(t.Elem(), parseSpec(s.inner))
	case t.Kind() == reflect.Pointer:
		return isOpen(t.Elem(), s)
	case t.Kind() == reflect.Struct && t != bigIntType:
		l := layoutOf(t)
		for i, m := range l {
			if isOpen(m.Type, m.spec) && l.sizeAround(i) < 0 {
				return true
			}
		}
	}
	return s.has("rest") || s.encoding == "trimmed"
}

func endsAtPadding(v reflect.Value, s spec, c context) bool {
	return c.padded && c.carried == nil && v.Kind() == reflect.String && s.encoding == "" && !s.has("len") && !s.has("end")
}
