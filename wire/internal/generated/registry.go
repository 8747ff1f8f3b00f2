// Package generated finds the generated code for a plan, and tries it on a whole value. That code can only accept. Whenever a
// function here reports false, the caller starts again with the engine.
package generated

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Funcs is what a generated file has for one type and its options. Size is nil if a size cannot be known without the bytes.
type Funcs struct {
	Decode func(call Call, b []byte, p mem.Ptr) (rest []byte, ok bool)
	Append func(call Call, b []byte, p mem.Ptr) (longer []byte, ok bool)
	Size   func(call Call, p mem.Ptr) (size uint64, ok bool)
}

// A Program is Funcs that are known to fit a plan.
type Program struct {
	Funcs
	Nodes    []*plan.Plan // in the order of schema.Nodes, by which generated code names them
	HasHooks bool

	size int // of the value in memory
	// wasLarge is true if the latest encoding did not fit a pooled buffer. The next is then measured first.
	wasLarge atomic.Bool

	deepest int // the most levels of depth that the engine's stack is sure to allow
}

type registration struct {
	Funcs
	home, digest string
}

var registry struct {
	sync.Mutex
	byType map[reflect.Type][]registration
	count  atomic.Int64
}

// Register offers code that the package at the path home has for the type t.
func Register(t reflect.Type, home, digest string, funcs Funcs) {
	registry.Lock()
	defer registry.Unlock()
	if registry.byType == nil {
		registry.byType = map[reflect.Type][]registration{}
	}
	registry.byType[t] = append(registry.byType[t], registration{funcs, home, digest})
	registry.count.Add(1)
}

// A lookup is the Program of a plan, or nil, as of a number of registrations. A Codec may be used before the last of them.
type lookup struct {
	registrations int64
	program       *Program
}

// For returns the Program of a top-level plan, or nil.
func For(n *plan.Plan) *Program {
	if program, isKnown := Known(n); isKnown {
		return program
	}
	return find(n)
}

// Known is the part of For that is short enough to be inlined, for the calls where each nanosecond shows.
func Known(n *plan.Plan) (program *Program, isKnown bool) {
	known := mem.As[lookup](n.Generated.Ptr())
	if known == nil || known.registrations != registry.count.Load() {
		return nil, false
	}
	return known.program, true
}

func find(n *plan.Plan) *Program {
	registry.Lock()
	found := &lookup{registrations: registry.count.Load()}
	candidates := registry.byType[n.Request.Type]
	registry.Unlock()
	for _, r := range candidates {
		if found.program == nil && r.digest == Digest(n, r.home) {
			found.program = newProgram(n.Source, r.Funcs)
		}
	}
	mem.Store(&n.Generated, found)
	return found.program
}

func newProgram(root *schema.Node, funcs Funcs) *Program {
	program := &Program{Funcs: funcs, size: root.Size}
	plans := plan.Compile(root)
	for _, n := range schema.Nodes(root) {
		program.Nodes = append(program.Nodes, plans[n])
		program.HasHooks = program.HasHooks || n.Kind == schema.Hook
	}
	program.deepest = plan.SureDepth(program.Nodes)
	return program
}
