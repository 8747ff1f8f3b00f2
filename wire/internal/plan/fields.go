package plan

import (
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Field is a part of a struct or union, or an event between two parts. Structs inside a struct are dissolved into theirs.
type Field struct {
	fault.Segment
	Event   Event
	Plan    *Plan // of the part, or of the field that the event is about
	Owner   *Plan // the struct that declares it
	Offset  int
	Scope   int    // the offset of Owner, where the field's paths start
	Bits    *Plan  // the bit field that it is, if it is one
	Case    uint64 // of an arm, if the union has its own discriminant
	Binding int    // the name, for Bind
}

// An Event is what must be done at a point in a struct, because fields depend on each other.
type Event uint8

// The events.
const (
	NoEvent Event = iota
	Open          // Owner starts, and gets its registers
	Begin         // the range of a Size or a Sum starts
	End           // that of a Sum ends
	Judge         // a Sum and its range have been read
	Unpin         // and so have all of Owner's
	Settle        // a Size, a Sum or a Marker can be written or checked, since all fields have been
	Close         // Owner gives its registers back
	Bind          // a field that paths with ^ can name is complete
	Unbind        // its struct is too
	KeyRead       // a field that some list is sorted by is complete
	Record        // one end of an Extent, which lies at Offset, is here
	RunsOut       // the trailer of a field that runs to the end of its frame is complete
)

// flattener lays out the fields of one struct, which lies at base in the outermost.
type flattener struct {
	*compiler
	owner  *Plan
	prefix string
	base   int

	dependent []int // the fields that are a Size, a Sum or a Marker
}

func (fl flattener) segment(f schema.Field) fault.Segment {
	s := fault.Segment{Name: f.Name}
	if fl.prefix != "" {
		s.Name = fl.prefix + "." + f.Name
	}
	if f.Promoted {
		s.Promoted = len(s.Name) - len(fl.prefix)
	}
	return s
}

func (fl flattener) field(event Event, f schema.Field, about *schema.Node) Field {
	return Field{Segment: fl.segment(f), Event: event, Plan: fl.plans[about], Owner: fl.owner, Offset: fl.base + f.Offset, Scope: fl.base}
}

// events appends an event for each Size, Sum or Marker that is due.
func (fl flattener) events(out []Field, event Event, isDue func(at int, n *schema.Node) bool) []Field {
	for _, at := range fl.dependent {
		f := fl.owner.Node.Fields[at]
		if n := f.Node.Core(); isDue(at, n) {
			out = append(out, fl.field(event, f, n))
		}
	}
	return out
}

// extents appends an event for each Extent that starts before field i, or ends after it.
func (fl flattener) extents(out []Field, i int, isAfter bool) []Field {
	const endOffset = bits.UintSize / 8
	for _, e := range fl.owner.Extents {
		if !isAfter && e.From == i {
			out = append(out, Field{Event: Record, Offset: fl.base + e.Offset})
		} else if isAfter && e.To == i {
			out = append(out, Field{Event: Record, Offset: fl.base + e.Offset + endOffset})
		}
	}
	return out
}

func (fl flattener) flatten(out []Field) []Field {
	fields := fl.owner.Node.Fields
	own := func(event Event) Field { return Field{Event: event, Owner: fl.owner} }
	for at, f := range fields {
		if kind := f.Node.Core().Kind; kind == schema.Size || kind == schema.Sum || kind == schema.Marker {
			fl.dependent = append(fl.dependent, at)
		}
	}
	if fl.owner.Registers > 0 {
		out = append(out, own(Open))
	}
	var unbinds []Field
	unpinAt := lastSummed(fields)
	for i, f := range fields {
		out = fl.extents(out, i, false)
		out = fl.events(out, Begin, func(_ int, n *schema.Node) bool { return n.From == i && (n.Kind == schema.Sum || n.To > i) })
		if part := fl.field(NoEvent, f, f.Node); f.Node.Kind == schema.Struct {
			prefix := part.Name[:len(part.Name)-part.Promoted]
			out = flattener{compiler: fl.compiler, owner: part.Plan, prefix: prefix, base: part.Offset}.flatten(out)
		} else {
			part.Bits = fl.plans[f.Node.BitField()]
			out = append(out, part)
		}
		out = fl.extents(out, i, true)
		if f.IsSortKey {
			out = append(out, fl.field(KeyRead, f, f.Node))
		}
		for _, name := range f.Binds {
			out = append(out, Field{Event: Bind, Scope: fl.base, Binding: name})
			unbinds = append(unbinds, Field{Event: Unbind})
		}
		out = fl.events(out, End, func(_ int, n *schema.Node) bool { return n.Kind == schema.Sum && n.To == i })
		out = fl.events(out, Judge, func(at int, n *schema.Node) bool { return n.Kind == schema.Sum && max(at, n.To) == i })
		if i == unpinAt {
			out = append(out, own(Unpin))
		}
	}
	for _, f := range fields {
		if hasSettledTrailer(f.Node) {
			out = append(out, fl.field(RunsOut, f, f.Node))
		}
	}
	if fl.owner.Registers > 0 {
		out = append(fl.settle(out), own(Close))
	}
	return append(out, unbinds...)
}

// settle orders the work at the end of a struct. A size of varying width lies before its range, so the last of those
// depends on no other. Sizes of fixed width come next, then the sums over them, and then what looks at the final bytes.
func (fl flattener) settle(out []Field) []Field {
	first := len(out)
	out = fl.events(out, Settle, func(_ int, n *schema.Node) bool { return n.Kind == schema.Size && !n.IsFixed })
	slices.Reverse(out[first:])
	out = fl.events(out, Settle, func(_ int, n *schema.Node) bool { return n.Kind == schema.Size && n.IsFixed })
	out = fl.events(out, Settle, func(_ int, n *schema.Node) bool { return n.Kind == schema.Sum })
	return fl.events(out, Settle, func(_ int, n *schema.Node) bool { return n.Kind == schema.Marker && !n.IsUnambiguous })
}

// lastSummed returns the last field that is a sum or in the range of one, or -1.
func lastSummed(fields []schema.Field) int {
	last := -1
	for i, f := range fields {
		if n := f.Node.Core(); n.Kind == schema.Sum {
			last = max(last, i, n.To)
		}
	}
	return last
}

func hasMarker(fields []schema.Field) bool {
	return slices.ContainsFunc(fields, func(f schema.Field) bool { return f.Node.Core().Kind == schema.Marker && !f.Node.Core().IsUnambiguous })
}
