package gen

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Under RLP nearly every number has a frame of its own, and is read and written together with its prefix.

func isRLPInteger(frame *schema.Node) bool {
	n := frame.Elem
	return frame.Enc == number.RLPString && n.Kind == schema.Int && n.Open && !n.Blank
}

func isRLPWords(frame *schema.Node, v value) bool {
	n := frame.Elem
	return frame.Enc == number.RLPString && n.IsWords && n.Open && n.UsesOnly(schema.ToEnd) && v.t.Elem() == reflect.TypeFor[uint64]()
}

// decodeRLPNumber emits nothing and reports false for any other frame.
func (f *function) decodeRLPNumber(frame *schema.Node, v value) bool {
	switch {
	case isRLPWords(frame, v):
		f.step("%s.ReadRLP(b, %s[:])", f.support(), v.base())
	case isRLPInteger(frame):
		word := f.variable("word", "[1]uint64")
		f.step("%s.ReadRLP(b, %s[:])", f.support(), word)
		f.storeInt(frame.Elem, v, unsigned(word+"[0]"))
	default:
		return false
	}
	return true
}

func (f *function) encodeRLPNumber(frame *schema.Node, v value) bool {
	switch {
	case isRLPWords(frame, v):
		f.line("b = %s.AppendRLP(b, %s[:]...)", f.support(), v.base())
	case isRLPInteger(frame):
		f.require(integerIn(v), frame.Elem.Values())
		f.line("b = %s.AppendRLP(b, %s)", f.support(), integerIn(v).asUint64())
	default:
		return false
	}
	return true
}
