package wirecode

import (
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Generated code may accept only what the engine would, and the engine lays out its memory in its own way. So each allocation
// here is charged with the most that the engine could spend in its place. A value that comes near its budget goes to the engine.
const (
	reserve     = 20 << 10 // for the engine's last chunk of bytes
	smallFactor = 5        // for chunks that double and are left half used, and for the runtime's rounding
	largeExtra  = 32 << 10 // beyond a quarter, for an allocation that the engine makes exactly

	// With hooks, the memory that they ask for gets a tenth of the budget, and counts five times as well.
	hookShare = 2 * smallFactor
)

// charge reports whether the budget allows size bytes, where b is still to be read.
func (d *Decoder) charge(size uint64, b []byte) bool {
	if size > generated.Longest {
		return false
	}
	d.spent += min(smallFactor*size, size+size/4+largeExtra)
	budget := uint64(d.call.MaxAlloc)
	if d.call.MaxAlloc == plan.AllocByInput && d.call.Flags.Has(generated.Whole) {
		budget = heap.DefaultBudget(uint64(len(d.input)))
	} else if d.call.MaxAlloc == plan.AllocByInput {
		budget = heap.DefaultBudget(uint64(d.Offset(b)))
	}
	if d.call.Program.HasHooks {
		budget /= 2
	}
	return d.spent+reserve <= budget
}

// A Chunk is memory from which the small slices and the pointees of one type are cut.
type Chunk[T any] struct {
	items []T
	used  int
}

// Take returns n zeroed values, with no spare capacity, or nil if the chunk has no room for them. n is at least 1.
func (c *Chunk[T]) Take(n int) []T {
	if n > len(c.items)-c.used {
		return nil
	}
	c.used += n
	return c.items[c.used-n : c.used : c.used]
}

// Make is for when Take has no room. It returns nil if the budget does not allow the values.
func (c *Chunk[T]) Make(d *Decoder, n int, b []byte) []T {
	// The first chunk fits exactly and later ones double, so a small value gets small chunks.
	return c.makeWithRoom(d, n, 2*len(c.items), b)
}

func (c *Chunk[T]) makeWithRoom(d *Decoder, n, room int, b []byte) []T {
	each := mem.SizeOf[T]()
	size := heap.Product(uint64(n), uint64(each))
	if d.call.Flags.Has(plan.Unshared) || size > heap.LargestShared {
		if !d.charge(size, b) {
			return nil
		}
		return make([]T, n)
	}
	room = max(n, min(room, heap.ChunkSize/max(each, 1)))
	if !d.charge(uint64(room*each), b) {
		return nil
	}
	c.items = make([]T, room)
	c.used = n
	return c.items[:n:n]
}

// Grow returns a list whose length is not known with one more zero element, or nil if the budget does not allow that.
func (c *Chunk[T]) Grow(d *Decoder, list []T, b []byte) []T {
	if len(list) < cap(list) {
		return list[:len(list)+1]
	}
	const least = 4
	n := max(2*len(list), least)
	longer := c.Take(n)
	if longer == nil {
		longer = c.Make(d, n, b)
	}
	// The engine keeps its pieces, and then joins them in one more array.
	if longer == nil || len(list) > 0 && !d.charge(heap.Product(uint64(len(list)), uint64(mem.SizeOf[T]())), b) {
		return nil
	}
	copy(longer, list)
	return longer[:len(list)+1]
}

// clone copies the first n bytes of b, which are at least one. It returns nil if the budget does not allow that.
func (d *Decoder) clone(b []byte, n int) []byte {
	clone := d.bytes.Take(n)
	if clone == nil {
		// No more bytes can be needed than the input has left. A value at the start of a long input gets a short chunk.
		const least = 128
		room := cap(b)
		if !d.call.Flags.Has(generated.Whole) {
			room = min(room, n+max(d.Offset(b), least))
		}
		if clone = d.bytes.makeWithRoom(d, n, room, b); clone == nil {
			return nil
		}
	}
	if mem.IsMedium(n) {
		mem.CopyMedium(mem.OfBytes(clone), mem.OfBytes(b), n)
	} else {
		copy(clone, b)
	}
	return clone
}

// Bytes returns the first n bytes of b, which are at least one, to keep. It returns nil if the budget does not allow that.
func (d *Decoder) Bytes(b []byte, n int) []byte {
	if d.call.Flags.Has(plan.ZeroCopy) {
		return b[:n:n]
	}
	return d.clone(b, n)
}

// String is like Bytes, and returns "" if the budget does not allow the string.
func (d *Decoder) String(b []byte, n int) string { return mem.String(d.clone(b, n)) }

// Named returns plain bytes as those of a named type.
func Named[E ~uint8](b []byte) []E { return mem.SliceOf[E](mem.OfBytes(b), len(b)) }

// Entries reports whether the budget allows a map that has done entries to have more. A map starts with none done.
func (d *Decoder) Entries(node, done, more int, b []byte) bool {
	n := d.node(node)
	if done == 0 && !d.charge(uint64(2*n.Key.Size+n.Elem.Size), b) {
		return false
	}
	d.spent += heap.MapSize(n, uint64(done+more))
	if done > 0 {
		d.spent -= heap.MapSize(n, uint64(done))
	}
	return d.charge(0, b)
}
