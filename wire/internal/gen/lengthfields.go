package gen

import (
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// locals are the variables of a Count, a Size or a Sum, which has no memory of its own.
type locals struct {
	length     string // that a Count or a Size gives, when decoding
	stored     value  // what a Sum holds, when decoding
	isPresent  string // empty if the field has no condition
	at         string // the position of the field
	start, end string // those of its range
	field      int    // its index in the struct
}

func (f *function) declareLocals(field schema.Field, index int) *locals {
	n := field.Node.Core()
	l := &locals{field: index}
	position := "int"
	if f.direction == sizing {
		position = "uint64"
	}
	switch {
	case f.direction == decoding && n.Kind != schema.Sum:
		l.length = f.variable("length", "uint64")
		f.line("_ = %s", l.length)
		if n.Kind == schema.Size && n.From < n.To {
			l.start = f.variable("from", position)
		}
		return l
	case n.Kind == schema.Count:
		return l
	case f.direction == decoding:
		l.stored = f.newLocal("stored", n.Type)
	}
	l.at, l.start, l.end = f.variable("at", position), f.variable("from", position), f.variable("to", position)
	f.line("_ = %s", l.at)
	if field.Node.Kind == schema.If {
		l.isPresent = f.variable("isPresent", "bool")
	}
	return l
}

// here records that the field starts here. The first field of a group of bit fields has written all the group's bytes.
func (f *function) here(l *locals, n *schema.Node) {
	at := f.position()
	if bits := n.BitField(); bits != nil && bits.Bit > 0 && f.direction != decoding {
		at = plus(at, -bits.Group)
	}
	f.line("%s = %s", l.at, at)
	if l.isPresent != "" {
		f.line("%s = true", l.isPresent)
	}
}

func (f *function) ifPresent(l *locals, then, otherwise func()) {
	if l.isPresent == "" {
		then()
	} else {
		f.ifElse(l.isPresent, then, otherwise)
	}
}

func (f *function) decodeLengthField(n *schema.Node, _ value, s scope) {
	var stored integer
	if n.Elem.Kind == schema.Int {
		stored = f.readScalar(n.Elem)
		f.require(stored, n.Elem.Values())
	} else {
		local := f.newLocal("stored", n.Type)
		f.emit(n.Elem, local, s)
		stored = integerIn(local)
	}
	f.line("%s = %s", s.self.locals[n].length, f.scaledUp(n, stored).expr)
}

// coveredSoFar returns how many bytes of the range of a Size have been read.
func (f *function) coveredSoFar(size *schema.Node, s scope) string {
	if size.From == size.To {
		return "0"
	}
	return f.since(s.self.locals[size].start)
}

// storedFor returns what a Count or a Size holds for a length, once that has passed the bounds of its integer.
func (f *function) storedFor(n *schema.Node, length integer) integer {
	if n.Scale == tag.Unscaled {
		f.require(length, n.Elem.Core().Values())
		return length
	}
	stored := f.variable("stored", "uint64")
	f.failIf("%s, ok = e.Stored(%d, %s); !ok", stored, f.index[n], length.expr)
	f.line("_ = %s", stored)
	return unsigned(stored)
}

// typedLocal returns a variable of the type of a _ field, to call its methods on.
func (f *function) typedLocal(n *schema.Node, x integer) value {
	return value{expr: f.declare("stored", "%s(%s)", f.typeName(n.Type), x.expr), t: n.Type}
}

func (f *function) encodeCountField(n *schema.Node, _ value, s scope) {
	stored := f.storedFor(n, f.referenced(n.Ref, s))
	if n.Elem.Kind == schema.Int {
		f.writeScalar(n.Elem, stored)
	} else {
		f.emit(n.Elem, f.typedLocal(n, stored), s)
	}
}

// placeholder leaves zeros for a Size or a Sum. A number of varying width gets one byte.
func (f *function) placeholder(n *schema.Node, _ value, s scope) {
	f.here(s.self.locals[n], n)
	switch bits := n.BitField(); {
	case bits != nil:
		f.openGroup(bits)
	case n.IsFixed:
		f.write(make([]byte, n.MinSize))
	default:
		f.write([]byte{0})
	}
}

// measured records that the range of a Size ends here.
func (f *function) measured(lengthField *schema.Node, s scope) {
	if lengthField.Kind == schema.Size {
		f.line("%s = %s", s.self.locals[lengthField].end, f.position())
	}
}

// backpatchSize writes a Size at the end of its struct.
func (f *function) backpatchSize(n *schema.Node, s scope) {
	l := s.self.locals[n]
	f.ifPresent(l, func() {
		stored := f.storedFor(n, unsigned(f.declare("x", "uint64(%s - %s)", l.end, l.start)))
		integer := n.Elem.Core()
		before := f.mark()
		if n.Elem.Kind == schema.Checked {
			f.check(n.Elem, f.typedLocal(n, stored))
		}
		switch {
		case f.direction == sizing && !n.IsFixed:
			f.line("size += uint64(%s.Size(%s)) - 1", f.encoding(integer.Enc), stored.expr)
		case f.direction == sizing:
		case integer.Kind == schema.Hook:
			f.putHookedSize(integer, f.typedLocal(n, stored), l.at, s)
		case integer.IsBitField():
			f.scatterBits(integer.Enc, l.at, integer.Bit, stored.expr)
		default:
			f.putNumber(integer.Enc, l.at, stored)
		}
		if !n.IsFixed {
			f.shiftAfter(l.field, f.declare("more", "%s - %s", f.position(), before), s)
		}
	}, func() { f.failIf("%s > %s", l.end, l.start) })
}

// putHookedSize lets the hook of a Size write by itself, and puts its bytes in the place of the placeholder.
func (f *function) putHookedSize(hook *schema.Node, stored value, at string, s scope) {
	output := f.declare("output", "b")
	f.line("b = nil")
	f.watched(hook, func() {
		f.emitSome(hook, stored, s)
		// This byte is refused if the hook runs to the end of its frame.
		f.line("b = append(b, 0)")
	})
	f.step("e.Replace(%s, %s, 1, b[:len(b)-1])", output, at)
}

// shiftAfter moves on the positions that lie after a field, which has grown by more bytes.
func (f *function) shiftAfter(field int, more string, s scope) {
	for _, n := range s.self.dependents {
		l := s.self.locals[n]
		if n.Kind == schema.Count || l.field == field {
			continue
		}
		if l.field > field {
			f.line("%s += %s", l.at, more)
		}
		if n.From > field {
			f.line("%s += %s", l.start, more)
		}
		if n.To >= field {
			f.line("%s += %s", l.end, more)
		}
	}
}
