package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Under RLP nearly every value has a frame of its own. These shortcuts read the commonest ones together with their prefixes.

func (c *compiler) rlpShortcut(frame *plan.Plan, general decodeFunc) decodeFunc {
	switch n := frame.Elem; {
	case c.isTracing || frame.Enc != number.RLPString:
		return general
	case n.Kind == schema.Int && n.Open && n.OneOf == nil && !n.Blank:
		return rlpInteger(n, general)
	case n.Kind == schema.BigInt && n.Open && n.UsesOnly(schema.ToEnd):
		return rlpBigInt(n, general)
	}
	return general
}

//go:noinline
func rlpInteger(n *plan.Plan, general decodeFunc) decodeFunc {
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		digits, size := number.ShortRLPNumber(d.window[d.pos:])
		if size == 0 || len(digits) > 8 {
			return general(d, p, scope)
		}
		v := number.Load(digits, true)
		if !n.Allowed.Has(v) {
			return general(d, p, scope)
		}
		d.pos += size
		p.SetUint(n.Size, v)
		return nil
	}
}

//go:noinline
func rlpBigInt(n *plan.Plan, general decodeFunc) decodeFunc {
	longest := int(n.LongestTrimmed())
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		digits, size := number.ShortRLPNumber(d.window[d.pos:])
		if size == 0 || len(digits) > longest {
			return general(d, p, scope)
		}
		d.pos += size
		if !d.SetWide(n, p, digits, d.offset()) {
			return d.OverBudget()
		}
		return nil
	}
}
