package plan

import (
	"bytes"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// StoredFor returns what a Count or a Size holds for a length, if it may hold that.
func (n *Plan) StoredFor(length uint64) (uint64, *fault.Fault) {
	stored, f := n.scaleDown(length)
	if f != nil {
		return 0, f
	}
	return stored, n.Integer().CheckInt(stored, false)
}

// CountIn returns what a Count holds for its list, in the struct at scope.
func (n *Plan) CountIn(scope mem.Ptr) (uint64, *fault.Fault) {
	if !n.Partner.IsConditional && n.Ref.Locate(scope, nil).IsNil() {
		return 0, fault.Nil("pointer")
	}
	length := n.Ref.Read(scope, nil)
	if f := n.CheckCarried(length); f != nil {
		return 0, f
	}
	return n.StoredFor(length)
}

// PlaceWidth is how many bytes encoding leaves for a Size or a Sum that is no bit field.
func (n *Plan) PlaceWidth() int {
	if n.IsFixed {
		return int(n.MinSize)
	}
	return 1
}

func (n *Plan) scaleDown(length uint64) (uint64, *fault.Fault) {
	if n.Scale == tag.Unscaled {
		return length, nil
	}
	factor := uint64(n.Scale.Factor)
	stored := int64(length/factor) + int64(n.Scale.Offset)
	switch {
	case length%factor != 0:
		return 0, fault.New(fault.ErrInvalid, "length %d is not a multiple of %d", length, factor)
	case stored < 0:
		return 0, fault.New(fault.ErrOverflow, "length %d would be stated as %d", length, stored)
	}
	return uint64(stored), nil
}

// Carried returns the length for what a Count or a Size holds.
func (n *Plan) Carried(stored uint64, signed bool) (uint64, *fault.Fault) {
	if signed && int64(stored) < 0 {
		return 0, NotALength("the field", stored, signed)
	} else if n.Scale == tag.Unscaled {
		return stored, nil
	}
	units, isNatural := schema.ScaleUp(tag.Scale{Factor: 1, Offset: -n.Scale.Offset}, stored, false)
	length, fits := schema.ScaleUp(tag.Scale{Factor: n.Scale.Factor}, units, false)
	if !isNatural || !fits {
		return 0, NotALength("the field", stored, signed)
	}
	return length, nil
}

// CheckCarried checks the count that a Count carries against the bounds of its list, which may yet prove to be absent.
func (n *Plan) CheckCarried(count uint64) *fault.Fault {
	if n.Kind != schema.Count || count == 0 && n.Partner.IsConditional {
		return nil
	}
	return n.Partner.CheckCount(count)
}

// NotALength is the fault of a number that gives a negative length, or one of over 64 bits.
func NotALength(what string, v uint64, signed bool) *fault.Fault {
	return fault.New(fault.ErrOverflow, "%s is %s, which gives no possible length", what, fault.Int(v, signed))
}

// SumSize is how many bytes hold a Sum, from the start of its group if it is a bit field.
func (n *Plan) SumSize() int {
	if e := n.Elem; e.IsBitField() {
		return (e.Bit + e.Enc.Bits + 7) / 8
	}
	return int(n.MinSize)
}

// PutSum writes the sum of data to the SumSize bytes of into, which may lie in data.
func (n *Plan) PutSum(into, data []byte, temps *Temps) *fault.Fault {
	p := temps.Push(n.Size)
	mem.Rebind(n.summer, p).SumWire(slices.Clip(data)) // so that an append cannot reach what follows
	f := n.Elem.putPlain(into, p)
	temps.Pop(n.Size)
	return f
}

// putPlain encodes the few types that a sum can have. Package decode needs their bytes too.
func (n *Plan) putPlain(into []byte, p mem.Ptr) (f *fault.Fault) {
	switch n.Kind {
	case schema.ByteArray:
		copy(into, n.View(p))
	case schema.Int:
		if v := n.Load(p); !n.Fits.Has(v) {
			return n.CheckInt(v, n.Signed)
		} else if n.IsBitField() {
			n.Enc.PutBits(into, n.Bit, v)
		} else {
			n.Enc.Put(into[:n.Enc.Width], v)
		}
	case schema.Array:
		for i := 0; i < n.Len && f == nil; i++ {
			f = n.Elem.putPlain(into[i*int(n.Elem.MinSize):], n.Elem.Index(p, i))
		}
	default:
		for _, part := range n.Fields {
			if part.Event == NoEvent && f == nil {
				f = part.Plan.putPlain(into, p.Add(part.Offset))
				into = into[part.Plan.MinSize:]
			}
		}
	}
	return f
}

// Temps is a stack of memory for the values of _ fields that have methods. They hold no pointers.
type Temps struct{ words []uint64 }

func wordsFor(size int) int { return size/8 + 1 }

// Push returns size zero bytes.
func (t *Temps) Push(size int) mem.Ptr {
	first := len(t.words)
	for range wordsFor(size) {
		t.words = append(t.words, 0)
	}
	return mem.Of(&t.words[first])
}

// Reset gives back all, after a program has stopped midway.
func (t *Temps) Reset() { t.words = t.words[:0] }

// Pop gives back the latest.
func (t *Temps) Pop(size int) { t.words = t.words[:len(t.words)-wordsFor(size)] }

// A Register is what decoding knows of a Count, a Size or a Sum. A _ field has no memory to hold it.
type Register struct {
	Length     uint64 // that a Count or a Size carries
	Start, End int    // the offsets of the range
	At         int    // that of a Sum
	IsPresent  bool
}

func (r *Register) holdsItself() bool { return r.At >= r.Start && r.At < r.End }

// Registers is those of the structs that are being decoded, each after one for the struct itself.
type Registers []Register

// Open adds those of a struct.
func (rs *Registers) Open(owner *Plan) {
	for range 1 + owner.Registers {
		*rs = append(*rs, Register{})
	}
}

// Close takes them off.
func (rs *Registers) Close(owner *Plan) { *rs = (*rs)[:len(*rs)-1-owner.Registers] }

// Own returns the one for the innermost open struct itself.
func (rs Registers) Own(owner *Plan) *Register { return &rs[len(rs)-1-owner.Registers] }

// Of returns that of a field of the innermost open struct.
func (rs Registers) Of(n *schema.Node) *Register { return &rs[len(rs)-1-n.Register] }

// SizeLeft is what a Size leaves for a frame that starts at this offset.
func (rs Registers) SizeLeft(size *schema.Node, offset int, trailer uint64) (uint64, *fault.Fault) {
	r, others := rs.Of(size), trailer
	if size.From < size.To {
		others = saturatingSum(others, uint64(offset-r.Start))
	}
	if r.Length < others {
		return 0, fault.New(fault.ErrOverflow, "the size is %d, and the other fields that it covers take %d", r.Length, others)
	}
	return r.Length - others, nil
}

// CheckUnmeasured requires that the Count and the Sizes of a field, which is absent at this offset, leave nothing for it.
func (rs Registers) CheckUnmeasured(n *Plan, offset int) (f *fault.Fault) {
	for _, carrier := range n.Carriers {
		length := rs.Of(carrier).Length
		if carrier.Kind == schema.Size {
			length, f = rs.SizeLeft(carrier, offset, 0)
		}
		if length > 0 {
			f = fault.New(fault.ErrInvalid, "its length is given as %d, and if=%s does not hold", length, n.Condition.Text)
		}
		if f != nil {
			return f
		}
	}
	return nil
}

// SumRoom is how many bytes JudgeSum needs to work in: the whole range if the Sum lies in it, since it must count as zeros.
func (n *Plan) SumRoom(r *Register) int {
	if r.holdsItself() {
		return r.End - r.Start
	}
	return n.SumSize()
}

// JudgeSum compares a Sum with that of its range. The window holds both, and starts at the offset base.
func (n *Plan) JudgeSum(r *Register, window []byte, base int, room []byte, temps *Temps) *fault.Fault {
	data := window[r.Start-base : r.End-base]
	stored := window[r.At-base:][:n.SumSize()]
	want := room
	if r.holdsItself() {
		copy(room, data)
		data = room
		want = room[r.At-r.Start:][:len(stored)]
	}
	if n.Elem.IsBitField() {
		copy(want, stored)
		n.Elem.Enc.PutBits(want, n.Elem.Bit, 0)
	} else if r.holdsItself() {
		clear(want)
	}
	if n.PutSum(want, data, temps) != nil {
		return fault.New(fault.ErrChecksum, "the sum of its %s does not fit its encoding", fault.Bytes(len(data)))
	}
	if !bytes.Equal(want, stored) {
		return fault.NewSumError(r.At, stored, want, len(data))
	}
	return nil
}
