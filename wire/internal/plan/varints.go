package plan

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// IsLEB128 reports whether a list of n can be written by [Plan.AppendLEB128s].
func IsLEB128(n *schema.Node) bool {
	return n.Kind == schema.Int && n.OneOf == nil && (n.Enc.Form == number.LEB128 || n.Enc.Form == number.ZigZag)
}

// AppendLEB128s appends the integers in the array at first, and returns how many. It stops at an invalid one, or when b has
// little room left, and always leaves the last few to its caller.
func (n *Plan) AppendLEB128s(b []byte, first mem.Ptr, count int) (longer []byte, done int) {
	// Each number is stored in its longest form at once. The elements after it are sure to cover the bytes that it does not need.
	for ; done < count-number.MaxSize && cap(b)-len(b) >= number.MaxSize; done++ {
		v := n.Load(n.Index(first, done))
		if !n.Allowed.Has(v) {
			break
		}
		if n.Enc.Form == number.ZigZag {
			v = number.ToZigZag(v)
		}
		end := len(b)
		b = b[:end+number.PutLEB128((*[number.MaxSize]byte)(b[end:end+number.MaxSize]), v)]
	}
	return b, done
}
