package plan

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The rules in this file serve both directions, so that encoding refuses just what decoding does.

// IntFault explains why v is not in n.Allowed. Whether v is signed depends on the side that it came from.
func (n *Plan) IntFault(v uint64, signed bool) *fault.Fault {
	text, boundsSigned := fault.Int(v, signed), n.Signed && n.Enc.Signed
	switch {
	case !n.Fits.Has(v) && (n.Type.Kind() == reflect.Int || n.Type.Kind() == reflect.Uint):
		return fault.New(fault.ErrOverflow, "%s does not fit both %s and %s, which counts as 32 bits on every platform", text, n.Enc.Name, n.Type)
	case !n.Fits.Has(v):
		return fault.New(fault.ErrOverflow, "%s does not fit both %s and %s", text, n.Enc.Name, n.Type)
	case n.IsConst:
		return fault.New(fault.ErrInvalid, "value %s is not the constant %s", text, fault.Int(n.Allowed.Lo, boundsSigned))
	case v-n.Fits.Lo < n.Allowed.Lo-n.Fits.Lo:
		return fault.New(fault.ErrLimit, "value %s is below min %s", text, fault.Int(n.Allowed.Lo, boundsSigned))
	}
	return fault.New(fault.ErrLimit, "value %s exceeds max %s", text, fault.Int(n.Allowed.Hi, boundsSigned))
}

// CheckBigInt checks v against the bounds.
func (n *Plan) CheckBigInt(v *big.Int) *fault.Fault {
	switch allowed := n.Wide.Allowed; {
	case allowed.Has(v):
		return nil
	case v.Sign() < 0 && !n.Enc.Signed:
		return fault.New(fault.ErrOverflow, "a negative value does not fit %s", n.Enc.Name)
	case !n.Wide.Fits.Has(v):
		return fault.New(fault.ErrOverflow, "a value of %d bits does not fit %s", v.BitLen(), n.Enc.Name)
	case n.IsConst:
		return fault.New(fault.ErrInvalid, "value %d is not the constant %d", v, allowed.Lo)
	case v.Cmp(allowed.Lo) < 0:
		return fault.New(fault.ErrLimit, "value %d is below min %d", v, allowed.Lo)
	default:
		return fault.New(fault.ErrLimit, "value %d exceeds max %d", v, allowed.Hi)
	}
}

// Float returns the float with these bits.
func (n *Plan) Float(bits uint64) float64 {
	if n.Size == 4 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// CheckFloat refuses NaN.
func (n *Plan) CheckFloat(bits uint64) *fault.Fault {
	if math.IsNaN(n.Float(bits)) {
		return fault.New(fault.ErrInvalid, "NaN is not allowed")
	}
	return nil
}

// CheckConstBytes compares b with the constant, if there is one.
func (n *Plan) CheckConstBytes(b []byte) *fault.Fault {
	if n.IsConst && !bytes.Equal(b, n.Const) {
		return fault.New(fault.ErrInvalid, "bytes %.64x are not the constant %.64x", b, n.Const)
	}
	return nil
}

// CheckText refuses a string that is not UTF-8.
func (n *Plan) CheckText(b []byte) *fault.Fault {
	if n.Kind == schema.String && !utf8.Valid(b) {
		return fault.New(fault.ErrInvalid, "the string is not valid UTF-8")
	}
	return nil
}

// CheckCount checks a list's count against its bounds.
func (n *Plan) CheckCount(count uint64) *fault.Fault {
	if n.Allowed.Has(count) {
		return nil
	}
	return n.countFault(count)
}

func (n *Plan) countFault(count uint64) *fault.Fault {
	if count < n.Allowed.Lo {
		return fault.New(fault.ErrLimit, "length %d is below min %d", count, n.Allowed.Lo)
	}
	return fault.New(fault.ErrLimit, "length %d exceeds max %d", count, n.Allowed.Hi)
}

// CheckCarried checks a lenof count against the limits of its list, and then against its own.
func (n *Plan) CheckCarried(count uint64) *fault.Fault {
	if f := n.Partner.CheckCount(count); f != nil {
		return f
	}
	if !n.Allowed.Has(count) {
		return n.IntFault(count, false)
	}
	return nil
}

// Referenced returns the count or size that an earlier field gives.
func (n *Plan) Referenced(scope mem.Ptr) (uint64, *fault.Fault) {
	v, _ := n.Ref.Read(scope) // an earlier field has passed, so no pointer on the way is nil
	if n.Ref.Source.Signed && int64(v) < 0 {
		return 0, fault.New(fault.ErrOverflow, "%s is %d, which is not a length", n.Ref.Path, int64(v))
	}
	return v, nil
}

// CheckOrder takes the comparison of an element or key with the one before it.
func CheckOrder(previousToThis int) *fault.Fault {
	switch {
	case previousToThis == 0:
		return fault.New(fault.ErrNonCanonical, "it repeats the one before it")
	case previousToThis > 0:
		return fault.New(fault.ErrNonCanonical, "it sorts below the one before it")
	}
	return nil
}

// CheckValueOrder compares two values of n, if enough of them is there.
func (n *Plan) CheckValueOrder(previous, this mem.Ptr) *fault.Fault {
	if order, ok := n.Compare(previous, this); ok {
		return CheckOrder(order)
	}
	return nil
}

// CheckProgress holds a hook to what the schema cannot see: an element of a slice or map takes at least one byte.
func (n *Plan) CheckProgress(size int) *fault.Fault {
	if size == 0 && n.Kind != schema.Array {
		return fault.New(fault.ErrInvalid, "the element takes no bytes")
	}
	return nil
}

// SelectedArm returns the arm that the earlier field of a Switch selects.
func (n *Plan) SelectedArm(scope mem.Ptr) (*Field, *fault.Fault) {
	discriminant, _ := n.Ref.Read(scope) // an earlier field has passed, so no pointer on the way is nil
	i := n.Elem.Arm(discriminant)
	if i < 0 {
		return nil, UnknownCase(discriminant, n.Ref.Source.Signed)
	}
	return &n.Elem.Arms[i], nil
}

// UnknownCase is the fault of a discriminant that no arm has.
func UnknownCase(discriminant uint64, signed bool) *fault.Fault {
	return fault.New(fault.ErrUnknownCase, "no arm has case %s", fault.Int(discriminant, signed))
}

// CheckAgrees compares a length or a size with the earlier field that states it.
func (n *Plan) CheckAgrees(what string, actual uint64, scope mem.Ptr) *fault.Fault {
	stated, f := n.Referenced(scope)
	if f == nil && stated != actual {
		return fault.New(fault.ErrInvalid, "%s is %d, and %s says %d", what, actual, n.Ref.Path, stated)
	}
	return f
}

// Endless is the fault of a list with no count that goes on past its maximum.
func (n *Plan) Endless() *fault.Fault {
	return fault.New(fault.ErrLimit, "length exceeds max %d", n.Allowed.Hi)
}

// Check calls CheckWire.
func (n *Plan) Check(p mem.Ptr) *fault.Fault {
	if err := p.Pointer(n.Type).Interface().(schema.Checker).CheckWire(); err != nil {
		return fault.Of(err)
	}
	return nil
}

// HookEncoding looks up the encoding that a hook names. The error is a [*schema.Error].
func HookEncoding(name string) (*number.Encoding, error) {
	if enc := number.Lookup(name); enc != nil && enc.CanCount() {
		return enc, nil
	}
	return nil, &schema.Error{
		Type:    reflect.TypeFor[uint64](),
		Problem: fmt.Sprintf("a hook asks for %q, which is not an unsigned encoding of up to 64 bits", name),
		Fix:     `use one such as "u32le", or call Value with a tag`,
	}
}
