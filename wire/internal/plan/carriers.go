package plan

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Stored returns what a Count or a Size holds for a length.
func (n *Plan) Stored(length uint64) (uint64, *fault.Fault) {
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
				f, into = part.Plan.putPlain(into, p.Add(part.Offset)), into[part.Plan.MinSize:]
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

// Pop gives back the latest.
func (t *Temps) Pop(size int) { t.words = t.words[:len(t.words)-wordsFor(size)] }
