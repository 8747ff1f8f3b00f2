package program

import (
	"cmp"
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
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
	prog.first = &first
	first.stride = n.Size
	c.all = append(c.all, &first)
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
			next = c.event(f, 0, here, next)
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

// event joins any that follow it, so that one instruction does them all. Only a place has a size.
func (c *compiler) event(f *plan.Field, size int, at place, next *instruction) *instruction {
	const mostJoined = 16 // so that compiling stays linear
	ins := c.stateful(f.Plan, at, next, opEvents)
	onlyRecords := f.Event == plan.NoEvent || f.Event == plan.Open || f.Event == plan.Begin || f.Event == plan.End
	if next != nil && next.op == opEvents && len(next.events) < mostJoined && (onlyRecords || next.size == 0) {
		ins.events, ins.size, ins.next = next.events, next.size, next.next
	}
	ins.size += size
	ins.events = append([]event{{f, at.scope, ins.size}}, ins.events...)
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

func (c *compiler) array(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Len == 0 {
		return next
	}
	if n.Order != schema.Unordered || n.IsPacked {
		ins := c.stateful(n, at, next, opPacked)
		ins.source = fromConstant
		ins.allowed = schema.Range{Lo: uint64(n.Len), Hi: uint64(n.Len)}
		if !n.IsPacked {
			ins.op = opSequence
			ins.elem = c.program(n.Elem)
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
		padding.source = fromLength
		padding.length = len(e.End)
		if e.Enc != nil {
			padding.length = e.Enc.Width
		}
		return c.value(e, at, padding)
	}
	ins := c.add(n, at, next, opAlign)
	ins.other = c.chain(e, at)
	c.needsState = c.needsState || c.purpose != decoding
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
