package wire

import (
	"errors"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

var (
	protocol = schema.Protocol{
		Union:       reflect.TypeFor[Union](),
		Checker:     reflect.TypeFor[Checker](),
		Marshaler:   reflect.TypeFor[Marshaler](),
		Unmarshaler: reflect.TypeFor[Unmarshaler](),
	}
	uint64Type = reflect.TypeFor[uint64]()
)

type planKey struct {
	t   reflect.Type
	tag string
}

type cachedPlan struct {
	planKey
	plan *plan
}

const recentBits = 9

var (
	plans sync.Map // planKey to *cachedPlan

	// Hashing a planKey costs more than decoding a small value, so the last plan used in each slot is kept in front.
	recent [1 << recentBits]atomic.Pointer[cachedPlan]
)

// planFor compiles in private and publishes once, so no goroutine sees half a plan, and a failure leaves nothing.
func planFor(t reflect.Type, tag string) (*plan, error) {
	const golden = 0x9e3779b97f4a7c15
	address := uint64(uintptr(reflect.ValueOf(t).UnsafePointer()))
	slot := &recent[(address+uint64(len(tag)))*golden>>(64-recentBits)]
	if hit := slot.Load(); hit != nil && hit.t == t && hit.tag == tag {
		return hit.plan, nil
	}
	key := planKey{t, tag}
	cached, ok := plans.Load(key)
	if !ok {
		root, err := schema.Build(protocol, t, tag)
		if e, ok := errors.AsType[*schema.Error](err); ok {
			return nil, &TypeError{Type: e.Type, Field: e.Field, Problem: e.Problem, Fix: e.Fix}
		}
		cached, _ = plans.LoadOrStore(key, &cachedPlan{key, compile(root)})
	}
	hit := cached.(*cachedPlan)
	slot.Store(hit)
	return hit.plan, nil
}
