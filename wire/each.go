package wire

import (
	"errors"
	"iter"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// So many bytes of elements are decoded ahead of the loop, and so many are gathered for one Write.
const decodedAhead, gathered = 8 << 10, 32 << 10

var errInsideList = errors.New("wire: the stream is in the middle of a list, since a loop over it has not finished")

// DecodeEach reads one list from dec in constant memory, with the errors that a []T with this tag would get. The tag has a
// count's encoding, len=, end= or rest, and no frame, padding or packed bits. The budgets apply to each element.
//
// An error is the last thing that it yields. As with [Decoder.Decode], that is [io.EOF] only if the stream ends before the
// list starts. The elements before an error are each valid, but the list is not: do not commit to them until the loop has ended.
// After an error inside the list, or a break before its end, dec is of no more use.
func DecodeEach[T any](dec *Decoder, tag string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := decodeEach(dec, tag, yield); err != nil {
			yield(*new(T), err)
		}
	}
}

func decodeEach[T any](dec *Decoder, tag string, yield func(T, error) bool) error {
	if dec == nil {
		dec = new(Decoder)
	}
	n, err := streamedList[T](dec.config.Words, tag)
	if err != nil {
		return err
	}
	if err := dec.Err(); err != nil {
		return err
	}
	list, f, lost := dec.stream.OpenList(n, &dec.config)
	if err := toError(f, n.Type); err != nil {
		if lost {
			dec.broken = err
		}
		return err
	}
	dec.broken = errInsideList
	return yieldElements(dec, list, n, yield)
}

func yieldElements[T any](dec *Decoder, list *decode.List, n *plan.Plan, yield func(T, error) bool) error {
	ahead := make([]T, max(decodedAhead/max(n.Elem.Size, 1), 1))
	for !list.IsComplete() {
		got, f := list.Next(mem.Of(&ahead[0]), len(ahead))
		if f != nil {
			dec.broken = toError(f, n.Type)
			return dec.broken
		}
		for i := range got {
			if !yield(ahead[i], nil) && (i < got-1 || !list.IsComplete()) {
				return nil
			}
		}
		clear(ahead[:got])
	}
	list.Close()
	dec.broken = nil
	return nil
}

// EncodeEach writes one list to enc in constant memory, with the bytes and the errors that a []T with this tag would get.
// It takes the tags that [DecodeEach] does. There must be exactly count elements; with end= or rest, a negative count
// stands for any number, and with null= for nil. The memory of an element may be used again for the next.
//
// It writes as it goes. If it fails after it has written part of the list, every later call on enc returns that error.
func EncodeEach[T any](enc *Encoder, tag string, count int, elements iter.Seq[T]) error {
	if enc == nil {
		enc = new(Encoder)
	}
	n, err := streamedList[T](enc.config.Words, tag)
	switch {
	case err != nil:
		return err
	case n.ElemMin < uint64(len(n.End)):
		return &TypeError{Type: n.Type, Problem: "an element may be shorter than the terminator, so later ones could complete a false one", Fix: "encode a slice"}
	case enc.ready() != nil:
		return enc.ready()
	case elements == nil:
		return toError(fault.Nil("sequence"), n.Type)
	}
	w := listWriter{Encoder: enc, root: n.Type}
	enc.broken = errInsideList
	if err = encodeEach(&w, n, count, elements); w.hasWritten {
		enc.broken = err
	} else {
		enc.broken = nil
	}
	return err
}

type listWriter struct {
	*Encoder
	root       reflect.Type
	hasWritten bool
}

// flush returns the error of f, or else writes what the list has gathered, if that is at least so much.
func (w *listWriter) flush(f *fault.Fault, list *encode.List, least int) error {
	if f != nil {
		return toError(f, w.root)
	}
	b := list.Take(least)
	if len(b) == 0 {
		return nil
	}
	written, err := writeAll(w.w, b)
	w.hasWritten = w.hasWritten || written > 0
	return err
}

func encodeEach[T any](w *listWriter, n *plan.Plan, count int, elements iter.Seq[T]) error {
	list, f := encode.OpenList(n, count, &w.config)
	if f != nil {
		return toError(f, n.Type)
	}
	element := new(T)
	for *element = range elements {
		if err := w.flush(list.Add(mem.Of(element)), list, gathered); err != nil {
			return err
		}
	}
	return w.flush(list.Close(), list, 0)
}

// streamedList returns the plan of a []T, if its elements can be handled one by one.
func streamedList[T any](words plan.Words, tag string) (*plan.Plan, error) {
	words.Tag = tag
	n, err := plan.For(reflect.TypeFor[[]T](), &words)
	switch {
	case err != nil:
		return nil, toTypeError(err)
	case n.Kind == schema.Bytes:
		return nil, &TypeError{Type: n.Type, Problem: "plain bytes are one value, and no list of elements", Fix: "use Decode or Encode, or copy the stream"}
	case n.Kind != schema.List || n.IsPacked:
		return nil, &TypeError{
			Type:    n.Type,
			Problem: "a list that is streamed has no frame, padding, hooks or packed bits",
			Fix:     "give it a count's encoding, len=, end= or rest",
		}
	}
	return n, nil
}
