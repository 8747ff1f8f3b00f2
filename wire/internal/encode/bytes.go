package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (c *compiler) byteArray(n *plan.Plan) encodeFunc {
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		b := n.Content(p)
		e.Write(b)
		return n.CheckContent(b)
	}
}

// byteString compiles a byte slice or a string.
func (c *compiler) byteString(n *plan.Plan) encodeFunc {
	general := func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		if n.IsNull(p) {
			e.Number(n.Enc, n.Null)
			return nil
		}
		b := n.Content(p)
		if f := e.count(n, len(b), scope); f != nil {
			return f
		}
		e.Write(b)
		if !n.Counted() {
			e.endList(n)
			if f := n.CheckFindsEnd(b); f != nil {
				return f
			}
		}
		return n.CheckText(b)
	}
	if n.Rule != schema.Prefixed || n.Blank {
		return general
	}
	return prefixedText(n, general)
}

// prefixedText is the shortcut for a byte slice or a string whose count is one byte, or has a fixed width.
//
//go:noinline
func prefixedText(n *plan.Plan, general encodeFunc) encodeFunc {
	short := n.OneByteLengths()
	width := n.Enc.Width
	hasRules := n.HasTextRule()
	hasNull := n.HasNull
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		first, length := p.Sequence()
		switch {
		case !e.Fits(max(width, 1) + length), hasNull && (length == 0 || uint64(length) == n.Null):
			return general(e, p, scope)
		case e.OneByte(short, uint64(length)):
		case width > 0 && n.Allowed.Has(uint64(length)) && uint64(length) <= n.Enc.Max():
			number.Store(e.Extend(width), uint64(length), n.Enc.BigEndian)
		default:
			return general(e, p, scope)
		}
		if mem.IsMedium(length) {
			mem.CopyMedium(e.Next(length), first, length)
		} else if length > 0 {
			mem.Copy(e.Next(length), first, length)
		}
		if hasRules {
			return n.CheckText(first.Bytes(length))
		}
		return nil
	}
}
