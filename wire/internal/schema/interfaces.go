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
	Declaration reflect.Type // the struct that lists the arms
	Types       []BoxedType  // of each arm
	slots       []int32      // a hash table of the arms by their Word, with -1 where there is none
}

// A BoxedType is how an interface holds the type of one arm.
type BoxedType struct {
	mem.Dynamic
	InPlace bool // the arm's value is the interface's own data word, and is not behind it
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
		return nil, advise("put the methods on its arms, or on a struct around it", "no %s is ever made, so its hooks or its check would not run", w)
	}
	return b.unionValue(t, tg, at)
}

// add takes in the arm f of the interface t.
func (box *Box) add(t reflect.Type, f reflect.StructField) error {
	switch {
	case f.Name == blankName || f.Type.Kind() == reflect.Interface:
		return advise("give each type that it may hold a named field of its own", "an arm has a name, and is no interface")
	case !f.Type.Implements(t) && reflect.PointerTo(f.Type).Implements(t):
		return advise(fmt.Sprintf("declare the arm as *%s", f.Type), "only a pointer to %s implements %s", f.Type, t)
	case !f.Type.Implements(t):
		return advise("give it the methods, or drop the arm", "%s does not implement %s", f.Type, t)
	}
	boxed := BoxedType{Dynamic: mem.DynamicOf(t, f.Type)}
	for _, other := range box.Types {
		if other.Dynamic == boxed.Dynamic {
			return advise("declare a named type for one of them", "an earlier arm is a %s too, and a value could not say which it is", f.Type)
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
	for arm, t := range box.Types {
		slot := t.Hash()
		for box.slots[slot&(len(box.slots)-1)] >= 0 {
			slot++
		}
		box.slots[slot&(len(box.slots)-1)] = int32(arm)
	}
}

// Arm returns the arm of a dynamic type, or -1.
func (box *Box) Arm(t mem.Dynamic) int {
	for slot := t.Hash(); ; slot++ {
		if arm := box.slots[slot&(len(box.slots)-1)]; arm < 0 || box.Types[arm].Dynamic == t {
			return int(arm)
		}
	}
}

// setArms is SetArms for an interface. What is neither nil nor valid counts as two.
func (box *Box) setArms(p mem.Ptr) (count, last int) {
	arm := box.Arm(p.Dynamic())
	switch {
	case p.Dynamic() == mem.Dynamic{}:
		return 0, 0
	case arm < 0 || !box.Types[arm].InPlace && p.Add(mem.DataWord).Deref().IsNil():
		return 2, 0
	}
	return 1, arm
}

// ArmAt returns the address of the value of an arm of the Union at p, or nil if that is not set.
func (n *Node) ArmAt(p mem.Ptr, arm int) mem.Ptr {
	slot := p.Add(n.Fields[arm].Offset)
	switch {
	case n.Box == nil:
	case n.Box.Types[arm].Dynamic != p.Dynamic():
		return mem.Ptr{}
	case n.Box.Types[arm].InPlace:
		return slot
	}
	return slot.Deref()
}

// Select begins to set an arm of the zero Union at p. It returns where the arm's pointer goes, or else its value.
func (n *Node) Select(p mem.Ptr, arm int) (slot mem.Ptr, isValue bool) {
	if n.Box != nil {
		p.SetDynamic(n.Box.Types[arm].Dynamic)
		isValue = n.Box.Types[arm].InPlace
	}
	return p.Add(n.Fields[arm].Offset), isValue
}
