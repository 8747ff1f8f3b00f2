package program

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A compiler makes the programs of a plan and of all inside it, for one purpose. It works backwards: each method is given the
// instruction that comes next, and returns the first of its own.
type compiler struct {
	purpose    int
	programs   map[*plan.Plan]*Program
	needsState bool // of a Decoder or an Encoder
	all        []*instruction
	tracksEnds bool // of frames, which matter only where canOverrun says so
}

// A place is where a field lies in the value that the loop is at, and where its paths start.
type place struct {
	offset, scope int
	inStruct      bool
	frames        uint8 // that are open around it, in the loop's slots
}

// compile works in private and then publishes, so no goroutine sees half a program.
func compile(n *plan.Plan, purpose int) *Program {
	c := compiler{purpose: purpose, programs: map[*plan.Plan]*Program{}}
	c.tracksEnds = purpose == encodingForHook || purpose == encoding && canOverrun(n, map[*plan.Plan]bool{})
	top := c.program(n)
	if c.programs[n] == top {
		top.StandsAlone = !c.needsState && !c.tracksEnds
	}
	for _, ins := range c.all {
		ins.entry = ins.bestEntry()
	}
	for each, prog := range c.programs {
		mem.Store(&each.Programs[purpose], prog)
	}
	return top
}

// bestEntry saves jumps where encoding meets the commonest pair: some fixed fields, and a byte string with a short count.
func (ins *instruction) bestEntry() code {
	switch {
	case ins.writesCountedBytes():
		return opCountedBytes
	case ins.op >= opCopy4 && ins.op <= opCopy32To48 && ins.next != nil && ins.next.writesCountedBytes():
		return opCopyThenBytes
	}
	return cmp.Or(ins.source, ins.form, ins.op)
}

func (ins *instruction) writesCountedBytes() bool {
	return ins.source == fromLength && ins.form == formShort && (ins.op == opBytes || ins.op == opText)
}

func (c *compiler) program(n *plan.Plan) *Program {
	if prog, ok := c.programs[n]; ok {
		return prog
	}
	if prog := published(n, c.purpose); prog != nil && c.purpose == decoding {
		c.needsState = true
		return prog
	}
	bits := n.BitField()
	prog := &Program{plan: n, IsPartOfAByte: bits != nil && bits.Enc.Bits != 8*bits.Group}
	c.programs[n] = prog
	first := *c.chain(n, place{})
	prog.first, first.stride, c.all = &first, n.Size, append(c.all, &first)
	prog.bulk = bulkOf(prog)
	return prog
}

// chain returns instructions that end with n. There is at least one.
func (c *compiler) chain(n *plan.Plan, at place) *instruction {
	at.frames = 0
	return cmp.Or(c.value(n, at, nil), c.add(n, at, nil, none))
}

// add returns an instruction with no number.
func (c *compiler) add(n *plan.Plan, at place, next *instruction, op code) *instruction {
	ins := &instruction{
		op: op, plan: n, offset: at.offset, scope: at.scope, inStruct: at.inStruct, next: next,
		allowed: schema.Range{Hi: math.MaxUint64}, mask: math.MaxUint64,
	}
	c.all = append(c.all, ins)
	return ins
}

// stateful is like add, for an operation that needs a Decoder or an Encoder.
func (c *compiler) stateful(n *plan.Plan, at place, next *instruction, op code) *instruction {
	c.needsState = true
	return c.add(n, at, next, op)
}

func (c *compiler) value(n *plan.Plan, at place, next *instruction) *instruction {
	switch n.Kind {
	case schema.Struct:
		return c.fields(n, at, next)
	case schema.Checked:
		return c.value(n.Elem, at, c.add(n, at, next, opCheck))
	case schema.Hook:
		return c.stateful(n, at, next, opHook)
	case schema.Float:
		return c.transfer(n, at, c.notNaN(n, at, next))
	case schema.ByteArray:
		return c.byteArray(n, at, next)
	case schema.Array:
		return c.array(n, at, next)
	case schema.Align:
		return c.align(n, at, next)
	case schema.Int, schema.Bool:
		if n.Kind == schema.Int && n.UsesOnly(0) && n.Enc.Width == n.Size && n.FillsEncoding() {
			return c.transfer(n, at, next)
		}
		if n.Kind == schema.Bool && n.Enc.Width == 1 {
			ins := c.add(n, at, next, opFlag)
			ins.size = 1
			return ins
		}
		return c.integer(n, n.Enc, at, c.ended(n, at, next))
	case schema.Frame:
		if ins, ok := c.rlpFrame(n, at, next); ok {
			return ins
		}
	}
	if c.purpose == decoding {
		return c.decodeValue(n, at, next)
	}
	return c.encodeValue(n, at, next)
}

// integer moves an Int or a Bool that is in some encoding.
func (c *compiler) integer(n *plan.Plan, enc *number.Encoding, at place, next *instruction) *instruction {
	ins := c.add(n, at, c.listed(n, at, next), none)
	ins.allowed, ins.width = allowedOf(n), uint8(n.Size)
	from := fromConstant
	switch {
	case n.Blank:
	case c.purpose == decoding:
		ins.op = opStore
	default:
		from = fromField
		ins.loads(&n.Node)
	}
	c.integerOnWire(ins, n, enc, from)
	return ins
}

// ended records, where that is tracked, that a value which runs to the end of its frame has been written.
func (c *compiler) ended(n *plan.Plan, at place, next *instruction) *instruction {
	if !c.tracksEnds || !n.Open {
		return next
	}
	return c.stateful(n, at, next, opEnded)
}

func textOperation(n *plan.Plan) code {
	if n.Kind == schema.String && !n.IsBinary {
		return opText
	}
	return opBytes
}

func (c *compiler) fields(n *plan.Plan, at place, next *instruction) *instruction {
	for i := len(n.Fields) - 1; i >= 0; i-- {
		f := &n.Fields[i]
		here := place{at.offset + f.Offset, at.offset + f.Scope, true, at.frames}
		switch group := plainGroup(n.Fields[:i+1]); {
		case group != nil:
			next = c.bitGroup(group, at, next)
			i -= len(group) - 1
		case f.Event == plan.NoEvent:
			next = c.value(f.Plan, here, c.nilAfterNil(n.Fields[i:], at, next))
		case f.Event == plan.Record && c.purpose == decoding:
			next = c.stateful(nil, here, next, opRecord)
		case f.Event == plan.KeyRead || f.Event == plan.Unpin || f.Event == plan.Record || f.Event == plan.RunsOut && !c.tracksEnds:
		case (f.Event == plan.Open || f.Event == plan.Close) && c.purpose != decoding && hasOnlyCounts(f.Owner):
		case f.Event == plan.Judge && c.purpose != decoding, f.Event == plan.Settle && c.purpose == decoding:
		default:
			next = c.event(f, here, next)
		}
	}
	return next
}

// hasOnlyCounts reports whether no other field of a struct has a register. Encoding works out a Count where it stands.
func hasOnlyCounts(owner *plan.Plan) bool {
	counts := 0
	for _, f := range owner.Node.Fields {
		counts += int(toNumber(f.Node.Core().Kind == schema.Count))
	}
	return counts == owner.Registers
}

// event joins any that follow it, so that one instruction does them all.
func (c *compiler) event(f *plan.Field, at place, next *instruction) *instruction {
	ins := c.stateful(f.Plan, at, next, opEvents)
	ins.events = []event{{f, at.scope}}
	const mostJoined = 16 // so that compiling stays linear
	if next != nil && next.op == opEvents && len(next.events) < mostJoined {
		ins.events, ins.next = append(ins.events, next.events...), next.next
	}
	return ins
}

// plainGroup returns the last of the fields if they are a whole group of bit fields that one number holds, with nothing but bounds.
func plainGroup(fields []plan.Field) []plan.Field {
	last := fields[len(fields)-1].Bits
	if last == nil || last.Group > 8 || last.Bit+last.Enc.Bits != 8*last.Group {
		return nil
	}
	for i, f := range slices.Backward(fields) {
		if f.Bits == nil || f.Bits != f.Plan || f.Bits.OneOf != nil {
			break
		} else if f.Bits.Bit == 0 {
			return fields[i:]
		}
	}
	return nil
}

func (c *compiler) bitGroup(group []plan.Field, at place, next *instruction) *instruction {
	ins := c.add(group[0].Plan, at, next, opBits)
	ins.size, ins.enc = ins.plan.Group, ins.plan.Enc
	for _, f := range group {
		n := f.Plan
		field := bitField{offset: at.offset + f.Offset, width: n.Size, shift: uint(n.Bit), mask: math.MaxUint64 >> (64 - n.Enc.Bits), allowed: allowedOf(n)}
		if n.Enc.BigEndian {
			field.shift = uint(8*n.Group - n.Bit - n.Enc.Bits)
		}
		switch {
		case n.Signed && c.purpose == decoding:
			field.sign = 1 << (n.Enc.Bits - 1)
		case n.Signed:
			field.sign = 1 << (8*n.Size - 1)
		}
		if n.Blank {
			field.width = 0
		}
		ins.bits = append(ins.bits, field)
	}
	return ins
}

// slottedFrame keeps a frame in one of the loop's slots. It returns the instruction that opens it, less its size.
func (c *compiler) slottedFrame(n *plan.Plan, at place, next *instruction) (opening, closing *instruction) {
	inside := at
	inside.frames++
	closing = c.add(n, at, next, opCloseFrame)
	opening = c.add(n, at, c.value(n.Elem, inside, closing), opOpenFrame)
	opening.slot, closing.slot = at.frames, at.frames
	return opening, closing
}

var isHostBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

// transfer moves a number that is as wide in memory as on the wire.
func (c *compiler) transfer(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Size == 1 || n.Enc.BigEndian == isHostBigEndian {
		return c.copy(n.Size, at, next)
	}
	ins := c.add(n, at, next, opSwap2+code(bits.TrailingZeros(uint(n.Size/2))))
	ins.size = n.Size
	return ins
}

// copy takes in the copy that follows it, if that also follows it in memory.
func (c *compiler) copy(length int, at place, next *instruction) *instruction {
	if length == 0 {
		return next
	}
	if next != nil && next.isCopy() && next.offset == at.offset+length {
		length, next = length+next.length, next.next
	}
	ins := c.add(nil, at, next, opCopyAny)
	ins.size, ins.length = length, length
	switch {
	case length <= 8 && length&(length-1) == 0:
		ins.op = opCopy1 + code(bits.TrailingZeros(uint(length)))
	case length >= 4 && length <= 48:
		ins.op = opCopy4To8 + code(bits.Len(uint(length-1))-3)
	case length > 48 && length <= 96:
		ins.op = opCopy48To96
	case c.purpose != decoding:
		ins.size = 0 // it may be too long for the buffer
	}
	return ins
}

func (ins *instruction) isCopy() bool {
	return ins.op >= opCopy1 && ins.op <= opCopy48To96 || ins.op == opCopyAny
}

// notNaN looks at a float in memory. A NaN is what has more than infinity's bits, without its sign.
func (c *compiler) notNaN(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, none)
	ins.source, ins.width = fromField, uint8(n.Size)
	ins.mask, ins.allowed.Hi = math.MaxInt64, math.Float64bits(math.Inf(1))
	if n.Size == 4 {
		ins.mask, ins.allowed.Hi = math.MaxInt32, uint64(math.Float32bits(float32(math.Inf(1))))
	}
	return ins
}

func (c *compiler) byteArray(n *plan.Plan, at place, next *instruction) *instruction {
	switch {
	case n.Blank:
		return c.constant(n.Const, next)
	case n.HasContentRule():
		next = c.add(n, at, next, opRule)
	}
	return c.copy(n.Len, at, next)
}

// constant takes a few bytes as a number, which needs no call.
func (c *compiler) constant(content []byte, next *instruction) *instruction {
	if len(content) == 0 {
		return next
	}
	ins := c.add(nil, place{}, next, opConstant)
	ins.content = content
	if enc := number.Lookup(fmt.Sprint("u", 8*len(content), "le")); enc != nil && enc.Class == number.Integer || len(content) == 1 {
		v := number.Load(content, false)
		ins.op, ins.allowed = none, schema.Range{Lo: v, Hi: v}
		c.onWire(ins, cmp.Or(enc, number.U8), fromConstant)
	} else if c.purpose == decoding {
		ins.size = len(content)
	}
	return ins
}

func (c *compiler) array(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Len == 0 {
		return next
	}
	if n.Order != schema.Unordered || n.IsPacked {
		ins := c.stateful(n, at, next, opPacked)
		ins.source, ins.allowed = fromConstant, schema.Range{Lo: uint64(n.Len), Hi: uint64(n.Len)}
		if !n.IsPacked {
			ins.op, ins.elem = opSequence, c.program(n.Elem)
		}
		return ins
	}
	elem := c.program(n.Elem)
	if elem.bulk == bulkCopy {
		return c.copy(n.Size, at, next)
	}
	ins := c.add(n, at, next, opArray)
	ins.elem = elem
	return ins
}

func (c *compiler) align(n *plan.Plan, at place, next *instruction) *instruction {
	e := n.Elem
	switch isShort := n.Len <= output.FreePadding; {
	case isShort && e.IsFixed:
		return c.value(e, at, c.constant(make([]byte, n.PaddingAfter(e.MinSize)), next))
	case isShort && e.IsText() && !e.Blank && e.Rule != schema.Padded && (e.Enc == nil || !e.Enc.IsVarint()):
		padding := c.add(n, at, next, opPadding)
		padding.source, padding.length = fromLength, len(e.End)
		if e.Enc != nil {
			padding.length = e.Enc.Width
		}
		return c.value(e, at, padding)
	}
	ins := c.add(n, at, next, opAlign)
	ins.other, c.needsState = c.chain(e, at), c.needsState || c.purpose != decoding
	return ins
}

// onWire makes the number of ins one in an encoding. Only encoding needs a source for it.
func (c *compiler) onWire(ins *instruction, enc *number.Encoding, from code) {
	ins.enc, ins.form, ins.size = enc, formOdd, enc.Width
	if c.purpose != decoding {
		ins.source = from
	}
	switch width := enc.Width; {
	case enc.Form == number.RLPSize:
		ins.form, ins.size, ins.base = formRLPSize, 1, enc.Base
	case enc.Form == number.RLPTrimmed:
		ins.form, ins.size = formRLPInteger, 1
	case enc.IsVarint() || enc == number.U8:
		ins.form, ins.size, ins.oneByte = formShort, 1, enc.OneByte
	case width == 2 || width == 4 || width == 8:
		ins.form = form16LE + code(2*bits.TrailingZeros(uint(width/2))) + code(toNumber(enc.BigEndian))
		if c.purpose == decoding && enc.Signed {
			ins.sign = 1 << (enc.Bits - 1)
		}
	}
}

// integerOnWire is like onWire for an Int or a Bool, which may be a bit field. The first of a group passes all its bytes.
func (c *compiler) integerOnWire(ins *instruction, n *plan.Plan, enc *number.Encoding, from code) {
	c.onWire(ins, enc, from)
	ins.length, ins.at = n.Group, n.Bit
	if n.IsBitField() && n.Bit == 0 {
		ins.size = n.Group
	}
}

// loads makes ins load the integer or the bool n.
func (ins *instruction) loads(n *schema.Node) {
	ins.width = uint8(n.Size)
	if n.Signed {
		ins.sign = 1 << (8*n.Size - 1)
	}
}

// listed adds the test of oneof=, on a value that is in memory.
func (c *compiler) listed(n *plan.Plan, at place, next *instruction) *instruction {
	if n.OneOf == nil {
		return next
	}
	return c.add(n, at, next, opRule)
}

// allowedOf is the range of the number of an Int or a Bool.
func allowedOf(n *plan.Plan) schema.Range {
	if n.Kind == schema.Bool {
		return schema.Range{Hi: 1}
	}
	return n.Allowed
}

// named gives ins the number that a path names, as the plan would work it out.
func (c *compiler) named(ins *instruction, ref *schema.Ref) {
	ins.source, c.needsState = fromPlan, c.needsState || ref.IsOuter
	if isNumber := ref.Source.IsInteger() || ref.Source.IsBool(); isNumber && !ref.IsOuter && len(ref.Offsets) == 1 && ins.plan.Scale == tag.Unscaled {
		ins.source, ins.at = fromScope, ref.Offsets[0]
		ins.loads(ref.Source)
	}
}

// conditional jumps to present if the condition of n holds, and otherwise to absent.
func (c *compiler) conditional(n *plan.Plan, at place, present, absent *instruction) *instruction {
	for _, clause := range slices.Backward(n.Condition.Clauses) {
		otherwise := absent
		for i := range slices.Backward(clause) {
			otherwise = c.term(n, &clause[i], at, present, otherwise)
		}
		present = otherwise
	}
	return present
}

func (c *compiler) term(n *plan.Plan, term *schema.Term, at place, holds, fails *instruction) *instruction {
	ins := c.add(n, at, holds, opUnless)
	ins.other, ins.test = fails, term.Values
	c.named(ins, term.Ref)
	if ins.source == fromPlan {
		ins.source, ins.term, ins.test = fromTerm, term, schema.Range{Lo: 1, Hi: 1}
	} else if !term.Inside {
		ins.next, ins.other = fails, holds
	}
	if ins.source == fromScope && term.Mask != math.MaxUint64 {
		ins.mask, ins.sign = term.Mask, 0
	}
	if ins.source == fromScope && ins.inStruct && ins.width == 1 && ins.sign == 0 {
		ins.source, ins.op, ins.offset = none, opIfByte, ins.scope+ins.at
	}
	return ins
}

// union returns the instruction that goes into an arm of a Union or a Switch, less its number.
func (c *compiler) union(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, opArm)
	ins.box = n.Union().Box
	for i, a := range n.Arms {
		ins.arms = append(ins.arms, arm{Program: c.program(a.Plan), offset: at.offset + a.Offset, value: a.Case})
		if ins.box != nil {
			ins.arms[i].BoxedType = ins.box.Types[i]
		}
	}
	if n.Kind == schema.Switch {
		c.named(ins, n.Ref)
	}
	isText := n.Kind == schema.Switch && n.Ref.Source.IsText()
	for v := range min(max(len(n.Arms), 256), math.MaxInt16) {
		if isText { // the number is the index of the arm
			ins.table = append(ins.table, int16(v))
		} else if len(n.Arms) <= math.MaxInt16 {
			ins.table = append(ins.table, int16(n.Arm(uint64(v))))
		}
	}
	return ins
}

// lengthOnWire is like onWire for a count or a size, which is not negative and fits its encoding.
func (c *compiler) lengthOnWire(ins *instruction, from code) {
	c.onWire(ins, ins.plan.Enc, from)
	ins.allowed.Hi = min(ins.allowed.Hi, ins.plan.Enc.Max())
}

// needsLooks reports whether something must be checked between the elements of a list.
func needsLooks(n *plan.Plan) bool {
	return n.Kind == schema.Map || n.Order != schema.Unordered || n.Elem.MinSize == 0 || n.Rule == schema.Terminated
}

// canOverrun reports whether a value of n might put bytes after one that has run to the end of its frame, or after an open marker.
func canOverrun(n *plan.Plan, seen map[*plan.Plan]bool) bool {
	if n == nil || seen[n] {
		return false
	}
	seen[n] = true
	if n.Kind == schema.Hook || n.LooksBeyond {
		return true
	}
	for _, f := range slices.Concat(n.Fields, n.Arms) {
		if f.Event == plan.NoEvent && (f.Plan.Kind == schema.If && f.Plan.IsOptionalRest() || canOverrun(f.Plan, seen)) {
			return true
		}
	}
	return canOverrun(n.Elem, seen) || canOverrun(n.Key, seen)
}
