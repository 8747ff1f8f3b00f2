package schema

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

const integerWords = tag.Encoding | tag.Min | tag.Max | tag.Const

func (b *builder) integer(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, integerWords, "an integer"); err != nil {
		return nil, err
	}
	if !tg.Has(tag.Encoding) && t.Size() == 1 {
		tg.Encoding = number.U8
		if isSigned(t) {
			tg.Encoding = number.I8
		}
	}
	if err := needEncoding(t, tg, number.Integer); err != nil {
		return nil, err
	}
	n := b.newNode(Int, t, at)
	n.Enc, n.Signed, n.IsConst = tg.Encoding, isSigned(t), tg.Has(tag.Const)
	fits := n.integerSpan()
	allowed, err := narrow(fits, tg)
	if err != nil {
		return nil, err
	}
	n.Fits, n.Allowed = fits.toRange(), allowed.toRange()
	return n, nil
}

// integerSpan is what both the encoding and the Go type of an Int hold.
func (n *Node) integerSpan() Interval {
	fits, inGo := span(n.Enc.Bits(), n.Enc.Signed), span(portableBits(n.Type), n.Signed)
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

func (b *builder) bigInt(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, integerWords, "an integer"); err != nil {
		return nil, err
	}
	if err := needEncoding(t, tg, number.Wide); err != nil {
		return nil, err
	}
	n := b.newNode(BigInt, t, at)
	fits := span(tg.Encoding.Bits(), tg.Encoding.Signed)
	allowed, err := narrow(fits, tg)
	n.Enc, n.IsConst, n.Wide = tg.Encoding, tg.Has(tag.Const), WideRanges{fits, allowed}
	return n, err
}

func (b *builder) float(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.Encoding, "a float"); err != nil {
		return nil, err
	}
	if err := needEncoding(t, tg, number.Float); err != nil {
		return nil, err
	}
	if tg.Encoding.Bits() != t.Bits() {
		return nil, fmt.Errorf("%s is not the width of %s", tg.Encoding.Name, t)
	}
	n := b.newNode(Float, t, at)
	n.Enc = tg.Encoding
	return n, nil
}

func needEncoding(t reflect.Type, tg tag.Tag, class number.Class) error {
	switch {
	case tg.Encoding == nil:
		return fmt.Errorf("%s needs an encoding", t)
	case tg.Encoding.Class != class:
		return fmt.Errorf("%s does not apply to %s", tg.Encoding.Name, t)
	}
	return nil
}

func span(bits int, signed bool) Interval {
	lo, hi := number.Span(bits, signed)
	return Interval{lo, hi}
}

// narrow applies min, max and const to the values that fit.
func narrow(fits Interval, tg tag.Tag) (Interval, error) {
	allowed := fits
	if tg.Has(tag.Const) {
		if tg.Has(tag.Min | tag.Max) {
			return allowed, errors.New("const= conflicts with min= and max=")
		}
		value, err := tag.Number(tg.Const)
		if err != nil {
			return allowed, fmt.Errorf("const=: %w", err)
		}
		return Interval{value, value}, fits.need("const=", value)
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
		return allowed, fmt.Errorf("min=%d is above max=%d", allowed.Lo, allowed.Hi)
	}
	return allowed, nil
}

func (i Interval) need(word string, v *big.Int) error {
	if !i.Has(v) {
		return fmt.Errorf("%s%d is outside the possible range, %d to %d", word, v, i.Lo, i.Hi)
	}
	return nil
}

func (i Interval) toRange() Range { return Range{toBits(i.Lo), toBits(i.Hi)} }

func toBits(v *big.Int) uint64 {
	if v.Sign() < 0 {
		return uint64(v.Int64())
	}
	return v.Uint64()
}
