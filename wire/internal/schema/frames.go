package schema

import (
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (b *builder) frame(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	at.framed = true
	elem, err := b.value(t, tg.Without(tag.Size), at)
	if err != nil {
		return nil, err
	}
	n := b.wrap(Frame, t, elem, at)
	if n.Enc = number.Lookup(tg.Size); n.Enc == nil {
		n.Rule, n.Ref = Referenced, b.reference("size=", tg.Size, false, at)
	} else if !n.Enc.CanCount() {
		return nil, fmt.Errorf("size= needs an unsigned encoding of up to 64 bits, and %s is not one", tg.Size)
	}
	return n, nil
}
