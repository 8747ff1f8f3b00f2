package wire

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The rules in this file serve both directions, so that encoding refuses just what decoding does.

// intFault explains why v is not in n.Allowed. Whether v is signed depends on the side that it came from.
func (n *plan) intFault(v uint64, signed bool) *fault {
	text, boundsSigned := intText(v, signed), n.Signed && n.Enc.Signed
	switch {
	case !n.Fits.Has(v) && (n.Type.Kind() == reflect.Int || n.Type.Kind() == reflect.Uint):
		return faultf(ErrOverflow, "%s does not fit both %s and %s, which counts as 32 bits on every platform", text, n.Enc.Name, n.Type)
	case !n.Fits.Has(v):
		return faultf(ErrOverflow, "%s does not fit both %s and %s", text, n.Enc.Name, n.Type)
	case n.IsConst:
		return faultf(ErrInvalid, "value %s is not the constant %s", text, intText(n.Allowed.Lo, boundsSigned))
	case v-n.Fits.Lo < n.Allowed.Lo-n.Fits.Lo:
		return faultf(ErrLimit, "value %s is below min %s", text, intText(n.Allowed.Lo, boundsSigned))
	}
	return faultf(ErrLimit, "value %s exceeds max %s", text, intText(n.Allowed.Hi, boundsSigned))
}

func intText(v uint64, signed bool) string {
	if signed {
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatUint(v, 10)
}

func (n *plan) checkBigInt(v *big.Int) *fault {
	switch allowed := n.Wide.Allowed; {
	case allowed.Has(v):
		return nil
	case v.Sign() < 0 && !n.Enc.Signed:
		return faultf(ErrOverflow, "a negative value does not fit %s", n.Enc.Name)
	case !n.Wide.Fits.Has(v):
		return faultf(ErrOverflow, "a value of %d bits does not fit %s", v.BitLen(), n.Enc.Name)
	case n.IsConst:
		return faultf(ErrInvalid, "value %d is not the constant %d", v, allowed.Lo)
	case v.Cmp(allowed.Lo) < 0:
		return faultf(ErrLimit, "value %d is below min %d", v, allowed.Lo)
	default:
		return faultf(ErrLimit, "value %d exceeds max %d", v, allowed.Hi)
	}
}

func (n *plan) float(bits uint64) float64 {
	if n.Size == 4 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func (n *plan) checkFloat(bits uint64) *fault {
	if math.IsNaN(n.float(bits)) {
		return faultf(ErrInvalid, "NaN is not allowed")
	}
	return nil
}

func (n *plan) checkConstBytes(b []byte) *fault {
	if n.IsConst && !bytes.Equal(b, n.Const) {
		return faultf(ErrInvalid, "bytes %.64x are not the constant %.64x", b, n.Const)
	}
	return nil
}

func (n *plan) checkText(b []byte) *fault {
	if n.Kind == schema.String && !utf8.Valid(b) {
		return faultf(ErrInvalid, "the string is not valid UTF-8")
	}
	return nil
}

func (n *plan) checkCount(count uint64) *fault {
	if n.Allowed.Has(count) {
		return nil
	}
	return n.countFault(count)
}

func (n *plan) countFault(count uint64) *fault {
	if count < n.Allowed.Lo {
		return faultf(ErrLimit, "length %d is below min %d", count, n.Allowed.Lo)
	}
	return faultf(ErrLimit, "length %d exceeds max %d", count, n.Allowed.Hi)
}

// checkCarried checks a lenof count against the limits of its list, and then against its own.
func (n *plan) checkCarried(count uint64) *fault {
	if f := n.partner.checkCount(count); f != nil {
		return f
	}
	if !n.Allowed.Has(count) {
		return n.intFault(count, false)
	}
	return nil
}

// referenced returns the count or size that an earlier field gives.
func (n *plan) referenced(scope mem.Ptr) (uint64, *fault) {
	v, _ := n.Ref.Read(scope) // an earlier field has passed, so no pointer on the way is nil
	if n.Ref.Source.Signed && int64(v) < 0 {
		return 0, faultf(ErrOverflow, "%s is %d, which is not a length", n.Ref.Path, int64(v))
	}
	return v, nil
}

// checkOrder takes the comparison of an element or key with the one before it.
func checkOrder(previousToThis int) *fault {
	switch {
	case previousToThis == 0:
		return faultf(ErrNonCanonical, "it repeats the one before it")
	case previousToThis > 0:
		return faultf(ErrNonCanonical, "it sorts below the one before it")
	}
	return nil
}

// checkValueOrder compares two values of n, if enough of them is there.
func (n *plan) checkValueOrder(previous, this mem.Ptr) *fault {
	if order, ok := n.Compare(previous, this); ok {
		return checkOrder(order)
	}
	return nil
}

// checkProgress holds a hook to what the schema cannot see: an element of a slice or map takes at least one byte.
func (n *plan) checkProgress(size int) *fault {
	if size == 0 && n.Kind != schema.Array {
		return faultf(ErrInvalid, "the element takes no bytes")
	}
	return nil
}

// selectedArm returns the arm that the earlier field of a Switch selects.
func (n *plan) selectedArm(scope mem.Ptr) (*field, *fault) {
	discriminant, _ := n.Ref.Read(scope) // an earlier field has passed, so no pointer on the way is nil
	i := n.elem.Arm(discriminant)
	if i < 0 {
		return nil, unknownCase(discriminant, n.Ref.Source.Signed)
	}
	return &n.elem.arms[i], nil
}

func unknownCase(discriminant uint64, signed bool) *fault {
	return faultf(ErrUnknownCase, "no arm has case %s", intText(discriminant, signed))
}
