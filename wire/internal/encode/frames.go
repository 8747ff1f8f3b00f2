package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// frame compiles size=, and the frames that sizeof= and trailers imply.
func (c *compiler) frame(n *plan.Plan) encodeFunc {
	content := c.compile(n.Elem)
	general := func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		var frame output.Frame
		e.BeginFrame(n, &frame)
		if f := content(e, p, scope); f != nil {
			return f
		}
		return e.EndFrame(n, &frame, scope, &e.outer)
	}
	if n.Rule != schema.Prefixed {
		return general
	}
	// Where the size is known beforehand, it is written at once and needs no placeholder.
	switch elem := n.Elem; {
	case elem.Plain != nil && elem.MinSize <= n.Enc.Max() && !n.MayLoseItsPrefix():
		return plainFrame(n, content)
	case elem.IsText() && elem.Rule == schema.Rest && !elem.Blank:
		return textFrame(n, general)
	case n.Enc == number.RLPString:
		return rlpShortcut(elem, general)
	}
	return general
}

//go:noinline
func plainFrame(n *plan.Plan, content encodeFunc) encodeFunc {
	short := n.OneByteLengths()
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		if size := n.Elem.MinSize; !e.OneByte(short, size) {
			e.Number(n.Enc, size)
		}
		return content(e, p, mem.Ptr{})
	}
}

// textFrame is the shortcut for a frame that a byte slice or a string fills.
//
//go:noinline
func textFrame(n *plan.Plan, general encodeFunc) encodeFunc {
	text := n.Elem
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		b := text.View(p)
		size := uint64(len(b))
		if !text.Allowed.Has(size) || size > n.Enc.Max() {
			return general(e, p, scope)
		}
		isOwnPrefix := size == 1 && n.Enc == number.RLPString && b[0] < number.RLPStringBase
		if !isOwnPrefix {
			e.Number(n.Enc, size)
		}
		e.Write(b)
		return text.CheckText(b)
	}
}

func (c *compiler) align(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		start := e.Length()
		if f := elem(e, p, scope); f != nil {
			return f
		}
		return e.Pad(n.PaddingAfter(e.Length() - start))
	}
}
