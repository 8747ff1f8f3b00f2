// Package wirecode is what the files of package wiregen call. It is for those files alone: nothing in it checks its arguments,
// and a program that calls it by hand gets none of the guarantees of package wire.
//
// A function that returns false has not accepted the value, and says nothing of why. An argument named node is the index of a
// part of the type's declaration, and an argument of type any is the address of a value of that part.
package wirecode

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Call is the options of one call of package wire.
type Call struct{ call generated.Call }

// Register offers the generated functions for a T. They are used where the declaration of T, under the options of a call, has
// this digest. home is the path of the package that they are in, and size may be nil.
func Register[T any](home, digest string,
	decode, encode func(Call, []byte, *T) ([]byte, bool),
	size func(Call, *T) (uint64, bool),
) {
	// A Call is its one field, and a *T is an address, so the functions are called as they are, with no wrapper.
	funcs := generated.Funcs{
		Decode: *mem.As[func(generated.Call, []byte, mem.Ptr) ([]byte, bool)](mem.Of(&decode)),
		Append: *mem.As[func(generated.Call, []byte, mem.Ptr) ([]byte, bool)](mem.Of(&encode)),
		Size:   *mem.As[func(generated.Call, mem.Ptr) (uint64, bool)](mem.Of(&size)),
	}
	generated.Register(reflect.TypeFor[T](), home, digest, funcs)
}

// Depth returns how many levels of nesting may lie below the top-level value.
func (c Call) Depth() int { return c.call.Depth }

func (c Call) node(index int) *plan.Plan { return c.call.Program.Nodes[index] }

// Compare orders two elements or keys of a list that is sorted by value.
func (c Call) Compare(node int, a, b any) int {
	order, _ := c.node(node).CompareHeads(mem.Inside(a), mem.Inside(b))
	return order
}

// Length returns the length that a scaled number stands for: that of a _ field, or that which len= or size= names.
func (c Call) Length(node int, stated uint64) (length uint64, ok bool) {
	n := c.node(node)
	if n.Rule == schema.Referenced {
		return schema.ScaleUp(n.Scale, stated, n.Ref.Source.Signed)
	}
	length, f := n.LengthFor(stated, n.Unchecked().Signed)
	return length, f == nil
}

// View returns bytes of a named type as plain ones.
func View[E ~uint8](s []E) []byte { return mem.Of(&s).Deref().Bytes(len(s)) }
