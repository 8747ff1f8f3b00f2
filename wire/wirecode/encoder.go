package wirecode

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"sync"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// An Encoder is the state of encoding one value. Its methods take all the output so far.
type Encoder struct {
	Call
	limit int
	moved int // bytes, to make room for sizes
	ended int // one more than the length at which a hook has ended the current frame, or 0

	borrowed *borrowed
}

// borrowed is what only some types need.
type borrowed struct {
	hook       *encode.Hook
	lookalikes []lookalike
}

// A lookalike is a place where the output must not have some bytes, since decoding would take them for a marker or a terminator.
type lookalike struct {
	at    int
	bytes string
}

var spare = sync.Pool{New: func() any { return &borrowed{hook: encode.NewHook()} }}

func (e *Encoder) borrow() *borrowed {
	if e.borrowed == nil {
		e.borrowed = spare.Get().(*borrowed)
	}
	return e.borrowed
}

// Begin starts at the end of b.
func (e *Encoder) Begin(call Call, b []byte) {
	// Slices that share their memory can add up to any size, which only the engine measures before it allocates.
	const mostGrowth = 64 << 20
	e.Call = call
	e.limit = max(cap(b), len(b)+mostGrowth)
}

// End checks the whole output as it would a frame, and gives back what e has borrowed.
func (e *Encoder) End(b []byte, ok bool) ([]byte, bool) {
	if e.borrowed == nil {
		return b, ok
	}
	return b, ok && e.giveBack(b)
}

func (e *Encoder) giveBack(b []byte) bool {
	ok := e.CloseFrame(Frame{}, b)
	if ok && cap(e.borrowed.lookalikes) <= 1<<12 {
		e.borrowed.hook.Forget()
		spare.Put(e.borrowed)
	}
	return ok
}

// Allows reports whether the output may grow by so many more bytes.
func (e *Encoder) Allows(b []byte, more uint64) bool {
	return len(b) <= e.limit && more <= uint64(e.limit-len(b))
}

// A Frame is what was so when the content of a frame began.
type Frame struct{ ended, lookalikes int }

// OpenFrame starts content that has hooks or lookalikes.
func (e *Encoder) OpenFrame() Frame {
	frame := Frame{e.ended, len(e.borrow().lookalikes)}
	e.ended = 0
	return frame
}

// CloseFrame reports whether that content, which ends with b, would be read back as it is.
func (e *Encoder) CloseFrame(frame Frame, b []byte) bool {
	ok := e.ended == 0 || len(b) < e.ended
	for _, l := range e.borrowed.lookalikes[frame.lookalikes:] {
		ok = ok && !strings.HasPrefix(mem.String(b[l.at:]), l.bytes)
	}
	e.ended = frame.ended
	e.borrowed.lookalikes = e.borrowed.lookalikes[:frame.lookalikes]
	return ok
}

// Forbid records that the output must not have these bytes at an index.
func (e *Encoder) Forbid(at int, bytes string) {
	e.borrow().lookalikes = append(e.borrowed.lookalikes, lookalike{at, bytes})
}

// Writer returns the argument for the hook of a node, which is to append to b. Resume must follow.
func (e *Encoder) Writer(node int, b []byte, depth int) *wire.Writer {
	hook := e.borrow().hook
	hook.Enter(e.node(node), b, e.limit, depth)
	return mem.As[wire.Writer](mem.Of(hook))
}

// Resume takes what a hook has returned, and returns the output.
func (e *Encoder) Resume(err error) (b []byte, ok bool) {
	hook := e.borrowed.hook
	if hook.IsSettled() && err == nil {
		return hook.Output(), true
	}
	hasEnded, ok := hook.Settle(err, func(at int, marker []byte) { e.Forbid(at, mem.String(marker)) })
	b = hook.Output()
	if hasEnded && e.ended == 0 {
		e.ended = len(b) + 1
	}
	return b, ok
}

// Replace puts form in the place of the held bytes at an index of b, which are one or none.
func (e *Encoder) Replace(b []byte, at, held int, form []byte) (longer []byte, ok bool) {
	end, more := len(b), len(form)-held
	// Deeply nested frames would each move the same bytes. The engine moves them once.
	const mostMoves, free = 16, 1 << 20
	if e.moved += end - at; e.moved > generated.Longest || (e.moved-free)/mostMoves > end {
		return nil, false
	}
	b, _ = extend(b, more)
	copy(b[at+len(form):], b[at+held:end])
	// A form is a few bytes, for which a loop takes less time than a call.
	for i, c := range form {
		b[at+i] = c
	}
	if e.ended > at+1 {
		e.ended += more
	}
	if e.borrowed != nil {
		for i := len(e.borrowed.lookalikes) - 1; i >= 0 && e.borrowed.lookalikes[i].at > at; i-- {
			e.borrowed.lookalikes[i].at += more
		}
	}
	return b, true
}

// PutSize is like Replace, for a size that fits an Encoding.
func (e *Encoder) PutSize(b []byte, at, held int, enc Encoding, size uint64) (longer []byte, ok bool) {
	var form [number.MaxSize]byte
	if enc.enc.Form == number.RLPSize {
		// Most lists and many strings of RLP come here.
		if size <= number.RLPLongestShort {
			form[0] = enc.enc.Base + byte(size)
			return e.Replace(b, at, held, form[:1])
		}
		width := number.TrimmedSize(size)
		form[0] = enc.enc.Base + number.RLPLongestShort + byte(width)
		binary.BigEndian.PutUint64(form[1:], size<<(64-8*width))
		return e.Replace(b, at, held, form[:1+width])
	}
	width := enc.enc.Size(size)
	enc.enc.Put(form[:width], size)
	return e.Replace(b, at, held, form[:width])
}

// Stored returns what a scaled _ field holds for a length.
func (e *Encoder) Stored(node int, length uint64) (stored uint64, ok bool) {
	stored, f := e.node(node).StoredFor(length)
	return stored, f == nil
}

// IsZero reports whether a value counts as zero in a condition.
func (e *Encoder) IsZero(node int, v any) bool {
	return e.node(node).DecodesAsZero(mem.Inside(v), &schema.Outer{Reread: encode.Reread})
}

// IsAbsent reports whether a value is what decoding leaves of an absent field.
func (e *Encoder) IsAbsent(node int, v any) bool { return e.node(node).IsZero(mem.Inside(v)) }

// Wide checks the bounds of a number of more than 64 bits, and appends it.
func (e *Encoder) Wide(node int, v any, b []byte) (longer []byte, ok bool) {
	n, p := e.node(node), mem.Inside(v)
	if n.CheckWide(p) != nil {
		return nil, false
	}
	b, room := extend(b, n.WideSize(p))
	n.PutWide(room, p)
	return b, true
}

// Elements appends count elements of a list that are plain numbers, plain bytes or packed bits.
func (e *Encoder) Elements(node int, first any, count int, b []byte) (longer []byte, ok bool) {
	n := e.node(node)
	b, room := extend(b, int(n.ElementsSize(uint64(count), n.Elem.MinSize)))
	if n.IsPacked {
		return b, n.Pack(room, mem.Inside(first), count, 0) == nil
	}
	n.Elem.Plain.ToWire.CopyRows(mem.OfBytes(room), mem.Inside(first), n.Elem.Plain.Size, n.Elem.Size, count)
	return b, true
}

// Varints appends some of the first elements of a list of LEB128, and returns how many.
func (e *Encoder) Varints(node int, first any, count int, b []byte) (longer []byte, done int) {
	return e.node(node).Elem.AppendLEB128s(b, mem.Inside(first), count)
}

// SortKeys sorts the keys of a map by their encodings. That of key i lies in b from bounds[i] to bounds[i+1].
func SortKeys[K any](keys []K, b []byte, bounds []int) []K {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(x, y int) int { return bytes.Compare(b[bounds[x]:bounds[x+1]], b[bounds[y]:bounds[y+1]]) })
	sorted := make([]K, len(keys))
	for i, from := range order {
		sorted[i] = keys[from]
	}
	return sorted
}
