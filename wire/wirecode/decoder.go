package wirecode

import (
	"math/big"
	"slices"
	"sync"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Decoder is the state of decoding one value. Its methods take the input that is still to be read, up to the end of the
// current frame, with its capacity reaching to the end of all the input.
type Decoder struct {
	Call
	input       []byte
	spent       uint64
	longestCopy int
	bytes       Chunk[byte]
	words       Chunk[big.Word]

	hook    *decode.Hook // borrowed when the first hook runs
	scratch *[]byte      // borrowed for the first sum that lies in its own range
}

// Begin starts on the input b.
func (d *Decoder) Begin(call Call, b []byte) {
	d.Call = call
	d.input = b
}

// End gives back what d has borrowed.
func (d *Decoder) End() {
	if d.hook != nil || d.scratch != nil {
		d.giveBack()
	}
}

func (d *Decoder) giveBack() {
	if d.hook != nil {
		d.hook.Release()
	}
	if d.scratch != nil && cap(*d.scratch) <= 64<<10 {
		scratches.Put(d.scratch)
	}
}

// Offset returns where b starts in the input.
func (d *Decoder) Offset(b []byte) int { return len(d.input) - cap(b) }

// EmptyNotNil reports whether the call has that option.
func (d *Decoder) EmptyNotNil() bool { return d.call.Flags.Has(plan.EmptyNotNil) }

// Reader returns the argument for the hook of a node, which is to read from b. Resume must follow.
func (d *Decoder) Reader(node int, b []byte, depth int) *wire.Reader {
	if d.hook == nil {
		d.borrowHook()
	}
	start := d.Offset(b)
	d.hook.Enter(d.node(node), start, start+len(b), depth)
	return mem.As[wire.Reader](mem.Of(d.hook))
}

func (d *Decoder) borrowHook() {
	c := plan.Config{MaxBytes: generated.Longest, MaxAlloc: d.call.MaxAlloc, Flags: d.call.Flags}
	d.hook = decode.BorrowHook(&c, d.input, decode.Extent(d.call.Flags.Has(generated.Whole)), hookShare)
}

// Resume takes what a hook has returned, and returns the input that it has left.
func (d *Decoder) Resume(err error) (rest []byte, ok bool) { return d.hook.Leave(err) }

// IsZero reports whether a value counts as zero in a condition.
func (d *Decoder) IsZero(node int, v any) bool {
	var outer schema.Outer
	if d.call.Flags.Has(plan.EmptyNotNil) {
		outer.Reread = encode.Reread
	}
	return d.node(node).DecodesAsZero(mem.Inside(v), &outer)
}

// Wide consumes a number of more than 64 bits, and checks its bounds.
func (d *Decoder) Wide(node int, v any, b []byte) (rest []byte, ok bool) {
	n, p := d.node(node), mem.Inside(v)
	size, status := n.Enc.MeasureWide(b)
	if status != number.OK || n.Open && uint64(size) > n.LongestTrimmed() {
		return nil, false
	}
	if n.IsWords {
		n.Enc.SetWords(n.Words(p), b[:size])
	} else if size > 0 {
		words := d.words.Take(number.WideWords(size))
		if words == nil {
			words = d.words.Make(d, number.WideWords(size), b)
		}
		if words == nil {
			return nil, false
		}
		n.Enc.SetWide(mem.As[big.Int](p), words, b[:size])
	}
	return b[size:], n.UsesOnly(schema.ToEnd) || n.CheckWide(p) == nil
}

// Elements consumes count elements of a list that are plain numbers, plain bytes or packed bits. b holds them all.
func (d *Decoder) Elements(node int, first any, count int, b []byte) (rest []byte, ok bool) {
	n := d.node(node)
	size := int(n.ElementsSize(uint64(count), n.Elem.MinSize))
	if n.IsPacked {
		return b[size:], n.Unpack(mem.Inside(first), count, b[:size], 0) == nil
	}
	n.Elem.Plain.ToMemory.CopyRows(mem.Inside(first), mem.OfBytes(b), n.Elem.Size, n.Elem.Plain.Size, count)
	return b[size:], true
}

// Hold sets an interface to the value of a variant that is no pointer, without the copy that an assignment would allocate.
func (d *Decoder) Hold(node, variant int, union, value any) {
	slot, _ := d.node(node).Select(mem.Inside(union), variant)
	slot.SetPtr(mem.Inside(value))
}

var scratches = sync.Pool{New: func() any { return new([]byte) }}

// Copy returns a copy of the range of a sum, which is valid until the next call, or nil if the budget does not allow it.
func (d *Decoder) Copy(data, b []byte) []byte {
	if d.scratch == nil {
		d.scratch = scratches.Get().(*[]byte)
	}
	// The engine's memory for sums is free while it is small, and is charged for as it doubles.
	if len(data) > max(heap.FreeScratch, d.longestCopy) {
		d.longestCopy = len(data)
		if !d.charge(2*uint64(len(data)), b) {
			return nil
		}
	}
	*d.scratch = append((*d.scratch)[:0], data...)
	return slices.Clip(*d.scratch)
}

// CountRLP returns how many whole RLP items b starts with.
func CountRLP(b []byte) uint64 { return number.CountRLPItems(b) }
