package decode

import (
	"bytes"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (d *decoder) byteArray(n *plan.Plan, p mem.Ptr) *fault.Fault {
	b, f := d.take(uint64(n.Len))
	if f == nil {
		f = n.CheckContent(b)
	}
	if f != nil {
		return f
	}
	if !n.Blank {
		copy(p.Bytes(n.Len), b)
	}
	d.noteBytes(b, false)
	return nil
}

// byteString decodes a byte slice or a string.
func (d *decoder) byteString(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	length, f := d.byteLength(n, scope)
	if f != nil {
		return f
	}
	b, f := d.take(length)
	if f == nil {
		f = n.CheckText(b)
	}
	if f != nil {
		return f
	}
	isText := n.Kind == schema.String
	if d.noteBytes(b, isText && (!n.IsBinary || d.trace != nil && utf8.Valid(b))); n.Blank {
		d.skipTerminator(n)
		return nil
	}
	if b, f = d.keep(b, d.ZeroCopy && !isText); f != nil {
		return f
	}
	if isText {
		*mem.As[string](p) = mem.String(b)
	} else {
		*mem.As[[]byte](p) = b
	}
	d.skipTerminator(n)
	return nil
}

func (d *decoder) byteLength(n *plan.Plan, scope mem.Ptr) (length uint64, f *fault.Fault) {
	switch n.Rule {
	case schema.Rest:
		f = d.reach(n.Allowed.Hi)
		length = d.available()
	case schema.Padded:
		content, _, _ := bytes.Cut(d.window[d.pos:], []byte{0})
		length = uint64(len(content))
	case schema.Terminated:
		length, f = d.findTerminator(n)
	default:
		return d.count(n, scope)
	}
	switch {
	case f != nil:
		return 0, f
	case length > n.Allowed.Hi:
		return 0, n.Endless()
	}
	return length, n.CheckCount(length)
}

// findTerminator returns the distance to n.End, or one more than the maximum if it is not within that.
func (d *decoder) findTerminator(n *plan.Plan) (uint64, *fault.Fault) {
	width := uint64(len(n.End))
	for searched := uint64(0); searched <= n.Allowed.Hi; searched = d.available() - width + 1 {
		if f := d.need(searched + width); f != nil {
			return 0, f
		}
		if i := bytes.Index(d.window[d.pos+int(searched):], n.End); i >= 0 {
			return searched + uint64(i), nil
		}
	}
	return n.Allowed.Hi + 1, nil
}

// skipTerminator consumes n.End, which has been seen. Under other rules that is empty.
func (d *decoder) skipTerminator(n *plan.Plan) {
	d.pos += len(n.End)
	if d.trace != nil && len(n.End) > 0 {
		d.noteHex(roleEnd, n.End)
	}
}
