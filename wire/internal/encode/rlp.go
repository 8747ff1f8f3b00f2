package encode

import (
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Under RLP nearly every value has a frame of its own. These shortcuts write the numbers together with their prefixes.

// rlpShortcut is given the content n of an RLP string.
func rlpShortcut(n *plan.Plan, general encodeFunc) encodeFunc {
	switch {
	case n.Kind == schema.Int && n.Open && n.OneOf == nil && !n.Blank:
		return rlpInteger(n, general)
	case n.Kind == schema.BigInt && n.Open && n.UsesOnly(schema.ToEnd):
		return rlpBigInt(n, general)
	}
	return general
}

//go:noinline
func rlpInteger(n *plan.Plan, general encodeFunc) encodeFunc {
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		v := n.Load(p)
		if !n.Allowed.Has(v) {
			return general(e, p, scope)
		}
		e.rlpNumber(v)
		return nil
	}
}

func (e *encoder) rlpNumber(v uint64) {
	if v != 0 && v < number.RLPStringBase {
		e.Reserve(1)[0] = byte(v)
		return
	}
	size := number.TrimmedSize(v)
	out := e.Reserve(1 + size)
	out[0] = number.RLPStringBase + byte(size)
	number.Store(out[1:], v, true)
}

//go:noinline
func rlpBigInt(n *plan.Plan, general encodeFunc) encodeFunc {
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		size := n.WideSize(p)
		if size > number.RLPLongestShort || !n.IsWords && mem.As[big.Int](p).Sign() < 0 {
			return general(e, p, scope)
		}
		if size <= 8 {
			e.rlpNumber(n.LowWord(p))
			return nil
		}
		out := e.Reserve(1 + size)
		out[0] = number.RLPStringBase + byte(size)
		n.PutWide(out[1:], p)
		return nil
	}
}
