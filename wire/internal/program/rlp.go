package program

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Nearly every value of RLP has a frame of its own, so the common ones become one instruction together with their content.

// rlpFrame returns the instructions of such a frame, and reports false for any other.
func (c *compiler) rlpFrame(n *plan.Plan, at place, next *instruction) (ins *instruction, ok bool) {
	switch e := n.Elem; {
	case !n.IsRLPFrame():
		return nil, false
	case n.IsFixed:
		prefix := make([]byte, n.Enc.Size(e.MinSize))
		n.Enc.Put(prefix, e.MinSize)
		return c.constant(prefix, c.value(e, at, next)), true
	case n.Enc != number.RLPString || !e.Open:
		return nil, false
	case e.Kind == schema.Int || e.Kind == schema.Bool:
		return c.integer(e, number.RLPInteger, at, next), true
	case e.Kind == schema.BigInt:
		return c.rlpWide(e, at, next), true
	case e.IsText() && !e.HasContentRule():
		ins = c.add(e, at, next, textOperation(e))
		ins.allowed = e.Allowed
		c.needsState = c.needsState || c.purpose == decoding
		ins.isString = e.Kind == schema.String
		c.onWire(ins, n.Enc, fromLength)
		return ins, true
	}
	return nil, false
}

// rlpWide encodes a number of up to 64 bits as any other, and leaves only a wider one to its operation.
func (c *compiler) rlpWide(n *plan.Plan, at place, next *instruction) *instruction {
	if c.purpose == decoding {
		ins := c.stateful(n, at, next, opBigInt)
		c.onWire(ins, number.RLPString, none)
		return ins
	}
	ins := c.add(n, at, next, opRLPWide)
	from := fromBigInt
	if n.IsWords {
		from = fromWords
	}
	c.onWire(ins, number.RLPInteger, from)
	ins.length = n.Size
	if n.UsesOnly(schema.ToEnd) {
		return ins
	}
	return c.add(n, at, ins, opRule)
}

// rlpWide writes a BigInt that is negative, or has more than 64 bits.
func (w *writing) rlpWide(n *plan.Plan, p mem.Ptr) bool {
	w.at -= w.ins.size
	if words := n.QuickWords(p); len(words) > 0 && 8*len(words) <= min(number.RLPLongestShort, w.end-w.at-1) {
		w.at += number.QuickPutRLPWords(w.out.Add(w.at).Bytes(1+8*len(words)), words)
		return true
	}
	if n.CheckWide(p) != nil {
		return false
	}
	size := n.WideSize(p)
	prefixSize := number.RLPString.Size(uint64(size))
	b := w.reserve(prefixSize + size)
	if b != nil {
		number.RLPString.Put(b[:prefixSize], uint64(size))
		n.PutWide(b[prefixSize:], p)
	}
	return b != nil
}

// closeRLPFrame moves content that is not short to make room for its prefix. It reports false if the Buffer must see to that.
func (w *writing) closeRLPFrame(size uint64) bool {
	frame := &w.frames[w.ins.slot%frameSlots]
	digits := number.TrimmedSize(size)
	if size <= number.RLPLongestShort || size > output.LongestMoved || digits > w.end-w.at || w.LengthAt(frame.At) != frame.length {
		return false
	}
	content := w.out.Add(frame.At)
	mem.Copy(content.Add(digits), content, int(size))
	w.ins.enc.PutRLP(content.Add(-1).Bytes(1+digits), size)
	w.at += digits
	return true
}

// isOneRLPItem reports whether every value of n is, so that a list of them can be counted before it is read.
func isOneRLPItem(n *schema.Node) bool {
	n = pastChecksAndPointers(n)
	if n.IsPeek {
		return !slices.ContainsFunc(n.Fields, func(arm schema.Field) bool { return !pastChecksAndPointers(arm.Node).IsRLPFrame() })
	}
	return n.IsRLPFrame()
}

func pastChecksAndPointers(n *schema.Node) *schema.Node {
	for n.Kind == schema.Checked || n.Kind == schema.Pointer {
		n = n.Elem
	}
	return n
}

// alwaysSelectsItsArm reports whether every arm of a union with peek starts with a prefix that can select no other.
func alwaysSelectsItsArm(union *plan.Plan) bool {
	for i, arm := range union.Node.Fields {
		frame := pastChecksAndPointers(arm.Node)
		if !frame.IsRLPFrame() {
			return false
		}
		const prefixes = 0x40
		lowest := uint64(frame.Enc.Base)
		highest := uint64(frame.Enc.Base) + prefixes - 1
		if frame.Enc == number.RLPString && frame.Elem.MinSize <= 1 {
			lowest = 0
		}
		for first := lowest; first <= highest; first++ {
			if union.Arm(first) != i {
				return false
			}
		}
	}
	return true
}
