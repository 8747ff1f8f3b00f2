package program

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The operations of decoding that need calls. Each works on r.ins, and reports false in doubt.

func (r *reading) left() uint64 { return uint64(r.end - r.pos) }

// rest returns what is left of the frame, and forms no address past it.
func (r *reading) rest() []byte { return r.in.Bytes(r.end)[r.pos:] }

func (r *reading) offset() int { return r.base + r.pos }

func (r *reading) field() mem.Ptr { return r.p.Add(r.ins.offset) }

func (r *reading) fieldScope() mem.Ptr { return r.ins.scopeIn(r.p, r.scope) }

// number reads a number in one of the rarer forms, or works one out from one of the rarer sources.
func (r *reading) number() (v uint64, ok bool) {
	switch ins := r.ins; {
	case ins.form == none:
		return r.derivedNumber()
	case ins.enc.Form == number.BitField:
		return ins.enc.GetBits(r.in.Bytes(r.pos)[r.pos-ins.length:], ins.at), true
	default:
		r.pos -= ins.size
		return r.consume(ins.enc)
	}
}

func (r *reading) consume(enc *number.Encoding) (v uint64, ok bool) {
	var length int
	if isZigZag := enc.Form == number.ZigZag; (isZigZag || enc.Form == number.LEB128) && r.left() >= number.MaxSize {
		v, length = number.QuickLEB128(mem.As[[number.MaxSize]byte](r.in.Add(r.pos)))
		if isZigZag {
			v = v>>1 ^ -(v & 1)
		}
		r.pos += length
		return v, length > 0
	}
	if enc.Form == number.RLPTrimmed {
		v, length = number.QuickRLPInteger(r.rest())
		r.pos += length
		return v, length > 0
	}
	v, length, status := enc.Consume(r.rest())
	if status == number.OK {
		r.pos += length
	}
	return v, status == number.OK
}

func (r *reading) derivedNumber() (v uint64, ok bool) {
	switch n := r.ins.plan; {
	case r.Decoder == nil:
		return r.ins.numberOfValue(r.fieldScope(), nil)
	case n.Kind == schema.If || n.Kind == schema.Switch || n.Rule == schema.Referenced:
		return r.ins.numberOfValue(r.fieldScope(), &r.Outer)
	case n.Kind == schema.Optional:
		return toNumber(r.left() > 0), true
	case n.Kind == schema.Frame:
		return r.beforeTrailer(n)
	case n.Rule == schema.Carried:
		return r.Registers.Of(n.Node.Partner).Length, true
	case n.Rule == schema.Given:
		return r.Given, true
	case n.IsPacked:
		count := n.PackedCount(r.left())
		return count, n.ElementsSize(count, 0) == r.left()
	case n.Rule == schema.Rest && !n.Elem.IsFixed:
		return number.CountRLPItems(r.rest())
	case n.Rule == schema.Rest:
		return r.left() / n.ElemMin, r.left()%n.ElemMin == 0
	case n.Rule == schema.Padded:
		content, _, _ := bytes.Cut(r.rest(), []byte{0})
		return uint64(len(content)), true
	default:
		length := bytes.Index(r.rest(), n.End)
		return uint64(length), length >= 0
	}
}

// beforeTrailer returns the size of a frame that an earlier Size gives, or that is all but its trailer.
func (r *reading) beforeTrailer(n *plan.Plan) (size uint64, ok bool) {
	trailer, f := r.Registers.TrailerSize(n, r.fieldScope(), &r.Outer)
	if f != nil || n.Rule == schema.Rest {
		return r.left() - trailer, f == nil && trailer <= r.left()
	}
	size, f = r.Registers.SizeLeft(n.Node.Partner, r.offset(), trailer)
	return size, f == nil
}

// byteString reads at least one byte into a slice or a string.
func (r *reading) byteString(v uint64) bool {
	if v > r.left() {
		return false
	}
	length := int(v)
	from := r.in.Add(r.pos)
	isString := r.ins.isString
	r.pos += length
	if r.ZeroCopy && !isString {
		r.field().SetSlice(from, length)
		return true
	}
	to := r.CutBytes(length)
	if to.IsNil() {
		r.Learn(r.offset())
		to = r.NewBytes(length, 1, r.offset())
		if to.IsNil() {
			return false
		}
	}
	if isString {
		*mem.As[string](r.field()) = mem.String(to.Bytes(length))
	} else {
		r.field().SetSlice(to, length)
	}
	switch {
	case r.ins.op == opText:
		return mem.CopyText(to, from, length)
	case length >= 16 && length <= 32:
		mem.Copy16(to, from, length)
	default:
		mem.Copy(to, from, length)
	}
	return true
}

// descend allocates and reads the elements of a slice, a pointee, or the arm that v selects.
func (r *reading) descend(v uint64) bool {
	ins := r.ins
	elem := r.ins.elem
	field := r.field()
	count := v
	if ins.op == opArm {
		i := ins.armIndex(v)
		if i < 0 {
			return false
		}
		a := &ins.arms[i]
		elem = a.Program
		field = r.p.Add(a.offset)
		count = 1
		if ins.box != nil {
			r.field().SetDynamic(a.Dynamic)
		}
		if a.InPlace {
			start := r.pos
			levels := r.levels.Below(elem.plan)
			return !levels.IsSpent() && r.inner(elem.first, field, mem.Ptr{}, 1, levels) && (r.pos > start || !ins.mustProgress)
		}
	}
	n := elem.plan
	levels := r.levels.Below(elem.plan)
	start := r.pos
	if heap.Product(count, n.MinSize) > r.left() || levels.IsSpent() {
		return false
	}
	to := r.Cut(n, int(count))
	if to.IsNil() {
		next := r.offset() + int(count*n.MinSize)
		r.Learn(next)
		to = r.New(n, int(count), next)
		if to.IsNil() {
			return false
		}
	}
	if ins.op == opList {
		field.SetSlice(to, int(count))
	} else {
		field.SetPtr(to)
	}
	if elem.bulk != noBulk {
		return r.each(elem, to, r.fieldScope(), int(count), levels) && (r.pos > start || !ins.mustProgress)
	}
	return r.advance(r.run(elem.first, to, r.fieldScope(), int(count), levels, r.in, r.pos, r.end)) && (r.pos > start || !ins.mustProgress)
}

func (r *reading) other(v uint64) bool {
	ins, n := r.ins, r.ins.plan
	switch ins.op {
	case opCopyAny:
		mem.Copy(r.field(), r.in.Add(r.pos-ins.size), ins.size)
	case opConstant:
		return bytes.Equal(r.in.Add(r.pos-ins.size).Bytes(ins.size), ins.content)
	case opCheck:
		return n.Check(r.field()) == nil
	case opHook:
		return r.hook(n, r.field(), r.levels)
	case opMarker:
		return r.marker(n)
	case opArray:
		return r.each(ins.elem, r.field(), r.fieldScope(), n.Len, r.levels)
	case opSequence:
		return r.sequence(v)
	case opFrame:
		return r.frame(v)
	case opCloseFrame:
		ok := n.Pad && r.padding(r.left())
		r.end = r.outerEnds[ins.slot]
		return ok
	case opAlign:
		start := r.pos
		return r.inner(ins.other, r.p, r.scope, 1, r.levels) && r.padding(n.PaddingAfter(uint64(r.pos-start)))
	case opPadding:
		return r.padding(n.PaddingAfter(v + uint64(ins.length)))
	case opBigInt:
		return r.bigInt(n, v)
	case opPacked:
		return r.packed(n, v)
	case opCarrier:
		return r.carrier(n, v)
	case opSum:
		register := r.Registers.Of(&n.Node)
		register.At = r.offset() - max(ins.size, n.Elem.Group)
		register.IsPresent = true
	case opRule:
		return r.rule(n, v)
	}
	return true
}

func (r *reading) hook(n *plan.Plan, p mem.Ptr, levels plan.Levels) bool {
	r.Levels = levels
	return r.advance(r.Hooked(n, p, r.pos, r.end))
}

func (r *reading) marker(n *plan.Plan) bool {
	if uint64(len(n.Const)) > r.left() && !n.LooksBeyond {
		return false
	}
	isSet := bytes.HasPrefix(r.rest(), n.Const)
	*mem.As[bool](r.field()) = isSet
	if isSet {
		r.pos += len(n.Const)
	}
	return true
}

func (r *reading) frame(size uint64) bool {
	if size > r.left() {
		return false
	}
	outerEnd := r.end
	r.end = r.pos + int(size)
	if r.Decoder != nil {
		r.Learn(r.base + r.end)
	}
	ok := r.inner(r.ins.other, r.p, r.scope, 1, r.levels) && (r.left() == 0 || r.ins.plan.Pad && r.padding(r.left()))
	r.end = outerEnd
	return ok
}

func (r *reading) padding(size uint64) bool {
	if size > r.left() {
		return false
	}
	for _, b := range r.rest()[:size] {
		if b != 0 {
			return false
		}
	}
	r.pos += int(size)
	return true
}

func (r *reading) rule(n *plan.Plan, v uint64) bool {
	switch {
	case n.Kind == schema.If:
		return r.Registers.CheckUnmeasured(n, r.offset()) == nil
	case n.IsInteger():
		return n.IsListed(n.Load(r.field()))
	case !n.Blank:
		return n.CheckContent(n.View(r.field())) == nil
	case v > r.left() || n.CheckText(r.rest()[:v]) != nil:
		return false
	}
	r.pos += int(v)
	return true
}

// bigInt is given the size, if that has been read from an RLP prefix.
func (r *reading) bigInt(n *plan.Plan, size uint64) bool {
	if r.ins.form == none {
		measured, status := n.Enc.MeasureWide(r.rest())
		size = uint64(measured)
		if status != number.OK {
			return false
		}
	}
	if size > r.left() {
		return false
	}
	content := r.rest()[:size]
	if n.Open && size > 0 && (size > n.LongestTrimmed() || content[0] == 0) {
		return false
	}
	r.pos += len(content)
	return r.SetWide(n, r.field(), content, r.offset()) && (n.UsesOnly(schema.ToEnd) || n.CheckWide(r.field()) == nil)
}

// carrier puts the length that a Count or a Size carries in its register. If its integer has methods, that is still to be read.
func (r *reading) carrier(n *plan.Plan, stored uint64) bool {
	integer := n.Integer()
	signed := integer.Signed
	if r.ins.elem == nil {
		signed = integer.Enc.Signed
	} else {
		p := r.Temps.Push(n.Size)
		if !r.inner(r.ins.elem.first, p, mem.Ptr{}, 1, r.levels) {
			return false
		}
		stored = integer.Load(p)
		r.Temps.Pop(n.Size)
	}
	length, f := n.Carried(stored, signed)
	r.Registers.Of(&n.Node).Length = length
	return f == nil && n.CheckCarried(length) == nil && (integer.OneOf == nil || integer.IsListed(stored))
}

func (r *reading) events() bool {
	for _, e := range r.ins.events {
		switch e.Event {
		case plan.NoEvent:
			register := r.Registers.Of(&e.Plan.Node)
			register.At = r.offset() - e.back
			register.IsPresent = true
		case plan.Open:
			r.Registers.Open(e.Owner)
		case plan.Begin:
			r.Registers.Of(&e.Plan.Node).Start = r.offset() - e.back
		case plan.End:
			r.Registers.Of(&e.Plan.Node).End = r.offset() - e.back
		case plan.Close:
			r.Registers.Close(e.Owner)
		case plan.Bind:
			r.Outer.Bind(e.Binding, r.p.Add(e.scope))
		case plan.Unbind:
			r.Outer.Unbind()
		case plan.Judge:
			if !r.sumHolds(e.Plan) {
				return false
			}
		}
	}
	return true
}

func (r *reading) sumHolds(n *plan.Plan) bool {
	register := r.Registers.Of(&n.Node)
	if !register.IsPresent {
		return true
	}
	r.Learn(r.offset())
	room, ok := r.Aside(n.SumRoom(register))
	return ok && n.JudgeSum(register, r.in.Bytes(r.pos), r.base, room, &r.Temps) == nil
}
