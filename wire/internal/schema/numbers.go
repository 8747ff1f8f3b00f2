package schema

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

const (
	boundWords   = tag.Min | tag.Max | tag.Const | tag.OneOf
	integerWords = tag.Encoding | tag.Bits | tag.LSB | boundWords
)

func (b *builder) boolean(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if tg.Has(tag.Marker) {
		return b.marker(t, tg, at)
	}
	if err := only(tg, integerWords&^boundWords, "a bool"); err != nil {
		return nil, err
	}
	return b.number(Bool, t, tg, at)
}

func (b *builder) integer(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, integerWords, "an integer"); err != nil {
		return nil, err
	}
	n, err := b.number(Int, t, tg, at)
	if err != nil {
		return nil, err
	}
	return n, n.bound(tg)
}

// number builds an integer or a bool with its encoding.
func (b *builder) number(kind Kind, t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	tg, err := bitField(t, tg)
	if err != nil {
		return nil, err
	}
	tg.Encoding = cmp.Or(tg.Encoding, defaultEncoding(t, at))
	if err := needEncoding(t, tg, func(e *number.Encoding) bool { return e.Class == number.Integer }); err != nil {
		return nil, err
	}
	n := b.newNode(kind, t, at)
	n.Enc = tg.Encoding
	if n.IsBitField() && n.Enc.Bits%8 == 0 {
		n.Group = n.Enc.Bits / 8 // unless its struct finds it among others
	}
	return n, nil
}

// bound applies min, max, const and oneof to an integer.
func (n *Node) bound(tg tag.Tag) error {
	n.Signed = isSigned(n.Type)
	n.IsConst = tg.Has(tag.Const)
	fits := n.integerSpan()
	allowed, err := narrow(fits, tg)
	if err != nil {
		return err
	}
	n.Fits = fits.toRange()
	n.Allowed = allowed.toRange()
	listed, err := oneOf(fits, allowed, tg)
	for _, values := range listed {
		n.OneOf = append(n.OneOf, values.toRange())
	}
	return err
}

// integerSpan is what both the encoding and the Go type hold, for an integer, a bool or a union's discriminant.
func (n *Node) integerSpan() Interval {
	switch {
	case n.IsBool():
		return span(1, false)
	case n.Kind == Hook: // its hooks answer for the platform
		return span(n.Type.Bits(), n.Signed)
	case n.Kind == Union:
		return span(n.Enc.Bits, n.Enc.Signed)
	}
	fits := span(n.Enc.Bits, n.Enc.Signed)
	inGo := span(portableBits(n.Type), n.Signed)
	if inGo.Lo.Cmp(fits.Lo) > 0 {
		fits.Lo = inGo.Lo
	}
	if inGo.Hi.Cmp(fits.Hi) < 0 {
		fits.Hi = inGo.Hi
	}
	return fits
}

// portableBits gives int and uint 32 bits, so that every platform gives the same verdict.
func portableBits(t reflect.Type) int {
	if t.Kind() == reflect.Int || t.Kind() == reflect.Uint {
		return 32
	}
	return t.Bits()
}

func (b *builder) float(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.Encoding, "a float"); err != nil {
		return nil, err
	}
	tg.Encoding = cmp.Or(tg.Encoding, defaultEncoding(t, at))
	if err := needEncoding(t, tg, func(e *number.Encoding) bool { return e.Class == number.Float }); err != nil {
		return nil, err
	}
	if tg.Encoding.Bits != t.Bits() {
		return nil, fmt.Errorf("%s is not the width of %s", tg.Encoding.Name, t)
	}
	n := b.newNode(Float, t, at)
	n.Enc = tg.Encoding
	return n, nil
}

func needEncoding(t reflect.Type, tg tag.Tag, suits func(*number.Encoding) bool) error {
	switch {
	case tg.Encoding == nil && (t.Kind() == reflect.Int || t.Kind() == reflect.Uint || isBigInt(t)):
		return fmt.Errorf("%s needs an encoding from its tag, since it has no fixed width that defaults could use", t)
	case tg.Encoding == nil:
		return fmt.Errorf("%s needs an encoding%s", t, orDefaults)
	case !suits(tg.Encoding):
		return fmt.Errorf("%s does not apply to %s", tg.Encoding.Name, t)
	}
	return nil
}

func span(bits int, signed bool) Interval {
	lo, hi := number.Span(bits, signed)
	return Interval{Lo: lo, Hi: hi}
}

// narrow applies min, max and const to the values that fit.
func narrow(fits Interval, tg tag.Tag) (Interval, error) {
	allowed := fits
	if tg.Has(tag.Const) {
		if tg.Has(tag.Min | tag.Max | tag.OneOf) {
			return allowed, tag.Hinted(tag.KeepOne, "const= conflicts with min=, max= and oneof=")
		}
		value, err := tag.Number(tg.Const)
		if err != nil {
			return allowed, fmt.Errorf("const=: %w", err)
		}
		return Interval{Lo: value, Hi: value}, fits.need("const=", value)
	}
	if tg.Has(tag.Min) {
		allowed.Lo = tg.Min
	}
	if tg.Has(tag.Max) {
		allowed.Hi = tg.Max
	}
	if err := fits.need("min=", allowed.Lo); err != nil {
		return allowed, err
	}
	if err := fits.need("max=", allowed.Hi); err != nil {
		return allowed, err
	}
	if allowed.Lo.Cmp(allowed.Hi) > 0 {
		return allowed, tag.Hinted("swap them", "min=%d is above max=%d", allowed.Lo, allowed.Hi)
	}
	return allowed, nil
}

// oneOf returns the values that oneof= lists for an integer.
func oneOf(fits, allowed Interval, tg tag.Tag) (listed []Interval, err error) {
	written, err := tag.Intervals(tg.OneOf)
	if err != nil {
		return nil, fmt.Errorf("oneof=: %w", err)
	}
	for _, values := range written {
		if err := fits.needAll("oneof=", Interval(values)); err != nil {
			return nil, err
		}
		listed = append(listed, Interval(values))
	}
	if listed != nil && !slices.ContainsFunc(listed, func(i Interval) bool { return allowed.Has(i.Lo) || i.Has(allowed.Lo) }) {
		return nil, tag.Hinted("drop the bounds, since oneof= is enough", "min= and max= allow no value of oneof=")
	}
	return listed, nil
}

func (i Interval) needAll(word string, values Interval) error {
	return cmp.Or(i.need(word, values.Lo), i.need(word, values.Hi))
}

func (i Interval) need(word string, v *big.Int) error {
	if !i.Has(v) {
		return tag.Hinted("write a number in that range, or widen the encoding and the Go type", "%s%d is outside the possible range, %d to %s", word, v, i.Lo, Decimal(i.Hi))
	}
	return nil
}

func (i Interval) toRange() Range { return Range{ToBits(i.Lo), ToBits(i.Hi)} }

// ToBits returns an integer of up to 64 bits as it travels, with a negative one in two's complement.
func ToBits(v *big.Int) uint64 {
	if v.Sign() < 0 {
		return uint64(v.Int64())
	}
	return v.Uint64()
}
