package plan

import (
	"fmt"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

type key struct {
	t reflect.Type
	Words
	role
}

// role is what the type of a key is to the value.
type role uint8

const (
	ownType      role = iota
	argument          // of what was passed for encoding, which may be the value's address
	hookArgument      // the same, by a hook
	address
)

type cachedPlan struct {
	key
	plan      *Plan
	isAddress bool
}

const (
	recentBits = 9

	// A program has only so many types, but it may make tags and parameters from its input. So only a type's first few tags are kept for
	// good. Other plans share an allowance, and all go when it runs out.
	lastingTags    = 16
	longestLasting = 256
	longestParams  = 4 << 10
	passingBytes   = 1 << 20
	nodeBytes      = 2 << 10 // about what one node of a plan keeps
)

var (
	plans sync.Map // key to *cachedPlan

	// Hashing a key costs more than decoding a small value, so the last plan used in each slot is kept in front.
	recent [1 << recentBits]atomic.Pointer[cachedPlan]

	tenancy struct {
		sync.Mutex
		lasting map[reflect.Type]int
		passing []key
		bytes   int
	}
)

// For returns the plan of a top-level value. The error is a [*schema.Error].
func For(t reflect.Type, w *Words) (*Plan, error) {
	c, err := find(t, w, ownType)
	if err != nil {
		return nil, err
	}
	return c.plan, nil
}

// ForTarget is like For, for what the pointer type t points to.
func ForTarget(t reflect.Type, w *Words) (*Plan, error) {
	c, err := find(t, w, address)
	if err != nil {
		return nil, err
	}
	return c.plan, nil
}

// ForArgument is like For, where t may also be the type of the value's address, and reports whether it is.
func ForArgument(t reflect.Type, w *Words, inHook bool) (n *Plan, isAddress bool, err error) {
	r := argument
	if inHook {
		r = hookArgument
	}
	c, err := find(t, w, r)
	if err != nil {
		return nil, false, err
	}
	return c.plan, c.isAddress, nil
}

// find goes by where the words are, and not by their text: each place in a program has its own.
func find(t reflect.Type, w *Words, r role) (*cachedPlan, error) {
	place := mem.OfType(t).Number() + 3*mem.OfString(w.Tag).Number() + 5*mem.OfString(w.Format).Number()
	slot := &recent[spread(place+uint64(r), recentBits)]
	if hit := slot.Load(); hit != nil && mem.OfType(hit.t) == mem.OfType(t) && hit.Given == w.Given && hit.role == r &&
		isSameText(hit.Tag, w.Tag) && isSameText(hit.Format, w.Format) && isSameText(hit.Params, w.Params) && isSameText(hit.StandIns, w.StandIns) {
		return hit, nil
	}
	hit, err := findOrCompile(key{t, *w, r})
	if err == nil {
		slot.Store(hit)
	}
	return hit, err
}

// isSameText saves a call for the empty text.
func isSameText[Text ~string](a, b Text) bool { return len(a)|len(b) == 0 || a == b }

// spread hashes n to this many bits.
func spread(n uint64, bits int) uint64 {
	const golden = 0x9e3779b97f4a7c15
	return n * golden >> (64 - bits)
}

// findOrCompile compiles in private and publishes once, so no goroutine sees half a plan, and a failure leaves nothing.
func findOrCompile(k key) (*cachedPlan, error) {
	if cached, ok := plans.Load(k); ok {
		return cached.(*cachedPlan), nil
	}
	k.Tag, k.Format = strings.Clone(k.Tag), strings.Clone(k.Format) // each may be part of something large
	c := &cachedPlan{key: k}
	bytes := nodeBytes + 2*len(k.Tag) + len(k.Params) + len(k.StandIns)
	if k.role == argument || k.role == hookArgument {
		if err := k.StandIns.CheckArgument(k.t, k.role == hookArgument); err != nil {
			return nil, err
		}
	}
	if k.role != ownType {
		// The tag's optional words may use up every pointer, and then none is merely an address.
		t := k.t
		c.isAddress = k.role == address || schema.PointerDepth(t) > tag.Optionals(k.Tag)
		if c.isAddress {
			t = t.Elem()
		}
		value, err := findOrCompile(key{t, k.Words, ownType})
		if err != nil {
			return nil, err
		}
		c.plan = value.plan
		return publish(c, bytes), nil
	}
	root, err := schema.Build(k.Request(k.t))
	if err != nil {
		return nil, err
	}
	all := Compile(root)
	c.plan = all[root]
	return publish(c, bytes+len(all)*nodeBytes), nil
}

func publish(c *cachedPlan, bytes int) *cachedPlan {
	tenancy.Lock()
	defer tenancy.Unlock()
	if earlier, ok := plans.Load(c.key); ok {
		return earlier.(*cachedPlan)
	}
	switch {
	case c.Tag == "" && c.Surroundings == schema.Surroundings{}:
	case tenancy.lasting[c.t] < lastingTags && len(c.Tag) <= longestLasting && len(c.Params) <= longestParams:
		if tenancy.lasting == nil {
			tenancy.lasting = map[reflect.Type]int{}
		}
		tenancy.lasting[c.t]++
	default:
		if tenancy.bytes > passingBytes {
			evictPassing()
		}
		tenancy.passing = append(tenancy.passing, c.key)
		tenancy.bytes += bytes
	}
	plans.Store(c.key, c)
	return c
}

func evictPassing() {
	for _, k := range tenancy.passing {
		plans.Delete(k)
	}
	for i := range recent {
		recent[i].Store(nil)
	}
	tenancy.passing, tenancy.bytes = nil, 0
}

// LastEncoding remembers the encodings that hooks have named of late. As with plans, it goes by where the name is.
type LastEncoding [4]struct {
	name string
	enc  *number.Encoding
}

// Known returns the encoding of a name that has just been looked up, or nil.
func (last *LastEncoding) Known(name string) *number.Encoding {
	if known := &last[len(name)%len(last)]; mem.OfString(known.name) == mem.OfString(name) && len(known.name) == len(name) {
		return known.enc
	}
	return nil
}

// Lookup returns the encoding that a hook names. The error is a [*schema.Error].
func (last *LastEncoding) Lookup(name string) (*number.Encoding, error) {
	known := &last[len(name)%len(last)]
	if known.enc == nil || known.name != name {
		known.enc = number.Lookup(name)
	}
	if enc := known.enc; enc != nil && enc.CanCount() && !enc.Signed {
		known.name = name
		return enc, nil
	}
	known.name, known.enc = "", nil
	return nil, &schema.Error{
		Type:    reflect.TypeFor[uint64](),
		Problem: fmt.Sprintf("a hook asks for %q, which is not an unsigned encoding of up to 64 bits", name),
		Fix:     `use one such as "u32le", or call Value with a tag`,
	}
}
