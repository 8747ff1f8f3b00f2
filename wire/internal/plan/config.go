package plan

import (
	"math"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// The budgets' defaults and bounds.
const (
	DefaultMaxBytes = 64 << 20
	DefaultMaxDepth = 1024
	AllocByInput    = -1 // as MaxAlloc: it grows with the input
	Deepest         = 100_000
)

// Words is what a plan depends on besides its type.
type Words struct {
	Tag string
	schema.Surroundings
	Given bool // the value is a list whose count a hook supplies
}

// Request returns what package schema needs to build a t under w.
func (w *Words) Request(t reflect.Type) schema.Request {
	return schema.Request{Type: t, Tag: w.Tag, Surroundings: w.Surroundings, Given: w.Given}
}

// Config is the options of one call.
type Config struct {
	Words
	MaxBytes int
	MaxAlloc int
	MaxDepth int

	Flags Flags
}

// Flags is a set of the options that have no value.
type Flags uint

// The flags.
const (
	ZeroCopy Flags = 1 << iota
	EmptyNotNil
	Unshared
	LastFlag = Unshared
)

// Has reports whether the set has a flag.
func (set Flags) Has(flag Flags) bool { return set&flag != 0 }

// Default is the Config of no options.
var Default = Config{MaxBytes: DefaultMaxBytes, MaxAlloc: AllocByInput, MaxDepth: DefaultMaxDepth}

// Unlimited is for bytes that have already passed their budgets.
var Unlimited = Config{MaxBytes: math.MaxInt, MaxAlloc: math.MaxInt / 2, MaxDepth: Deepest}

// An Option changes one field of a Config.
type Option struct {
	Kind OptionKind
	N    int
	Text string
}

// OptionKind names that field.
type OptionKind uint8

// The kinds of option.
const (
	SetTag OptionKind = iota + 1
	SetFormat
	AddParam
	AddStandIn
	SetFlag
	SetMaxBytes
	SetMaxAlloc
	SetMaxDepth
)

// Apply changes c by o.
func (c *Config) Apply(o *Option) {
	switch o.Kind {
	case SetTag:
		c.Tag = o.Text
	case SetFormat:
		c.Format = o.Text
	case AddParam:
		c.Params += tag.Params(o.Text)
	case AddStandIn:
		c.StandIns += schema.StandIns(o.Text)
	case SetFlag:
		c.Flags |= Flags(o.N)
	case SetMaxBytes:
		c.MaxBytes = max(o.N, 0)
	case SetMaxAlloc:
		c.MaxAlloc = max(o.N, 0)
	case SetMaxDepth:
		c.MaxDepth = min(max(o.N, 0), Deepest)
	}
}
