package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// scalar writes the number of an Int or a Bool, which fits.
func (e *encoder) scalar(n *plan.Plan, v uint64) {
	if n.IsBitField() {
		n.Enc.PutBits(e.Group(n), n.Bit, v)
		return
	}
	e.Number(n.Enc, v)
	if n.Open {
		// A trimmed number is all that is left of its frame.
		e.MustEnd(0)
	}
}

func (c *compiler) integer(n *plan.Plan) encodeFunc {
	short := n.OneByteValues()
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		// A _ field holds its constant, or else the zero of padding.
		v := n.Allowed.Lo
		if !n.Blank {
			v = n.Load(p)
		}
		if e.OneByte(short, v) {
			return nil
		}
		if f := n.CheckInt(v, n.Signed); f != nil {
			return f
		}
		e.scalar(n, v)
		return nil
	}
}

func (c *compiler) boolean(n *plan.Plan) encodeFunc {
	short := n.OneByteValues()
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		if v := p.Uint(1); !e.OneByte(short, v) {
			e.scalar(n, v)
		}
		return nil
	}
}

func (c *compiler) float(n *plan.Plan) encodeFunc {
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		bits := p.Uint(n.Size)
		e.Number(n.Enc, bits)
		return n.CheckFloat(bits)
	}
}

func (c *compiler) bigInt(n *plan.Plan) encodeFunc {
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		if f := n.CheckWide(p); f != nil {
			return f
		}
		n.PutWide(e.Reserve(n.WideSize(p)), p)
		if n.Open {
			e.MustEnd(0)
		}
		return nil
	}
}
