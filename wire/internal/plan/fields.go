package plan

import (
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Field is a part of a struct or union, or an event between two parts. The fields of a struct inside a struct take its place.
type Field struct {
	fault.Segment
	Event   Event
	Plan    *Plan // of the part, or of the field that the event is about
	Owner   *Plan // the struct that declares it
	Offset  int
	Scope   int    // the offset of Owner, where the field's paths start
	Bits    *Plan  // the bit field that it is, if it is one
	Case    uint64 // of a variant, if the union has its own discriminant
	Binding int    // the name, for Bind
}

// An Event is work that is due between two fields of a struct, because some fields depend on others.
type Event uint8

// The events.
const (
	NoEvent      Event = iota
	OpenStruct         // Owner starts, and gets the states of its length fields, sums and markers
	RangeStart         // the range of a Size or a Sum starts
	RangeEnd           // that of a Sum ends
	VerifySum          // a Sum and its range have been read
	ReleaseInput       // and so have all of Owner's, so a stream need keep their bytes no longer
	Backpatch          // a Size or a Sum can be written, or a Marker checked, since all fields have been written
	CloseStruct        // Owner gives its states back
	Bind               // a field that paths with ^ can name is complete
	Unbind             // its struct is too
	KeyRead            // a field that some list is sorted by is complete
	RecordExtent       // one end of an Extent, which lies at Offset, is here
	TrailerEnd         // the trailer of a field that runs to the end of its frame is complete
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
			out = append(out, Field{Event: RecordExtent, Offset: fl.base + e.Offset})
		} else if isAfter && e.To == i {
			out = append(out, Field{Event: RecordExtent, Offset: fl.base + e.Offset + endOffset})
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
	if fl.owner.StateCount > 0 {
		out = append(out, own(OpenStruct))
	}
	var unbinds []Field
	releaseAt := lastSummed(fields)
	for i, f := range fields {
		out = fl.extents(out, i, false)
		out = fl.events(out, RangeStart, func(_ int, n *schema.Node) bool { return n.From == i && (n.Kind == schema.Sum || n.To > i) })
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
		out = fl.events(out, RangeEnd, func(_ int, n *schema.Node) bool { return n.Kind == schema.Sum && n.To == i })
		out = fl.events(out, VerifySum, func(at int, n *schema.Node) bool { return n.Kind == schema.Sum && max(at, n.To) == i })
		if i == releaseAt {
			out = append(out, own(ReleaseInput))
		}
	}
	for _, f := range fields {
		if hasVariableTrailer(f.Node) {
			out = append(out, fl.field(TrailerEnd, f, f.Node))
		}
	}
	if fl.owner.StateCount > 0 {
		for _, at := range fl.owner.BackpatchOrder() {
			out = append(out, fl.field(Backpatch, fields[at], fields[at].Node.Core()))
		}
		out = append(out, own(CloseStruct))
	}
	return append(out, unbinds...)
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

// HasSum reports whether a struct has one among its own fields.
func (n *Plan) HasSum() bool { return lastSummed(n.Node.Fields) >= 0 }

// HasAmbiguousMarker reports whether a struct has a marker that the bytes after it could imitate.
func (n *Plan) HasAmbiguousMarker() bool {
	return slices.ContainsFunc(n.Node.Fields, func(f schema.Field) bool {
		return f.Node.Core().Kind == schema.Marker && !f.Node.Core().IsUnambiguous
	})
}
