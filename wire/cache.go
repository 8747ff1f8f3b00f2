package wire

import (
	"errors"
	"reflect"
	"strings"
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
	t     reflect.Type
	tag   string
	given bool // the value is a list whose count a hook supplies
}

type cachedPlan struct {
	planKey
	plan *plan
}

const (
	recentBits = 9

	// A program has only so many types, but it may make tags from its input. So only a type's first few tags are kept for
	// good. Other plans share an allowance, and all go when it runs out.
	lastingTags    = 8
	longestLasting = 256
	passingBytes   = 1 << 20
	nodeBytes      = 1 << 10 // about what one node of a plan keeps
)

var (
	plans sync.Map // planKey to *cachedPlan

	// Hashing a planKey costs more than decoding a small value, so the last plan used in each slot is kept in front.
	recent [1 << recentBits]atomic.Pointer[cachedPlan]

	tenancy struct {
		sync.Mutex
		lasting map[reflect.Type]int
		passing []planKey
		bytes   int
	}
)

func planFor(t reflect.Type, tag string) (*plan, error) { return lookUp(planKey{t: t, tag: tag}) }

// lookUp compiles in private and publishes once, so no goroutine sees half a plan, and a failure leaves nothing.
func lookUp(key planKey) (*plan, error) {
	const golden = 0x9e3779b97f4a7c15
	address := uint64(uintptr(reflect.ValueOf(key.t).UnsafePointer()))
	slot := &recent[(address+uint64(len(key.tag)))*golden>>(64-recentBits)]
	if hit := slot.Load(); hit != nil && hit.planKey == key {
		return hit.plan, nil
	}
	cached, ok := plans.Load(key)
	if !ok {
		key.tag = strings.Clone(key.tag) // it may be part of something large
		root, err := schema.Build(protocol, key.t, key.tag, key.given)
		if e, ok := errors.AsType[*schema.Error](err); ok {
			return nil, &TypeError{Type: e.Type, Field: e.Field, Problem: e.Problem, Fix: e.Fix}
		}
		n, nodes := compile(root)
		cached = publish(&cachedPlan{key, n}, nodes*nodeBytes+2*len(key.tag))
	}
	hit := cached.(*cachedPlan)
	slot.Store(hit)
	return hit.plan, nil
}

func publish(c *cachedPlan, bytes int) *cachedPlan {
	tenancy.Lock()
	defer tenancy.Unlock()
	if earlier, ok := plans.Load(c.planKey); ok {
		return earlier.(*cachedPlan)
	}
	switch {
	case c.tag == "":
	case tenancy.lasting[c.t] < lastingTags && len(c.tag) <= longestLasting:
		if tenancy.lasting == nil {
			tenancy.lasting = map[reflect.Type]int{}
		}
		tenancy.lasting[c.t]++
	default:
		if tenancy.bytes > passingBytes {
			evictPassing()
		}
		tenancy.passing, tenancy.bytes = append(tenancy.passing, c.planKey), tenancy.bytes+bytes
	}
	plans.Store(c.planKey, c)
	return c
}

func evictPassing() {
	for _, key := range tenancy.passing {
		plans.Delete(key)
	}
	for i := range recent {
		recent[i].Store(nil)
	}
	tenancy.passing, tenancy.bytes = nil, 0
}
