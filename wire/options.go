package wire

const (
	defaultMaxBytes = 64 << 20
	defaultMaxDepth = 1024

	// The default MaxAlloc is allocBase + allocPerByte × input.
	allocBase    = 1 << 20
	allocPerByte = 64
	allocByInput = -1

	// A goroutine whose stack overflows cannot recover, so no option may nest deeper than this.
	deepest = 100_000
)

// Option changes how a value is encoded or decoded. Of two options of one kind, the later holds.
type Option struct {
	kind optionKind
	n    int
	tag  string
}

type optionKind uint8

const (
	optionTag optionKind = iota + 1
	optionZeroCopy
	optionMaxBytes
	optionMaxAlloc
	optionMaxDepth
)

// Tag gives the tag of a top-level value, which has no field to carry one.
//
// With "optional", the option is the innermost pointer: [Marshal] takes p or &p, and [Unmarshal] takes &p.
func Tag(tag string) Option { return Option{kind: optionTag, tag: tag} }

// ZeroCopy makes decoded byte slices, never strings, point into the input, which must then not change while they are
// in use. A [Decoder] reuses its buffer, so it always copies.
func ZeroCopy() Option { return Option{kind: optionZeroCopy} }

// MaxBytes limits the input of one decoded value. The default is 64 MiB. A negative n allows nothing.
func MaxBytes(n int) Option { return Option{kind: optionMaxBytes, n: max(n, 0)} }

// MaxAlloc limits the memory allocated for one decoded value. The default is 1 MiB plus 64 times its input.
// A valid input needs more than that if its type is far larger in memory than on the wire, as a union of many empty arms
// is: each arm is a pointer. A negative n allows nothing.
func MaxAlloc(n int) Option { return Option{kind: optionMaxAlloc, n: max(n, 0)} }

// MaxDepth limits nesting, in decoding and in encoding. The top-level value is at depth 1, and each pointer, non-empty
// slice or map, and value read or written by a hook adds one. The default is 1024. Depth never passes 100,000,
// whatever n is, since each level takes stack; a type with many layers in each level stops sooner.
func MaxDepth(n int) Option { return Option{kind: optionMaxDepth, n: min(max(n, 0), deepest)} }

type config struct {
	tag      string
	maxBytes int
	maxAlloc int
	maxDepth int
	zeroCopy bool
}

var defaults = config{maxBytes: defaultMaxBytes, maxAlloc: allocByInput, maxDepth: defaultMaxDepth}

func (c *config) apply(opts []Option) {
	for _, o := range opts {
		switch o.kind {
		case optionTag:
			c.tag = o.tag
		case optionZeroCopy:
			c.zeroCopy = true
		case optionMaxBytes:
			c.maxBytes = o.n
		case optionMaxAlloc:
			c.maxAlloc = o.n
		case optionMaxDepth:
			c.maxDepth = o.n
		}
	}
}

func configure(opts []Option) config {
	c := defaults
	c.apply(opts)
	return c
}
