package gen

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A structure is a struct that is being emitted.
type structure struct {
	*schema.Node
	value      value
	dependents []*schema.Node // its Count, Size and Sum nodes
	locals     map[*schema.Node]*locals
	input      string // b at its start, when decoding
	hasEnded   string // a variable that says whether a field with optional=rest was nil, if there are several
}

func (f *function) newStructure(n *schema.Node, v value) *structure {
	self := &structure{Node: n, value: v, locals: map[*schema.Node]*locals{}}
	optionals := 0
	for i, field := range n.Fields {
		if core := field.Node.Core(); core.Kind == schema.Count || core.Kind == schema.Size || core.Kind == schema.Sum {
			self.dependents = append(self.dependents, core)
			f.within(field.Name, func() { self.locals[core] = f.declareLocals(field, i) })
		}
		if field.Node.IsOptionalRest() {
			optionals++
		}
	}
	if f.direction == decoding && self.dependents != nil {
		f.advance()
		self.input = f.declare("input", "b")
	}
	if f.direction != decoding && optionals > 1 {
		self.hasEnded = f.variable("hasEnded", "bool")
	}
	return self
}

// fields emits those of a struct.
func (f *function) fields(n *schema.Node, v value, around scope) {
	s := scope{self: f.newStructure(n, v), outer: around.inner, inner: around.inner, levels: around.levels}
	for i, field := range n.Fields {
		f.within(field.Name, func() {
			f.beforeField(i, s)
			var fieldValue value
			if !field.Blank {
				fieldValue = f.field(v, field.Name)
			}
			f.emit(field.Node, fieldValue, s)
			f.afterField(i, s)
		})
		s.inner = bound(s.inner, field.Binds, v)
	}
	for _, at := range n.BackpatchOrder() {
		switch dependent := n.Fields[at].Node.Core(); {
		case dependent.Kind == schema.Marker:
			// Generated code checks a marker at the end of its frame instead.
		case f.direction == decoding && dependent.Kind == schema.Sum:
			f.verifySum(dependent, s)
		case f.direction == decoding:
		case dependent.Kind == schema.Sum:
			f.backpatchSum(dependent, s)
		default:
			f.backpatchSize(dependent, s)
		}
	}
}

// bound returns the structs around a value, with v under some more names.
func bound[V any](around map[int]V, names []int, v V) map[int]V {
	if names == nil {
		return around
	}
	all := map[int]V{}
	maps.Copy(all, around)
	for _, name := range names {
		all[name] = v
	}
	return all
}

func (f *function) beforeField(i int, s scope) {
	for _, n := range s.self.dependents {
		if start := s.self.locals[n].start; start != "" && n.From == i {
			f.line("%s = %s", start, f.position())
		}
	}
	if f.direction != decoding {
		return
	}
	for _, e := range s.self.Extents {
		if e.From == i {
			f.recordExtent(f.field(s.self.value, e.Name), "Start")
		}
	}
	f.need(runSize(s.self.Fields[i:]))
}

func (f *function) afterField(i int, s scope) {
	for _, n := range s.self.dependents {
		if n.Kind == schema.Sum && n.To == i {
			f.line("%s = %s", s.self.locals[n].end, f.position())
		}
	}
	for _, e := range s.self.Extents {
		if e.To == i && f.direction == decoding {
			f.recordExtent(f.field(s.self.value, e.Name), "End")
		}
	}
}

func (f *function) recordExtent(extent value, end string) {
	f.advance()
	f.line("%s.%s = d.Offset(b)", extent.expr, end)
}

// longestRun is the most bytes that fields share one check for.
const longestRun = 1 << 20

// runSize returns the size of the fields at the start that are read straight from b, with no call and no branch.
func runSize(fields []schema.Field) (size int) {
	for _, field := range fields {
		if !isStraight(field.Node) || uint64(size)+field.Node.MinSize > longestRun {
			break
		}
		size += int(field.Node.MinSize)
	}
	return size
}

func isStraight(n *schema.Node) bool {
	switch n.Kind {
	case schema.Bool, schema.Int, schema.Float, schema.ByteArray:
		return n.IsFixed
	case schema.Count, schema.Size, schema.Checked:
		return isStraight(n.Elem)
	case schema.Struct:
		return n.IsFixed && !slices.ContainsFunc(n.Fields, func(field schema.Field) bool { return !isStraight(field.Node) })
	}
	return false
}

// callOrInline emits a small struct or union in place, and calls the function of any other.
func (f *function) callOrInline(n *schema.Node, v value, s scope) {
	if f.facts.isSmall(n) {
		f.inline(n, v, s)
		return
	}
	arguments := []string{f.addressAs(v, n.Type)}
	for _, outer := range f.facts.outerStructs(n) {
		arguments = append(arguments, f.addressAs(s.inner[outer.name], outer.t))
	}
	call := fmt.Sprintf("%s.%s(%%s, %s, %s)", f.state(), f.methodFor(n, f), strings.ReplaceAll(strings.Join(arguments, ", "), "%", "%%"), s.depthLeft())
	if f.direction == sizing {
		f.failIf("size, ok = "+call+"; !ok", "size")
	} else {
		f.step(call, "b")
	}
}

func (f *function) inline(n *schema.Node, v value, s scope) {
	switch {
	case n.Kind == schema.Struct && f.direction == sizing && f.facts.isAlwaysValid(n):
		f.line("size += %d", n.MinSize)
	case n.Kind == schema.Struct:
		f.fields(n, v, s)
	case f.direction == decoding:
		f.decodeUnion(n, v, s)
	default:
		f.encodeUnion(n, v, s)
	}
}
