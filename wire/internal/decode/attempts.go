package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/program"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// attempts is what the general code knows of the programs that it has tried.
//
// After a doubt it reads the same bytes again itself, and tries programs on the parts. So that this stays linear at any
// depth, it tries no more once a few have been in doubt about the same stretch of input.
type attempts struct {
	way        plan.Way
	doubts     int
	doubtUntil int    // the offset where that stretch ends
	wasted     uint64 // memory that programs in doubt have taken, and that the budget has been given back

	running   int          // programs, one inside the hook of another
	hookFault *fault.Fault // that a hook has met, while those programs are on their way out
}

const mostDoubts = 3

// part decodes one value, by its program if it can.
func (d *decoder) part(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if d.attempt(n, p, scope, 1) {
		return nil
	}
	return d.inDoubt(n, p, scope)
}

// inDoubt decodes one value that its program has not.
func (d *decoder) inDoubt(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	switch {
	case d.hookFault != nil:
		return d.hookFault
	case d.way == plan.ProgramOnly || d.trace != nil && d.trace.IsDone:
		return fault.Of(fault.ErrDoubt)
	}
	return d.value(n, p, scope)
}

func (d *decoder) mayAttempt(n *plan.Plan) bool {
	switch {
	case d.way == plan.GeneralOnly || d.awaited.isPending() || d.hookFault != nil:
		return false
	case n.SeesEnd && !d.framed && (d.stream != nil || d.clipped):
		return false // a program would take the end of the window for that of the input
	}
	return d.doubts == 0 || d.offset() >= d.doubtUntil || d.doubts < mostDoubts && d.wasted < d.Budget()/8
}

// attempt runs the program of n on count values. In doubt, it leaves them and the decoder as they were.
func (d *decoder) attempt(n *plan.Plan, first, scope mem.Ptr, count int) bool {
	if !d.mayAttempt(n) {
		return false
	}
	prog := program.ToDecode(n)
	if prog.IsPartOfAByte {
		return false
	}
	start := d.pos
	spent := d.Spent
	registers := len(d.Registers)
	bound := d.Outer.Count()
	pieces := d.Pieces()
	d.IsShort = false
	d.running++
	end := d.Run(prog, first, scope, count, d.window, start, d.base)
	d.running--
	if end >= 0 {
		d.pos = end
		return true
	}
	for i := range count {
		n.Zero(n.Index(first, i))
	}
	d.pos, d.Registers = start, d.Registers[:registers]
	d.Outer.UnbindTo(bound)
	d.DropPieces(pieces)
	d.noteDoubt(d.base+^end, spent)
	return false
}

// noteDoubt gives the budget back, so that a fault is not taken for ErrBudget. If it was the budget that ran out, it does not.
func (d *decoder) noteDoubt(offset int, spent uint64) {
	if !d.IsShort {
		d.wasted += d.Spent - spent
		d.Spent = spent
	}
	if d.offset() >= d.doubtUntil {
		d.doubts = 0
	}
	d.doubts++
	d.doubtUntil = max(d.doubtUntil, offset)
	if d.running == 0 {
		d.hookFault = nil
	}
}

// batch returns how many of the next count elements of a list to give to one program, after done that took size bytes.
// A doubt undoes all of them, so on a stream it is well within what has arrived.
func (d *decoder) batch(n *plan.Plan, count, done, size int) int {
	switch {
	case n.Order != schema.Unordered || n.Elem.MinSize == 0 || d.offset() < d.doubtUntil:
		return 1
	case n.Elem.IsFixed || d.complete():
		return int(min(uint64(count), max(d.available()/n.Elem.MinSize, 1)))
	case done == 0:
		return 1
	}
	const margin = 4
	return min(count, max(int(d.available())/margin/(size/done), 1))
}

// hookInProgram runs a hook for a program, on the input from pos to end, and returns where it stopped or else a doubt.
func (d *decoder) hookInProgram(n *plan.Plan, p mem.Ptr, pos, end int) int {
	outerEnd := len(d.window)
	wasFramed := d.framed
	d.window = d.window[:end]
	d.pos = pos
	d.framed = wasFramed || end < outerEnd || d.stream != nil || d.clipped
	f := d.hooked(n, p)
	d.window, d.framed = d.window[:outerEnd], wasFramed
	if f != nil {
		d.hookFault = f
		return ^d.pos
	}
	return d.pos
}
