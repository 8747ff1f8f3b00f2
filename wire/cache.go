package wire

import (
	"errors"
	"reflect"
	"sync"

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

var plans sync.Map // planKey to *plan

// planFor compiles in private and publishes once, so no goroutine sees half a plan, and a failure leaves nothing.
func planFor(t reflect.Type, tag string) (*plan, error) {
	key := planKey{t, tag}
	if cached, ok := plans.Load(key); ok {
		return cached.(*plan), nil
	}
	root, err := schema.Build(protocol, t, tag)
	if e, ok := errors.AsType[*schema.Error](err); ok {
		return nil, &TypeError{Type: e.Type, Field: e.Field, Problem: e.Problem, Fix: e.Fix}
	}
	published, _ := plans.LoadOrStore(key, compile(root))
	return published.(*plan), nil
}
