package wire

import (
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Option changes how a value is encoded or decoded. Of two options of one kind, the later holds.
type Option struct{ option plan.Option }

// Tag gives the tag of a top-level value, which has no field to carry one.
//
// With "optional", the option is the innermost pointer: [Marshal] takes p or &p, and [Unmarshal] takes &p.
func Tag(tag string) Option { return Option{plan.Option{Kind: plan.SetTag, Text: tag}} }

// Format gives a top-level value the settings that a [Defaults] field would, so that a type with no tags works as it is:
// wire.Format("borsh"). The pointers that lead to that value stay mere addresses, unless [Tag] says "optional".
func Format(settings string) Option { return Option{plan.Option{Kind: plan.SetFormat, Text: settings}} }

// ZeroCopy makes decoded byte slices, never strings, point into the input, which must then not change while they are
// in use. A [Decoder] reuses its buffer, so it always copies.
func ZeroCopy() Option { return Option{plan.Option{Kind: plan.SetZeroCopy}} }

// MaxBytes limits the input of one decoded value. The default is 64 MiB. A negative n allows nothing.
func MaxBytes(n int) Option { return Option{plan.Option{Kind: plan.SetMaxBytes, N: n}} }

// MaxAlloc limits the memory allocated for one decoded value. The default is 1 MiB plus 64 times its input.
// A valid input needs more than that if its type is far larger in memory than on the wire, as a union of many empty arms
// is: each arm is a pointer. A negative n allows nothing.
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
