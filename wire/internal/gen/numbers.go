package gen

import (
	"fmt"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (f *function) byteOrder(enc *number.Encoding) string {
	if enc.BigEndian {
		return f.names.ofPackage("encoding/binary") + ".BigEndian"
	}
	return f.names.ofPackage("encoding/binary") + ".LittleEndian"
}

func isMachineWidth(width int) bool { return width == 2 || width == 4 || width == 8 }

// oneByteForms returns the first byte of a varint, and how many numbers from least up are just one byte from there.
func oneByteForms(enc *number.Encoding) (first, least, count uint64) {
	switch enc {
	case number.RLPString:
		// The form of a string of one byte depends on its content.
		return number.RLPStringBase + 2, 2, number.RLPLongestShort - 1
	case number.RLPList:
		return number.RLPListBase, 0, number.RLPLongestShort + 1
	}
	return 0, 0, enc.OneByte
}

// readNumber consumes a number into a new variable.
func (f *function) readNumber(enc *number.Encoding) integer {
	domain := spanOf(enc.Bits, enc.Signed)
	if enc.Form == number.Fixed {
		return integer{f.declare("x", "%s", f.fixedNumber(enc)), domain, numberType(enc)}
	}
	f.advance()
	x := f.variable("x", "uint64")
	switch first, least, count := oneByteForms(enc); {
	case count <= 1:
		f.failIf("%s, b, ok = %s.Read(b); !ok", x, f.encoding(enc))
	case first == 0:
		f.line("if len(b) > 0 && b[0] < %#x {\n%s, b = uint64(b[0]), b[1:]", count, x)
		f.line("} else if %s, b, ok = %s.Read(b); !ok {\nreturn nil, false\n}", x, f.encoding(enc))
	default:
		f.line("if len(b) > 0 && b[0]-%#x < %d {\n%s, b = uint64(b[0]-%#x), b[1:]", first, count, x, first-least)
		f.line("} else if %s, b, ok = %s.Read(b); !ok {\nreturn nil, false\n}", x, f.encoding(enc))
	}
	if enc.Signed {
		return integer{"int64(" + x + ")", domain, "int64"}
	}
	return integer{x, domain, "uint64"}
}

// fixedNumber returns an expression for the next number, which has a fixed width.
func (f *function) fixedNumber(enc *number.Encoding) string {
	bytes := f.next(enc.Width)
	at := f.skipped - enc.Width
	var unsigned string
	switch {
	case enc.Width == 1:
		unsigned = fmt.Sprintf("b[%d]", at)
	case isMachineWidth(enc.Width):
		unsigned = fmt.Sprintf("%s.Uint%d(%s)", f.byteOrder(enc), enc.Bits, bytes)
	default:
		return gatherBits(enc, at, 0)
	}
	if enc.Signed {
		return fmt.Sprintf("int%d(%s)", enc.Bits, unsigned)
	}
	return unsigned
}

// gatherBits returns an expression for a number that starts at a bit of the byte at an index of b.
func gatherBits(enc *number.Encoding, index, bit int) string {
	var parts []string
	for piece := range enc.Pieces(bit) {
		part := shifted(fmt.Sprintf("b[%d]", index+piece.Byte), ">>", piece.InByte)
		if piece.InByte+piece.Width < 8 {
			part += fmt.Sprintf("&%#x", 1<<piece.Width-1)
		}
		parts = append(parts, shifted("uint64("+part+")", "<<", piece.InValue))
	}
	expr := strings.Join(parts, " | ")
	if enc.Signed {
		return shifted(shifted("int64("+expr+")", "<<", 64-enc.Bits), ">>", 64-enc.Bits)
	}
	return expr
}

func shifted(expr, operator string, by int) string {
	if by == 0 {
		return expr
	}
	return fmt.Sprint(expr, operator, by)
}

// scatterBits emits the reverse, into zeros of b that start at an index. x is a uint64.
func (f *function) scatterBits(enc *number.Encoding, index string, bit int, x string) {
	for piece := range enc.Pieces(bit) {
		part := "byte(" + shifted(x, ">>", piece.InValue) + ")"
		if piece.InByte+piece.Width < 8 {
			part += fmt.Sprintf("&%#x", 1<<piece.Width-1)
		}
		f.line("b[%s] |= %s", plus(index, piece.Byte), shifted(part, "<<", piece.InByte))
	}
}

func plus(expr string, offset int) string {
	if offset == 0 {
		return expr
	}
	return fmt.Sprintf("%s%+d", expr, offset)
}

// writeNumber emits a number that fits.
func (f *function) writeNumber(enc *number.Encoding, x integer) {
	switch {
	case f.direction == sizing:
		f.addNumberSize(enc, x)
	case enc.Width == 1:
		f.line("b = append(b, %s)", x.as("byte"))
	case isMachineWidth(enc.Width):
		f.line("b = %s.AppendUint%d(b, %s)", f.byteOrder(enc), enc.Bits, x.as(fmt.Sprint("uint", enc.Bits)))
	case enc.Form == number.Fixed:
		f.write(make([]byte, enc.Width))
		f.scatterBits(enc, fmt.Sprint("len(b)-", enc.Width), 0, x.asUint64())
	case enc.Form == number.LEB128:
		f.line("b = %s.AppendUvarint(b, %s)", f.names.ofPackage("encoding/binary"), x.asUint64())
	case enc.Form == number.ZigZag:
		f.line("b = %s.AppendVarint(b, %s)", f.names.ofPackage("encoding/binary"), x.as("int64"))
	default:
		f.writeVarint(enc, x)
	}
}

func (f *function) writeVarint(enc *number.Encoding, x integer) {
	general := func() { f.line("b = %s.Append(b, %s)", f.encoding(enc), x.asUint64()) }
	first, least, count := oneByteForms(enc)
	if count <= 1 {
		general()
		return
	}
	f.ifElse(fmt.Sprintf("%s < %d", x.asUint64(), least+count), func() {
		f.line("b = append(b, %s)", plus("byte("+x.expr+")", int(first-least)))
	}, general)
}

func (f *function) addNumberSize(enc *number.Encoding, x integer) {
	if enc.Form == number.Fixed {
		f.line("size += %d", enc.Width)
		return
	}
	general := func() { f.line("size += uint64(%s.Size(%s))", f.encoding(enc), x.asUint64()) }
	if _, least, count := oneByteForms(enc); count > 1 {
		f.ifElse(fmt.Sprintf("%s < %d", x.asUint64(), least+count), func() { f.line("size++") }, general)
	} else {
		general()
	}
}

// bytesOf returns the encoding of a constant.
func bytesOf(enc *number.Encoding, v uint64) []byte {
	form := make([]byte, enc.Size(v))
	enc.Put(form, v)
	return form
}

// readScalar consumes the number of an Int or a Bool. b stays at the start of a group of bit fields until its last field.
func (f *function) readScalar(n *schema.Node) integer {
	if !n.IsBitField() {
		return f.readNumber(n.Enc)
	}
	f.need(n.Group)
	x := f.declare("x", "%s", gatherBits(n.Enc, f.skipped, n.Bit))
	if n.Bit+n.Enc.Bits == 8*n.Group {
		f.skipped += n.Group
	}
	return integer{x, spanOf(n.Enc.Bits, n.Enc.Signed), numberType(n.Enc)}
}

func (f *function) writeScalar(n *schema.Node, x integer) {
	if !n.IsBitField() {
		f.writeNumber(n.Enc, x)
		return
	}
	f.openGroup(n)
	if f.direction == appending {
		f.scatterBits(n.Enc, fmt.Sprint("len(b)-", n.Group), n.Bit, x.asUint64())
	}
}

// openGroup writes the zeros of a group of bit fields, if n is its first.
func (f *function) openGroup(n *schema.Node) {
	if n.Bit == 0 {
		f.write(make([]byte, n.Group))
	}
}

func (f *function) decodeInt(n *schema.Node, v value, _ scope) {
	if n.Enc.Form == number.Fixed && n.UsesOnly(0) && n.FillsEncoding() {
		// With nothing to check, the number needs no variable.
		f.storeInt(n, v, integer{f.fixedNumber(n.Enc), spanOf(n.Enc.Bits, n.Enc.Signed), numberType(n.Enc)})
		return
	}
	f.storeInt(n, v, f.readScalar(n))
}

func (f *function) storeInt(n *schema.Node, v value, x integer) {
	f.require(x, n.Values())
	if !n.Blank {
		f.line("%s = %s", v.expr, x.as(f.typeName(v.t)))
	}
}

func (f *function) encodeInt(n *schema.Node, v value, _ scope) {
	switch {
	case !n.Blank:
		f.require(integerIn(v), n.Values())
		f.writeScalar(n, integerIn(v))
	case !n.IsBitField():
		f.write(bytesOf(n.Enc, n.Allowed.Lo))
	case n.Allowed.Lo == 0:
		f.openGroup(n)
	default:
		f.writeScalar(n, unsigned(f.declare("x", "uint64(%d)", n.Allowed.Lo)))
	}
}

// flag returns the condition that a number, which must be 0 or 1, is 1.
func (f *function) flag(x integer) string {
	f.require(x, upTo(1))
	return x.expr + " != 0"
}

func (f *function) decodeBool(n *schema.Node, v value, _ scope) {
	f.line("%s = %s", v.expr, f.flag(f.readScalar(n)))
}

func (f *function) encodeBool(n *schema.Node, v value, _ scope) {
	switch {
	case f.direction == sizing && n.IsFixed:
		f.write(make([]byte, n.MinSize))
	case n.IsFixed:
		// The compiler makes this a move, where a choice of two appends would be a branch that is hard to predict.
		x := f.variable("x", "uint64")
		f.block(func() { f.line("%s = 1", x) }, "if %s", v.expr)
		f.writeScalar(n, unsigned(x))
	default:
		f.ifElse(v.expr, func() { f.write(bytesOf(n.Enc, 1)) }, func() { f.write(bytesOf(n.Enc, 0)) })
	}
}

func (f *function) decodeFloat(n *schema.Node, v value, _ scope) {
	bits := f.fixedNumber(n.Enc)
	f.line("%s = %s(%s.Float%dfrombits(%s))", v.expr, f.typeName(v.t), f.names.ofPackage("math"), n.Enc.Bits, bits)
	f.refuseNaN(v)
}

func (f *function) encodeFloat(n *schema.Node, v value, _ scope) {
	f.refuseNaN(v)
	f.writeNumber(n.Enc, integer{expr: fmt.Sprintf("%s.Float%dbits(float%[2]d(%s))", f.names.ofPackage("math"), n.Enc.Bits, v.expr), typ: numberType(n.Enc)})
}

func (f *function) refuseNaN(v value) {
	f.failIf("%s.IsNaN(float64(%s))", f.names.ofPackage("math"), v.expr)
}

func (f *function) wide(n *schema.Node, v value, _ scope) {
	f.step("%s.Wide(%d, %s, b)", f.state(), f.index[n], v.address())
}
