package plan

import (
	"reflect"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

type cachedPlan struct {
	schema.Request
	plan *Plan
}

const (
	recentBits = 9

	// A program has only so many types, but it may make tags from its input. So only a type's first few tags are kept for
	// good. Other plans share an allowance, and all go when it runs out.
	lastingTags    = 8
	longestLasting = 256
	passingBytes   = 1 << 20
	nodeBytes      = 2 << 10 // about what one node of a plan keeps
)

var (
	plans sync.Map // schema.Request to *cachedPlan

	// Hashing a request costs more than decoding a small value, so the last plan used in each slot is kept in front.
	recent [1 << recentBits]atomic.Pointer[cachedPlan]

	tenancy struct {
		sync.Mutex
		lasting map[reflect.Type]int
		passing []schema.Request
		bytes   int
	}
)

// For returns the plan of a top-level value. The error is a [*schema.Error].
//
// It compiles in private and publishes once, so no goroutine sees half a plan, and a failure leaves nothing.
func For(key schema.Request) (*Plan, error) {
	const golden = 0x9e3779b97f4a7c15
	address := uint64(uintptr(reflect.ValueOf(key.Type).UnsafePointer()))
	slot := &recent[(address+uint64(len(key.Tag)+len(key.Format)<<8))*golden>>(64-recentBits)]
	if hit := slot.Load(); hit != nil && hit.Request == key {
		return hit.plan, nil
	}
	cached, ok := plans.Load(key)
	if !ok {
		key.Tag, key.Format = strings.Clone(key.Tag), strings.Clone(key.Format) // each may be part of something large
		root, err := schema.Build(key)
		if err != nil {
			return nil, err
		}
		n, nodes := Compile(root)
		cached = publish(&cachedPlan{key, n}, nodes*nodeBytes+2*len(key.Tag))
	}
	hit := cached.(*cachedPlan)
	slot.Store(hit)
	return hit.plan, nil
}

func publish(c *cachedPlan, bytes int) *cachedPlan {
	tenancy.Lock()
	defer tenancy.Unlock()
	if earlier, ok := plans.Load(c.Request); ok {
		return earlier.(*cachedPlan)
	}
	switch {
	case c.Tag == "" && c.Format == "":
	case tenancy.lasting[c.Type] < lastingTags && len(c.Tag) <= longestLasting:
		if tenancy.lasting == nil {
			tenancy.lasting = map[reflect.Type]int{}
		}
		tenancy.lasting[c.Type]++
	default:
		if tenancy.bytes > passingBytes {
			evictPassing()
		}
		tenancy.passing, tenancy.bytes = append(tenancy.passing, c.Request), tenancy.bytes+bytes
	}
	plans.Store(c.Request, c)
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
