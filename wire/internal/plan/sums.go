package plan

import (
	"bytes"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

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

func (s *FieldState) holdsItself() bool { return s.At >= s.Start && s.At < s.End }

// SumScratch is how many bytes VerifySum needs to work in: the whole range if the Sum lies in it, since it must count as zeros.
func (n *Plan) SumScratch(s *FieldState) int {
	if s.holdsItself() {
		return s.End - s.Start
	}
	return n.SumSize()
}

// VerifySum compares a Sum with that of its range. The window holds both, and starts at the offset base.
func (n *Plan) VerifySum(s *FieldState, window []byte, base int, scratch []byte, temps *Temps) *fault.Fault {
	data := window[s.Start-base : s.End-base]
	stored := window[s.At-base:][:n.SumSize()]
	want := scratch
	if s.holdsItself() {
		// The input is the caller's, so the sum's own bytes are zeroed in a copy.
		copy(scratch, data)
		data = scratch
		want = scratch[s.At-s.Start:][:len(stored)]
	}
	if n.Elem.IsBitField() {
		// The neighbours that share its bytes keep their bits.
		copy(want, stored)
		n.Elem.Enc.PutBits(want, n.Elem.Bit, 0)
	} else if s.holdsItself() {
		clear(want)
	}
	if n.PutSum(want, data, temps) != nil {
		return fault.New(fault.ErrChecksum, "the checksum of its %s does not fit its encoding", fault.Bytes(len(data)))
	}
	if !bytes.Equal(want, stored) {
		return fault.NewSumError(s.At, stored, want, len(data))
	}
	return nil
}
