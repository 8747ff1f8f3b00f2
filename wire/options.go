package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Option changes how a value is encoded or decoded. Of two options for the same thing, the later holds.
type Option struct{ option plan.Option }

// Tag gives the tag of a top-level value, which has no field to carry one.
//
// With "optional", the option is the innermost pointer: [Marshal] takes p or &p, and [Unmarshal] takes &p.
func Tag(tag string) Option { return Option{plan.Option{Kind: plan.SetTag, Text: tag}} }

// Format gives a top-level value the settings that a [Defaults] field would, so that a type with no tags works as it is:
// wire.Format("borsh"). Top-level pointers are followed, not encoded as options, unless [Tag] says "optional".
func Format(settings string) Option { return Option{plan.Option{Kind: plan.SetFormat, Text: settings}} }

// With gives a top-level value what a field of the type [As] would. To encode an interface, pass its address.
func With[T, W any]() Option {
	return Option{plan.Option{Kind: plan.AddStandIn, Text: string(schema.StandIn(reflect.TypeFor[T](), reflect.TypeFor[W]()))}}
}

// Param gives the value of $name, which stands in a tag wherever a whole number may, and in if= also where a path may.
// It is put in when the type is compiled, so give it to [Compile] once and not to each call.
func Param(name string, value int64) Option {
	return Option{plan.Option{Kind: plan.AddParam, Text: string(tag.Param(name, value))}}
}

// ZeroCopy makes decoded byte slices, never strings, point into the input, which must then not change while they are
// in use. A [Decoder] reuses its buffer, so it always copies.
func ZeroCopy() Option { return Option{plan.Option{Kind: plan.SetFlag, N: int(plan.ZeroCopy)}} }

// EmptyNotNil makes a slice or a map that is on the wire with no elements empty, and not nil. The same holds for what
// [Reader.Bytes] returns. A field that is absent stays nil.
func EmptyNotNil() Option { return Option{plan.Option{Kind: plan.SetFlag, N: int(plan.EmptyNotNil)}} }

// Unshared gives each decoded slice, string and pointee its own allocation, so that keeping a part of a value keeps only
// that part. Without it, small parts share chunks of memory, which is faster. With [ZeroCopy], byte slices still point
// into the input.
func Unshared() Option { return Option{plan.Option{Kind: plan.SetFlag, N: int(plan.Unshared)}} }

// MaxBytes limits the input of one decoded value. The default is 64 MiB. A negative n allows nothing.
func MaxBytes(n int) Option { return Option{plan.Option{Kind: plan.SetMaxBytes, N: n}} }

// MaxAlloc limits the memory allocated for one decoded value. The default is 1 MiB plus 64 times its input.
// A valid input needs more than that if its type is far larger in memory than on the wire, as a union of many empty variants
// is: each variant is a pointer. A negative n allows nothing.
func MaxAlloc(n int) Option { return Option{plan.Option{Kind: plan.SetMaxAlloc, N: n}} }

// MaxDepth limits nesting, in decoding and in encoding. The top-level value is at depth 1, and each pointer, non-empty
// slice or map, and value read or written by a hook adds one. The default is 1024. Depth never passes 100,000,
// whatever n is, since each level takes stack; a type with many layers in each level stops sooner.
func MaxDepth(n int) Option { return Option{plan.Option{Kind: plan.SetMaxDepth, N: n}} }

// configure changes c by opts.
func configure(c *plan.Config, opts []Option) *plan.Config {
	for i := range opts {
		c.Apply(&opts[i].option)
	}
	return c
}

// configOf returns the Config of one call, which must not be changed.
func configOf(opts []Option) *plan.Config {
	if len(opts) == 0 {
		return &plan.Default
	}
	c := plan.Default
	return configure(&c, opts)
}
