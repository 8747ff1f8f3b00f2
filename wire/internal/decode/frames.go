package decode

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// frame compiles size=, and the frames that sizeof= and trailers imply.
func (c *compiler) frame(n *plan.Plan) decodeFunc {
	short := c.short(n.OneByteLengths())
	frameSize := c.frameSize(n)
	if e := n.Elem; e.IsText() && e.Rule == schema.Rest && e.Allowed.Lo == 0 && !c.isTracing {
		// The size is the length of the text, and MaxContent is its max, so the text needs no frame around it.
		return c.byteStringOf(e, short, frameSize)
	}
	content := c.compile(n.Elem)
	general := func(d *decoder, p, scope mem.Ptr) (f *fault.Fault) {
		size, ok := d.oneByte(short)
		if !ok {
			if size, f = frameSize(d, scope); f != nil {
				return f
			}
		}
		if f := d.need(size); f != nil {
			return f
		}
		// The frame is all here, so the window does not move until the frame is closed.
		outerEnd, wasFramed, wasBounded := len(d.window), d.isFramed, d.isBounded
		d.window = d.window[:d.pos+int(size)]
		d.isFramed = true
		d.isBounded = wasBounded || n.Rule != schema.Rest
		d.Learn(d.offset() + int(size))
		f = content(d, p, scope)
		if f == nil && d.available() > 0 {
			f = d.restOfFrame(n)
		}
		d.window = d.window[:outerEnd]
		d.isFramed = wasFramed
		d.isBounded = wasBounded
		return f
	}
	return c.rlpShortcut(n, general)
}

// restOfFrame deals with the bytes that the content of a frame has left.
func (d *decoder) restOfFrame(n *plan.Plan) *fault.Fault {
	if n.Pad {
		return d.padding(d.available())
	}
	return fault.New(fault.ErrTrailing, "%s left in the frame, from byte %d", fault.Bytes(d.available()), d.offset())
}

//go:noinline
func (c *compiler) frameSize(n *plan.Plan) lengthFunc {
	return func(d *decoder, scope mem.Ptr) (size uint64, f *fault.Fault) {
		start := d.offset()
		switch n.Rule {
		case schema.Prefixed:
			size, f = d.length(n.Enc)
		case schema.Exact, schema.Referenced:
			size, f = n.Stated(scope, &d.outer)
		default:
			size, f = d.beforeTrailer(n, scope)
		}
		if f != nil {
			return 0, f
		}
		// This comes before the body is read, so that a stream does not buffer a frame that it must refuse.
		if f := n.CheckFrameSize(size); f != nil {
			return 0, f
		}
		if n.Rule == schema.Prefixed {
			d.noteInt(roleSize, n, start, size)
		}
		return size, nil
	}
}

// beforeTrailer returns what an earlier sizeof=, or else the end of the input, leaves for a frame and not for its trailer.
func (d *decoder) beforeTrailer(n *plan.Plan, scope mem.Ptr) (uint64, *fault.Fault) {
	trailer, f := d.states.TrailerSize(n, scope, &d.outer)
	if f != nil {
		return 0, f
	}
	if n.Rule == schema.ByLengthField {
		return d.states.SizeLeft(&n.Partner.Node, d.offset(), trailer)
	}
	// A stream is not read further than the content's max= allows.
	f = d.reach(min(n.MaxContent, math.MaxUint64-trailer) + trailer)
	return d.available() - min(trailer, d.available()), f
}

func (c *compiler) align(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		start := d.offset()
		if f := elem(d, p, scope); f != nil {
			return f
		}
		return d.padding(n.PaddingAfter(uint64(d.offset() - start)))
	}
}

func (d *decoder) padding(size uint64) *fault.Fault {
	if f := d.need(size); f != nil {
		return f
	}
	start := d.offset()
	b := d.next(int(size))
	for i, c := range b {
		if c != 0 {
			return fault.New(fault.ErrInvalid, "byte %d is padding, and is %#02x", start+i, c)
		}
	}
	if d.trace != nil {
		d.noteHex(rolePadding, b)
	}
	return nil
}
