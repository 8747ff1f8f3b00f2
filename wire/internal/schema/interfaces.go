package schema

import (
	"cmp"
	"fmt"
	"math/bits"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A Box is what a Union knows of the interface that holds it in memory.
type Box struct {
	Declaration reflect.Type // the struct that lists the variants
	Types       []BoxedType  // of each variant
	slots       []int32      // a hash table of the variants by their Word, with -1 where there is none
}

// A BoxedType is how an interface holds the type of one variant.
type BoxedType struct {
	mem.Dynamic
	InPlace bool // the variant's value is the interface's own data word, and is not behind it
}

// Declaration returns the type that has the tags of a Struct or a Union.
func (n *Node) Declaration() reflect.Type {
	if n.Box != nil {
		return n.Box.Declaration
	}
	return cmp.Or(n.StandIn, n.Type)
}

func (b *builder) boxed(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	w := at.standIns.of(t)
	if w == nil {
		fix := "list its types in a union, and declare _ wire.As[%s, thatUnion] first in a struct around it"
		if at.index == topLevel {
			fix = "list its types in a union, and pass wire.With[%s, thatUnion](), which acts as wire.As"
		}
		return nil, advise(fmt.Sprintf(fix, t), "the interface %s has no encoding", t)
	}
	if hooked, checked, _ := methods(w); hooked || checked {
		return nil, advise("put the methods on its variants, or on a struct around it", "no %s is ever made, so its hooks or its check would not run", w)
	}
	return b.unionValue(t, tg, at)
}

// add takes in the variant f of the interface t.
func (box *Box) add(t reflect.Type, f reflect.StructField) error {
	switch {
	case f.Name == blankName || f.Type.Kind() == reflect.Interface:
		return advise("give each type that it may hold a named field of its own", "a variant has a name, and is no interface")
	case !f.Type.Implements(t) && reflect.PointerTo(f.Type).Implements(t):
		return advise(fmt.Sprintf("declare the variant as *%s", f.Type), "only a pointer to %s implements %s", f.Type, t)
	case !f.Type.Implements(t):
		return advise("give it the methods, or drop the variant", "%s does not implement %s", f.Type, t)
	}
	boxed := BoxedType{Dynamic: mem.DynamicOf(t, f.Type)}
	for _, other := range box.Types {
		if other.Dynamic == boxed.Dynamic {
			return advise("declare a named type for one of them", "an earlier variant is a %s too, and a value could not say which it is", f.Type)
		}
	}
	boxed.InPlace = mem.FitsDataWord(f.Type) && f.Type.Kind() != reflect.Pointer
	box.Types = append(box.Types, boxed)
	return nil
}

// index fills the hash table, to at most a quarter.
func (box *Box) index() {
	box.slots = make([]int32, 4<<bits.Len(uint(len(box.Types))))
	for i := range box.slots {
		box.slots[i] = -1
	}
	for variant, t := range box.Types {
		slot := t.Hash()
		for box.slots[slot&(len(box.slots)-1)] >= 0 {
			slot++
		}
		box.slots[slot&(len(box.slots)-1)] = int32(variant)
	}
}

// VariantOfType returns the variant of a dynamic type, or -1.
func (box *Box) VariantOfType(t mem.Dynamic) int {
	for slot := t.Hash(); ; slot++ {
		if variant := box.slots[slot&(len(box.slots)-1)]; variant < 0 || box.Types[variant].Dynamic == t {
			return int(variant)
		}
	}
}

// setVariants is SetVariants for an interface. What is neither nil nor valid counts as two.
func (box *Box) setVariants(p mem.Ptr) (count, last int) {
	variant := box.VariantOfType(p.Dynamic())
	switch {
	case p.Dynamic() == mem.Dynamic{}:
		return 0, 0
	case variant < 0 || !box.Types[variant].InPlace && p.Add(mem.DataWord).Deref().IsNil():
		return 2, 0
	}
	return 1, variant
}

// VariantAt returns the address of the value of a variant of the Union at p, or nil if that is not set.
func (n *Node) VariantAt(p mem.Ptr, variant int) mem.Ptr {
	slot := p.Add(n.Fields[variant].Offset)
	switch {
	case n.Box == nil:
	case n.Box.Types[variant].Dynamic != p.Dynamic():
		return mem.Ptr{}
	case n.Box.Types[variant].InPlace:
		return slot
	}
	return slot.Deref()
}

// Select begins to set a variant of the zero Union at p. It returns where the variant's pointer goes, or else its value.
func (n *Node) Select(p mem.Ptr, variant int) (slot mem.Ptr, isValue bool) {
	if n.Box != nil {
		p.SetDynamic(n.Box.Types[variant].Dynamic)
		isValue = n.Box.Types[variant].InPlace
	}
	return p.Add(n.Fields[variant].Offset), isValue
}
