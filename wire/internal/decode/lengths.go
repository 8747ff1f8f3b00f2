package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A lengthFunc returns the count of a list or the size of a frame, once that has passed its bounds. A count may also
// be that of null=.
type lengthFunc func(d *decoder, scope mem.Ptr) (uint64, *fault.Fault)

// count compiles the length rule of a list whose count is known before its first element.
//
//go:noinline
func (c *compiler) count(n *plan.Plan) lengthFunc {
	switch n.Rule {
	case schema.Prefixed:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
			start := d.offset()
			count, f := d.number(n.Enc)
			switch {
			case f != nil:
				return 0, f
			case n.IsNullCount(count):
				// Bounds do not apply to nil.
			case n.Enc.Signed && int64(count) < 0:
				return 0, plan.NotALength(n.Enc.Name, count, true)
			case !n.Allowed.Has(count):
				return 0, n.CheckCount(count)
			}
			d.noteInt(roleCount, n, start, count)
			return count, nil
		}
	case schema.ByLengthField:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
			count := d.states.Of(&n.Partner.Node).Length
			return count, n.CheckCount(count)
		}
	case schema.Given:
		return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
			return d.givenCount, n.CheckCount(d.givenCount)
		}
	}
	return func(d *decoder, scope mem.Ptr) (uint64, *fault.Fault) {
		count, f := n.Stated(scope, &d.outer)
		if f != nil {
			return 0, f
		}
		return count, n.CheckCount(count)
	}
}

// length reads the size of a frame.
func (d *decoder) length(enc *number.Encoding) (uint64, *fault.Fault) {
	v, f := d.number(enc)
	if enc.Signed && int64(v) < 0 {
		return 0, plan.NotALength(enc.Name, v, true)
	}
	return v, f
}

// short returns r, unless a trace must see every number.
func (c *compiler) short(r plan.ByteRange) plan.ByteRange {
	if c.isTracing {
		return plan.ByteRange{}
	}
	return r
}

// oneByte reads the next byte as a number, if it is at hand and in r. It is short enough to be inlined.
func (in *input) oneByte(r plan.ByteRange) (uint64, bool) {
	if uint(in.pos) < uint(len(in.window)) {
		if above := uint64(in.window[in.pos]) - r.First; above < r.Count {
			in.pos++
			return r.Least + above, true
		}
	}
	return 0, false
}
