package wire

import (
	"sync"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// decoder runs a plan over one value's input. It always writes to zeroed memory.
type decoder struct {
	input
	heap
	depthBudget
	zeroCopy bool
	carried  []carriedCount
	given    uint64  // the count of the list that a hook is about to read
	pieces   []piece // of the slices that are being read
	trace    *tracer // nil except in Explain
	reader   Reader
}

// carriedCount is a lenof count on its way to its list. A _ field has no memory to hold it.
type carriedCount struct {
	list  *plan
	count uint64
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

func newDecoder(c *config, data []byte, s *stream) *decoder {
	d := decoders.Get().(*decoder)
	d.pos, d.base, d.framed, d.pinned = 0, 0, false, nothingPinned
	d.maxBytes, d.stream, d.zeroCopy = c.maxBytes, s, c.zeroCopy
	d.depthBudget = newDepthBudget(c.maxDepth)
	d.reader.d = d
	d.open(data)
	d.resetHeap(c.maxAlloc)
	return d
}

// release returns d to the pool, holding nothing of the caller's.
func (d *decoder) release() {
	d.window, d.stream, d.trace, d.carried = nil, nil, nil, d.carried[:0]
	clear(d.pieces)
	d.pieces = d.pieces[:0]
	d.dropChunks()
	decoders.Put(d)
}

// top decodes a top-level value.
func (d *decoder) top(n *plan, p mem.Ptr) *fault {
	f := d.nested(n, p, mem.Ptr{})
	if f != nil {
		n.zero(p)
	}
	return f
}

// all decodes a top-level value that must use the whole slice.
func (d *decoder) all(n *plan, p mem.Ptr) *fault {
	if d.clipped {
		return d.tooLong()
	}
	d.knownInput = uint64(len(d.window))
	f := d.top(n, p)
	if f == nil && d.available() > 0 {
		n.zero(p)
		f = faultf(ErrTrailing, "%s left after the value", bytesText(d.available()))
		f.offset = d.offset()
	}
	return f
}

// value decodes n into p. Paths in n's tag start from the struct at scope.
func (d *decoder) value(n *plan, p, scope mem.Ptr) *fault {
	switch n.Kind {
	case schema.Struct:
		if d.trace != nil {
			return d.fields(n.fields, p)
		}
		_, f := d.structs(n, p, 1)
		return f
	case schema.Bool:
		return d.boolean(p)
	case schema.Int, schema.Count:
		return d.integer(n, p)
	case schema.Float:
		return d.float(n, p)
	case schema.BigInt:
		return d.bigInt(n, p)
	case schema.ByteArray:
		return d.byteArray(n, p)
	case schema.Bytes, schema.String:
		return d.byteString(n, p, scope)
	case schema.Array:
		return d.array(n, p, scope)
	case schema.List, schema.Map:
		return d.collection(n, p, scope)
	case schema.Pointer:
		return d.pointer(n.elem, p, scope)
	case schema.Optional:
		return d.optional(n, p, scope)
	case schema.Union:
		return d.union(n, p)
	case schema.Switch:
		return d.switched(n, p, scope)
	case schema.Frame:
		return d.frame(n, p, scope)
	case schema.Hook:
		return d.hook(n, p)
	}
	if f := d.value(n.elem, p, scope); f != nil {
		return f
	}
	return n.check(p)
}

// mark is where a part of a value began.
type mark struct{ offset, pathLen int }

func (d *decoder) enter(s segment) mark {
	m := mark{offset: d.offset()}
	if d.trace != nil {
		m.pathLen = d.trace.push(s)
	}
	return m
}

func (d *decoder) leave(m mark, s segment, f *fault) *fault {
	if f != nil {
		return f.in(s, m.offset)
	}
	if d.trace != nil {
		d.trace.path = d.trace.path[:m.pathLen]
	}
	return nil
}

// nested decodes a value one level deeper.
func (d *decoder) nested(n *plan, p, scope mem.Ptr) *fault {
	if f := d.descend(n); f != nil {
		return f
	}
	f := d.value(n, p, scope)
	d.ascend(n)
	return f
}

// pointer allocates a value of n, stores its address at p, and decodes it.
func (d *decoder) pointer(n *plan, p, scope mem.Ptr) *fault {
	to, f := d.allocate(n, 1, n.MinSize)
	if f != nil {
		return f
	}
	p.SetPtr(to)
	return d.nested(n, to, scope)
}

func (d *decoder) optional(n *plan, p, scope mem.Ptr) *fault {
	present, f := d.flag(rolePresence)
	if !present {
		return f
	}
	return d.pointer(n.elem, p, scope)
}

func (d *decoder) union(n *plan, p mem.Ptr) *fault {
	start := d.offset()
	discriminant, f := d.number(n.Enc)
	if f != nil {
		return f
	}
	i := n.Arm(discriminant)
	if i < 0 {
		return unknownCase(discriminant, n.Enc.Signed)
	}
	if d.trace != nil {
		d.note(roleCase, n.Enc.Name, start, intText(discriminant, n.Enc.Signed)+" ("+n.arms[i].name+")")
	}
	return d.arm(&n.arms[i], p)
}

func (d *decoder) switched(n *plan, p, scope mem.Ptr) *fault {
	arm, f := n.selectedArm(scope)
	if f != nil {
		return f
	}
	return d.arm(arm, p)
}

func (d *decoder) arm(arm *field, union mem.Ptr) *fault {
	m := d.enter(arm.segment)
	return d.leave(m, arm.segment, d.pointer(arm.plan, union.Add(arm.offset), mem.Ptr{}))
}

func (d *decoder) frame(n *plan, p, scope mem.Ptr) *fault {
	size, f := d.frameSize(n, scope)
	if f != nil {
		return f
	}
	if f := d.need(size); f != nil {
		return f
	}
	// The frame is all here, so the window does not move until it is closed.
	outerEnd, wasFramed := len(d.window), d.framed
	d.window, d.framed = d.window[:d.pos+int(size)], true
	d.knownInput = max(d.knownInput, uint64(d.offset())+size)
	f = d.value(n.elem, p, scope)
	if f == nil && d.available() > 0 {
		f = faultf(ErrTrailing, "%s left in the frame, from byte %d", bytesText(d.available()), d.offset())
	}
	d.window, d.framed = d.window[:outerEnd], wasFramed
	return f
}

func (d *decoder) frameSize(n *plan, scope mem.Ptr) (uint64, *fault) {
	if n.Rule == schema.Referenced {
		return n.referenced(scope)
	}
	start := d.offset()
	size, f := d.number(n.Enc)
	if f == nil {
		d.noteInt(roleSize, n.Enc, start, size)
	}
	return size, f
}

// flag reads a byte that must be 0 or 1.
func (d *decoder) flag(role string) (bool, *fault) {
	v, f := d.number(number.U8)
	switch {
	case f != nil:
		return false, f
	case v > 1 && role == rolePresence:
		return false, faultf(ErrInvalid, "the presence byte is %d, not 0 or 1", v)
	case v > 1:
		return false, faultf(ErrInvalid, "the bool is %d, not 0 or 1", v)
	}
	if d.trace != nil {
		d.noteFlag(role, v == 1)
	}
	return v == 1, nil
}
