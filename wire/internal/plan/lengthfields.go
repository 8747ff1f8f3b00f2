package plan

import (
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
	return stored, n.Unchecked().CheckInt(stored, false)
}

// CountIn returns what a Count holds for its list, in the struct at scope.
func (n *Plan) CountIn(scope mem.Ptr) (uint64, *fault.Fault) {
	if n.operand == nil && !n.Partner.IsConditional && n.Ref.Locate(scope, nil).IsNil() {
		return 0, fault.Nil("pointer")
	}
	length := n.referenced(scope, nil)
	if f := n.CheckLength(length); f != nil {
		return 0, f
	}
	return n.StoredFor(length)
}

// PlaceholderWidth is how many bytes encoding leaves for a Size or a Sum that is no bit field.
func (n *Plan) PlaceholderWidth() int {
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

// LengthFor returns the length for what a Count or a Size holds.
func (n *Plan) LengthFor(stored uint64, signed bool) (uint64, *fault.Fault) {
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

// CheckLength checks the count that a Count carries against the bounds of its list, which may yet prove to be absent.
func (n *Plan) CheckLength(count uint64) *fault.Fault {
	if n.Kind != schema.Count || count == 0 && n.Partner.IsConditional {
		return nil
	}
	return n.Partner.CheckCount(count)
}

// NotALength is the fault of a number that gives a negative length, or one of over 64 bits.
func NotALength(what string, v uint64, signed bool) *fault.Fault {
	return fault.New(fault.ErrOverflow, "%s is %s, which gives no possible length", what, fault.Int(v, signed))
}

// A FieldState is what decoding knows of a Count, a Size or a Sum. A _ field has no memory of its own to hold that.
type FieldState struct {
	Length     uint64 // that a Count or a Size gives
	Start, End int    // the offsets of the range
	At         int    // the offset of a Sum
	IsPresent  bool
}

// FieldStates is a stack of the states of the structs that are being decoded.
type FieldStates []FieldState

// Open adds the states of a struct.
func (states *FieldStates) Open(owner *Plan) {
	for range owner.StateCount {
		*states = append(*states, FieldState{})
	}
}

// Close takes them off.
func (states *FieldStates) Close(owner *Plan) { *states = (*states)[:len(*states)-owner.StateCount] }

// Of returns the state of a field of the innermost open struct.
func (states FieldStates) Of(n *schema.Node) *FieldState { return &states[len(states)-1-n.StateIndex] }

// SizeLeft is what a Size leaves for a frame that starts at this offset.
func (states FieldStates) SizeLeft(size *schema.Node, offset int, trailer uint64) (uint64, *fault.Fault) {
	r, others := states.Of(size), trailer
	if size.From < size.To {
		others = SaturatingSum(others, uint64(offset-r.Start))
	}
	if r.Length < others {
		return 0, fault.New(fault.ErrOverflow, "the size is %d, and the other fields that it covers take %d", r.Length, others)
	}
	return r.Length - others, nil
}

// CheckUnmeasured requires that the Count and the Sizes of a field, which is absent at this offset, leave nothing for it.
func (states FieldStates) CheckUnmeasured(n *Plan, offset int) (f *fault.Fault) {
	for _, lengthField := range n.LengthFields {
		length := states.Of(lengthField).Length
		if lengthField.Kind == schema.Size {
			length, f = states.SizeLeft(lengthField, offset, 0)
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
