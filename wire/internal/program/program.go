// Package program is the fast way to run a plan. It compiles a plan into instructions, once for each direction, and runs them
// in one loop. A program covers every construct, and only accepts: on anything else it stops in doubt, with no word of why.
package program

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Program decodes or encodes the values of one plan.
type Program struct {
	first *instruction
	plan  *plan.Plan
	bulk  bulk

	// StandsAlone is true if the program needs no Decoder or Encoder, and so none from a pool.
	StandsAlone bool
	// IsPartOfAByte is true of a bit field, which cannot be run without its neighbours.
	IsPartOfAByte bool
}

// An instruction gets a number, if it needs one, and then does an operation with it. Decoding gets the number from the wire
// in some form, or else from a source. Encoding gets it from a source, and writes it to the wire if it has a form.
type instruction struct {
	entry        code // where the loop starts on it: the first that it has of form, source and op
	source, form code
	op           code
	width        uint8 // of the integer in memory that the source loads
	inStruct     bool  // paths start in the value that the loop is at, and not in the scope that it was given
	mustProgress bool  // the pointee or the arm must take a byte
	isString     bool  // and not a byte slice
	base         byte  // that an RLP prefix adds to a short size
	slot         uint8 // in which the loop keeps an open frame

	size    int // bytes that are sure to come; the loop checks for them and passes them before anything else
	offset  int // of the field, in the value
	next    *instruction
	oneByte uint64       // a number below this is that one byte
	allowed schema.Range // of the number

	mask, sign uint64 // take the number out of the bytes that are loaded
	scope      int    // the offset at which paths start
	at         int    // that of what the source loads, from there
	length     int    // of a copy, or another constant that the operation needs
	stride     int    // the size of the value, in the first instruction of a program

	other     *instruction // the content of a frame, or where opUnless jumps to
	test      schema.Range
	plan      *plan.Plan
	enc       *number.Encoding
	elem, key *Program
	arms      []arm
	table     []int16 // the arm of each small discriminant
	bits      []bitField
	events    []event
	term      *schema.Term
	box       *schema.Box
	content   []byte
}

type arm struct {
	*Program
	offset           int
	value            uint64 // its discriminant, if the union has its own
	schema.BoxedType        // if the union is an interface
}

// A bitField is one of a group that is read or written as one number.
type bitField struct {
	offset, width int // in memory; the width is 0 for a _ field
	shift         uint
	mask, sign    uint64
	allowed       schema.Range
}

// An event that is none of the plan's is the place of a Size or a Sum.
type event struct {
	*plan.Field
	scope int
	back  int // how far it lies before the end of its instruction's bytes
}

// A code is a form, a source or an operation. They are one type so that the loop can start with one jump.
type code uint8

// The forms, in which a number stands on the wire.
const (
	none      code = iota
	formShort      // u8 or a varint, which is most often one byte
	form16LE
	form16BE
	form32LE
	form32BE
	form64LE
	form64BE
	formRLPSize
	formRLPInteger
	formPeek // the next byte, which stays unread
	formOdd  // any other
)

// The sources, from which a number comes if not from the wire.
const (
	fromField     = iota + formOdd + 1 // an integer or a bool in the value
	fromScope                          // one that a path names
	fromLength                         // that of a slice or a string in the value
	fromPointer                        // 1, or 0 for nil
	fromArm                            // the discriminant of the arm that is set
	fromInterface                      // that of the arm that an interface holds
	fromWords                          // an array of them, if only the lowest is not zero
	fromBigInt                         // one that fits 64 bits
	fromConstant                       // the least that is allowed
	fromRest                           // how many bytes are left, less a trailer
	fromTerm                           // 1 if a term of a condition holds
	fromPlan                           // anything rarer, as the plan works it out
)

// The operations.
const (
	opCopy1 = iota + fromPlan + 1
	opCopy2
	opCopy4
	opCopy8
	opCopy4To8
	opCopy8To16
	opCopy16To32
	opCopy32To48
	opCopy48To96
	opSwap2
	opSwap4
	opSwap8
	opCopyAny
	opFlag   // a bool of one byte
	opBits   // a group of bit fields
	opUnless // jumps, unless the number passes a test
	opIfByte // the same, for one byte of the value
	opOpenFrame
	opCloseFrame
	opBytes   // of a slice or a string
	opText    // of a string that must be UTF-8
	opList    // so many elements, one after another
	opPointer // a pointee, if the number is 1
	opArm
	opCheck
	opHook
	opEvents
	opConstant // bytes that are always the same
	opArray
	opSequence // elements that need a look between them: a list with no count, a sorted one, or a map
	opFrame    // any other frame, with its content
	opAlign
	opPadding // after a byte string, whose length is the number
	opMarker
	opCarrier // a Count or a Size
	opBigInt
	opPacked
	opRule // one that the plan checks

	// Only decoding has these.
	opStore
	opRecord // one end of an extent
	opSum    // whose number must be read, and so is no event

	// Only encoding has these.
	opCountedBytes // see bestEntry
	opCopyThenBytes
	opAgrees       // a slice or a string has the length that an earlier field states
	opAgreesByPlan // the same, for a map or a constant
	opPlace        // for a Size or a Sum that is a bit field
	opRLPWide      // a BigInt with its prefix, unless its number has been written
	opPeeked       // an arm whose first byte must be looked at
	opEnded        // a value has run to the end of its frame
	opLastPointer  // of optional=rest, where that must be tracked
)

// The loop keeps so many open frames itself. One that lies deeper in the same value costs a call.
const frameSlots = 2

// scopeIn returns where the paths of ins start, for the value at p that was given a scope.
func (ins *instruction) scopeIn(p, scope mem.Ptr) mem.Ptr {
	if ins.inStruct {
		return p.Add(ins.scope)
	}
	return scope
}

func (ins *instruction) extract(v uint64) uint64 { return (v&ins.mask ^ ins.sign) - ins.sign }

// armIndex returns the arm that a discriminant selects, or -1.
func (ins *instruction) armIndex(v uint64) int {
	if v < uint64(len(ins.table)) {
		return int(ins.table[v])
	}
	return ins.plan.Arm(v)
}

// numberOfValue works out a number that depends only on the value, and so is the same in both directions.
func (ins *instruction) numberOfValue(scope mem.Ptr, outer *schema.Outer) (v uint64, ok bool) {
	switch n := ins.plan; {
	case ins.source == fromTerm:
		return toNumber(ins.term.Holds(scope, outer)), true
	case n.Kind != schema.Switch:
		v, f := n.Referenced(scope, outer)
		return v, f == nil
	case n.Ref.Source.IsText():
		i := n.ArmOfText(n.Ref.View(scope, outer))
		return uint64(i), i >= 0
	}
	return ins.plan.Ref.Read(scope, outer), true
}

func toNumber(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// The purposes that a plan has programs for, as indexes in its Programs.
const (
	decoding = iota
	encoding
	encodingForHook // which must say where it has run to the end of a frame
)

// ToDecode returns the program that decodes n.
func ToDecode(n *plan.Plan) *Program { return programFor(n, decoding) }

// ToEncode returns the one that encodes n as a top-level value.
func ToEncode(n *plan.Plan) *Program { return programFor(n, encoding) }

// ForHook returns the one that encodes n for a hook.
func ForHook(n *plan.Plan) *Program { return programFor(n, encodingForHook) }

func programFor(n *plan.Plan, purpose int) *Program {
	if prog := published(n, purpose); prog != nil {
		return prog
	}
	return compile(n, purpose)
}

func published(n *plan.Plan, purpose int) *Program { return mem.Load[Program](&n.Programs[purpose]) }
