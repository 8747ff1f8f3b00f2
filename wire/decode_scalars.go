package wire

import (
	"bytes"
	"math/big"
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// math/big rounds a number's memory up by this many bytes at most.
const bigIntSlack = 32

func (d *decoder) boolean(p mem.Ptr) (f *fault) {
	*mem.As[bool](p), f = d.flag(roleValue)
	return f
}

func (d *decoder) integer(n *plan, p mem.Ptr) *fault {
	start := d.offset()
	v, f := d.number(n.Enc)
	if f != nil {
		return f
	}
	if n.Kind == schema.Count {
		if f := n.checkCarried(v); f != nil {
			return f
		}
		d.carried = append(d.carried, carriedCount{n.partner, v})
		d.noteInt(roleCount, n.Enc, start, v)
		return nil
	}
	if !n.Allowed.Has(v) {
		return n.intFault(v, n.Enc.Signed)
	}
	if !n.Blank {
		p.SetUint(n.Size, v)
	}
	d.noteInt(roleValue, n.Enc, start, v)
	return nil
}

func (d *decoder) float(n *plan, p mem.Ptr) *fault {
	bits, f := d.number(n.Enc)
	if f == nil {
		f = n.checkFloat(bits)
	}
	if f != nil {
		return f
	}
	p.SetUint(n.Size, bits)
	if d.trace != nil {
		d.note(roleValue, n.Enc.Name, d.offset()-n.Size, strconv.FormatFloat(n.float(bits), 'g', -1, n.Enc.Bits()))
	}
	return nil
}

func (d *decoder) bigInt(n *plan, p mem.Ptr) *fault {
	b, f := d.take(uint64(n.Enc.Width))
	if f == nil {
		f = d.spend(uint64(len(b)+bigIntSlack), 0)
	}
	if f != nil {
		return f
	}
	v := mem.As[big.Int](p)
	n.Enc.SetWide(v, b)
	if f = n.checkBigInt(v); f == nil && d.trace != nil {
		d.note(roleValue, n.Enc.Name, d.offset()-len(b), v.String())
	}
	return f
}

func (d *decoder) byteArray(n *plan, p mem.Ptr) *fault {
	b, f := d.take(uint64(n.Len))
	if f == nil {
		f = n.checkConstBytes(b)
	}
	if f != nil {
		return f
	}
	if !n.Blank {
		copy(p.Bytes(n.Len), b)
	}
	d.noteBytes(b, false)
	return nil
}

// byteString decodes a byte slice or a string.
func (d *decoder) byteString(n *plan, p, scope mem.Ptr) *fault {
	length, f := d.byteLength(n, scope)
	if f != nil {
		return f
	}
	b, f := d.take(length)
	if f == nil {
		f = n.checkText(b)
	}
	if f != nil {
		return f
	}
	isText := n.Kind == schema.String
	d.noteBytes(b, isText)
	if b, f = d.keep(b, d.zeroCopy && !isText); f != nil {
		return f
	}
	if isText {
		*mem.As[string](p) = mem.String(b)
	} else {
		*mem.As[[]byte](p) = b
	}
	d.skipTerminator(n)
	return nil
}

func (d *decoder) byteLength(n *plan, scope mem.Ptr) (length uint64, f *fault) {
	switch n.Rule {
	case schema.Rest:
		for more := true; more && d.available() <= n.Allowed.Hi; {
			more, f = d.extend()
		}
		length = d.available()
	case schema.Terminated:
		length, f = d.findTerminator(n)
	default:
		return d.count(n, scope)
	}
	switch {
	case f != nil:
		return 0, f
	case length > n.Allowed.Hi:
		return 0, n.endless()
	}
	return length, n.checkCount(length)
}

// findTerminator returns the distance to n.End, or one more than the maximum if it is not within that.
func (d *decoder) findTerminator(n *plan) (uint64, *fault) {
	width := uint64(len(n.End))
	for searched := uint64(0); searched <= n.Allowed.Hi; searched = d.available() - width + 1 {
		if f := d.need(searched + width); f != nil {
			return 0, f
		}
		if i := bytes.Index(d.window[d.pos+int(searched):], n.End); i >= 0 {
			return searched + uint64(i), nil
		}
	}
	return n.Allowed.Hi + 1, nil
}

// skipTerminator consumes n.End, which has been seen. Under other rules that is empty.
func (d *decoder) skipTerminator(n *plan) {
	d.pos += len(n.End)
	if d.trace != nil && len(n.End) > 0 {
		d.noteHex(roleEnd, n.End)
	}
}

// endless is the fault of a list with no count that goes on past its maximum.
func (n *plan) endless() *fault { return faultf(ErrLimit, "length exceeds max %d", n.Allowed.Hi) }
