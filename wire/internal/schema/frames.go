package schema

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// frame builds size=, with pad if the tag has it.
func (b *builder) frame(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	at.framed, at.padded = true, tg.Has(tag.Pad)
	elem, err := b.value(t, tg.Without(tag.Size|tag.Pad), at)
	if err != nil {
		return nil, err
	}
	n := b.wrap(Frame, t, elem, at)
	n.Enc, n.Pad = number.Lookup(tg.Size), at.padded
	switch {
	case n.Enc == nil:
		return n, b.stated(n, "size=", tg.Size, integers, at)
	case n.Pad:
		return nil, errLoosePad
	}
	return n, needCounting("size=", n.Enc)
}

var errLoosePad = errors.New("pad needs a size= that is a number or a path: with any other size, a value could have many paddings")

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
	n.Rule, n.Scale, n.Ref = Referenced, scale, b.reference(word, path, sources, at)
	return nil
}

func needCounting(what string, enc *number.Encoding) error {
	if !enc.CanCount() {
		return fmt.Errorf("%s needs an integer encoding of up to 64 bits that ends by itself, and %s is not one", what, enc.Name)
	}
	return nil
}

// carriedFrame builds the frame that an earlier sizeof= gives a field.
func (b *builder) carriedFrame(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	size := at.sizes[0]
	at.framed, at.sizes = true, at.sizes[1:]
	elem, err := b.value(t, tg, at)
	n := b.wrap(Frame, t, elem, at)
	n.Rule, n.Partner = Carried, size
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
	for (*inner).Kind == Frame && (*inner).Rule == Carried {
		inner = &(*inner).Elem
	}
	if align := *inner; inner != field && align.Kind == Align && align.Elem.Open {
		*inner, align.Elem, *field = align.Elem, *field, align
	}
}

// trailer returns the size of the fields after i and up to last, if that is fixed.
func (n *Node) trailer(i, last int) (size uint64, ok bool) {
	for _, f := range n.Fields[i+1 : last+1] {
		if size = plus(size, f.Node.MinSize); !f.Node.IsFixed {
			return 0, false
		}
	}
	return size, size <= math.MaxInt32
}

// sizeAround returns the earlier Size that says where field i of a struct ends, since only a trailer follows in its range.
func (n *Node) sizeAround(i int) (innermost *Node) {
	for _, f := range n.Fields[:i] {
		if size := f.Node.Core(); size.Kind == Size && size.From <= i && i < size.To && (innermost == nil || size.To < innermost.To) {
			if _, ok := n.trailer(i, size.To); ok {
				innermost = size
			}
		}
	}
	return innermost
}

// frameTrailers puts a frame around each field of a struct that runs to the end of its own, so that a trailer can follow.
func (b *builder) frameTrailers(n *Node) *Error {
	for i := range len(n.Fields) - 1 {
		f := &n.Fields[i]
		if !f.Node.Open {
			continue
		}
		slot, last := &f.Node, len(n.Fields)-1
		if f.Node.Kind == If {
			slot = &f.Node.Elem
		}
		if f.Node.IsOptionalRest() {
			if (*slot).Elem.Open || !n.Fields[i+1].Node.IsOptionalRest() {
				return f.site.blame(advise("put it last, or before others like it", "only optional=rest may follow optional=rest, whose value must then end by itself"))
			}
			continue
		}
		frame := b.wrap(Frame, f.Node.Type, *slot, place{site: f.site})
		frame.Rule, frame.MinSize, frame.Open = Rest, (*slot).MinSize, true
		if size := n.sizeAround(i); size != nil {
			frame.Rule, frame.Partner, frame.Open, last = Carried, size, false, size.To
		}
		trailer, ok := n.trailer(i, last)
		if !ok {
			return f.site.blame(advise("put it last, or give it a frame with size=",
				"it runs to the end of its frame (rest), and another field follows it whose size is not fixed"))
		}
		frame.Trailer, *slot = int(trailer), frame
	}
	return nil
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
