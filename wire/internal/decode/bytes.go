package decode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (c *compiler) byteArray(n *plan.Plan) decodeFunc {
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		if f := d.need(uint64(n.Len)); f != nil {
			return f
		}
		b := d.next(n.Len)
		if f := n.CheckContent(b); f != nil {
			return f
		}
		if !n.Blank {
			copy(p.Bytes(n.Len), b)
		}
		if d.trace != nil {
			d.noteHex(roleValue, b)
		}
		return nil
	}
}

// byteString compiles a byte slice or a string.
func (c *compiler) byteString(n *plan.Plan) decodeFunc {
	read := c.byteStringOf(n, c.short(n.OneByteLengths()), c.byteLength(n))
	if n.Rule != schema.Terminated {
		return read
	}
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if f := read(d, p, scope); f != nil {
			return f
		}
		d.skipTerminator(n)
		return nil
	}
}

// byteStringOf compiles the content of a byte slice or a string, after its length.
//
//go:noinline
func (c *compiler) byteStringOf(n *plan.Plan, short plan.ByteRange, byteLength lengthFunc) decodeFunc {
	isString := n.Kind == schema.String
	hasRules := n.HasTextRule()
	return func(d *decoder, p, scope mem.Ptr) (f *fault.Fault) {
		length, ok := d.oneByte(short)
		if !ok {
			if length, f = byteLength(d, scope); f != nil || n.IsNullCount(length) {
				return f
			}
		}
		if f := d.need(length); f != nil {
			return f
		}
		b := d.next(int(length))
		if hasRules {
			if f := n.CheckText(b); f != nil {
				return f
			}
		}
		if d.trace != nil {
			d.noteText(b, isString)
		}
		if n.Blank || length == 0 && isString {
			return nil
		}
		if length == 0 {
			return d.empty(n, p)
		}
		// A string must never change, so it cannot share the caller's input.
		if isString || !d.zeroCopy {
			if b = d.Clone(b, d.offset()); b == nil {
				return d.OverBudget()
			}
		}
		if isString {
			*mem.As[string](p) = mem.String(b)
		} else {
			*mem.As[[]byte](p) = b
		}
		return nil
	}
}

func (c *compiler) byteLength(n *plan.Plan) lengthFunc {
	switch n.Rule {
	case schema.Rest:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
			if f := d.reach(n.Allowed.Hi); f != nil {
				return 0, f
			}
			return d.available(), n.CheckFoundLength(d.available())
		}
	case schema.Padded:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
			length := d.available()
			if i := bytes.IndexByte(d.window[d.pos:], 0); i >= 0 {
				length = uint64(i)
			}
			return length, n.CheckFoundLength(length)
		}
	case schema.Terminated:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) { return d.findTerminator(n) }
	}
	return c.count(n)
}

// findTerminator returns the distance to n.End. On a stream it searches each byte once, and reads no further than max= allows.
func (d *decoder) findTerminator(n *plan.Plan) (uint64, *fault.Fault) {
	width := uint64(len(n.End))
	for searched := uint64(0); searched <= n.Allowed.Hi; searched = d.available() - width + 1 {
		if f := d.need(searched + width); f != nil {
			return 0, f
		}
		if i := bytes.Index(d.window[d.pos+int(searched):], n.End); i >= 0 {
			length := searched + uint64(i)
			return length, n.CheckFoundLength(length)
		}
	}
	return 0, n.Endless()
}

// skipTerminator consumes n.End, which has been seen. Under other rules that is empty.
func (d *decoder) skipTerminator(n *plan.Plan) {
	d.pos += len(n.End)
	if d.trace != nil {
		d.noteHex(roleEnd, n.End)
	}
}
