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
	hasList       bool
}

// An instruction has a number, or none, and then an operation that uses it. Decoding takes the number from the wire or from
// a source. Encoding takes it from a source, and then writes it to the wire.
type instruction struct {
	op           op
	source       source
	form         form
	width        uint8 // of the integer in memory that the source loads
	shift        uint8 // of a bit field, in the bytes that the form covers
	mustProgress bool  // the pointee must take a byte
	inStruct     bool  // paths start in the value that the loop is at, and not in the scope that it was given

	size    int // bytes that are sure to come; the loop checks for them and passes them before anything else
	offset  int // of the field, in the value
	next    *instruction
	oneByte uint64       // a number below this is that one byte
	allowed schema.Range // of the number

	back       int    // how far before the loop's position the bytes of the number start
	mask, sign uint64 // take the number out of those bytes, or out of memory
	scope      int    // the offset at which paths start
	at         int    // that of what the source loads, from there
	length     int    // of a copy, or a constant that the operation needs
	bits       uint64 // as many ones as a bit field is wide
	bit        int    // how many bits of those bytes come before a bit field
	stride     int    // the size of the value, in the first instruction of a program

	enc       *number.Encoding
	events    []event
	plan      *plan.Plan
	other     *instruction // the content of a frame, or where opUnless jumps to
	elem, key *Program
	arms      []arm
	table     []int16 // the arm of each small discriminant
	test      schema.Range
	term      *schema.Term
	content   []byte
}

type event struct {
	*plan.Field
	scope int
}

type arm struct {
	*Program
	offset int
	value  uint64 // its discriminant, if the union has its own
}

// A form is how a number stands on the wire.
type form uint8

const (
	noForm    form = iota
	shortForm      // u8 or a varint, which is most often one byte
	form8
	form16LE
	form16BE
	form32LE
	form32BE
	form64LE
	form64BE
	formOdd // any other fixed width, or bits that span it
	formTrimmed
	formBits8 // for encoding, which must keep the other bits of the bytes
	formBits16BE
)

// A source is where a number comes from, if not from the wire.
type source uint8

const (
	noSource     source = iota
	fromField           // an integer or a bool in the value
	fromScope           // one that a path names
	fromLength          // that of a slice or a string in the value
	fromPointer         // 1, or 0 for nil
	fromArm             // the discriminant of the arm that is set
	fromConstant        // the least that is allowed
	fromRest            // how many bytes are left, less a trailer
	fromPlan            // anything rarer, as the plan works it out
	fromTerm            // 1 if a term of a condition holds
)

// An op is what an instruction does.
type op uint8

const (
	opNone op = iota
	opCopy1
	opCopy2
	opCopy4
	opCopy8
	opCopy4To8
	opCopy8To16
	opCopy16To32
	opCopy32To48
	opSwap2
	opSwap4
	opSwap8
	opCopyAny
	opStore1
	opStore2
	opStore4
	opStore8
	opConstant // bytes that are always the same
	opBytes    // of a slice or a string
	opText     // of a string that must be UTF-8
	opList     // so many elements, one after another
	opPointer  // a pointee, if the number is 1
	opArm
	opArray
	opSequence // elements that need a look between them: a list with no count, a sorted one, or a map
	opFrame
	opAlign
	opPadding // after a byte string, whose length is the number
	opUnless  // jumps, unless the number passes a test
	opMarker
	opCarrier // a Count or a Size
	opSum
	opBigInt
	opHook
	opCheck
	opEvent
	opRare // what the plan or a helper does

	// Only encoding has these.
	opAgrees      // a list has the length that an earlier field states
	opPlace       // for a Size or a Sum
	opEnded       // a value has run to the end of its frame
	opLastPointer // of optional=rest, where that must be tracked
	opAnyFrame    // a frame with no prefix, or where that must be tracked
)

// scopeIn returns where the paths of ins start, for the value at p that was given a scope.
func (ins *instruction) scopeIn(p, scope mem.Ptr) mem.Ptr {
	if ins.inStruct {
		return p.Add(ins.scope)
	}
	return scope
}

func (ins *instruction) extract(v uint64) uint64 {
	return (v>>(ins.shift&63)&ins.mask ^ ins.sign) - ins.sign
}

// armIndex returns the arm that a discriminant selects, or -1.
func (ins *instruction) armIndex(v uint64) int {
	if v < uint64(len(ins.table)) {
		return int(ins.table[v])
	}
	return ins.plan.Arm(v)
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
	if prog, ok := n.Programs[purpose].Load().(*Program); ok {
		return prog
	}
	return compile(n, purpose)
}
