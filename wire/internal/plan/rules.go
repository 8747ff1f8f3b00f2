package plan

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The rules in this file serve both directions, so that encoding refuses just what decoding does.

// CheckInt checks an integer against its bounds. Whether v is signed depends on the side that it came from.
func (n *Plan) CheckInt(v uint64, signed bool) *fault.Fault {
	if n.Allowed.Has(v) && n.OneOf == nil {
		return nil
	}
	return n.intFault(v, signed)
}

func (n *Plan) intFault(v uint64, signed bool) *fault.Fault {
	if n.Allowed.Has(v) && n.IsListed(v) {
		return nil
	}
	text := fault.Int(v, signed)
	boundsSigned := n.Signed && (n.Enc == nil || n.Enc.Signed)
	switch {
	case n.Allowed.Has(v):
		return notListed(text)
	case !n.Fits.Has(v) && n.Enc == nil:
		return fault.New(fault.ErrOverflow, "%s does not fit %s", text, n.Type)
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

// IsListed reports whether v is among the values of oneof=.
func (n *Plan) IsListed(v uint64) bool {
	for _, values := range n.OneOf {
		if values.Has(v) {
			return true
		}
	}
	return false
}

func notListed(value string) *fault.Fault {
	return fault.New(fault.ErrInvalid, "value %s is not one of those that are allowed", value)
}

// Float returns the float with these bits.
func (n *Plan) Float(v uint64) float64 {
	if n.Size == 4 {
		return float64(math.Float32frombits(uint32(v)))
	}
	return math.Float64frombits(v)
}

// CheckFloat refuses NaN.
func (n *Plan) CheckFloat(v uint64) *fault.Fault {
	if math.IsNaN(n.Float(v)) {
		return fault.New(fault.ErrInvalid, "NaN is not allowed")
	}
	return nil
}

// CheckContent holds b to const= or oneof=.
func (n *Plan) CheckContent(b []byte) *fault.Fault {
	if !n.HasContentRule() {
		return nil
	}
	return n.contentFault(b)
}

func (n *Plan) contentFault(b []byte) *fault.Fault {
	if n.IsConst && !bytes.Equal(b, n.Const) {
		return fault.New(fault.ErrInvalid, "bytes %.64x are not the constant %.64x", b, n.Const)
	}
	if n.Texts != nil && !schema.HasText(n.Texts, b) {
		return notListed(fault.Text(b))
	}
	return nil
}

// HasContentRule reports whether there is anything for that to check.
func (n *Plan) HasContentRule() bool { return n.IsConst || n.Texts != nil }

// HasTextRule reports whether there is anything for [Plan.CheckText] to check.
func (n *Plan) HasTextRule() bool {
	return n.HasContentRule() || n.Kind == schema.String && !n.IsBinary
}

// NotABool is the fault of a number above 1.
func NotABool(v uint64, signed bool) *fault.Fault {
	return fault.New(fault.ErrInvalid, "the bool is %s, not 0 or 1", fault.Int(v, signed))
}

// CheckText checks the content of a byte slice or a string.
func (n *Plan) CheckText(b []byte) *fault.Fault {
	if n.Kind == schema.String && !n.IsBinary && !IsShortASCII(b) && !utf8.Valid(b) {
		return fault.New(fault.ErrInvalid, "the string is not valid UTF-8")
	}
	return n.CheckContent(b)
}

// IsShortASCII reports whether b has 4 to 16 bytes, all of them ASCII. For such text a call to utf8.Valid costs more than its work.
func IsShortASCII(b []byte) bool {
	size := len(b)
	if size < 4 || size > 16 {
		return false
	}
	// The loads from the two ends may overlap.
	if size < 8 {
		return (binary.LittleEndian.Uint32(b)|binary.LittleEndian.Uint32(b[size-4:]))&0x80808080 == 0
	}
	return (binary.LittleEndian.Uint64(b)|binary.LittleEndian.Uint64(b[size-8:]))&0x8080808080808080 == 0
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

// CheckFoundLength is like CheckCount, for a list with no count. Its length may be only as much as has been looked at.
func (n *Plan) CheckFoundLength(length uint64) *fault.Fault {
	if length > n.Allowed.Hi {
		return n.Endless()
	}
	return n.CheckCount(length)
}

// CheckFrameSize refuses a size that the content of a frame could not fill without breaking a max=.
func (n *Plan) CheckFrameSize(size uint64) *fault.Fault {
	if size > n.MaxContent {
		return fault.Of(&fault.FrameSizeError{Size: size})
	}
	return nil
}

// CheckProgress requires a byte of an element of a slice or map, which a hook may not give, and of optional=rest.
func (n *Plan) CheckProgress(size int) *fault.Fault {
	if size == 0 && n.Kind != schema.Array {
		return noProgress()
	}
	return nil
}

func noProgress() *fault.Fault { return fault.New(fault.ErrInvalid, "it takes no bytes") }

// CheckPeeked requires that the encoding of a variant of a union with peek starts with a byte that selects it.
func (n *Plan) CheckPeeked(variant int, encoding []byte) *fault.Fault {
	if len(encoding) == 0 {
		return n.CheckProgress(0)
	}
	if n.Variant(uint64(encoding[0])) != variant {
		return fault.New(fault.ErrInvalid, "it starts with the byte %#02x, which does not select it", encoding[0])
	}
	return nil
}

// UnknownCase is the fault of a discriminant that no variant has.
func UnknownCase(discriminant uint64, signed bool) *fault.Fault {
	return fault.New(fault.ErrUnknownCase, "no variant has case %s", fault.Int(discriminant, signed))
}

// CheckAgrees compares a length or a size with the one that is stated.
func (n *Plan) CheckAgrees(what string, actual uint64, scope mem.Ptr, outer *schema.Outer) *fault.Fault {
	switch stated, f := n.Stated(scope, outer); {
	case f != nil || stated == actual:
		return f
	case n.Rule == schema.Exact:
		return fault.New(fault.ErrInvalid, "%s is %d, not %d", what, actual, stated)
	default:
		return fault.New(fault.ErrInvalid, "%s is %d, and %s says %d", what, actual, n.Ref.Path, stated)
	}
}

// Endless is the fault of a list with no count that goes on past its maximum.
func (n *Plan) Endless() *fault.Fault {
	return fault.New(fault.ErrLimit, "length exceeds max %d", n.Allowed.Hi)
}

// FalseTerminator is the fault of an element that starts as the end of its list does.
func FalseTerminator(n *Plan) *fault.Fault {
	return fault.New(fault.ErrInvalid, "the element would be read as the terminator %x", n.End)
}

// Check calls CheckWire.
func (n *Plan) Check(p mem.Ptr) *fault.Fault {
	if n.checker == nil {
		return nil
	}
	if err := mem.Rebind(n.checker, p).CheckWire(); err != nil {
		return fault.OfMethod(err)
	}
	return nil
}

// CheckFindsEnd requires that decoding would find the end of a byte slice or a string where it is.
func (n *Plan) CheckFindsEnd(b []byte) *fault.Fault {
	if n.Rule == schema.Padded && bytes.IndexByte(b, 0) >= 0 {
		return fault.New(fault.ErrInvalid, "its byte %d is NUL, which would be read as padding", bytes.IndexByte(b, 0))
	}
	if n.Rule == schema.Terminated {
		if i := earlyTerminator(b, n.End); i >= 0 {
			return fault.New(fault.ErrInvalid, "its byte %d would be read as the terminator %x", i, n.End)
		}
	}
	return nil
}

// Content returns the bytes of the text at p, which are its constant if it is a _ field.
func (n *Plan) Content(p mem.Ptr) []byte {
	if n.Blank {
		return n.Const
	}
	return n.View(p)
}

// earlyTerminator returns where end first appears in b followed by end, if that is within b, or else -1.
func earlyTerminator(b, end []byte) int {
	if i := bytes.Index(b, end); i >= 0 {
		return i
	}
	for overlap := min(len(b), len(end)-1); overlap > 0; overlap-- {
		if bytes.HasSuffix(b, end[:overlap]) && bytes.HasPrefix(end, end[overlap:]) {
			return len(b) - overlap
		}
	}
	return -1
}

// CheckAbsent requires that the field at p, whose condition does not hold, is zero.
func (n *Plan) CheckAbsent(p, scope mem.Ptr) *fault.Fault {
	switch core := n.Core(); {
	case core.Kind == schema.Count && core.Ref.Read(scope, nil) > 0:
		return fault.New(fault.ErrInvalid, "it is not empty, and its count is absent, since if=%s does not hold", n.Condition.Text)
	case !core.Blank && !n.IsZero(p):
		return fault.New(fault.ErrInvalid, "it is not zero, and if=%s does not hold", n.Condition.Text)
	}
	return nil
}
