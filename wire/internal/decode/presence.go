package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// optional reads a presence flag, and then the value if the flag is 1.
func (c *compiler) optional(n *plan.Plan) decodeFunc {
	if n.Rule == schema.Rest {
		return c.optionalRest(n)
	}
	if n.HasNull {
		return c.nullableString(n)
	}
	short := c.short(n.OneByteValues())
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) (f *fault.Fault) {
		flag, ok := d.oneByte(short)
		if !ok {
			flag, f = d.flag(n, rolePresence)
		}
		if flag == 0 {
			return f
		}
		return d.pointee(n.Elem, elem, p, scope)
	}
}

// nullableString compiles a *string with null=. Any other count is left for the string to read.
func (c *compiler) nullableString(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	text := n.Unchecked()
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		count, size, f := d.peekNumber(text.Enc)
		if f != nil {
			return f
		}
		if !text.IsNullCount(count) {
			return d.pointee(n.Elem, elem, p, scope)
		}
		d.pos += size
		d.noteInt(roleCount, text, d.offset()-size, count)
		return nil
	}
}

// optionalRest reads the value if the frame goes on.
func (c *compiler) optionalRest(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		isPresent, f := d.hasMore()
		if !isPresent {
			return f
		}
		start := d.offset()
		if f := d.pointee(n.Elem, elem, p, scope); f != nil {
			return f
		}
		return n.CheckProgress(d.offset() - start)
	}
}

// conditional compiles if=.
func (c *compiler) conditional(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if n.Holds(scope, &d.outer) {
			return elem(d, p, scope)
		}
		if n.LengthFields == nil {
			return nil
		}
		return d.states.CheckUnmeasured(n, d.offset())
	}
}

func (c *compiler) marker(n *plan.Plan) decodeFunc {
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		// A stream waits for a byte only while those before it are the marker's own.
		for i, want := range n.Const {
			if !d.has(i + 1) {
				if isThere, f := d.awaitMarker(n, i); !isThere {
					return f
				}
			}
			if d.window[d.pos+i] != want {
				return nil
			}
		}
		*mem.As[bool](p) = true
		d.pos += len(n.Const)
		if d.trace != nil {
			d.noteHex(roleMarker, n.Const)
		}
		return nil
	}
}

// awaitMarker reports whether there is a byte in the place of byte i of a marker.
func (d *decoder) awaitMarker(n *plan.Plan, i int) (isThere bool, f *fault.Fault) {
	if n.IsSureOfBytes {
		// The later fields need that byte too, so the input may not end here.
		f = d.need(uint64(i + 1))
	} else {
		f = d.reach(uint64(i))
	}
	return f == nil && d.has(i+1), f
}
