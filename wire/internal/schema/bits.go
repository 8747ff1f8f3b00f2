package schema

import (
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// bitField gives tg the encoding that its bits= and lsb state.
func bitField(t reflect.Type, tg tag.Tag) (tag.Tag, error) {
	switch {
	case tg.Has(tag.Bits) && tg.Has(tag.Encoding):
		return tg, tag.Hinted(tag.KeepOne, "bits= conflicts with %s", tg.Encoding.Name)
	case tg.Has(tag.Bits):
		tg.Encoding = number.NewBitField(tg.Bits, isSigned(t), tg.Has(tag.LSB))
	case tg.Has(tag.LSB):
		return tg, tag.Hinted("for a whole number with its low byte first, write an encoding such as u16le", "lsb needs bits=")
	}
	return tg, nil
}

// BitField returns the bit field that the struct's field n is, or nil if n is anything else or has bytes around it.
func (n *Node) BitField() *Node {
	for n.Kind == Count || n.Kind == Size || n.Kind == Sum || n.Kind == Checked || n.Kind == Pointer || n.Kind == Frame && n.Rule == ByLengthField {
		n = n.Elem
	}
	if !n.IsBitField() {
		return nil
	}
	return n
}

func errLooseBits(bits int) error {
	return advise("add a _ field of the missing bits; bit fields that share a condition go in a struct",
		"the bit fields here take %d bits, and must end on a byte", bits)
}

// pack lets the elements of a list or an array share their bytes, if they are bit fields that do not fill whole ones.
func (n *Node) pack() error {
	if n.Kind == Map || n.Elem.Kind != Int && n.Elem.Kind != Bool || !n.Elem.IsBitField() || n.Elem.Group > 0 {
		return nil
	}
	n.IsPacked, n.Elem.IsPacked = true, true
	if n.Rule == Terminated || n.Order == ByEncoding {
		return advise("give it a count, and sort it by value", "packed bits have no bytes of their own for end= or sorted=bytes to compare")
	}
	return nil
}

// groupBits places each bit field of a struct among the neighbours with which it fills whole bytes.
func groupBits(fields []Field) error {
	var group []*Node
	total := 0
	for i, f := range fields {
		n := f.Node.BitField()
		if n == nil {
			continue
		}
		if len(group) > 0 && n.Enc.BigEndian != group[0].Enc.BigEndian {
			return f.site.blame(tag.Hinted("add lsb to the others, or drop it", "bit fields that share a byte must all have lsb, or none"))
		}
		n.Bit = total
		group = append(group, n)
		total += n.Enc.Bits
		if total%8 == 0 {
			for _, member := range group {
				member.Group = total / 8
			}
			group, total = nil, 0
		} else if i == len(fields)-1 || fields[i+1].Node.BitField() == nil {
			return f.site.blame(errLooseBits(total))
		}
	}
	return nil
}

// startsOnByte reports whether field i, which may be one past the last, starts on a byte.
func startsOnByte(fields []Field, i int) bool {
	return i == len(fields) || fields[i].Node.BitField() == nil || fields[i].Node.BitField().Bit == 0
}

// BitsText says which bits of its group a bit field has, counted in the order in which they are filled.
func (n *Node) BitsText() string {
	text := fmt.Sprintf("bits %d-%d", n.Bit, n.Bit+n.Enc.Bits-1)
	if n.IsPacked {
		text = "packed " + n.Enc.Name
	}
	if !n.Enc.BigEndian {
		text += " lsb"
	}
	return text
}
