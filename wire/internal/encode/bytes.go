package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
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
	return prefixedText(n, n.OneByteLengths(), general)
}

// prefixedText is the shortcut for the byte slice or the string n, if its length is short.
func prefixedText(n *plan.Plan, short plan.ByteRange, general encodeFunc) encodeFunc {
	hasRules := n.HasTextRule()
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		first, length := p.Sequence()
		if !e.Fits(1+length) || !e.OneByte(short, uint64(length)) {
			return general(e, p, scope)
		}
		b := first.Bytes(length)
		copy(e.Extend(length), b)
		if hasRules {
			return n.CheckText(b)
		}
		return nil
	}
}
