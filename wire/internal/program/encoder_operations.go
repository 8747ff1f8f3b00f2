package program

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The operations of encoding that need calls. Each works on w.ins, and reports false in doubt.

func (w *writing) field() mem.Ptr { return w.p.Add(w.ins.offset) }

func (w *writing) fieldScope() mem.Ptr { return w.ins.scopeIn(w.p, w.scope) }

// toBuffer brings the Buffer up to date, and reports false if there is none.
func (w *writing) toBuffer() bool {
	if w.Encoder != nil {
		w.Bytes = w.Bytes[:w.at]
	}
	return w.Encoder != nil
}

// fromBuffer takes the output back from the Buffer, and passes ok on.
func (w *writing) fromBuffer(ok bool) bool {
	w.out = mem.OfBytes(w.Bytes)
	w.at = len(w.Bytes)
	w.end = cap(w.Bytes)
	return ok
}

func (w *writing) makeRoom(size int) bool {
	if size <= w.end-w.at {
		return true
	} else if !w.toBuffer() {
		return false
	}
	w.MakeRoom(size)
	return w.fromBuffer(true)
}

// reserve returns the next size bytes to fill in, or nil.
func (w *writing) reserve(size int) []byte {
	if size > w.end-w.at && !w.makeRoom(size) {
		return nil
	}
	w.at += size
	return w.out.Bytes(w.at)[w.at-size:]
}

func (w *writing) write(content []byte) bool {
	if len(content) <= w.end-w.at {
		w.at += copy(w.out.Bytes(w.end)[w.at:], content)
		return true
	} else if !w.toBuffer() {
		return false
	}
	w.Write(content)
	return w.fromBuffer(true)
}

// number works out a number from one of the rarer sources.
func (w *writing) number() (v uint64, ok bool) {
	switch n := w.ins.plan; {
	case n.Kind == schema.Count:
		v, f := n.CountIn(w.fieldScope())
		return v, f == nil
	case n.IsList() && w.ins.op != opAgrees && w.ins.op != opAgreesByPlan:
		return lengthOf(n, w.field()), true
	case w.Encoder == nil:
		return w.ins.numberOfValue(w.fieldScope(), nil)
	}
	return w.ins.numberOfValue(w.fieldScope(), &w.Outer)
}

func lengthOf(n *plan.Plan, p mem.Ptr) uint64 {
	if n.Blank {
		return uint64(len(n.Const))
	}
	return uint64(n.Length(p))
}

var leb128 = number.Lookup("leb128")

// longNumber writes a bit field, or a number that is not simply one byte. In doubt it makes w.at negative.
// It hands its arguments back, so that the loop need not save them.
func (w *writing) longNumber(v uint64, content mem.Ptr, elem *Program) (uint64, mem.Ptr, *Program) {
	enc, written := w.ins.enc, v
	switch enc.Form {
	case number.BitField:
		enc.PutBits(w.out.Bytes(w.at)[w.at-w.ins.length:], w.ins.at, v)
		return v, content, elem
	case number.ZigZag:
		enc = leb128
		written = v<<1 ^ uint64(int64(v)>>63)
	}
	w.at -= w.ins.size
	if enc == number.RLPString && v == 1 && *mem.As[byte](content) < number.RLPStringBase {
		return v, content, elem // the byte stands for itself
	}
	if enc.Form == number.RLPSize && v > number.RLPLongestShort && w.end-w.at >= number.MaxSize {
		size := 1 + number.TrimmedSize(v)
		enc.PutRLP(w.out.Add(w.at).Bytes(size), v)
		w.at += size
	} else if enc == leb128 && number.SizeLEB128(written) <= w.end-w.at {
		w.at += binary.PutUvarint(w.out.Bytes(w.end)[w.at:], written)
	} else if size := enc.Size(written); w.makeRoom(size) {
		enc.Put(w.reserve(size), written)
	} else {
		w.at = doubt
	}
	return v, content, elem
}

var zeros [output.FreePadding]byte

func (w *writing) other(v uint64) bool {
	ins, n := w.ins, w.ins.plan
	switch ins.op {
	case none:
		return true
	case opCopyAny:
		return w.write(w.field().Bytes(ins.length))
	case opConstant:
		return w.write(ins.content)
	case opBytes:
		return w.write(n.View(w.field()))
	case opText:
		return utf8.Valid(n.View(w.field())) && w.write(n.View(w.field()))
	case opPadding:
		return w.write(zeros[:n.PaddingAfter(v+uint64(ins.length))])
	case opArray:
		w.out, w.at, w.end = w.each(ins.elem, w.field(), n.Len, w.levels, w.out, w.at, w.end)
		return w.at >= 0
	case opArm:
		return w.switchedArm(v)
	case opBigInt:
		return w.bigInt(n, w.field())
	case opAgreesByPlan:
		return lengthOf(n, w.field()) == v
	case opRule:
		return w.rule(n)
	}
	return w.toBuffer() && w.fromBuffer(w.inBuffer(v))
}

// switchedArm writes the arm of a Switch whose discriminant is not in the table.
func (w *writing) switchedArm(discriminant uint64) bool {
	union := w.ins.plan.Union()
	i := w.ins.armIndex(discriminant)
	if set, only := union.SetArms(w.field()); set != 1 || only != i {
		return false
	}
	a := &w.ins.arms[i]
	if w.levels.Below(a.plan).IsSpent() {
		return false
	}
	w.out, w.at, w.end = w.each(a.Program, union.ArmAt(w.field(), i), 1, w.levels.Below(a.plan), w.out, w.at, w.end)
	return w.at >= 0
}

func (w *writing) bigInt(n *plan.Plan, p mem.Ptr) bool {
	words, width := n.QuickWords(p), n.Enc.Width
	if words != nil && 8*len(words) <= width && width <= w.end-w.at && n.UsesOnly(0) && !n.Enc.Signed {
		n.Enc.QuickPutWords(w.out.Add(w.at).Bytes(width), words)
		w.at += width
		return true
	}
	if n.CheckWide(p) != nil {
		return false
	}
	size := n.WideSize(p)
	if !w.makeRoom(size) {
		return false
	}
	n.PutWide(w.reserve(size), p)
	return true
}

func (w *writing) rule(n *plan.Plan) bool {
	switch {
	case n.IsInteger():
		return n.IsListed(n.Load(w.field()))
	case n.Kind == schema.BigInt:
		return n.CheckWide(w.field()) == nil
	case n.Kind != schema.If:
		content := n.Content(w.field()) // opText has seen to UTF-8, unless it is a constant
		return n.CheckFindsEnd(content) == nil && n.CheckContent(content) == nil && (!n.Blank || n.CheckText(content) == nil)
	case n.Carriers != nil && w.toBuffer():
		w.MeasureAbsent(n)
	}
	return n.CheckAbsent(w.field(), w.fieldScope()) == nil
}

// inBuffer does the operations that work on the Buffer.
func (w *writing) inBuffer(v uint64) bool {
	ins, n := w.ins, w.ins.plan
	switch ins.op {
	case opHook:
		w.Levels = w.levels
		return w.Hooked(n, w.field()) == nil
	case opSequence:
		return w.sequence(ins, w.field(), w.fieldScope(), int(v), w.levels)
	case opCloseFrame:
		frame := w.frames[ins.slot]
		frame.At -= max(ins.length, 1)
		return w.FillFrame(frame.Place, ins.enc, frame.length) == nil
	case opPacked:
		return w.packed(n, int(v))
	case opPeeked:
		return w.peeked(n)
	case opFrame:
		frame := w.BeginFrame(w.PlaceAt(w.at - ins.size))
		return w.append(ins.other, w.p, w.scope, w.levels) && w.EndFrame(n, frame, w.fieldScope(), &w.Outer) == nil
	case opAlign:
		start := w.Length()
		return w.append(ins.other, w.p, w.scope, w.levels) && w.Pad(n.PaddingAfter(w.Length()-start)) == nil
	case opCarrier:
		return w.unstored(n.Elem, v, w.levels)
	case opPlace:
		w.Mark(&n.Node, w.at-ins.length)
	case opMarker:
		w.Mark(&n.Node, w.at)
	case opEnded:
		w.MustEnd(0)
	case opPointer, opLastPointer:
		return w.lastPointer(ins.elem, w.field().Deref())
	}
	return true
}

func (w *writing) peeked(union *plan.Plan) bool {
	set, i := union.SetArms(w.field())
	a, at := &w.ins.arms[i], len(w.Bytes)
	levels := w.levels.Below(a.plan)
	w.Pins++
	ok := set == 1 && !levels.IsSpent() && w.append(a.first, union.ArmAt(w.field(), i), mem.Ptr{}, levels)
	w.Pins--
	return ok && union.CheckPeeked(i, w.Bytes[at:]) == nil
}

// lastPointer writes optional=rest.
func (w *writing) lastPointer(elem *Program, to mem.Ptr) bool {
	if to.IsNil() {
		w.MustEnd(0)
		return true
	}
	start := w.Length()
	levels := w.levels.Below(elem.plan)
	return w.MustEndAt == output.NoEnd && !levels.IsSpent() && w.append(elem.first, to, w.fieldScope(), levels) && w.Length() > start
}

func (w *writing) events() bool {
	w.toBuffer()
	if w.ins.size > 0 { // a sum counts its own bytes as zeros
		clear(w.Bytes[w.at-w.ins.size:])
	}
	for _, e := range w.ins.events {
		at := len(w.Bytes) - e.back // an event before this one may have widened a size
		switch e.Event {
		case plan.NoEvent:
			w.Mark(&e.Plan.Node, at)
		case plan.Open:
			w.Open(e.Owner, at)
		case plan.Begin:
			w.BeginRange(&e.Plan.Node, w.LengthAt(at))
		case plan.End:
			w.EndRange(&e.Plan.Node, w.LengthAt(at))
		case plan.RunsOut:
			if e.Plan.IsPresent(w.p.Add(e.scope), &w.Outer) {
				w.MustEnd(0)
			}
		case plan.Close:
			w.Close(e.Owner)
		case plan.Bind:
			w.Outer.Bind(e.Binding, w.p.Add(e.scope))
		case plan.Unbind:
			w.Outer.Unbind()
		case plan.Settle:
			if !w.settle(e.Field, w.levels) {
				return false
			}
		}
	}
	return w.fromBuffer(true)
}

func (m *Encoder) settle(f *plan.Field, levels plan.Levels) bool {
	return m.Settle(f.Plan, f.Owner, &m.Temps, func(integer *plan.Plan, v uint64) *fault.Fault {
		if !m.unstored(integer, v, levels) {
			return fault.Of(fault.ErrDoubt)
		}
		return nil
	}) == nil
}

// unstored appends an integer that has methods, and no memory of its own to call them on.
func (m *Encoder) unstored(n *plan.Plan, v uint64, levels plan.Levels) bool {
	p := m.Temps.Push(n.Size)
	p.SetUint(n.Size, v)
	ok := m.append(ForHook(n).first, p, mem.Ptr{}, levels)
	m.Temps.Pop(n.Size)
	return ok
}
