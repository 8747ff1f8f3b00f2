package jsonvalue

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Style is how JSON is laid out.
type Style bool

// The styles.
const (
	OneLine  Style = false
	Indented Style = true
)

// Write writes the valid n at p to out, which must keep its own errors, as a bufio.Writer does.
func Write(out io.Writer, n *schema.Node, p mem.Ptr, style Style) error {
	w := writer{out: out, style: style, shapes: shapes{}, outer: schema.Outer{Reread: encode.Reread}}
	return w.value(n, p)
}

type writer struct {
	out     io.Writer
	style   Style
	nesting int
	outer   schema.Outer
	shapes  shapes
	inHook  bool
}

func (w *writer) put(text string) { _, _ = io.WriteString(w.out, text) }

func (w *writer) value(n *schema.Node, p mem.Ptr) error {
	if n.IsNull(p) {
		w.put("null")
		return nil
	}
	switch n.Kind {
	case schema.Bool, schema.Marker:
		w.put(strconv.FormatBool(*mem.As[bool](p)))
	case schema.Int:
		w.number(fault.Int(n.Load(p), n.Signed), isQuoted(n))
	case schema.BigInt:
		w.number(n.BigInt(p).String(), true)
	case schema.Float:
		w.float(p.Value(n.Type).Float(), 8*n.Size)
	case schema.ByteArray, schema.Bytes, schema.String:
		if !isHex(n) {
			return w.text(n.View(p))
		}
		w.hex(n.View(p))
	case schema.Array, schema.List:
		return w.list(n, p)
	case schema.Map:
		return w.entries(n, p)
	case schema.Struct:
		return w.group("{", "}", func(next func()) error {
			return members(n, p, &w.outer, func(m member) error {
				if m.isAbsent(&w.outer) {
					return nil
				}
				next()
				return w.member(m.Name, m.Node, m.at)
			})
		})
	case schema.Union:
		return w.union(n, p)
	case schema.Optional:
		return w.option(n, p.Deref())
	case schema.Pointer:
		return w.value(n.Elem, p.Deref())
	case schema.Hook:
		if w.inHook {
			return w.textual(n, p)
		}
		return w.hook(n, p)
	default:
		return w.value(n.Elem, p)
	}
	return nil
}

func (w *writer) number(digits string, quoted bool) {
	if quoted {
		digits = `"` + digits + `"`
	}
	w.put(digits)
}

// float quotes what JSON has no number for, and the negative zero, whose sign JavaScript would drop.
func (w *writer) float(v float64, bits int) {
	switch {
	case math.IsInf(v, 1):
		w.put(`"Infinity"`)
	case math.IsInf(v, -1):
		w.put(`"-Infinity"`)
	default:
		w.number(strconv.FormatFloat(v, 'g', -1, bits), math.IsNaN(v) || v == 0 && math.Signbit(v))
	}
}

func (w *writer) hex(b []byte) { w.put(`"` + hex.EncodeToString(b) + `"`) }

func (w *writer) text(b []byte) error {
	if !utf8.Valid(b) {
		return errors.New("it holds a string that is not UTF-8")
	}
	w.put(Quote(string(b)))
	return nil
}

// Quote returns text as a JSON string that is safe to print.
func Quote(text string) string {
	out := append(make([]byte, 0, len(text)+2), '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case strconv.IsPrint(r):
			out = utf8.AppendRune(out, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				out = fmt.Appendf(out, `\u%04x`, unit)
			}
		}
	}
	return string(append(out, '"'))
}

var errTooDeep = fmt.Errorf("it nests more than %d deep", maxNesting)

// group writes an object or an array. Its content calls next before each item.
func (w *writer) group(opening, closing string, content func(next func()) error) error {
	if w.nesting++; w.nesting > maxNesting {
		return errTooDeep
	}
	w.put(opening)
	isEmpty := true
	err := content(func() {
		if !isEmpty {
			w.put(",")
		}
		isEmpty = false
		w.newLine()
	})
	if w.nesting--; !isEmpty {
		w.newLine()
	}
	w.put(closing)
	return err
}

func (w *writer) newLine() {
	const indent = "\n                                                                                "
	if w.style == Indented {
		w.put(indent[:min(1+2*w.nesting, len(indent))])
	}
}

func (w *writer) member(name string, n *schema.Node, p mem.Ptr) error {
	if w.put(`"` + name + `":`); w.style == Indented {
		w.put(" ")
	}
	return w.value(n, p)
}

func (w *writer) list(n *schema.Node, p mem.Ptr) error {
	first := p
	if n.Kind == schema.List {
		first, _ = p.Sequence()
	}
	return w.group("[", "]", func(next func()) (err error) {
		for i := 0; i < n.Length(p) && err == nil; i++ {
			next()
			err = w.value(n.Elem, first.Add(i*n.Elem.Size))
		}
		return err
	})
}

func (w *writer) entries(n *schema.Node, p mem.Ptr) error {
	type entry struct {
		key, value mem.Ptr
		text       []byte // of a key that has no order of its own
	}
	var all []entry
	for key, value := range p.Value(n.Type).Seq2() {
		e := entry{key: mem.CopyOf(key), value: mem.CopyOf(value)}
		if !hasOrder(n.Key) {
			var text bytes.Buffer
			aside := &writer{out: &text, shapes: w.shapes, inHook: w.inHook}
			aside.outer.CopyFrom(&w.outer)
			if err := aside.value(n.Key, e.key); err != nil {
				return err
			}
			e.text = text.Bytes()
		}
		all = append(all, e)
	}
	slices.SortFunc(all, func(a, b entry) int {
		if !hasOrder(n.Key) {
			return bytes.Compare(a.text, b.text)
		}
		order, _ := n.Key.Compare(a.key, b.key)
		return order
	})
	return w.group("[", "]", func(next func()) (err error) {
		for i := 0; i < len(all) && err == nil; i++ {
			next()
			err = w.entry(n, all[i].key, all[i].value)
		}
		return err
	})
}

func hasOrder(key *schema.Node) bool { return key.Core().Kind == schema.Int || key.Core().IsText() }

func (w *writer) entry(n *schema.Node, key, value mem.Ptr) error {
	return w.group("{", "}", func(next func()) error {
		next()
		if err := w.member(fault.Key.Name, n.Key, key); err != nil {
			return err
		}
		next()
		return w.member(fault.Value.Name, n.Elem, value)
	})
}

func (w *writer) union(n *schema.Node, p mem.Ptr) error {
	return w.group("{", "}", func(next func()) (err error) {
		for i, variant := range n.Fields {
			if to := n.VariantAt(p, i); !to.IsNil() && err == nil {
				next()
				err = w.member(variant.Name, variant.Node, to)
			}
		}
		return err
	})
}

func (w *writer) option(n *schema.Node, to mem.Ptr) error {
	switch {
	case to.IsNil():
		w.put("null")
		return nil
	case isBoxed(n):
		return w.group("[", "]", func(next func()) error { next(); return w.value(n.Elem, to) })
	}
	return w.value(n.Elem, to)
}
