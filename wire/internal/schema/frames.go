package schema

import (
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// frame builds size=, with pad if the tag has it.
func (b *builder) frame(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	at.framed = true
	at.hasOwnFrame = true
	at.padded = tg.Has(tag.Pad)
	elem, err := b.value(t, tg.Without(tag.Size|tag.Pad), at)
	if err != nil {
		return nil, err
	}
	n := b.wrap(Frame, t, elem, at)
	n.Enc = number.LookupSize(tg.Size)
	n.Pad = at.padded
	switch {
	case n.Enc == nil:
		return n, b.stated(n, "size=", tg.Size, integers, at)
	case n.Pad:
		return nil, errLoosePad
	}
	return n, needCounting("size=", n.Enc)
}

var errLoosePad = tag.Hinted("write a fixed size, as in size=12,pad, or use align=", "pad needs a size= that is a number or a path: with any other size, a value could have many paddings")

// stated gives n the length that text states: a number, or a path with its scale.
func (b *builder) stated(n *Node, word, text string, sources sources, at place) error {
	if length, err := tag.Number(text); err == nil {
		n.Rule, n.Len = Exact, int(length.Int64())
		return span(31, false).need(word, length)
	}
	path, scale, err := tag.Scaled(text, '*')
	if err != nil {
		return fmt.Errorf("%s%s: %w", word, text, err)
	}
	n.Rule = Referenced
	n.Scale = scale
	n.Ref = b.reference(word, path, sources, at)
	return nil
}

func needCounting(what string, enc *number.Encoding) error {
	if !enc.CanCount() {
		return tag.Hinted("write an encoding such as u16be or leb128", "%s needs an integer encoding of up to 64 bits that ends by itself, and %s is not one", what, enc.Name)
	}
	return nil
}

// sizedFrame builds the frame that an earlier sizeof= gives a field.
func (b *builder) sizedFrame(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	size := at.sizes[0]
	at.framed, at.sizes = true, at.sizes[1:]
	elem, err := b.value(t, tg, at)
	n := b.wrap(Frame, t, elem, at)
	n.Rule, n.Partner = ByLengthField, size
	return n, err
}

func (b *builder) align(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	elem, err := b.value(t, tg.Without(tag.Align), at)
	n := b.wrap(Align, t, elem, at)
	n.Len = tg.Align
	return n, err
}

// liftAlign moves the padding of a field out of the frames of its sizeof=, if the value needs those to know its end.
func liftAlign(field **Node) {
	if (*field).Kind == If {
		field = &(*field).Elem
	}
	inner := field
	for (*inner).Kind == Frame && (*inner).Rule == ByLengthField {
		inner = &(*inner).Elem
	}
	if align := *inner; inner != field && align.Kind == Align && align.Elem.Open {
		*inner, align.Elem, *field = align.Elem, *field, align
	}
}

func (n *Node) checkFrame() error {
	size := uint64(n.Len)
	switch {
	case n.Pad && n.Elem.Open:
		return advise("give it a length rule, or make it a string", "the value runs to the end of its frame, so it would take in the padding")
	case n.Rule != Exact:
	case n.Elem.MinSize > size && n.Elem.MinSize != endless || n.Elem.IsFixed && n.Elem.MinSize < size && !n.Pad:
		return advise("correct the size, or add pad if zeros fill the rest", "the value cannot take exactly %d bytes", size)
	}
	return nil
}
