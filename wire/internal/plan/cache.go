package plan

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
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

// An Entry is a plan in the cache, and how the type that was asked about leads to a value of that plan.
type Entry struct {
	key
	Plan *Plan

	// IsAddress is true if the type is that of the value's address.
	IsAddress bool
	// IsReadInPlace is true if a value that is passed as an interface can be encoded where the interface holds it.
	IsReadInPlace bool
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
	plans sync.Map // key to *Entry

	// Hashing a key costs more than decoding a small value, so the last plan used in each slot is kept in front.
	recent [1 << recentBits]atomic.Pointer[Entry]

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
	return c.Plan, nil
}

// ForTarget is like For, for what the pointer type t points to.
func ForTarget(t reflect.Type, w *Words) (*Entry, error) { return find(t, w, address) }

// ForArgument is like For, where t may also be the type of the value's address.
func ForArgument(t reflect.Type, w *Words) (*Entry, error) { return find(t, w, argument) }

// find goes by where the words are, and not by their text: each place in a program has its own.
func find(t reflect.Type, w *Words, r role) (*Entry, error) {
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
func findOrCompile(k key) (*Entry, error) {
	if cached, ok := plans.Load(k); ok {
		return cached.(*Entry), nil
	}
	k.Tag, k.Format = strings.Clone(k.Tag), strings.Clone(k.Format) // each may be part of something large
	c := &Entry{key: k}
	bytes := nodeBytes + 2*len(k.Tag) + len(k.Params) + len(k.StandIns)
	if k.role == argument || k.role == hookArgument {
		if err := k.StandIns.CheckArgument(k.t, k.role == hookArgument); err != nil {
			return nil, err
		}
	}
	if k.role != ownType {
		// The tag's optional words may use up every pointer, and then none is merely an address.
		t := k.t
		c.IsAddress = k.role == address || schema.PointerDepth(t) > schema.NilablePointers(t, k.Tag)
		if c.IsAddress {
			t = t.Elem()
		}
		value, err := findOrCompile(key{t, k.Words, ownType})
		if err != nil {
			return nil, err
		}
		c.Plan = value.Plan
		c.IsReadInPlace = !mem.FitsDataWord(k.t) && !callsMethods(c.Plan.Source)
		return publish(c, bytes), nil
	}
	root, err := schema.Build(k.Request(k.t))
	if err != nil {
		return nil, err
	}
	all := Compile(root)
	c.Plan = all[root]
	c.Plan.Request = k.Request(k.t)
	return publish(c, bytes+len(all)*nodeBytes), nil
}

// callsMethods reports whether a hook or a check would get the address of n's own memory, which in an interface may be read-only.
func callsMethods(n *schema.Node) bool {
	switch n.Kind {
	case schema.Hook, schema.Checked:
		return true
	case schema.Struct:
		return slices.ContainsFunc(n.Fields, func(f schema.Field) bool { return callsMethods(f.Node) })
	case schema.Array, schema.If, schema.Align, schema.Frame:
		return callsMethods(n.Elem)
	}
	return false
}

func publish(c *Entry, bytes int) *Entry {
	tenancy.Lock()
	defer tenancy.Unlock()
	if earlier, ok := plans.Load(c.key); ok {
		return earlier.(*Entry)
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
